import { median } from '../dsp/statistics.js';
import { firstBeats } from './beat-store.js';
import { type Beats, SHAPE_LENGTH } from './beats.js';
import { T_WAVE_S } from './best-sequence.js';

/** Typical beats no further apart than this many usual intervals have no room for a beat between them. */
const NO_ROOM = 1.3;
/** The usual interval is taken from this many beats on each side. */
const REACH_BEATS = 6;
/** A true interpolated ectopic beat has at least this share of its neighbours' steepness. */
const STEEP_ENOUGH = 0.8;
/** What follows three typical beats in a row within `T_WAVE_S`, under this share of their steepness, is their T wave. */
const T_WAVE_STEEPNESS = 0.8;

/**
 * Removes, in place, detections that are most likely noise or T waves: those that are unlike the dominant shape, less
 * steep than it, and between two typical beats that keep the rhythm without them, or
 * just after beat upon beat.
 */
export function dropIntruders(beats: Beats): Beats {
  const { timeS, typical, likeness, shapes, baseline, noise } = beats;
  const dropped = new Uint8Array(timeS.length);
  for (let odd = typical.indexOf(0, typical.indexOf(1) + 1); odd > 0;) {
    const [before, after] = [odd - 1, typical.indexOf(1, odd)];
    if (after < 0) break;
    if (timeS[after] - timeS[before] <= NO_ROOM * usualIntervalS(beats, before, after)) {
      const limit = (STEEP_ENOUGH * (steepness(shapes, before) + steepness(shapes, after))) / 2;
      for (let beat = odd; beat < after; beat++) dropped[beat] |= Number(steepness(shapes, beat) < limit);
    }
    if ([odd - 2, odd, odd + 2].every((beat) => mayBeTWave(beats, beat)))
      dropped[odd - 2] = dropped[odd] = dropped[odd + 2] = 1;
    odd = typical.indexOf(0, after);
  }

  let kept = 0;
  for (let from = 0, to: number; from < timeS.length; from = to + 1) {
    to = dropped.indexOf(1, from);
    if (to < 0) to = timeS.length;
    for (const values of [timeS, typical, likeness, baseline, noise]) values.copyWithin(kept, from, to);
    shapes.copyWithin(kept * SHAPE_LENGTH, from * SHAPE_LENGTH, to * SHAPE_LENGTH);
    kept += to - from;
  }
  return { polarity: beats.polarity, ...firstBeats(beats, kept) };
}

/** From successive typical beats only, so it is NaN in bigeminy, where every gap rightly holds a beat. */
function usualIntervalS({ timeS, typical }: Beats, before: number, after: number): number {
  const intervalsS: number[] = [];
  for (let beat = Math.max(1, before - REACH_BEATS); beat < Math.min(timeS.length, after + REACH_BEATS + 2); beat++) {
    if (typical[beat] && typical[beat - 1]) intervalsS.push(timeS[beat] - timeS[beat - 1]);
  }
  return median(intervalsS);
}

function mayBeTWave({ timeS, typical, shapes }: Beats, beat: number): boolean {
  const followsClosely = typical[beat] === 0 && typical[beat - 1] === 1 && timeS[beat] - timeS[beat - 1] < T_WAVE_S;
  return followsClosely && steepness(shapes, beat) < T_WAVE_STEEPNESS * steepness(shapes, beat - 1);
}

function steepness(shapes: Float32Array, beat: number): number {
  let sum = 0;
  for (let i = beat * SHAPE_LENGTH + 1; i < (beat + 1) * SHAPE_LENGTH; i++) sum += (shapes[i] - shapes[i - 1]) ** 2;
  return Math.sqrt(sum);
}

import { evenMovingMean } from '../../dsp/moving-mean.js';
import { median } from '../../dsp/statistics.js';
import { WAVEFORM_HZ } from '../../waveforms/waveform.js';
import { FRAME_S, type Grid } from './grid.js';
import type { Series } from './series.js';

/** An interval this many times the median of its run skips a beat. */
const SKIPPING = 1.6;
/** One that is this share from that median, and from one of its neighbours, ends at an early or a blocked beat. */
const ABRUPT = 0.16;
const RUN = 32;
const REACH_FRAMES = 1;

/** The beats that sample the series, one value a frame. They show no rate above half their own. */
export interface Heart {
  readonly rateBpm: Float64Array;
  /** The mean change from one interval to the next, as a share of the interval: about 0.2 in atrial fibrillation. */
  readonly irregularity: Float64Array;
  /** For each sample: 1 in an interval that is abruptly long, -1 in one that is abruptly short, else 0. */
  readonly abrupt: Float32Array;
}

/** From all the signals, by their trust. Waveforms that were made from samples count as beating at `WAVEFORM_HZ`. */
export function heartOf(signals: readonly Series[][], { frames, samples }: Grid): Heart {
  const [beats, seconds, changesS] = [frames, frames, frames].map((length) => new Float64Array(length));
  const abrupt = new Float32Array(samples);
  for (const signal of signals) {
    const [fullest] = signal
      .filter(({ source }) => source.waveform.isPerBeat)
      .sort((a, b) => b.timeS.length - a.timeS.length);
    if (!fullest) continue;
    const { timeS, trust } = fullest;
    const intervalsS = timeS.slice(1);
    for (let i = 0; i < intervalsS.length; i++) intervalsS[i] -= timeS[i];
    for (let i = 0, usualS = 0, lastS = intervalsS[0]; i < intervalsS.length; i++) {
      if (i % RUN === 0) usualS = median(intervalsS.subarray(Math.max(0, Math.min(i, timeS.length - RUN)), i + RUN));
      const step = Math.max(Math.abs(intervalsS[i] - intervalsS[i - 1]), Math.abs(intervalsS[i] - intervalsS[i + 1]));
      if (Math.min(step, Math.abs(intervalsS[i] - usualS)) > ABRUPT * usualS)
        abrupt.fill(Math.sign(intervalsS[i] - usualS), timeS[i] * WAVEFORM_HZ, timeS[i + 1] * WAVEFORM_HZ);
      if (intervalsS[i] > SKIPPING * usualS) continue;
      const frame = Math.min(frames - 1, Math.round((timeS[i] + intervalsS[i] / 2) / FRAME_S));
      beats[frame] += trust[frame];
      seconds[frame] += trust[frame] * intervalsS[i];
      changesS[frame] += trust[frame] * Math.abs(intervalsS[i] - lastS);
      lastS = intervalsS[i];
    }
  }
  const [count, timeS, changeS] = [beats, seconds, changesS].map((sums) => evenMovingMean(sums, REACH_FRAMES));
  const isKnown = (frame: number): boolean => timeS[frame] > 1e-6;
  const rateBpm = new Float64Array(frames).fill(60 * WAVEFORM_HZ);
  const irregularity = new Float64Array(frames);
  // A frame without beats takes the last that had some, or else the first.
  let known = timeS.findIndex((_, frame) => isKnown(frame));
  for (let frame = 0; known >= 0 && frame < frames; frame++) {
    if (isKnown(frame)) known = frame;
    rateBpm[frame] = (60 * count[known]) / timeS[known];
    irregularity[frame] = Math.max(0, changeS[known] / timeS[known]);
  }
  return { rateBpm, irregularity, abrupt };
}

import { z } from 'zod';
import { type Beats, SHAPE_CENTRE, SHAPE_LENGTH } from '../beats/beats.js';
import { type Events, typicalBeats } from '../beats/typical-beats.js';
import { quantile } from '../dsp/statistics.js';
import { beatWaveform, type Traits, type Waveform } from './waveform.js';
import type { WaveformContext } from './waveform-method.js';

/** The options of every waveform that has one value a beat. */
export const beatOptions = z.strictObject({
  interpolation: z.enum(['spline', 'linear']).default('spline').describe('How the beats are joined at 4 Hz'),
});
export type BeatOptions = z.output<typeof beatOptions>;

/** Longer than the interval of a heart at 25/min, so beats are missing from it. */
const LONGEST_INTERVAL_S = 2.4;
/** Interpolation places a beat to about 0.1 ms, and gives its shape to about 0.05% of its height. */
export const INTERVAL_RESOLUTION_S = 3e-4;
const SHAPE_RESOLUTION = 1.5e-3;

const resolutions = new WeakMap<Beats, number>();

/** The least change of a lead's level that means anything. */
export function levelResolution(beats: Beats): number {
  if (!resolutions.has(beats)) {
    const { typical, shapes } = beats;
    const stride = Math.ceil(typical.length / 100);
    const heights: number[] = [];
    for (let i = 0; i < typical.length; i += stride) {
      if (typical[i]) heights.push(Math.abs(shapes[i * SHAPE_LENGTH + SHAPE_CENTRE]));
    }
    resolutions.set(beats, SHAPE_RESOLUTION * quantile(heights, 0.1) || 0);
  }
  return resolutions.get(beats)!;
}

/** A waveform of the typical beats or pulses, from one value for every one, typical or not. */
export function typicalWaveform(
  events: Events,
  values: Float64Array,
  { interpolation }: BeatOptions,
  { durationS }: WaveformContext,
  { component, measures, resolution }: Traits = {},
): Waveform {
  const { at, timeS } = typicalBeats(events);
  return beatWaveform(timeS, valuesAt(values, at), { durationS, interpolation, component, measures, resolution });
}

function valuesAt(values: Float64Array, at: Int32Array): Float64Array {
  const chosen = new Float64Array(at.length);
  for (let i = 0; i < at.length; i++) chosen[i] = values[at[i]];
  return chosen;
}

/** A waveform of the intervals between successive typical beats or pulses, each at the time of the later one. */
export function intervalWaveform(events: Events, options: BeatOptions, context: WaveformContext): Waveform {
  return typicalWaveform(events, intervalsS(events.timeS, events.typical), options, context, {
    measures: 'interval',
    resolution: INTERVAL_RESOLUTION_S,
  });
}

function intervalsS(timeS: Float64Array, typical: Uint8Array): Float64Array {
  const result = new Float64Array(timeS.length).fill(NaN);
  for (let i = 1; i < timeS.length; i++) {
    if (typical[i - 1] && timeS[i] - timeS[i - 1] <= LONGEST_INTERVAL_S) result[i] = timeS[i] - timeS[i - 1];
  }
  return result;
}

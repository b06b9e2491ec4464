import { z } from 'zod';
import { type Beats, SHAPE_CENTRE, SHAPE_LENGTH } from '../beats/beats.js';
import type { Intervals } from '../beats/intervals.js';
import { type Events, typicalBeats } from '../beats/typical-beats.js';
import { quantile } from '../dsp/statistics.js';
import { beatWaveform, type Traits, type Waveform } from './waveform.js';
import type { WaveformContext } from './waveform-method.js';

/** The options of every waveform that has one value a beat. */
export const beatOptions = z.strictObject({
  interpolation: z.enum(['spline', 'linear']).default('spline').describe('How the beats are joined at 4 Hz'),
});
export type BeatOptions = z.output<typeof beatOptions>;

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

/** A waveform of the intervals that are not left out, each at the time of the beat that ends it. */
export function intervalWaveform(
  { timeS, intervalS }: Intervals,
  { interpolation }: BeatOptions,
  { durationS }: WaveformContext,
): Waveform {
  const traits = { measures: 'interval', resolution: INTERVAL_RESOLUTION_S } as const;
  return beatWaveform(timeS, intervalS, { durationS, interpolation, ...traits });
}

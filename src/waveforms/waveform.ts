import { type Interpolation, interpolate } from '../dsp/interpolate.js';

/** The rate of every evenly sampled respiratory waveform. */
export const WAVEFORM_HZ = 4;

/** Beats further apart than this leave a hole in the evenly sampled waveform. */
const MAX_GAP_S = 6;

/** Finite values at rising times. */
export interface Points {
  readonly timeS: Float64Array;
  readonly values: Float64Array;
}

/** The kinds of quantity that a fusion rule may have to tell from the rest. An `amplitude` is the size of the QRS complex. */
export type Quantity =
  'amplitude' | 'baseline' | 'baseline-slope' | 'interval' | 'muscle-noise' | 'pulse-amplitude' | 'pulse-baseline';

/** A respiratory waveform over a whole record, in both the forms that estimators take. Each is made on first use. */
export interface Waveform {
  /** Names one of several waveforms that a method gives for one input, such as the angle `x`. */
  readonly component?: string;
  readonly measures?: Quantity;
  /** Variation smaller than this may come from the measuring itself, so it is no sign of breathing however regular. */
  readonly resolution?: number;
  /** Whether it has one value a beat, and so shows no rate above half the heart's. */
  readonly isPerBeat?: boolean;
  /** The values at the beats; for a waveform made from samples, its finite samples. */
  readonly points: Points;
  /** The values at `WAVEFORM_HZ` from time 0, NaN where unknown. Shared: do not write. */
  readonly even: Float64Array;
}

/** What a waveform says of itself. */
export type Traits = Pick<Waveform, 'component' | 'measures' | 'resolution'>;

export interface BeatWaveformOptions extends Traits {
  readonly durationS: number;
  /** Default `spline`. */
  readonly interpolation?: Interpolation;
}

/** The number of `WAVEFORM_HZ` samples that cover a record. */
export function waveformLength(durationS: number): number {
  return Math.ceil(durationS * WAVEFORM_HZ);
}

/** A waveform from one value a beat. Beats whose value is NaN are left out. It may keep the arrays. */
export function beatWaveform(timeS: Float64Array, values: Float64Array, options: BeatWaveformOptions): Waveform {
  const { durationS, interpolation = 'spline', component, measures, resolution } = options;
  const points = allFinite(values) ? { timeS, values } : finitePoints(values, timeS);
  let even: Float64Array | undefined;
  return {
    component,
    measures,
    resolution,
    isPerBeat: true,
    points,
    get even() {
      return (even ??= interpolate(points.timeS, points.values, {
        samplingHz: WAVEFORM_HZ,
        length: waveformLength(durationS),
        method: interpolation,
        maxGapS: MAX_GAP_S,
      }));
    },
  };
}

/** A waveform from values at `WAVEFORM_HZ` that start at time 0. */
export function evenWaveform(even: Float64Array, component?: string): Waveform {
  let points: Points | undefined;
  return {
    component,
    even,
    get points() {
      return (points ??= finitePoints(
        even,
        even.map((_, i) => i / WAVEFORM_HZ),
      ));
    },
  };
}

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

function finitePoints(all: Float64Array, allTimesS: Float64Array): Points {
  const timeS = new Float64Array(all.length);
  const values = new Float64Array(all.length);
  let count = 0;
  for (let i = 0; i < all.length; i++) {
    if (!Number.isFinite(all[i])) continue;
    timeS[count] = allTimesS[i];
    values[count++] = all[i];
  }
  return { timeS: timeS.subarray(0, count), values: values.subarray(0, count) };
}

import { addConvolved, type Filters, filtersOf, type Quantised, quantised } from '../../dsp/convolution.js';
import { scratch, withScratch } from '../../dsp/wasm.js';
import { WAVEFORM_HZ } from '../../waveforms/waveform.js';
import { FRAME, FRAME_S, RATES, RATES_BPM } from './grid.js';

/** The rates are transformed in bands of eight, whose real and imaginary parts are the 16 outputs of one convolution. */
export const BAND_RATES = 8;
export const BANDS = RATES / BAND_RATES;

/**
 * A Morlet transform, scaled so that a sine of height 1 has size 1. It holds each band in turn, in it each frame, and in
 * that eight real parts and then eight imaginary ones.
 */
export type Transform = Float32Array;

/** Samples at `WAVEFORM_HZ`, and their short transform. */
export interface Channel {
  readonly samples: Float32Array;
  readonly transform: Transform;
}

/** The SD of a wavelet's Gaussian. The short one follows a ramp, and the long one finds faint, steady breathing. */
export const shortWidthS = (rateBpm: number): number => Math.max(2.5, (0.7 * 60) / rateBpm);
const longWidthS = (rateBpm: number): number => Math.max(Math.min(7, (5 * 60) / rateBpm), (1.5 * 60) / rateBpm);
const REACH_WIDTHS = 2.5;

/** Rates up to 20/min have long wavelets and need no more than one sample a second. */
const SLOW_BANDS = 3;
const SLOW_HZ = 1;
const LOW_PASS_REACH = 24;
/** Zeros on each side of a series, in samples: more than any wavelet reaches. */
const MARGIN = 80;
/** No series or mixture strays further from 0. */
const LARGEST = 16;

interface Bank {
  readonly reach: number;
  readonly filters: Filters;
}

let banks: Record<'short' | 'long', Bank[]> & { lowPass: Bank };

/** Call it in `withScratch`. */
export function channelOf(samples: Float32Array): Channel {
  return { samples, transform: transformOf(samples, 'short') };
}

/** The samples fill whole blocks. Call it in `withScratch`. */
export function transformOf(samples: Float32Array, length: 'short' | 'long'): Transform {
  banks ??= { short: waveletBanks(shortWidthS), long: waveletBanks(longWidthS), lowPass: lowPassBank() };
  const frames = samples.length / FRAME;
  const transform = scratch.floats(2 * RATES * frames);
  withScratch(() => {
    const slowLength = frames * FRAME_S * SLOW_HZ;
    const [padded, passed] = [samples.length, slowLength].map((count) => scratch.floats(count + 2 * MARGIN));
    padded.set(samples, MARGIN);
    const fast = quantised(padded, LARGEST);
    slide(banks.lowPass, fast, (16 * WAVEFORM_HZ) / SLOW_HZ, passed.subarray(MARGIN), slowLength / 16);
    const slow = quantised(passed, LARGEST);
    banks[length].forEach((bank, band) => {
      const [input, step] = band < SLOW_BANDS ? [slow, FRAME_S * SLOW_HZ] : [fast, FRAME];
      slide(bank, input, step, transform.subarray(16 * band * frames), frames);
    });
  });
  return transform;
}

function slide({ reach, filters }: Bank, input: Quantised, cell: number, output: Float32Array, columns: number): void {
  const taps = { offsets: Int32Array.of(MARGIN - reach), depth: filters.integers.length / 16, cell, row: 0 };
  addConvolved(input, taps, filters, output, { rows: 1, columns, row: 0, cell: 16 });
}

function waveletBanks(widthS: (rateBpm: number) => number): Bank[] {
  return Array.from({ length: BANDS }, (_, band) => {
    const samplingHz = band < SLOW_BANDS ? SLOW_HZ : WAVEFORM_HZ;
    const rates = RATES_BPM.subarray(band * BAND_RATES, (band + 1) * BAND_RATES);
    const reach = Math.ceil(REACH_WIDTHS * widthS(rates[0]) * samplingHz);
    const weights = new Float32Array(16 * (2 * reach + 2));
    rates.forEach((rateBpm, column) => {
      const width = widthS(rateBpm) * samplingHz;
      for (let lag = -reach; lag <= reach; lag++) {
        const height = (2 * Math.exp(-0.5 * (lag / width) ** 2)) / (width * Math.sqrt(2 * Math.PI));
        const angle = (2 * Math.PI * rateBpm * lag) / (60 * samplingHz);
        weights[16 * (lag + reach) + column] = height * Math.cos(angle);
        weights[16 * (lag + reach) + BAND_RATES + column] = -height * Math.sin(angle);
      }
    });
    return { reach, filters: filtersOf(weights) };
  });
}

/** Gives 16 successive samples at `SLOW_HZ`, each through a Hann-windowed sinc that passes half their rate. */
function lowPassBank(): Bank {
  const factor = WAVEFORM_HZ / SLOW_HZ;
  const weights = new Float32Array(16 * (2 * LOW_PASS_REACH + 15 * factor + 2));
  for (let lag = -LOW_PASS_REACH; lag <= LOW_PASS_REACH; lag++) {
    const sinc = lag === 0 ? 1 / factor : Math.sin((Math.PI * lag) / factor) / (Math.PI * lag);
    const tap = sinc * (0.5 + 0.5 * Math.cos((Math.PI * lag) / LOW_PASS_REACH));
    for (let column = 0; column < 16; column++) weights[16 * (lag + LOW_PASS_REACH + column * factor) + column] = tap;
  }
  return { reach: LOW_PASS_REACH, filters: filtersOf(weights) };
}

import * as kernels from '../../dsp/kernels.js';
import { scratch, withScratch } from '../../dsp/wasm.js';
import { RATES, RATES_AN_OCTAVE } from './grid.js';
import { RATE_INPUTS } from './rate-maps.js';

// A small U-Net over time and rate, with a row every 4, 8 and 32 s.
// scripts/training/rate_network.py is its twin, and a test holds the two together.

const PLANES = RATE_INPUTS.length;
const CHANNELS = 16;
/** Empty rows and cells around a layer, as far as any convolution reaches. */
const MARGIN_ROWS = 3;
const ROW = (RATES + RATES_AN_OCTAVE) * CHANNELS;

/** Each layer's weights, in the order in which `kernels.convolve` takes them. */
export type NetworkWeights = Readonly<Record<string, Float32Array>>;

/** One logit for each rate of each frame. */
export interface Logits {
  /** That the series show the breathing at this rate. A softmax over the rates makes it a probability. */
  readonly rate: Float32Array;
  /** That this rate is an alias, and the true one is the heart rate less this. */
  readonly alias: Float32Array;
  /** That breathing shows here at all: it is neither absent from the series nor paused. */
  readonly presence: Float32Array;
}

/** Reads the maps of `rateMaps`. Their frames fill whole blocks. */
export function runRateNetwork(maps: Float32Array, weights: NetworkWeights): Logits {
  const frames = maps.length / (RATES * PLANES);
  return withScratch(() => {
    const fine = new Layer(frames);
    const planes = Int32Array.from({ length: PLANES }, (_, plane) => plane * frames * RATES);
    kernels.convolve(maps, RATES, 1, planes, PLANES, 1, weights.stem, fine.row(0), ROW, CHANNELS, frames, RATES);

    const middle = fine.pooled(2);
    middle.refine(weights.near, 1, 1);
    // A step of an octave lets a rate see its harmonic.
    middle.refine(weights.octave, 0, RATES_AN_OCTAVE);
    middle.compareRates(weights.rivals);
    middle.refine(weights.nearAgain, 1, 2);
    const coarse = middle.pooled(4);
    coarse.refine(weights.far, 1, 3);
    coarse.refine(weights.farther, 2, 6);
    coarse.compareRates(weights.farRivals);
    coarse.refine(weights.farOctave, 1, RATES_AN_OCTAVE);
    middle.addSpread(coarse);
    middle.refine(weights.joined, 2, 2);
    middle.compareRates(weights.lastRivals);
    fine.addSpread(middle);
    fine.refine(weights.acrossRates, 0, 1);
    fine.refine(weights.acrossTime, 1, 0);

    const head = new Layer(frames);
    head.addConvolved(fine, weights.head, Int32Array.of(0));
    return { rate: head.channel(0), alias: head.channel(1), presence: head.channel(2) };
  });
}

/** `CHANNELS` values for each rate of each row. */
class Layer {
  private readonly values: Float32Array;

  constructor(private readonly rows: number) {
    this.values = scratch.floats((rows + 2 * MARGIN_ROWS) * ROW);
  }

  /** The values from the start of a row on. */
  row(index: number): Float32Array {
    return this.values.subarray((MARGIN_ROWS + index) * ROW);
  }

  channel(index: number): Float32Array {
    const values = this.row(0);
    const channel = new Float32Array(this.rows * RATES);
    for (let row = 0, cell = 0; row < this.rows; row++) {
      for (let rate = 0; rate < RATES; rate++) channel[cell++] = values[row * ROW + rate * CHANNELS + index];
    }
    return channel;
  }

  /** Adds a convolution of another layer's positive part. */
  addConvolved(other: Layer, weights: Float32Array, offsets: Int32Array): void {
    withScratch(() => {
      const input = other.rectified();
      const { rows } = this;
      kernels.convolve(
        input,
        ROW,
        CHANNELS,
        offsets,
        offsets.length,
        CHANNELS,
        weights,
        this.row(0),
        ROW,
        CHANNELS,
        rows,
        RATES,
      );
    });
  }

  /** A residual convolution with three taps this far apart along each axis, or one tap for a step of 0. */
  refine(weights: Float32Array, rowStep: number, rateStep: number): void {
    const taps = (step: number): number[] => (step ? [-step, 0, step] : [0]);
    const offsets = taps(rowStep).flatMap((row) => taps(rateStep).map((rate) => row * ROW + rate * CHANNELS));
    this.addConvolved(this, weights, Int32Array.from(offsets));
  }

  /** Tells every rate of a row the largest positive value that each channel has anywhere in it. */
  compareRates(weights: Float32Array): void {
    const largest = scratch.floats(this.rows * CHANNELS);
    kernels.raiseToGroups(this.row(0), this.rows, ROW, CHANNELS, largest);
    kernels.convolve(
      largest,
      CHANNELS,
      0,
      Int32Array.of(0),
      1,
      CHANNELS,
      weights,
      this.row(0),
      ROW,
      CHANNELS,
      this.rows,
      RATES,
    );
  }

  /** The mean of the positive part of every so many rows. */
  pooled(every: number): Layer {
    const pooled = new Layer(this.rows / every);
    withScratch(() => kernels.addRows(this.rectified(), 1, 1 / every, this.rows, ROW, pooled.row(0), every));
    return pooled;
  }

  /** Adds each row of a pooled layer to the rows that it stands for. */
  addSpread(pooled: Layer): void {
    kernels.addRows(pooled.row(0), this.rows / pooled.rows, 1, this.rows, ROW, this.row(0), 1);
  }

  /** The positive part, from the first row on. */
  private rectified(): Float32Array {
    const rectified = scratch.unsetFloats(this.values.length);
    kernels.rectify(this.values, this.values.length, rectified);
    return rectified.subarray(MARGIN_ROWS * ROW);
  }
}

import * as kernels from '../../dsp/kernels.js';
import { evenMovingMean } from '../../dsp/moving-mean.js';
import { logistic } from '../../dsp/statistics.js';
import { scratch, withScratch } from '../../dsp/wasm.js';
import type { NetworkWeights } from './rate-network.js';
import { WAVEFORM_INPUTS } from './waveform-inputs.js';

// A small U-Net over time, with a step every 0.25, 1 and 4 s.
// scripts/training/waveform_network.py is its twin, and a test holds the two together.

/** Each has one value a sample. The tops and bottoms are those of the mixture. */
export const WAVEFORM_OUTPUTS = [
  // These two make the lungs' volume, with the mixture's sign.
  'shape',
  'depth',
  // The logits that breathing has paused, and that the mixture rises with inspiration.
  'pause',
  'upright',
  // A phasor that is at 1 at the end of each inspiration, if that is at the tops. It is short where the phase is unsure.
  'topReal',
  'topImaginary',
  // The same, if it is at the bottoms.
  'bottomReal',
  'bottomImaginary',
] as const;

export type WaveformOutputs = Record<(typeof WAVEFORM_OUTPUTS)[number], Float32Array>;

/** The kernel gives this many channels at a time. */
const GROUP = 16;
const POOLING = 4;
/** Empty steps around a layer, as far as any convolution reaches. */
const MARGIN = 4;
/** The shape is divided by its own size over this many samples on each side, unless its power is fainter than this. */
const SHAPE_REACH = 14;
const FAINT_POWER = 0.02;

/** Reads the rows of `waveformInputs`. Call it in `withScratch`. */
export function runWaveformNetwork(inputs: Float32Array, weights: NetworkWeights): WaveformOutputs {
  const samples = inputs.length / WAVEFORM_INPUTS.length;
  const outputs = WAVEFORM_OUTPUTS.map((name) => [name, scratch.unsetFloats(samples)] as const);
  withScratch(() => {
    const rows = Int32Array.from(WAVEFORM_INPUTS, (_, row) => row * samples);
    const fine = new Layer(samples, 16);
    fine.add(inputs, 1, rows, 1, weights.stem);
    fine.refine(weights, 'fineDown', [1, 2]);
    const middle = new Layer(samples / POOLING, 32);
    middle.add(inputs, POOLING, rows, 1, weights.middleStem);
    middle.addResampled(fine, weights.toMiddle);
    middle.refine(weights, 'middleDown', [1, 2]);
    const coarse = new Layer(samples / POOLING ** 2, 32);
    coarse.addResampled(middle, weights.toCoarse);
    coarse.refine(weights, 'coarse', [1, 3]);
    middle.addResampled(coarse, weights.fromCoarse);
    middle.refine(weights, 'middleUp', [1, 3]);
    fine.addResampled(middle, weights.fromMiddle);
    fine.refine(weights, 'fineUp', [1, 3]);
    const head = new Layer(samples, GROUP);
    head.addResampled(fine, weights.head);
    outputs.forEach(([, values], channel) => {
      for (let i = 0; i < samples; i++) values[i] = head.values[i * GROUP + channel];
    });
  });
  return Object.fromEntries(outputs) as WaveformOutputs;
}

/**
 * The shape, at the depth of the QRS amplitude's `envelope` times the network's correction of that. The correction counts
 * to the power of `weight`.
 */
export function volumeOf(
  { shape, depth }: Pick<WaveformOutputs, 'shape' | 'depth'>,
  envelope: Float32Array,
  weight: number,
): Float32Array {
  const squares = shape.map((value) => value * value);
  const powers = evenMovingMean(squares, SHAPE_REACH);
  return shape.map(
    (value, i) =>
      value * Math.sqrt(Math.exp(envelope[i]) / (powers[i] + FAINT_POWER)) * (2 * logistic(depth[i])) ** weight,
  );
}

/** The values of some channels at each step in turn. */
class Layer {
  readonly values: Float32Array;

  constructor(
    private readonly steps: number,
    private readonly channels: number,
  ) {
    this.values = scratch.floats(steps * channels);
  }

  /** Adds a convolution that reads `depth` values at each offset, moves on by `stride`, and fills `span` steps at a time. */
  add(input: Float32Array, stride: number, offsets: Int32Array, depth: number, weights: Float32Array, span = 1): void {
    const [width, size] = [span * this.channels, GROUP * (offsets.length * depth + 1)];
    for (let first = 0; first < width; first += GROUP) {
      const [own, output] = [weights.subarray((first / GROUP) * size).subarray(0, size), this.values.subarray(first)];
      kernels.convolve(input, 0, stride, offsets, offsets.length, depth, own, output, 0, width, 1, this.steps / span);
    }
  }

  /** Adds a linear map of another layer's positive part, from each run of its steps to the run that lasts as long here. */
  addResampled(other: Layer, weights: Float32Array): void {
    const depth = other.channels * Math.max(1, other.steps / this.steps);
    const span = Math.max(1, this.steps / other.steps);
    withScratch(() => this.add(other.rectified(), depth, Int32Array.of(0), depth, weights, span));
  }

  /** Residual convolutions, each with three taps so many steps apart. */
  refine(weights: NetworkWeights, name: string, dilations: readonly number[]): void {
    const { channels } = this;
    for (const dilation of dilations) {
      const offsets = Int32Array.of(-dilation * channels, 0, dilation * channels);
      withScratch(() => this.add(this.rectified(), channels, offsets, channels, weights[`${name}${dilation}`]));
    }
  }

  private rectified(): Float32Array {
    const [{ length }, margin] = [this.values, MARGIN * this.channels];
    const padded = scratch.unsetFloats(length + 2 * margin);
    kernels.rectify(this.values, length, padded.subarray(margin));
    return padded
      .fill(0, 0, margin)
      .fill(0, margin + length)
      .subarray(margin);
  }
}

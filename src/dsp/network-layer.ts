import * as kernels from './kernels.js';
import { scratch, withScratch } from './wasm.js';

/** The weights of each convolution of a network, in the order in which `kernels.convolve` takes them. */
export type NetworkWeights = Readonly<Record<string, Float32Array>>;

/** The kernel gives this many channels at a time. */
const GROUP = 16;

export interface LayerShape {
  readonly rows: number;
  /** An even number. */
  readonly columns: number;
  /** A multiple of 16. */
  readonly channels: number;
  /** How many rows and columns the furthest tap of a convolution is from its cell. */
  readonly reach: readonly [rows: number, columns: number];
}

/** Where a convolution reads: `depth` values at each offset from a cell, and the distances between cells and between rows. */
interface Taps {
  readonly offsets: Int32Array;
  readonly depth: number;
  readonly cell: number;
  readonly row: number;
}

/** A layer of a convolutional network: some channels for each cell of a grid, with zeros around it. Use it in `withScratch`. */
export class Layer {
  private readonly row: number;
  private readonly margin: number;
  private readonly padded: Float32Array;
  private readonly values: Float32Array;

  constructor(private readonly shape: LayerShape) {
    const { rows, columns, channels, reach } = shape;
    this.row = (columns + reach[1]) * channels;
    this.margin = reach[0] * this.row + reach[1] * channels;
    this.padded = scratch.floats(rows * this.row + 2 * this.margin);
    this.values = this.padded.subarray(this.margin);
  }

  /** One value a cell. */
  channel(index: number): Float32Array {
    const { values, shape } = this;
    const channel = new Float32Array(shape.rows * shape.columns);
    for (let row = 0, cell = 0; row < shape.rows; row++) {
      const first = row * this.row + index;
      for (let column = 0; column < shape.columns; column++) channel[cell++] = values[first + column * shape.channels];
    }
    return channel;
  }

  /** Adds a linear map of `count` planes of inputs. If they have more columns than it, it takes every so many. */
  addInputs(planes: Float32Array, count: number, weights: Float32Array): void {
    const size = planes.length / count;
    const [offsets, row] = [Int32Array.from({ length: count }, (_, plane) => plane * size), size / this.shape.rows];
    this.addConvolved(planes, { offsets, depth: 1, cell: row / this.shape.columns, row }, weights);
  }

  /** Adds a linear map of another layer's positive part, from each run of its columns to the run that is as wide here. */
  addMapped(other: Layer, weights: Float32Array): void {
    const ratio = other.shape.columns / this.shape.columns;
    const depth = other.shape.channels * Math.max(1, ratio);
    const taps = { offsets: Int32Array.of(0), depth, cell: depth, row: other.row };
    withScratch(() => this.addConvolved(other.rectified(), taps, weights, Math.max(1, 1 / ratio)));
  }

  /** A residual convolution with three taps this far apart along each axis, or one tap for a step of 0. */
  refine(weights: Float32Array, rowStep: number, columnStep: number): void {
    const [{ row }, { channels }] = [this, this.shape];
    const taps = (step: number): number[] => (step ? [-step, 0, step] : [0]);
    const offsets = Int32Array.from(
      taps(rowStep * row).flatMap((at) => taps(columnStep * channels).map((by) => at + by)),
    );
    withScratch(() => this.addConvolved(this.rectified(), { offsets, depth: channels, cell: channels, row }, weights));
  }

  /** Tells every cell of a row the largest positive value that each channel has anywhere in it. */
  compareColumns(weights: Float32Array): void {
    const { rows, channels } = this.shape;
    const largest = scratch.floats(rows * channels);
    kernels.raiseToGroups(this.values, rows, this.row, channels, largest);
    this.addConvolved(largest, { offsets: Int32Array.of(0), depth: channels, cell: 0, row: channels }, weights);
  }

  /** The mean of the positive part of every so many rows. */
  pooled(every: number): Layer {
    const pooled = new Layer({ ...this.shape, rows: this.shape.rows / every });
    withScratch(() => kernels.addRows(this.rectified(), 1, 1 / every, this.shape.rows, this.row, pooled.values, every));
    return pooled;
  }

  /** Adds each row of a pooled layer to the rows that it stands for. */
  addSpread(pooled: Layer): void {
    kernels.addRows(pooled.values, this.shape.rows / pooled.shape.rows, 1, this.shape.rows, this.row, this.values, 1);
  }

  /** Each output fills `span` columns. */
  private addConvolved(
    input: Float32Array,
    { offsets, depth, cell, row }: Taps,
    weights: Float32Array,
    span = 1,
  ): void {
    const { rows, columns, channels } = this.shape;
    const [width, taps, size] = [span * channels, offsets.length, GROUP * (offsets.length * depth + 1)];
    for (let first = 0; first < width; first += GROUP) {
      const [own, output] = [weights.subarray((first / GROUP) * size).subarray(0, size), this.values.subarray(first)];
      kernels.convolve(input, row, cell, offsets, taps, depth, own, output, this.row, width, rows, columns / span);
    }
  }

  /** The positive part, from the first cell on. */
  private rectified(): Float32Array {
    const rectified = scratch.unsetFloats(this.padded.length);
    kernels.rectify(this.padded, this.padded.length, rectified);
    return rectified.subarray(this.margin);
  }
}

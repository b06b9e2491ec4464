import * as kernels from './kernels.js';
import { scratch } from './wasm.js';

// Convolutions are done in 16-bit integers, of which a processor multiplies twice as many at a time as of floats, and adds
// them in pairs as it does. That saves about 18% of a long run. The sums are exact, so every processor gives the same bits.

/** The kernel gives this many outputs at a time. */
export const GROUP = 16;
const LARGEST = 2 ** 15 - 1;

/** Each value is its integer over `scale`. */
export interface Quantised {
  readonly integers: Int16Array;
  readonly scale: number;
}

export interface Filters extends Quantised {
  readonly biases: Float32Array;
}

/** Where the cells of a grid lie in an array: the distances between the cells of a row, and between the rows. */
export interface Strides {
  readonly cell: number;
  readonly row: number;
}

/** Where a convolution reads: `depth` values, an even number, at each offset from a cell. */
export interface Taps extends Strides {
  readonly offsets: Int32Array;
  readonly depth: number;
}

/** Values beyond `most`, or below `least`, are cut off there. Call it in `withScratch`. */
export function quantised(values: Float32Array, most: number, least = -most): Quantised {
  const [integers, scale] = [scratch.unsetShorts(values.length), LARGEST / most];
  kernels.quantise(values, values.length, scale, Math.round(least * scale), integers);
  return { integers, scale };
}

/** From `GROUP` weights for each value that is read, and then `GROUP` biases. An odd value out is paired with a weight of 0. */
export function filtersOf(weights: Float32Array): Filters {
  const count = weights.length / GROUP - 1;
  const sizes = new Float64Array(GROUP);
  let largest = Number.MIN_VALUE;
  for (let i = 0; i < GROUP * count; i++) {
    sizes[i % GROUP] += Math.abs(weights[i]);
    largest = Math.max(largest, Math.abs(weights[i]));
  }
  // No input can make a sum overflow its 32 bits, however the weights are rounded.
  const scale = Math.min(LARGEST / largest, (2 ** 16 - count) / Math.max(...sizes), 2 ** 31);
  const integers = new Int16Array(2 * GROUP * Math.ceil(count / 2));
  for (let read = 0; read < count; read++) {
    const pairs = integers.subarray(GROUP * (read - (read % 2)) + (read % 2));
    for (let i = 0; i < GROUP; i++) pairs[2 * i] = Math.round(scale * weights[GROUP * read + i]);
  }
  return { integers, scale, biases: weights.slice(GROUP * count) };
}

/** Adds `GROUP` outputs to each cell of a grid in `sums`, which must be a scratch array. `columns` is even. */
export function addConvolved(
  input: Quantised,
  { offsets, depth, cell, row }: Taps,
  { integers, scale, biases }: Filters,
  sums: Float32Array,
  grid: Strides & Record<'rows' | 'columns', number>,
): void {
  const reading = [input.integers, row, cell, offsets, offsets.length, depth] as const;
  const filtering = [integers, 1 / (scale * input.scale), biases] as const;
  kernels.convolve(...reading, ...filtering, sums, grid.row, grid.cell, grid.rows, grid.columns);
}

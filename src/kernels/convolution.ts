import { addressOf, Floats, from, Ints, Shorts } from './memory';
import { addProduct, load4, store4 } from './vectors';

// In 16-bit integers. dsp/convolution.ts gives the reason, and chooses the scales.

/** Multiplies `count` values (rounded up to a multiple of eight) by `scale`, rounds them, and keeps them from `least` to 32767. */
export function quantise(values: Floats, count: i32, scale: f32, least: i32, integers: Shorts): void {
  const scales = f32x4.splat(scale);
  const floor = i16x8.splat(i16(least));
  for (let i = 0; i < count; i += 8) {
    const eight = i16x8.narrow_i32x4_s(rounded(load4(values, i), scales), rounded(load4(values, i + 4), scales));
    v128.store(addressOf(integers, i, 16), i16x8.max_s(eight, floor));
  }
}

function rounded(four: v128, scales: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(four, scales)));
}

/** From `count` planes of `size` cells to `size` cells that lie `step` apart, each with its `count` values together. */
export function interleave(planes: Shorts, count: i32, size: i32, cells: Shorts, step: i32): void {
  for (let cell = 0; cell < size; cell++) {
    const own = from(cells, cell * step);
    for (let plane = 0, at = cell; plane < count; plane++, at += size) own[plane] = planes[at];
  }
}

/**
 * Adds 16 filtered values to each cell of a grid of `rows` by `columns` (an even number). A cell lies at
 * `row * inputRow + column * inputStep` of the input, and likewise in the output. The filters read `depth` values (an even
 * number) from each of `taps` offsets from there. For each pair of values that is read, `weights` holds a pair for each
 * of the 16 filters. Their sums are multiplied by `scale`, and get the 16 `biases`.
 */
export function convolve(
  input: Shorts,
  inputRow: i32,
  inputStep: i32,
  offsets: Ints,
  taps: i32,
  depth: i32,
  weights: Shorts,
  scale: f32,
  biases: Floats,
  output: Floats,
  outputRow: i32,
  outputStep: i32,
  rows: i32,
  columns: i32,
): void {
  for (let row = 0; row < rows; row++) {
    // Two cells at a time share each load of the weights.
    for (let column = 0; column < columns; column += 2) {
      let a0 = i32x4.splat(0),
        a1 = a0,
        a2 = a0,
        a3 = a0;
      let b0 = a0,
        b1 = a0,
        b2 = a0,
        b3 = a0;
      let pairs = weights;
      for (let tap = 0; tap < taps; tap++) {
        const first = from(input, row * inputRow + column * inputStep + offsets[tap]);
        const second = from(first, inputStep);
        for (let i = 0; i < depth; i += 2, pairs = from(pairs, 32)) {
          const a = v128.load32_splat(addressOf(first, i, 4));
          const b = v128.load32_splat(addressOf(second, i, 4));
          a0 = addPairs(a0, a, pairs, 0);
          b0 = addPairs(b0, b, pairs, 0);
          a1 = addPairs(a1, a, pairs, 8);
          b1 = addPairs(b1, b, pairs, 8);
          a2 = addPairs(a2, a, pairs, 16);
          b2 = addPairs(b2, b, pairs, 16);
          a3 = addPairs(a3, a, pairs, 24);
          b3 = addPairs(b3, b, pairs, 24);
        }
      }
      const cell = from(output, row * outputRow + column * outputStep);
      addSixteen(cell, scale, biases, a0, a1, a2, a3);
      addSixteen(from(cell, outputStep), scale, biases, b0, b1, b2, b3);
    }
  }
}

/** Adds to each of four sums the dot product of a pair of values with its pair of weights. */
function addPairs(sums: v128, pair: v128, weights: Shorts, index: i32): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(pair, v128.load(addressOf(weights, index, 16))));
}

function addSixteen(cell: Floats, scale: f32, biases: Floats, a: v128, b: v128, c: v128, d: v128): void {
  addFour(cell, scale, biases, 0, a);
  addFour(cell, scale, biases, 4, b);
  addFour(cell, scale, biases, 8, c);
  addFour(cell, scale, biases, 12, d);
}

function addFour(cell: Floats, scale: f32, biases: Floats, index: i32, sums: v128): void {
  const before = f32x4.add(load4(cell, index), load4(biases, index));
  store4(cell, index, addProduct(before, f32x4.convert_i32x4_s(sums), f32x4.splat(scale)));
}

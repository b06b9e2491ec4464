import { Floats, from } from './memory';
import { addProduct, addScaled, dot, greater, lesser, load4, store4 } from './vectors';

// Tables of rows that lie one after the other. Every `width` and `length` is a multiple of four.

/** Adds `factor` times row `row / every` of the input to each `row` of the `count` sums. */
export function addRows(input: Floats, every: i32, factor: f32, count: i32, width: i32, sums: Floats): void {
  for (let row = 0; row < count; row++)
    addScaled(from(sums, row * width), from(input, (row / every) * width), factor, width);
}

/** Adds the mean of the positive parts of `every` so many of the `count` rows to one row of `means`. */
export function addPositiveRows(rows: Floats, count: i32, width: i32, every: i32, means: Floats): void {
  const shares = f32x4.splat(1 / f32(every));
  for (let row = 0; row < count; row++) {
    const own = from(rows, row * width);
    const mean = from(means, (row / every) * width);
    for (let i = 0; i < width; i += 4) {
      store4(mean, i, addProduct(load4(mean, i), f32x4.pmax(load4(own, i), f32x4.splat(0)), shares));
    }
  }
}

/** Adds to each row of `means` the mean of the rows around it, under a triangle that reaches `reach` rows each way. */
export function addNearRows(rows: Floats, count: i32, width: i32, reach: i32, means: Floats): void {
  for (let row = 0; row < count; row++) {
    const first = greater(0, row - reach);
    const last = lesser(count - 1, row + reach);
    let whole = 0;
    for (let other = first; other <= last; other++) whole += reach + 1 - abs(other - row);
    for (let other = first; other <= last; other++) {
      addScaled(
        from(means, row * width),
        from(rows, other * width),
        f32(reach + 1 - abs(other - row)) / f32(whole),
        width,
      );
    }
  }
}

/** Each row holds groups of `length` values. Raises the `length` values that `largest` has for the row to those of every group. */
export function raiseToGroups(rows: Floats, count: i32, width: i32, length: i32, largest: Floats): void {
  for (let row = 0; row < count; row++) {
    const own = from(largest, row * length);
    for (let group = row * width; group < (row + 1) * width; group += length) {
      for (let i = 0; i < length; i += 4) store4(own, i, f32x4.pmax(load4(own, i), load4(rows, group + i)));
    }
  }
}

/** Writes `factor` times the dot product of each row of one table with that row of another, `step` values apart. */
export function rowProducts(
  first: Floats,
  second: Floats,
  count: i32,
  width: i32,
  factor: f32,
  products: Floats,
  step: i32,
): void {
  for (let row = 0; row < count; row++) {
    products[row * step] = factor * dot(from(first, row * width), from(second, row * width), width);
  }
}

/** Adds the rows to `sums`, with a weight that passes linearly from the middle of each row to that of the next. */
export function addWeightedRows(rows: Floats, count: i32, width: i32, weights: Floats, sums: Floats): void {
  for (let row = -1; row < count; row++) {
    const middle = row * width + width / 2;
    const weight = weights[greater(0, row)];
    const slope = f32x4.splat((weights[lesser(count - 1, row + 1)] - weight) / f32(width));
    for (let i = greater(0, middle), end = lesser(count * width, middle + width); i < end; i += 4) {
      const distances = f32x4.add(f32x4.splat(f32(i - middle)), f32x4(0, 1, 2, 3));
      store4(sums, i, addProduct(load4(sums, i), addProduct(f32x4.splat(weight), slope, distances), load4(rows, i)));
    }
  }
}

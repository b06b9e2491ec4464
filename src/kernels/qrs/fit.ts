import { Floats, floats, from } from '../memory';
import { addProduct, clamp, dot, largest4, load4, positionOf, spread4, store4, sum4 } from '../vectors';
import { MAX_LAG, peakOffset, SHAPE_LENGTH, SLACK, SNIPPET_LENGTH } from './shape';

const SLOPE_COUNT = SHAPE_LENGTH - 2;

/**
 * Finds the `lag`, in points, at which the slopes of each of `count` snippets best match those of a template, with their
 * `correlation` and `size` there. The correlation leaves `rampShare` of the power of a snippet's mean slope in it.
 * Returns the length of the template's slopes.
 */
export function matchTemplate(
  snippets: Floats,
  count: i32,
  template: Floats,
  rampShare: f32,
  lag: Floats,
  correlation: Floats,
  size: Floats,
): f32 {
  const kernel = floats(SLOPE_COUNT + 1);
  const inShape = floats(SLOPE_COUNT + 1);
  const level =
    (template[SHAPE_LENGTH - 1] + template[SHAPE_LENGTH - 2] - template[1] - template[0]) / f32(SLOPE_COUNT);
  for (let i = 0; i < SLOPE_COUNT; i++) {
    kernel[i] = template[i + 2] - template[i] - level;
    inShape[i] = 1;
  }
  const sharpness = sqrt(dot(kernel, kernel, SLOPE_COUNT));
  for (let i = 0; i < SLOPE_COUNT; i++) kernel[i] = sharpness > 0 ? kernel[i] / sharpness : 0;

  const slopes = floats(SNIPPET_LENGTH + 4);
  const products = floats(2 * MAX_LAG + 6);
  const earliest = from(slopes, SLACK - MAX_LAG - 1);
  for (let beat = 0; beat < count; beat++) {
    const snippet = from(snippets, beat * SNIPPET_LENGTH);
    for (let i = 0; i < SNIPPET_LENGTH - 3; i += 4)
      store4(slopes, i, f32x4.sub(load4(snippet, i + 2), load4(snippet, i)));
    const top = bestLag(earliest, kernel, products);
    const offset = peakOffset(products[top - 1], products[top], products[top + 1]);
    const length = spread(from(earliest, top), inShape, rampShare);
    lag[beat] = f32(top - MAX_LAG - 1) + offset;
    size[beat] = products[top] + (offset * (products[top + 1] - products[top - 1])) / 3.8;
    correlation[beat] = length > 0 ? clamp<f32>(size[beat] / length, 0, 1) : 0;
  }
  return sharpness;
}

/** Fills `products` with those of the kernel and the slopes at 20 lags, and returns the best from 1 to 15. */
function bestLag(slopes: Floats, kernel: Floats, products: Floats): i32 {
  const zero = f32x4.splat(0);
  let a = zero,
    b = zero,
    c = zero,
    d = zero,
    e = zero;
  for (let i = 0; i < SLOPE_COUNT; i++) {
    const weight = spread4(kernel, i);
    const values = from(slopes, i);
    a = addProduct(a, weight, load4(values, 0));
    b = addProduct(b, weight, load4(values, 4));
    c = addProduct(c, weight, load4(values, 8));
    d = addProduct(d, weight, load4(values, 12));
    e = addProduct(e, weight, load4(values, 16));
  }
  store4(products, 0, a);
  store4(products, 4, b);
  store4(products, 8, c);
  store4(products, 12, d);
  store4(products, 16, e);
  a = f32x4.replace_lane(a, 0, -Infinity);
  const best = largest4(f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d)));
  return clamp(positionOf(best, a, b, c, d), 1, 2 * MAX_LAG + 1);
}

/** The length of a shape's slopes once all but `rampShare` of their mean's power is removed. */
function spread(slopes: Floats, inShape: Floats, rampShare: f32): f32 {
  let sums = f32x4.splat(0);
  let squares = f32x4.splat(0);
  for (let i = 0; i < SLOPE_COUNT; i += 4) {
    const values = f32x4.mul(load4(slopes, i), load4(inShape, i));
    sums = f32x4.add(sums, values);
    squares = addProduct(squares, values, values);
  }
  const sum = sum4(sums);
  return sqrt(sum4(squares) - ((1 - rampShare) * sum * sum) / f32(SLOPE_COUNT));
}

import { Bytes, Doubles, Floats, floats, from } from '../memory';
import { addProduct, addScaled, load4, store4, sum4 } from '../vectors';
import { along, normalise, SHAPE_LENGTH } from './shape';

/** The rows of a scatter matrix and directions in the space of shapes are padded with 0 to this length. */
export const SHAPE_ROW = SHAPE_LENGTH + 3;
const MOST_SWEEPS = 12;
/** Eigenvalues below this share of their sum are rounding error. */
const NEGLIGIBLE = 1e-7;

/**
 * Sums the outer products of the differences between typical beats two apart, which hold the breathing but neither
 * drift nor alternans, into `scatter`. Each is divided by its length, so that a few disturbed beats cannot rule.
 * `mean` gets the mean of the beats that were used.
 */
export function scatterOfChanges(
  shapes: Floats,
  typical: Bytes,
  count: i32,
  stride: i32,
  scatter: Floats,
  mean: Floats,
): void {
  const change = floats(SHAPE_ROW);
  let used: f32 = 0;
  for (let beat = 2; beat < count; beat += stride) {
    if (!typical[beat] || !typical[beat - 2]) continue;
    const shape = from(shapes, beat * SHAPE_LENGTH);
    used++;
    for (let i = 0; i < SHAPE_LENGTH; i++) {
      change[i] = shape[i] - shapes[(beat - 2) * SHAPE_LENGTH + i];
      mean[i] += (shape[i] - mean[i]) / used;
    }
    const length = f32(normalise(change, SHAPE_LENGTH));
    for (let i = 0; i < SHAPE_LENGTH; i++)
      addScaled(from(scatter, i * SHAPE_ROW), change, change[i] * length, SHAPE_LENGTH);
  }
}

/** Adds to `positions` that of each shape along a direction, from an origin, times its share in `blend`. */
export function projectShapes(
  shapes: Floats,
  count: i32,
  direction: Floats,
  origin: Floats,
  blend: Floats,
  positions: Doubles,
): void {
  const start = along(origin, direction);
  for (let beat = 0; beat < count; beat++)
    positions[beat] += blend[beat] * (along(from(shapes, beat * SHAPE_LENGTH), direction) - start);
}

/**
 * Turns the rows of `scatter` into its eigenvectors, each times its eigenvalue, in no order. Pairs of rows are rotated
 * until all are at right angles (Hestenes' one-sided Jacobi method). The matrix is first scaled to a trace of 1.
 */
export function diagonalise(scatter: Floats): void {
  let trace = 0.0;
  for (let i = 0; i < SHAPE_LENGTH; i++) trace += scatter[i * (SHAPE_ROW + 1)];
  for (let i = 0; i < SHAPE_LENGTH * SHAPE_ROW; i++) scatter[i] = trace > 0 ? f32(scatter[i] / trace) : 0;
  for (let sweep = 0, turns = 1; turns > 0 && sweep < MOST_SWEEPS; sweep++) {
    turns = 0;
    for (let i = 0; i < SHAPE_LENGTH; i++) {
      for (let j = i + 1; j < SHAPE_LENGTH; j++)
        turns += i32(turnApart(from(scatter, i * SHAPE_ROW), from(scatter, j * SHAPE_ROW)));
    }
  }
}

/** Rotates two rows in their plane until they are at right angles, unless they nearly are. */
function turnApart(x: Floats, y: Floats): bool {
  const zero = f32x4.splat(0);
  let sumXX = zero,
    sumYY = zero,
    sumXY = zero;
  for (let i = 0; i < SHAPE_ROW; i += 4) {
    const a = load4(x, i);
    const b = load4(y, i);
    sumXX = addProduct(sumXX, a, a);
    sumYY = addProduct(sumYY, b, b);
    sumXY = addProduct(sumXY, a, b);
  }
  const xx: f64 = sum4(sumXX),
    yy: f64 = sum4(sumYY),
    xy: f64 = sum4(sumXY);
  if (!(xy * xy > 1e-11 * xx * yy && xx + yy > NEGLIGIBLE * NEGLIGIBLE)) return false;
  const cotangent = (yy - xx) / (2 * xy);
  const tangent = copysign(1 / (abs(cotangent) + sqrt(1 + cotangent * cotangent)), cotangent);
  const cosine = f32x4.splat(f32(1 / sqrt(1 + tangent * tangent)));
  const sine = f32x4.mul(cosine, f32x4.splat(f32(tangent)));
  for (let i = 0; i < SHAPE_ROW; i += 4) {
    const a = load4(x, i);
    const b = load4(y, i);
    store4(x, i, f32x4.sub(f32x4.mul(cosine, a), f32x4.mul(sine, b)));
    store4(y, i, addProduct(f32x4.mul(cosine, b), sine, a));
  }
  return true;
}

import { Doubles, Floats, from } from '../memory';
import { largest4, load4, positionOf } from '../vectors';
import { along, SHAPE_CENTRE, SHAPE_LENGTH } from './shape';

// Each adds one value a shape to `out`.

export function addWeightedSums(shapes: Floats, count: i32, out: Doubles, weights: Floats): void {
  for (let beat = 0; beat < count; beat++) out[beat] += along(from(shapes, beat * SHAPE_LENGTH), weights);
}

/** The peak less the lowest of the six points after it, which are 50 ms. */
export function addFallsFromPeak(shapes: Floats, count: i32, out: Doubles): void {
  for (let beat = 0; beat < count; beat++) {
    const peak = from(shapes, beat * SHAPE_LENGTH + SHAPE_CENTRE);
    out[beat] += f64(peak[0]) + largest4(f32x4.neg(f32x4.pmin(load4(peak, 1), load4(peak, 3))));
  }
}

/** The steepest rise (`sign` 1) or fall (-1) within eight points of the peak, which are 64 ms, in units a second. */
export function addSteepestSlopes(shapes: Floats, count: i32, out: Doubles, sign: f32, shapeHz: f64): void {
  for (let beat = 0; beat < count; beat++) {
    const values = from(shapes, beat * SHAPE_LENGTH + SHAPE_CENTRE - 8);
    const a = slopes(values, 0, sign),
      b = slopes(values, 4, sign),
      c = slopes(values, 8, sign),
      d = slopes(values, 12, sign);
    const steepest = largest4(f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d)));
    const top = positionOf(steepest, a, b, c, d);
    // The top of the parabola through three slopes does not depend on where the grid falls.
    const before = sign * (values[top] - values[top - 1]);
    const after = sign * (values[top + 2] - values[top + 1]);
    const bend = steepest - before + (steepest - after);
    const isPeak = bend > 0 && before <= steepest && after <= steepest;
    const rise = f64(after - before);
    out[beat] += shapeHz * (steepest + (isPeak ? (rise * rise) / (8 * bend) : 0));
  }
}

function slopes(values: Floats, at: i32, sign: f32): v128 {
  return f32x4.mul(f32x4.splat(sign), f32x4.sub(load4(values, at + 1), load4(values, at)));
}

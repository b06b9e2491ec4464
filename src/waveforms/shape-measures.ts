import { type Beats, SHAPE_HZ, SHAPE_LENGTH } from '../beats/beats.js';
import { addFallsFromPeak, addSteepestSlopes, addWeightedSums } from '../dsp/kernels.js';
import { scratch, withScratch } from '../dsp/wasm.js';

// One measurement of every beat's shape. The loops are in src/kernels/qrs/measures.ts.

type Shapes = [shapes: Float32Array, count: number, out: Float64Array];

/** Beats go through the kernels this many at a time, so that their memory does not follow the record's length. */
const PIECE = 2048;

/** About the steepest slope of a complex of height 1. */
export const SLOPE_SCALE = 60;

/** The sum of the points `from` to `to` (which is not one) of each shape, times `factor`. */
export function shapeSums(beats: Beats, from: number, to: number, factor: number): Float64Array {
  const weights = new Float32Array(SHAPE_LENGTH).fill(factor, from, to);
  return measure(beats, (...shapes) => addWeightedSums(...shapes, weights));
}

/** The peak less the lowest point of the next 50 ms. */
export function fallsFromPeak(beats: Beats): Float64Array {
  return measure(beats, addFallsFromPeak);
}

/** The steepest rise (1) or fall (-1), or the sum of both, as a positive number of units a second. */
export function steepestSlopes(beats: Beats, ...signs: readonly (1 | -1)[]): Float64Array {
  return measure(beats, (...shapes) => signs.forEach((sign) => addSteepestSlopes(...shapes, sign, SHAPE_HZ)));
}

function measure({ shapes, timeS }: Beats, add: (...shapes: Shapes) => unknown): Float64Array {
  const values = new Float64Array(timeS.length);
  for (let first = 0; first < values.length; first += PIECE) {
    withScratch(() => {
      const out = scratch.doubles(Math.min(PIECE, values.length - first));
      add(scratch.copy(shapes.subarray(first * SHAPE_LENGTH, (first + PIECE) * SHAPE_LENGTH)), out.length, out);
      values.set(out, first);
    });
  }
  return values;
}

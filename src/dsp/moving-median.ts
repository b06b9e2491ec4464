import { movingMedians } from './kernels.js';
import { scratch, withScratch } from './wasm.js';

/** The median of each value and a few neighbours, `reach` on each side. At the ends the span slides inward. No NaN. */
export function movingMedian(values: Float32Array, reach: number): Float32Array {
  return withScratch(() => {
    const medians = scratch.floats(values.length);
    movingMedians(values, values.length, reach, medians);
    return medians.slice();
  });
}

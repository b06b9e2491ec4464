import * as kernels from '../../dsp/kernels.js';
import { scratch } from '../../dsp/wasm.js';
import { BLOCK } from './grid.js';
import type { Analytic } from './phase.js';
import type { Series } from './series.js';

/** Correlations are taken under a triangle that reaches this far on each side. */
const REACH_BLOCKS = 4;
/** Added to each power, so that a series that is nearly silent follows nothing. */
const FAINT_POWER = 0.02;

/** How one series follows a rhythm: for each block, its correlation with it, and with it a quarter cycle later. */
export interface Coupling {
  readonly series: Series;
  readonly inPhase: Float32Array;
  readonly quadrature: Float32Array;
}

/** Call it in `withScratch`. */
export function couplingOf(series: Series, { real, imaginary }: Analytic): Coupling {
  const { samples } = series;
  const [inPhase, quadrature] = nearProducts([samples, real], [samples, imaginary]);
  const [own, other] = nearProducts([samples, samples], [real, real]);
  const correlation = (product: number, block: number): number =>
    Math.max(-1, Math.min(1, product / Math.sqrt((own[block] + FAINT_POWER) * (other[block] + FAINT_POWER))));
  return { series, inPhase: inPhase.map(correlation), quadrature: quadrature.map(correlation) };
}

/** For each of up to four pairs, the mean product of their samples around each block. Call it in `withScratch`. */
export function nearProducts(...pairs: readonly (readonly [Float32Array, Float32Array])[]): Float32Array[] {
  const blocks = pairs[0][0].length / BLOCK;
  const [products, means] = [scratch.floats(4 * blocks), scratch.floats(4 * blocks)];
  pairs.forEach(([a, b], pair) => kernels.rowProducts(a, b, blocks, BLOCK, 1 / BLOCK, products.subarray(pair), 4));
  kernels.addNearRows(products, blocks, 4, REACH_BLOCKS, means);
  return pairs.map((_, pair) => new Float32Array(blocks).map((_, block) => means[4 * block + pair]));
}

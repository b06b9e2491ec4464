import { factorCholesky, solveLower, solveUpper } from './cholesky.js';

const MOST_ITERATIONS = 20;
const TOLERANCE = 2e-3;
/** From no start, a direction that is nearly as strong holds the iteration up for long, with little change at each step. */
const FIRST_ITERATIONS = 100;
const NUDGE = 0.01;

/**
 * Turns `weights` into the w that makes w′ `wanted` w / w′ `total` w largest, scaled to w′ `total` w = 1: the leading generalised
 * eigenvector of two symmetric matrices, by power iteration. It keeps their sign. All 0 if there is none.
 * `total` is overwritten. Weights that are all 0 are no start.
 */
export function turnToStrongest(weights: Float64Array, wanted: Float32Array, total: Float64Array): void {
  const size = weights.length;
  const product = new Float64Array(size);
  if (!factorCholesky(total, size)) return void weights.fill(0);
  const hasStart = weights.some((weight) => weight !== 0);
  // This lets in a row that had no weight.
  for (let i = 0; i < size; i++) weights[i] += NUDGE / (1 + i);
  for (let iteration = 0, before = 0; iteration < (hasStart ? MOST_ITERATIONS : FIRST_ITERATIONS); iteration++) {
    for (let row = 0; row < size; row++) {
      let sum = 0;
      for (let column = 0; column < size; column++) sum += wanted[row * size + column] * weights[column];
      product[row] = sum;
    }
    solveLower(total, product);
    let squares = 0;
    for (let i = 0; i < size; i++) squares += product[i] * product[i];
    const ratio = Math.sqrt(squares);
    if (!(ratio > 0)) return void weights.fill(0);
    solveUpper(total, product);
    for (let i = 0; i < size; i++) weights[i] = product[i] / ratio;
    if (hasStart && Math.abs(ratio - before) < TOLERANCE * ratio) break;
    before = ratio;
  }
}

import { evenMovingMean } from '../../dsp/moving-mean.js';
import { mean } from '../../dsp/statistics.js';
import type { Coupling } from './coupling.js';
import { BLOCK } from './grid.js';

// A mixture has no sign of its own. The network guesses it breath by breath, from the heart's answer to inspiration, the
// muscles' noise and the shape of the breaths. But a series keeps its sign for as long as the person keeps their posture.

/** Blocks vote under a triangle that reaches twice this far. */
const REACH_BLOCKS = 24;

/**
 * For each block, the logit that the mixture rises with inspiration: the mean of the network's logits in the blocks around,
 * each weighted by how alike the series follow the mixture there and here, and turned over where they do the opposite.
 */
export function uprightLogits(bySample: Float32Array, couplings: readonly Coupling[]): Float64Array {
  const byBlock = (valueOf: (block: number) => number): Float64Array =>
    new Float64Array(bySample.length / BLOCK).map((_, block) => valueOf(block));
  const near = (values: Float64Array): Float64Array =>
    evenMovingMean(evenMovingMean(values, REACH_BLOCKS), REACH_BLOCKS);
  const own = byBlock((block) => mean(bySample.subarray(block * BLOCK, (block + 1) * BLOCK)));
  const sizes = byBlock((block) => Math.hypot(...couplings.map(({ inPhase }) => inPhase[block])));
  const votes = couplings.map(({ inPhase }) => near(own.map((logit, block) => logit * inPhase[block])));
  const nearSizes = near(sizes);
  return byBlock((block) => {
    const sum = couplings.reduce((all, { inPhase }, index) => all + inPhase[block] * votes[index][block], 0);
    return sum / (sizes[block] * nearSizes[block]) || 0;
  });
}

import { evenMovingMean } from '../../dsp/moving-mean.js';
import { scratch, withScratch } from '../../dsp/wasm.js';
import type { Source } from '../fusion-rule.js';
import { nearProducts } from './coupling.js';
import { BLOCK_FRAMES, BLOCK_S } from './grid.js';
import { addRestored, type Series } from './series.js';
import type { Stretch } from './stretches.js';

// The network gives each breath's depth against those of the minutes around it. The series' own units carry the scale from
// there to the whole record: where they move twice as far for a breath of the waveform, the breaths are twice as deep.

/** The heart's and the muscles' answer to a breath says more of sleep and effort than of depth. */
const POOR_GUIDES: readonly Series['measures'][] = ['interval', 'muscle-noise', 'baseline-slope'];
const POOR_WEIGHT = 0.01;
/** Where no series has more weight than this, the scale is the record's usual one. */
const LEAST_WEIGHT = 1e-4;
const REACH_BLOCKS = 6;

export class DepthScale {
  /** For each block of the record: the logarithm of the slope of a source on the waveform, and how far it can be trusted. */
  private readonly bySource = new Map<Source, Record<'logSlopes' | 'weights', Float32Array>>();
  private readonly blocks: number;

  constructor(durationS: number) {
    this.blocks = Math.ceil(durationS / BLOCK_S);
  }

  add(all: readonly Series[], waveform: Float32Array, { grid, fromS, toS }: Stretch): void {
    for (const series of all) {
      const { source, measures, logGain, logSpread } = series;
      const [cross, own, other] = withScratch(() => {
        const restored = scratch.floats(grid.samples);
        addRestored(series, [1], restored);
        return nearProducts([restored, waveform], [restored, restored], [waveform, waveform]);
      });
      if (!this.bySource.has(source)) {
        this.bySource.set(source, { logSlopes: new Float32Array(this.blocks), weights: new Float32Array(this.blocks) });
      }
      const { logSlopes, weights } = this.bySource.get(source)!;
      for (let block = fromS / BLOCK_S; block < toS / BLOCK_S; block++) {
        const at = block - grid.startS / BLOCK_S;
        const explained = cross[at] ** 2 / (own[at] * other[at]);
        if (!(explained > 0 && explained <= 1.01)) continue;
        const frame = (at + 0.5) * BLOCK_FRAMES;
        logSlopes[block] = Math.log(Math.abs(cross[at] / other[at])) + logSpread[frame] - logGain[frame];
        weights[block] = explained ** 2 * (POOR_GUIDES.includes(measures) ? POOR_WEIGHT : 1);
      }
    }
  }

  /** By how much to multiply the waveform in each block. */
  finish(): Float64Array {
    const [sums, wholes] = [new Float64Array(this.blocks), new Float64Array(this.blocks).fill(LEAST_WEIGHT)];
    for (const { logSlopes, weights } of this.bySource.values()) {
      const total = weights.reduce((sum, weight) => sum + weight, LEAST_WEIGHT);
      const usual = weights.reduce((sum, weight, block) => sum + weight * logSlopes[block], 0) / total;
      weights.forEach((weight, block) => {
        sums[block] += weight * (logSlopes[block] - usual);
        wholes[block] += weight;
      });
    }
    const [nearSums, nearWholes] = [sums, wholes].map((values) => evenMovingMean(values, REACH_BLOCKS));
    return nearSums.map((sum, block) => Math.exp(sum / nearWholes[block]));
  }
}

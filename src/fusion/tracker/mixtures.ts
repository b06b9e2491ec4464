import * as kernels from '../../dsp/kernels.js';
import { turnToStrongest } from '../../dsp/strongest-direction.js';
import { scratch, withScratch } from '../../dsp/wasm.js';
import { BLOCK, BLOCK_FRAMES, RATES_BPM } from './grid.js';
import { BAND_RATES, BANDS, type Channel, shortWidthS } from './wavelets.js';

// A mixture is a weighted sum of channels that holds as much of its power as it can at chosen rates. Channels that share
// breathing add up, and noise that they share, such as the effect of an irregular rhythm on the QRS complex, cancels.

/** For each block in turn, the matrix of some channels' products with each other. */
export type CrossPowers = Float32Array;

export interface Learning {
  /** The weights of a block are learned from this many blocks on each side, the nearer ones counting more. */
  readonly reachBlocks: number;
  /** The share by which each channel's power is overstated. It keeps a mixture from cancelling noise seen by chance. */
  readonly ridge: number;
}

/** What each band adds to the whole power. Faster wavelets overlap less, so they stand for more of the spectrum. */
const BAND_SHARES = Array.from({ length: BANDS }, (_, band) => {
  const rateBpm = RATES_BPM[(band + 0.5) * BAND_RATES];
  return (rateBpm * shortWidthS(rateBpm)) / (60 * 5.7 * BLOCK_FRAMES);
});

/** The cross powers of rows that each hold `pieces` pieces. Call it in `withScratch`. */
export function crossPowers(rows: readonly Float32Array[], pieces: number): CrossPowers {
  const [{ length }] = rows;
  const products = scratch.floats(pieces * widthOf(rows.length));
  withScratch(() => {
    const joined = scratch.unsetFloats(rows.length * length);
    rows.forEach((row, index) => joined.set(row, index * length));
    kernels.crossProducts(joined, rows.length, pieces, length / pieces, products, widthOf(rows.length));
  });
  return products;
}

/** The room for one matrix, which the kernels need in fours. */
function widthOf(count: number): number {
  return 4 * Math.ceil(count ** 2 / 4);
}

/** Makes mixtures of one set of channels. Use it in `withScratch`. */
export class Mixer {
  private readonly blocks: number;
  private readonly width: number;
  private readonly byBand: CrossPowers;
  private readonly total: CrossPowers;

  constructor(readonly channels: readonly Channel[]) {
    this.blocks = channels[0].samples.length / BLOCK;
    this.width = widthOf(channels.length);
    const transforms = channels.map(({ transform }) => transform);
    this.byBand = crossPowers(transforms, BANDS * this.blocks);
    this.total = this.inBands(BAND_SHARES);
  }

  /** The cross powers in the bands of the transform, each weighted by its share. */
  inBands(shares: readonly number[]): CrossPowers {
    const sums = scratch.floats(this.blocks * this.width);
    shares.forEach((share, band) =>
      kernels.addRows(this.byBand.subarray(band * sums.length), 1, share, 1, sums.length, sums),
    );
    return sums;
  }

  /** The samples of the mixture with the largest share of `wanted` power. Its variance is about 1, and its sign arbitrary. */
  mix(wanted: CrossPowers, learning: Learning): Float32Array {
    const { blocks, channels } = this;
    const mixture = scratch.floats(blocks * BLOCK);
    withScratch(() => {
      const weights = this.weightsFor(wanted, learning);
      channels.forEach(({ samples }, index) => {
        kernels.addWeightedRows(samples, blocks, BLOCK, weights.subarray(index * blocks), mixture);
      });
    });
    return mixture;
  }

  /** Each channel's weight in each block. */
  private weightsFor(wanted: CrossPowers, { reachBlocks, ridge }: Learning): Float32Array {
    const { blocks, width } = this;
    const count = this.channels.length;
    const [wantedNear, totalNear] = [wanted, this.total].map((powers) => {
      const means = scratch.floats(powers.length);
      kernels.addNearRows(powers, blocks, width, reachBlocks, means);
      return means;
    });
    const weights = scratch.floats(count * blocks);
    const [current, total] = [scratch.doubles(count), scratch.doubles(width)];
    for (let block = 0; block < blocks; block++) {
      total.set(totalNear.subarray(block * width, (block + 1) * width));
      addRidge(total, count, ridge);
      // Starting from the block before keeps the sign.
      turnToStrongest(current, wantedNear.subarray(block * width), total);
      for (let index = 0; index < count; index++) weights[index * blocks + block] = current[index];
    }
    return weights;
  }
}

/** A channel that is nearly silent is treated as one of usual power, or it would get a huge weight. */
function addRidge(matrix: Float64Array, count: number, ridge: number): void {
  let usual = 0;
  for (let i = 0; i < count * count; i += count + 1) usual += matrix[i] / count;
  for (let i = 0; i < count * count; i += count + 1) matrix[i] += ridge * Math.max(matrix[i], usual, 0.1);
}

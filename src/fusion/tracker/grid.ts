import { WAVEFORM_HZ } from '../../waveforms/waveform.js';

// The tracker's own axes of time and rate. They do not depend on the user's windows.

/** The network sees one frame every 4 s. Frame `i` is centred on sample `i * FRAME`. */
export const FRAME_S = 4;
export const FRAME = FRAME_S * WAVEFORM_HZ;
/** What changes slowly, such as the weights of a mixture, is worked out once a block of frames. */
export const BLOCK_FRAMES = 8;
export const BLOCK = BLOCK_FRAMES * FRAME;
export const BLOCK_S = BLOCK_FRAMES * FRAME_S;

/** Ten rates an octave, from 4 to 104/min. */
export const RATES = 48;
export const RATES_AN_OCTAVE = 10;
const SLOWEST_BPM = 4;
/** The networks are told a rate by its ratio to this one. */
export const USUAL_BPM = 20;

/** The rate at a position, whole or not, on that axis. */
export function rateAt(position: number): number {
  return SLOWEST_BPM * 2 ** (position / RATES_AN_OCTAVE);
}

export function positionOf(rateBpm: number): number {
  return RATES_AN_OCTAVE * Math.log2(rateBpm / SLOWEST_BPM);
}

export const RATES_BPM = Float64Array.from({ length: RATES }, (_, position) => rateAt(position));

/** A span of a record, filled up to whole blocks. */
export interface Grid {
  readonly startS: number;
  readonly endS: number;
  readonly blocks: number;
  readonly frames: number;
  /** At `WAVEFORM_HZ`. */
  readonly samples: number;
}

export function gridOf(startS: number, endS: number): Grid {
  const blocks = Math.ceil((endS - startS) / BLOCK_S);
  return { startS, endS, blocks, frames: blocks * BLOCK_FRAMES, samples: blocks * BLOCK };
}

/** The frame that is nearest to a sample, as a position in an array of one value a frame. */
export function frameOf(sample: number, { length }: ArrayLike<number>): number {
  return Math.min(length - 1, Math.round(sample / FRAME));
}

/** The value at a frame, on the line between those in the middles of the blocks around it. */
export function betweenBlocks(byBlock: ArrayLike<number>, frame: number): number {
  const position = Math.max(0, Math.min(byBlock.length - 1, (frame + 0.5) / BLOCK_FRAMES - 0.5));
  const block = Math.floor(position);
  return byBlock[block] + (position - block) * (byBlock[Math.ceil(position)] - byBlock[block]);
}

/** The phase at each sample, in cycles, that one rate a frame adds up to. */
export function cyclesOf(rateBpm: Float64Array): Float64Array {
  const cycles = new Float64Array(rateBpm.length * FRAME);
  for (let frame = 0, i = 0, sum = 0; frame < rateBpm.length; frame++) {
    const step = rateBpm[frame] / (60 * WAVEFORM_HZ);
    const change = (rateBpm[Math.min(rateBpm.length - 1, frame + 1)] / (60 * WAVEFORM_HZ) - step) / FRAME;
    for (let k = 0; k < FRAME; k++) cycles[i++] = sum += step + k * change;
  }
  return cycles;
}

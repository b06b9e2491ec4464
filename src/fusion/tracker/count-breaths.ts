import { WAVEFORM_HZ } from '../../waveforms/waveform.js';
import type { Followed } from './follow-breaths.js';
import { frameOf } from './grid.js';
import type { Heart } from './heart.js';
import { narrowBand, phaseOf } from './phase.js';

/** Breathing faster than half the heart rate is rare, and unfolding it wrongly is a large error. */
const SURE_OF_ALIAS = 0.85;
/** The logit of a pause that is beyond reasonable doubt. */
export const SURE_OF_PAUSE = 1.5;
/** Other points of a breath than the end of inspiration, in cycles after it. */
const OFFSETS = [0.15, 0.5, 0.85];

export interface Counts {
  /** The true breaths up to each sample: by the network, whole at each end of inspiration; by the mixture; by the guide. */
  readonly cycles: Record<'network' | 'mixture' | 'guide', Float64Array>;
  /** The fractional sample of each breath: by the network; by that smoothed, which noise can hardly turn; at `OFFSETS`. */
  readonly marks: readonly Float64Array[];
  /** For each sample, from 0 to about 1: how sure the network is of the phase. */
  readonly certainty: Float32Array;
  /** 1 or 0 for each frame. */
  readonly isUnfolded: Float64Array;
}

/** Counts by phase. An alias is unfolded to the heart rate less the rate that is seen. Call it in `withScratch`. */
export function countBreaths(followed: Followed, aliasChance: Float64Array, heart: Heart): Counts {
  const { carrier, phasor, narrow, pause } = followed;
  const isUnfolded = aliasedFrames(aliasChance);
  const unfolded = ({ cycles: seen }: { cycles: Float64Array }): Float64Array => {
    if (!isUnfolded.includes(1)) return seen;
    const cycles = seen.slice();
    for (let i = 1; i < seen.length; i++) {
      const frame = frameOf(i, isUnfolded);
      const beats = heart.rateBpm[frame] / (60 * WAVEFORM_HZ);
      if (isUnfolded[frame]) cycles[i] = cycles[i - 1] + beats - (seen[i] - seen[i - 1]);
      // After that, the count rejoins the phase at the nearest whole number of breaths.
      else cycles[i] = seen[i] + Math.round(cycles[i - 1] - seen[i - 1]);
    }
    return cycles;
  };
  const phase = phaseOf(carrier, phasor);
  const steady = phaseOf(carrier, narrowBand(carrier, phasor.real, phasor.imaginary));
  const cycles = { network: unfolded(phase), mixture: unfolded(phaseOf(carrier, narrow)), guide: unfolded(carrier) };
  const marks = [
    breathMarks(cycles.network),
    breathMarks(unfolded(steady)),
    ...OFFSETS.map((offset) => breathMarks(cycles.network, offset)),
  ].map((samples) => samples.filter((sample) => pause[Math.round(sample)] < SURE_OF_PAUSE));
  return { cycles, marks, certainty: phase.amplitude, isUnfolded };
}

/** The runs of frames that are likelier an alias than not, and in which the network becomes sure of it. */
function aliasedFrames(chances: Float64Array): Float64Array {
  const isAlias = new Float64Array(chances.length);
  for (let first = 0, end = 0; first < chances.length; first = ++end) {
    while (chances[end] > 0.5) end++;
    if (chances.subarray(first, end).some((chance) => chance > SURE_OF_ALIAS)) isAlias.fill(1, first, end);
  }
  return isAlias;
}

/**
 * The fractional samples at which a count reaches a whole number plus `offset`.
 * It must fall back by half a breath before it can reach the same number again.
 */
export function breathMarks(cycles: Float64Array, offset = 0): Float64Array {
  const samples: number[] = [];
  for (let i = 1, next = Math.floor(cycles[0] - offset) + 1 + offset; i < cycles.length; i++) {
    if (cycles[i] < next - 1.5) next--;
    if (cycles[i] >= next) samples.push(i - (cycles[i] - next++) / (cycles[i] - cycles[i - 1]));
  }
  return new Float64Array(samples);
}

/** The rate from the first mark to the last, as a person counts it. NaN for fewer than two. */
export function countedRate(marks: Float64Array): number {
  return marks.length < 2 ? NaN : (60 * WAVEFORM_HZ * (marks.length - 1)) / (marks[marks.length - 1] - marks[0]);
}

export function meanRate(cycles: Float64Array, from: number, to: number): number {
  return (60 * WAVEFORM_HZ * (cycles[to - 1] - cycles[from])) / (to - 1 - from);
}

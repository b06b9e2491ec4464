import { median } from '../dsp/statistics.js';
import type { RecordResults } from './read-results.js';

/** Nobody keeps up a rate outside these. */
const [SLOWEST_BPM, FASTEST_BPM] = [2, 125];
/** Only infants, and athletes near exhaustion, keep up a rate above this, and then the estimate is fast too. */
const FAST_BPM = 60;
/** A reference is implausible if this share of its windows is. */
const IMPLAUSIBLE_SHARE = 0.25;
/** Rates that differ by more than this factor do not count the same breaths. */
const OTHER_RHYTHM = 1.4;
/** A confident estimate's interval is no wider than this share of it. */
const CONFIDENT_WIDTH = 0.4;
/** A multiple is steady if over half of the confident windows, and at least this many, lie within this share of it. */
const FEWEST_WINDOWS = 6;
const STEADY = 0.15;

/** Why a record's score may be a fault of its truth. It changes no figure. */
export interface TruthDoubt {
  /** `implausible` rates, or a steady `multiple` of a confident estimate. */
  readonly kind: 'implausible' | 'multiple';
  /** The median of the doubtful windows: of their reference, or of its ratio to the estimate. */
  readonly value: number;
}

export function truthDoubt({ referenceBpm, rateBpm, lowBpm, highBpm }: RecordResults): TruthDoubt | null {
  const referenced = [...referenceBpm.keys()].filter((i) => !Number.isNaN(referenceBpm[i]));
  const usualBpm = median(rateBpm);
  const implausible = referenceBpm.filter(
    (rate, i) =>
      rate < SLOWEST_BPM ||
      rate > FASTEST_BPM ||
      (rate > FAST_BPM && (rateBpm[i] || usualBpm) < FAST_BPM / OTHER_RHYTHM),
  );
  if (implausible.length > IMPLAUSIBLE_SHARE * referenced.length) {
    return { kind: 'implausible', value: median(implausible) };
  }

  const ratios = referenced
    .filter((i) => highBpm[i] - lowBpm[i] <= CONFIDENT_WIDTH * rateBpm[i])
    .map((i) => referenceBpm[i] / rateBpm[i]);
  const value = median(ratios.filter((ratio) => ratio > OTHER_RHYTHM || ratio < 1 / OTHER_RHYTHM));
  const steady = ratios.filter((ratio) => Math.abs(ratio / value - 1) <= STEADY).length;
  return steady >= FEWEST_WINDOWS && steady > ratios.length / 2 ? { kind: 'multiple', value } : null;
}

import { breathRates } from '../rate/breath-rates.js';
import type { Windows } from '../rate/windows.js';
import type { Annotations } from '../records/recording.js';

/** Annotators, sensors or counts whose rates differ by more than this leave the window without a reference. */
export const AGREEMENT_BPM = 2;

/** The mean of the annotators' rates, in the windows where each has one, they agree, and none marks an artefact. */
export function agreedRates(
  series: readonly Float64Array[],
  windows: Windows,
  artefacts: Annotations['artefacts'] = [],
): Float64Array {
  const rates = series.map((timeS) => breathRates(timeS, windows));
  return Float64Array.from({ length: windows.count }, (_, index) => {
    const startS = index * windows.stepS;
    if (artefacts.some(({ fromS, toS }) => fromS < startS + windows.lengthS && toS > startS)) return NaN;
    const votes = rates.map((rateBpm) => rateBpm[index]);
    const agreed = Math.max(...votes) - Math.min(...votes) <= AGREEMENT_BPM;
    return agreed ? votes.reduce((sum, vote) => sum + vote, 0) / votes.length : NaN;
  });
}

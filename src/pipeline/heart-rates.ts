import { type Intervals, LONGEST_INTERVAL_S } from '../beats/intervals.js';
import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import { spansS } from '../dsp/spans.js';
import { mean } from '../dsp/statistics.js';
import type { Windows } from '../rate/windows.js';

/** The heart rate in each window by one signal, and the share of the window that its normal intervals fill. */
export interface HeartRates {
  readonly rateBpm: Float64Array;
  readonly share: Float64Array;
}

/** By the mean of the normal intervals. Where those fill under half a window, as in bigeminy, every beat counts. */
export function heartRatesOf({ timeS, intervalS }: Intervals, { count, stepS, lengthS }: Windows): HeartRates {
  const rateBpm = new Float64Array(count);
  const share = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    const first = firstAtOrAfter(timeS, index * stepS);
    const end = firstAtOrAfter(timeS, index * stepS + lengthS);
    let normal = 0;
    let normalS = 0;
    for (let i = first; i < end; i++) {
      if (Number.isNaN(intervalS[i])) continue;
      normal++;
      normalS += intervalS[i];
    }
    share[index] = normalS / lengthS;
    rateBpm[index] = 60 / (share[index] >= 0.5 ? normalS / normal : meanOfAllS(timeS.subarray(first, end)));
  }
  return { rateBpm, share };
}

function meanOfAllS(timeS: Float64Array): number {
  return mean(spansS(timeS).filter((spanS) => spanS <= LONGEST_INTERVAL_S));
}

/** In each window, that of the signal with the most normal intervals, of those that can be trusted there. */
export function bestHeartRates(
  signals: readonly { readonly heart: HeartRates; readonly condition: { readonly usable: Uint8Array } }[],
  { count }: Windows,
): Float64Array {
  const rateBpm = new Float64Array(count).fill(NaN);
  const best = new Float64Array(count).fill(-1);
  for (const { heart, condition } of signals) {
    for (let index = 0; index < count; index++) {
      if (!condition.usable[index] || heart.share[index] <= best[index]) continue;
      best[index] = heart.share[index];
      rateBpm[index] = heart.rateBpm[index];
    }
  }
  return rateBpm;
}

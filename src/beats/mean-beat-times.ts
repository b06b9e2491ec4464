import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import { median } from '../dsp/statistics.js';

/** Two leads' peaks of one QRS complex lie within this of each other, and the time between them varies by less than that. */
const MOST_LAG_S = 0.1;
const MOST_JITTER_S = 0.01;

/** The times of one signal's beats, each averaged over the signals that agree on it. That cuts the error of timing. */
export function meanBeatTimes(timeS: Float64Array, others: readonly Float64Array[]): Float64Array {
  const shiftsS = new Float64Array(timeS.length);
  const counts = new Float64Array(timeS.length).fill(1);
  for (const otherS of others) {
    const lagsS = timeS.map((atS) => otherS[firstAtOrAfter(otherS, atS - MOST_LAG_S)] - atS);
    const usualS = median(lagsS.filter((lagS) => lagS < MOST_LAG_S));
    lagsS.forEach((lagS, i) => {
      if (!(Math.abs(lagS - usualS) < MOST_JITTER_S)) return;
      shiftsS[i] += lagS - usualS;
      counts[i]++;
    });
  }
  return timeS.map((atS, i) => atS + shiftsS[i] / counts[i]);
}

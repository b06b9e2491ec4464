import { median, quantile } from '../../dsp/statistics.js';

/** The usual lag is the median over this many batches on each side. */
const REACH = 15;
/** Less cannot hide a beat. */
const SHORTEST_GAP_S = 0.2;
/** A clock with less jitter than this is the device's own, and each of its stamps is believed. */
const EXACT_JITTER_S = 0.02;
/** The last batch before a dropout may wait this long to be sent. */
const LONGEST_WAIT_S = 6;

export interface ClockLag {
  /** At each batch, with the jitter taken out and the steps of dropouts kept. */
  readonly usualLagS: Float64Array;
  /** Nine lags in ten are this near to the usual one. */
  readonly jitterS: number;
  /** The least rise that is no jitter. */
  readonly leastGapS: number;
}

/** Parts the lags of a clock's stamps behind the sum of the intervals, one for each batch, into steps and jitter. */
export function clockLag(lagS: Float64Array): ClockLag {
  // With a span that narrows at the ends, lags that only rise come back as they are.
  const roughS = lagS.map((_, i) => {
    const reach = Math.min(REACH, i, lagS.length - 1 - i);
    return median(lagS.subarray(i - reach, i + reach + 1));
  });
  const strayS = lagS.map((lag, i) => Math.abs(lag - roughS[i]));
  const jitterS = quantile(strayS, 0.9);
  const leastGapS = Math.max(SHORTEST_GAP_S, 2 * jitterS);
  if (jitterS < EXACT_JITTER_S) return { usualLagS: roughS, jitterS, leastGapS };

  // Beside a step, a median is drawn towards the other side. So it is taken again within each run.
  const stepS = (i: number): number => (i < lagS.length ? Math.abs(roughS[i] - roughS[i - 1]) : Infinity);
  const isLastOfRun = (i: number): boolean => stepS(i) < LONGEST_WAIT_S && stepS(i + 1) > leastGapS;
  const usualLagS = new Float64Array(lagS.length);
  for (let from = 0, to = 1; to <= lagS.length; to++) {
    if (stepS(to) <= leastGapS || isLastOfRun(to)) continue;
    const run = lagS.subarray(from, to);
    const medians = run.map((_, i) => median(run.subarray(Math.max(0, i - REACH), i + REACH + 1)));
    usualLagS.set(medians, from);
    from = to;
  }
  return { usualLagS, jitterS, leastGapS };
}

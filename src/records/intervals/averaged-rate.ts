import { median } from '../../dsp/statistics.js';
import type { WrittenIntervals } from './written-intervals.js';

/** Fewer intervals could pass either test by chance. */
const LEAST_INTERVALS = 20;
const LEAST_WHOLE_SHARE = 0.95;
const LEAST_REPEATED_SHARE = 0.25;
/** Steps of a clock that differ by less than this share are even. */
const EVEN_STEP = 0.1;
/** Beats stay within this much of their stamps, besides a share of the time for a clock that is off. */
const [MOST_LAG_S, MOST_DRIFT] = [2, 0.03];

/** What shows that intervals were worked out from an averaged heart rate, or resampled. Undefined if nothing does. */
export function signOfAveraging({ intervalS, stampS }: Omit<WrittenIntervals, 'name'>): string | undefined {
  if (intervalS.length < LEAST_INTERVALS) return undefined;
  if (areWholeRates(intervalS.filter((value) => value > 0))) {
    return 'each is 60 s divided by a whole number of beats a minute';
  }
  return stampS && comeAtEvenSteps(intervalS, stampS) ? 'they come at even steps of time, not one a beat' : undefined;
}

function areWholeRates(intervalS: Float64Array): boolean {
  const isWhole = (value: number): boolean => {
    const rateBpm = Math.round(60 / value);
    // They are rounded to the millisecond, but at a high rate any interval is that close to a whole one.
    return Math.abs(value - 60 / rateBpm) <= Math.min(0.001, 15 / rateBpm ** 2);
  };
  const shareOf = (test: (value: number, i: number) => boolean): number =>
    intervalS.reduce((count, value, i) => count + Number(test(value, i)), 0) / intervalS.length;
  const repeated = shareOf((value, i) => value === intervalS[i - 1]);
  return (
    repeated >= LEAST_REPEATED_SHARE && repeated < 1 - 1.5 / intervalS.length && shareOf(isWhole) >= LEAST_WHOLE_SHARE
  );
}

/** Whether most rows lie in stretches where the clock ticks evenly and the intervals do not add up to it. */
function comeAtEvenSteps(intervalS: Float64Array, stampS: Float64Array): boolean {
  const stepS = stampS.map((stamp, i) => stamp - stampS[i - 1]);
  const usualS = median(stepS);
  if (!(usualS > 0)) return false;
  let adrift = 0;
  for (let from = 1, to = 1; from < stepS.length; from = ++to) {
    let lagS = 0;
    let isAdrift = false;
    for (; Math.abs(stepS[to] / usualS - 1) < EVEN_STEP && intervalS[to] > 0; to++) {
      lagS += stepS[to] - intervalS[to];
      isAdrift ||= Math.abs(lagS) > MOST_LAG_S + MOST_DRIFT * (to - from) * usualS;
    }
    if (isAdrift) adrift += to - from;
  }
  return adrift > stepS.length / 2;
}

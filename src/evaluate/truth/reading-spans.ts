import { spansS } from '../../dsp/spans.js';
import { median } from '../../dsp/statistics.js';
import type { RatedSpans } from './span-rates.js';

/** Readings leave a gap if they lie further apart than both so many of their usual steps and so many breaths. */
const MOST_STEPS = 1.5;
const MOST_BREATHS = 2.5;
/** Readings further apart than this are spot checks, however regular, and say nothing of the time between them. */
export const LONGEST_STEP_S = 90;

/** The span for which each of a device's readings stands. Where readings are missing, the spans leave a gap. */
export function readingSpans(allTimesS: Float64Array, allRatesBpm: Float64Array): RatedSpans {
  const { timeS, rateBpm } = knownReadings(allTimesS, allRatesBpm);
  const stepsS = spansS(timeS);
  const usualS = median(stepsS);
  const share = earlierShare(stepsS, rateBpm);
  const breathS = (reading: number): number => (rateBpm[reading] > 0 ? 60 / rateBpm[reading] : 0);
  const [startS, endS] = [timeS.slice(), timeS.slice()];
  stepsS.forEach((stepS, i) => {
    const allowedS = Math.max(MOST_STEPS * usualS, MOST_BREATHS * Math.max(breathS(i), breathS(i + 1)));
    if (stepS <= Math.min(LONGEST_STEP_S, allowedS)) endS[i] = startS[i + 1] = timeS[i] + share * stepS;
  });
  // A device gives its first reading a step after it starts, and stops before the next is due.
  if (usualS <= LONGEST_STEP_S) {
    startS[0] -= usualS;
    endS[stepsS.length] += usualS;
  }
  return { startS, endS, rateBpm };
}

/** The readings that have a rate. Those that share a time, as stamps in whole seconds make them, become one. */
function knownReadings(timesS: Float64Array, ratesBpm: Float64Array): Record<'timeS' | 'rateBpm', Float64Array> {
  const [timeS, rateBpm] = [new Float64Array(timesS.length), new Float64Array(timesS.length)];
  let [last, sharing] = [-1, 0];
  ratesBpm.forEach((rate, i) => {
    if (Number.isNaN(rate)) return;
    if (timesS[i] !== timeS[last]) [last, sharing] = [last + 1, 0];
    timeS[last] = timesS[i];
    rateBpm[last] += (rate - rateBpm[last]) / ++sharing;
  });
  return { timeS: timeS.subarray(0, last + 1), rateBpm: rateBpm.subarray(0, last + 1) };
}

/**
 * How much of the time between two readings belongs to the earlier. Breath by breath, a reading is 60 over the length
 * of its breath, which shows whether the device stamps a breath's end (0) or its start (1). Otherwise they share it.
 */
function earlierShare(stepsS: Float64Array, rateBpm: Float64Array): number {
  let [atEnd, atStart] = [0, 0];
  for (let i = 1; i < stepsS.length; i++) {
    const breathS = 60 / rateBpm[i];
    const [offBefore, offAfter] = [Math.abs(stepsS[i - 1] - breathS), Math.abs(stepsS[i] - breathS)];
    if (offBefore < offAfter / 2) atEnd++;
    else if (offAfter < offBefore / 2) atStart++;
  }
  return atEnd > 2 * atStart ? 0 : atStart > 2 * atEnd ? 1 : 0.5;
}

import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import { spansS } from '../dsp/spans.js';
import { median } from '../dsp/statistics.js';

/**
 * The WFDB library keeps one annotation a sample, so where two people chose the same sample only the later one's mark
 * remains, and the earlier seems to have missed a breath. Such marks are handed back where they fill a hole.
 */
export function restoreSharedMarks(series: Float64Array[]): Float64Array[] {
  const allTimes = series.flatMap((timeS) => [...timeS]);
  if (new Set(allTimes).size < allTimes.length) return series;
  const last = series[series.length - 1];
  return series.map((own) => {
    if (own === last) return own;
    const lost = last.filter((timeS, i) => fillsHole(own, timeS, intervalAround(last, i)));
    return Float64Array.from([...own, ...lost]).sort();
  });
}

/** The usual interval between the marks around one. */
function intervalAround(timeS: Float64Array, index: number): number {
  const near = timeS.subarray(Math.max(0, index - 4), index + 5);
  return median(spansS(near));
}

/** Whether a mark is a breath away from its neighbours in `own`, in a hole of few breaths, not an unmarked stretch. */
function fillsHole(own: Float64Array, timeS: number, intervalS: number): boolean {
  const next = firstAtOrAfter(own, timeS);
  const distances = [timeS - own[next - 1], own[next] - timeS].filter(Number.isFinite);
  return Math.min(...distances) > 0.6 * intervalS && Math.max(...distances) < 4.5 * intervalS;
}

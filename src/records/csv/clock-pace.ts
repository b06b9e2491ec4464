import { median } from '../../dsp/statistics.js';
import { secondsInNearestUnit } from '../time-units.js';
import { unitSeconds } from './column-names.js';
import type { Column } from './columns.js';

/** The pace of a clock is judged over this many rows, which evens out batches. */
const SPAN_ROWS = 8;
const SAME_PACE = 0.05;

/** The seconds in the unit of the `stamps` beside some intervals, and whether they rise as fast as those add up. */
export function clockPace(
  clock: Column,
  stamps: Float64Array,
  intervalS: Float64Array,
): { unitS: number; keepsPace: boolean } {
  const pace = paceOf(stamps, intervalS);
  const unitS = clock.kind === 'clock' ? 1 : (unitSeconds(clock) ?? secondsInNearestUnit(pace));
  return { unitS, keepsPace: Math.abs(pace * unitS - 1) < SAME_PACE };
}

/** How far the stamps usually rise in a second of intervals. */
function paceOf(stamps: Float64Array, intervalS: Float64Array): number {
  const paces: number[] = [];
  for (let row = 0, from = -1, sumS = 0; row < stamps.length; row++) {
    sumS += intervalS[row] || 0;
    if (Number.isNaN(stamps[row]) || (from >= 0 && (row - from < SPAN_ROWS || stamps[row] === stamps[from]))) continue;
    if (from >= 0) paces.push((stamps[row] - stamps[from]) / sumS);
    [from, sumS] = [row, 0];
  }
  return median(paces);
}

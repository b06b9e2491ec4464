import type { CleanIntervals } from '../beats/clean-intervals.js';
import { isOutOfRange } from '../beats/heart-range.js';
import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import type { Windows } from '../rate/windows.js';
import type { Status } from './analysis.js';
import { type Condition, HOLE_S, MAX_MISSING_S } from './window-conditions.js';

/** If more of a window than this is lost at regular steps, what is left of mere noise can pass for breathing. */
const MAX_LOST_SHARE = 0.25;

/** Judges each window by its intervals alone. `heartBpm` is the heart rate by those that were kept. */
export function intervalConditions(intervals: CleanIntervals, heartBpm: Float64Array, windows: Windows): Condition {
  const { count, stepS, lengthS } = windows;
  const status = Array.from({ length: count }, (_, index): Status => {
    const { droppedS, lostS } = lossesIn(intervals, index * stepS, index * stepS + lengthS, windows);
    if (droppedS > MAX_MISSING_S) return 'gap';
    if (lostS > MAX_LOST_SHARE * lengthS) return 'artefact';
    return isOutOfRange(heartBpm[index]) ? 'heart-rate' : 'ok';
  });
  return { status, usable: Uint8Array.from(status, (own) => Number(own === 'ok')) };
}

/** How much of a span lies in dropouts, which have no beat for over `HOLE_S`, and how much in no interval that was kept. */
function lossesIn(
  { timeS, intervalS }: CleanIntervals,
  fromS: number,
  toS: number,
  { durationS }: Windows,
): Record<'droppedS' | 'lostS', number> {
  let droppedS = 0;
  let lostS = 0;
  for (let i = firstAtOrAfter(timeS, fromS), last = firstAtOrAfter(timeS, toS); i <= last; i++) {
    const startS = timeS[i - 1] ?? 0;
    const endS = timeS[i] ?? durationS;
    const insideS = Math.min(toS, endS) - Math.max(fromS, startS);
    if (endS - startS > HOLE_S) droppedS += insideS;
    if (!(intervalS[i] > 0)) lostS += insideS;
  }
  return { droppedS, lostS };
}

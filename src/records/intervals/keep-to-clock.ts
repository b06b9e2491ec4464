import { clockLag } from './clock-lag.js';

/** Stamps nearer to each other than this share of the interval between them came in one batch. */
const SAME_BATCH = 0.25;
/** To follow a clock that drifts, a beat is moved by at most this share of its interval. */
const MOST_DRIFT = 0.03;
/** A clock that falls this far behind the beats has been set back. */
const SET_BACK_S = 30;
/** A clock that changes less often than this, as a spreadsheet's rounding leaves it, places nothing. */
const COARSEST_STEP_S = 120;
/** A stamp this near to a beat is that beat's time. */
const SAME_TIME_S = 0.002;

/**
 * The time of the beat that ends each interval, on the clock of the stamps. A phone stamps beats late and in batches,
 * so times follow the sum of the intervals until the clock leaves it by more than its own jitter. Then they step over
 * a dropout, or ease towards a clock that drifts. Undefined if the stamps are too coarse to be of use.
 */
export function keepToClock(
  intervalS: Float64Array,
  stampS: Float64Array,
  warnings: string[],
): Float64Array | undefined {
  const endS = stampsAtEnds(intervalS, stampS);
  let sumS = 0;
  const timeS = intervalS.map((value) => (sumS += value));
  // The last beat of a batch is the one that waited least.
  const lasts = Uint32Array.from(intervalS.keys()).filter(
    (i) => !Number.isNaN(endS[i]) && !(Math.abs(stampS[i + 1] - stampS[i]) < SAME_BATCH * intervalS[i + 1]),
  );
  if (lasts.length < Math.max(2, sumS / COARSEST_STEP_S)) return undefined;
  const lagS = Float64Array.from(lasts, (i) => endS[i] - timeS[i]);
  const { usualLagS, jitterS, leastGapS } = clockLag(lagS);

  let offsetS = usualLagS[0];
  let setBackS = 0;
  for (let i = 0, batch = 0; i < timeS.length; i++) {
    if (i > lasts[batch] && batch < lasts.length - 1) batch++;
    const errorS = usualLagS[batch] + setBackS - offsetS;
    if (errorS > leastGapS) offsetS += errorS;
    else if (errorS < -SET_BACK_S) setBackS -= errorS;
    else offsetS += Math.sign(errorS) * Math.min(Math.max(0, Math.abs(errorS) - jitterS), MOST_DRIFT * intervalS[i]);
    timeS[i] += offsetS;
  }
  if (setBackS > 0) {
    warnings.push(`The clock falls ${Math.round(setBackS)} s behind the intervals, whose sum is followed there.`);
  }
  return timeS;
}

/** Most files stamp the beat that ends an interval, and some the one that starts it. */
function stampsAtEnds(intervalS: Float64Array, stampS: Float64Array): Float64Array {
  const matches = (back: number): number =>
    stampS.reduce(
      (sum, stamp, i) => sum + Number(Math.abs(stamp - stampS[i - 1] - intervalS[i - back]) < SAME_TIME_S),
      0,
    );
  const marksStarts = matches(1) > Math.max(matches(0), stampS.length / 2);
  return marksStarts ? stampS.map((stamp, i) => stamp + intervalS[i]) : stampS;
}

import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import { localRange, roundingNoise } from '../dsp/local-range.js';
import { median, quantile } from '../dsp/statistics.js';
import { breathRates } from '../rate/breath-rates.js';
import type { Windows } from '../rate/windows.js';

/** Fast enough to show the short inspirations of an infant. */
export const CAPNOGRAM_HZ = 12;

/** Long enough to hold a whole breath at 4/min. */
const BLOCK_LENGTH = 15 * CAPNOGRAM_HZ;
/**
 * Shares of the swing from the inspired CO2 to the plateau. An inspiration takes the trace under `INSPIRED`, even
 * through a slow sampling line, which a cleft in the plateau does not. The expiration then rises by `EXPIRED_RISE`.
 */
const INSPIRED = 0.4;
const EXPIRED_RISE = 0.4;
/** A swing under this share of the record's own is a disconnected line or an apnoea. */
const LEAST_SWING = 0.1;
/**
 * Breathing shows in troughs that stay level, as inspired gas hardly changes, or else in a rhythm. Where the median
 * change from one breath to the next passes both these shares, of the swing and of the interval, the trace is noise.
 */
const MOST_TROUGH_CHANGE = 0.03;
const MOST_INTERVAL_CHANGE = 0.2;
const NEARBY_BREATHS = 20;
/** The breaths, with one more on each side, fill this share of a window. Two quick ones beside a pause are not its rate. */
const LEAST_FILLED = 0.5;

/** The rate in each window of a capnogram at `CAPNOGRAM_HZ`. NaN where any of its breaths may be noise. */
export function capnogramRates(co2: Float64Array, windows: Windows): Float64Array {
  const { timeS, troughChanges } = findExpirations(co2);
  const intervalChanges = timeS.map((time, i) =>
    Math.abs(Math.log((time - timeS[i - 1]) / (timeS[i - 1] - timeS[i - 2]))),
  );
  const around = (changes: Float64Array, i: number): number =>
    median(changes.subarray(Math.max(0, i - NEARBY_BREATHS), i + NEARBY_BREATHS + 1));
  const doubtfulS = timeS.filter(
    (_, i) => !(around(troughChanges, i) < MOST_TROUGH_CHANGE || around(intervalChanges, i) < MOST_INTERVAL_CHANGE),
  );
  return breathRates(timeS, windows).map((rate, index) => {
    const startS = index * windows.stepS;
    const endS = startS + windows.lengthS;
    const breaths = firstAtOrAfter(timeS, endS) - firstAtOrAfter(timeS, startS);
    const isFilled = ((breaths + 1) * 60) / rate >= LEAST_FILLED * windows.lengthS;
    return isFilled && !(doubtfulS[firstAtOrAfter(doubtfulS, startS)] < endS) ? rate : NaN;
  });
}

/** The time of each steep rise to a plateau, and how far the trough before it lies from the last, in swings. */
export function findExpirations(co2: Float64Array): { timeS: Float64Array; troughChanges: Float64Array } {
  const { low, high } = localRange(co2, BLOCK_LENGTH, 2);
  const swings = high.map((level, block) => level - low[block]);
  const leastSwing = Math.max(LEAST_SWING * quantile(swings, 0.9), roundingNoise(co2));
  const timeS: number[] = [];
  const troughChanges: number[] = [];
  let lastTrough = NaN;
  // Infinite until an inspiration has been seen.
  let trough = Infinity;
  for (let i = 1; i < co2.length; i++) {
    const block = Math.floor(i / BLOCK_LENGTH);
    const swing = swings[block];
    const expired = trough + EXPIRED_RISE * swing;
    if (Number.isNaN(co2[i - 1] + co2[i]) || !(swing > leastSwing)) trough = Infinity;
    else if (co2[i] < low[block] + INSPIRED * swing) trough = Math.min(trough, co2[i]);
    else if (co2[i] >= expired) {
      const overshoot = co2[i - 1] < expired ? (co2[i] - expired) / (co2[i] - co2[i - 1]) : 1;
      timeS.push((i - overshoot) / CAPNOGRAM_HZ);
      troughChanges.push(Math.abs(trough - lastTrough) / swing);
      [lastTrough, trough] = [trough, Infinity];
    }
  }
  return { timeS: Float64Array.from(timeS), troughChanges: Float64Array.from(troughChanges) };
}

import { movingMedian } from '../dsp/moving-median.js';
import { spansS } from '../dsp/spans.js';
import type { BeatIntervals } from '../records/recording.js';
import type { Intervals } from './intervals.js';
import type { Events } from './typical-beats.js';

/** The heart's usual interval, and its usual change from one to the next, are the medians of this many on each side. */
const REACH = 20;
/** An interval ends at an early beat if it is shorter than its neighbours by this many usual changes. */
const USUAL_CHANGES = 5;
/** That limit is at least this share of the interval, which a quick breath can take off the steadiest heart's. */
const LEAST_SHARE = 0.15;
/** It is at most this share at 60/min, and less in proportion for a faster heart, whose sinus arrhythmia is shallower. */
const MOST_SHARE = 0.3;
/** Breathing out can slow a heart at once, so only an interval this many times both its neighbours has lost a beat. */
const PAUSE_RATIO = 1.4;
/** Whatever its neighbours are, one this many times the usual interval holds a missed beat, and one as much shorter is false. */
const MISSED_RATIO = 1.7;
/** No beat fits into less than this, so an interval that starts so little after the last one ends follows it. */
const SHORTEST_GAP_S = 0.2;

/** Beats that are known by their timing alone. Those at either end of an interval that was kept are typical. */
export interface CleanIntervals extends Intervals, Events {
  readonly name: string;
  /** How many intervals were given, and how many of those are left out. */
  readonly count: number;
  readonly leftOut: number;
}

/**
 * Leaves out the intervals that the device flags, and those that a missed, an extra or an ectopic beat has spoilt. It
 * changes and invents none. The limit follows the heart's own variation, so that deep sinus arrhythmia is kept
 * while a steady heart loses even a slightly early beat.
 */
export function cleanIntervals(given: BeatIntervals): CleanIntervals {
  const isBad = findBad(given);
  const count = isBad.length;
  const timeS = new Float64Array(2 * count);
  const intervalS = new Float64Array(2 * count).fill(NaN);
  const typical = new Uint8Array(2 * count);
  let beats = 0;
  for (let i = 0; i < count; i++) {
    if (!followsOn(given, i)) timeS[beats++] = given.timeS[i] - given.intervalS[i];
    if (!isBad[i]) {
      intervalS[beats] = given.intervalS[i];
      typical.fill(1, beats - 1, beats + 1);
    }
    timeS[beats++] = given.timeS[i];
  }
  return {
    name: given.name,
    timeS: timeS.slice(0, beats),
    intervalS: intervalS.slice(0, beats),
    typical: typical.slice(0, beats),
    count,
    leftOut: isBad.reduce((sum, flag) => sum + flag, 0),
  };
}

function findBad(given: BeatIntervals): Uint8Array {
  const isBad = given.isFlagged.slice();
  // Flagged intervals say nothing of what is usual.
  const at = Int32Array.from(isBad.keys()).filter((i) => !isBad[i]);
  const lengthsS = Float32Array.from(at, (i) => given.intervalS[i]);
  const [ofFiveS, usualS] = [2, REACH].map((reach) => movingMedian(lengthsS, reach));
  const changesS = lengthsS.map((lengthS, k) => Math.abs(lengthS - lengthsS[Math.max(0, k - 1)]));
  const usualChangeS = movingMedian(changesS, REACH);
  at.forEach((i, k) => {
    const lengthS = lengthsS[k];
    const beforeS = lengthsS[k - 1] ?? ofFiveS[k];
    const afterS = lengthsS[k + 1] ?? ofFiveS[k];
    // The neighbours show every other beat of a bigeminy to be early, and the median of five shows two in a row.
    const dipS = Math.min((beforeS + afterS) / 2 - lengthS, 2 * (Math.min(beforeS, afterS) - lengthS));
    const share = Math.min(MOST_SHARE * usualS[k], (USUAL_CHANGES * usualChangeS[k]) / usualS[k]);
    const isEarly = Math.max(dipS, ofFiveS[k] - lengthS) > Math.max(LEAST_SHARE, share) * usualS[k];
    if (isEarly || lengthS * MISSED_RATIO < usualS[k]) isBad[i] = isBad[partnerOf(given, i, ofFiveS[k])] = 1;
    if (lengthS > Math.min(PAUSE_RATIO * Math.max(beforeS, afterS), MISSED_RATIO * usualS[k])) isBad[i] = 1;
  });
  return isBad;
}

/** A wrong beat spoils two intervals: the one at `index`, and whichever that touches it is further from the usual. */
function partnerOf(given: BeatIntervals, index: number, usualS: number): number {
  const before = followsOn(given, index) ? index - 1 : index;
  const after = followsOn(given, index + 1) ? index + 1 : index;
  const offS = (i: number): number => (i === index ? 0 : Math.abs(given.intervalS[i] - usualS));
  return offS(before) > offS(after) ? before : after;
}

/** False for the first interval, for one after a gap, and past the end. */
function followsOn({ timeS, intervalS }: BeatIntervals, index: number): boolean {
  return timeS[index] - intervalS[index] - timeS[index - 1] < SHORTEST_GAP_S;
}

/** The intervals between some beats. Those on both sides of a beat that `isFlagged` marks are flagged. */
export function intervalsBetween(name: string, beatsS: Float64Array, isFlagged?: Uint8Array): BeatIntervals {
  const timeS = beatsS.subarray(1);
  return {
    name,
    timeS,
    intervalS: spansS(beatsS),
    isFlagged: isFlagged?.subarray(1).map((flag, i) => flag | isFlagged[i]) ?? new Uint8Array(timeS.length),
  };
}

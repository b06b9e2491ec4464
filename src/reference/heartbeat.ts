import { isOutOfRange } from '../beats/heart-range.js';
import { forEachFiniteRun } from '../dsp/finite-runs.js';
import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import { spansS } from '../dsp/spans.js';
import { median } from '../dsp/statistics.js';

/** The beats of one signal, by which the heart's pulse on a channel is told from breathing. */
export interface SignalHeartbeats {
  readonly timeS: Float64Array;
  readonly typical: Uint8Array;
}

/** The length of a heartbeat around a time. NaN where no signal shows the heart. */
export type HeartbeatLength = (timeS: number) => number;

const BLOCK_S = 4;
/** A block takes the beats within this of its middle, of which this many must be typical. */
const REACH_S = 8;
const FEWEST_TYPICAL = 6;
/** An infant's fastest breathing is about 0.7 of its heart rate, and a count of pulses may miss the weak ones. */
const FASTEST_SHARE_OF_HEART = 0.8;

/** Each few seconds are taken from the signal with the most typical beats there, and worked out on first use. */
export function heartbeatLength(signals: readonly SignalHeartbeats[]): HeartbeatLength {
  const lengthsS: number[] = [];
  return (timeS) => {
    const block = Math.floor(timeS / BLOCK_S);
    return (lengthsS[block] ??= lengthAround(signals, (block + 0.5) * BLOCK_S));
  };
}

function lengthAround(signals: readonly SignalHeartbeats[], middleS: number): number {
  let [bestS, mostTypical] = [NaN, FEWEST_TYPICAL - 1];
  for (const { timeS, typical } of signals) {
    const [from, to] = [middleS - REACH_S, middleS + REACH_S].map((edgeS) => firstAtOrAfter(timeS, edgeS));
    const count = typical.subarray(from, to).reduce((sum, flag) => sum + flag, 0);
    if (count <= mostTypical) continue;
    // Over two beats, the short and the long intervals of bigeminy even out.
    const lengthS = median(spansS(timeS.subarray(from, to), 2)) / 2;
    if (!isOutOfRange(60 / lengthS)) [bestS, mostTypical] = [lengthS, count];
  }
  return bestS;
}

/** Whether a rate is too fast to be told from the heart's pulse. False if either is unknown. */
export function keepsUpWithHeart(rateBpm: number, heartbeatS: number): boolean {
  return rateBpm > (FASTEST_SHARE_OF_HEART * 60) / heartbeatS;
}

/** The share of a breath's depth that `meanOverHeartbeat` keeps. */
export function shareKept(breathS: number, heartbeatS: number): number {
  const angle = (Math.PI * heartbeatS) / breathS;
  return Math.sin(angle) / angle;
}

/**
 * The mean over one heartbeat around each sample, which removes the heart's pulse with all its harmonics. Where the
 * heart is unknown, a sample stays as it is.
 *
 * @param startS The time of the first sample.
 */
export function meanOverHeartbeat(
  values: Float64Array,
  samplingHz: number,
  lengthAt: HeartbeatLength,
  startS = 0,
): Float64Array {
  const means = values.slice();
  const sums = new Float64Array(values.length + 1);
  forEachFiniteRun(values, (from, to) => {
    sums[from] = 0;
    for (let i = from; i < to; i++) sums[i + 1] = sums[i] + values[i] - values[from];
    const sumTo = (edge: number): number => {
      const whole = Math.min(Math.floor(edge), to - 1);
      return sums[whole] + (edge - whole) * (sums[whole + 1] - sums[whole]);
    };
    for (let i = from; i < to; i++) {
      const width = Math.min(to - from, lengthAt(startS + i / samplingHz) * samplingHz);
      if (!(width > 1)) continue;
      const start = Math.max(from, Math.min(to - width, i + 0.5 - width / 2));
      means[i] = values[from] + (sumTo(start + width) - sumTo(start)) / width;
    }
  });
  return means;
}

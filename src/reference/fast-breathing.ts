// An infant's breaths are plain on a belt, but their rate can double within a window, so that no spectral peak agrees
// with their count. And they are too short to be counted at `WAVEFORM_HZ`.
import { quantile } from '../dsp/statistics.js';
import { breathRates } from '../rate/breath-rates.js';
import { findBreaths } from '../rate/find-breaths.js';
import type { Windows } from '../rate/windows.js';
import { decimateChannel } from '../waveforms/decimate-channel.js';
import { keepsUpWithHeart } from './heartbeat.js';
import type { RuleContext } from './reference-rule.js';

/** Breathing is fast where its spectral peak is at least this. */
export const FAST_BPM = 35;
const FINE_HZ = 10;
/** The filter passes this multiple of the faster windows' peak: the quickest breaths, but little of the heart's ripple. */
const PASSED_MULTIPLE = 2;
/** A count is sure if it holds with either of these least depths, as shares of the usual depth. In noise it does not. */
const [SHALLOW, DEEP] = [0.15, 0.3];
/** The count must also lie within this factor of the peak. */
const NEAR_PEAK = 1.3;

export interface FastCount {
  /** In every window with a fast peak, sure or not; else NaN. */
  readonly countedBpm: Float64Array;
  readonly isSure: (index: number) => boolean;
}

/** Counts the breaths afresh in the windows whose spectral peak is fast. */
export async function countFastBreaths(
  peakBpm: Float64Array,
  windows: Windows,
  toleranceBpm: number,
  { channel, heartbeatAt }: RuleContext,
): Promise<FastCount> {
  const fastBpm = peakBpm.map((rate) => (rate >= FAST_BPM ? rate : NaN));
  const passedBpm = PASSED_MULTIPLE * quantile(fastBpm, 0.75);
  if (Number.isNaN(passedBpm)) return { countedBpm: fastBpm, isSure: () => false };
  const fine = await decimateChannel(channel, undefined, FINE_HZ);
  const [shallowBpm, deepBpm] = [SHALLOW, DEEP].map((leastDepth) =>
    breathRates(findBreaths(fine, passedBpm, { samplingHz: FINE_HZ, leastDepth }), windows),
  );
  return {
    countedBpm: shallowBpm.map((rate, i) => (Number.isNaN(fastBpm[i]) ? NaN : rate)),
    isSure: (i) =>
      Math.abs(shallowBpm[i] - deepBpm[i]) <= toleranceBpm &&
      Math.abs(Math.log(shallowBpm[i] / fastBpm[i])) <= Math.log(NEAR_PEAK) &&
      !keepsUpWithHeart(shallowBpm[i], heartbeatAt(i * windows.stepS + windows.lengthS / 2)),
  };
}

import { z } from 'zod';
import { butterworth } from '../dsp/butterworth.js';
import { breathRates } from '../rate/breath-rates.js';
import { DRIFT_HZ, findBreaths } from '../rate/find-breaths.js';
import { rateRangeOptions } from '../rate/rate-range.js';
import { spectralPeak } from '../rate/spectral-peak.js';
import { evenWaveform, WAVEFORM_HZ } from '../waveforms/waveform.js';
import { countFastBreaths, FAST_BPM } from './fast-breathing.js';
import type { ReferenceRule } from './reference-rule.js';

const options = rateRangeOptions(
  { minBpm: 3, maxBpm: 110 },
  {
    toleranceBpm: z
      .number()
      .positive()
      .default(2)
      .describe('A window has no reference if its count and the check on it differ by more than this'),
  },
);

/** Breathing that is not fast is counted and checked below this rate, above which an adult's heart ripples. */
const SLOW_BAND_BPM = 65;

export const countChecked: ReferenceRule<z.output<typeof options>> = {
  summary: 'Breaths counted on the channel, in the windows where its spectral peak or, if fast, a second count agrees',
  options,
  async estimate({ even }, windows, { toleranceBpm, minBpm, maxBpm }, context) {
    const steady = evenWaveform(butterworth(even, WAVEFORM_HZ, { lowHz: DRIFT_HZ }));
    const peakBelow = (maxBpm: number): Float64Array =>
      spectralPeak.estimate(steady, windows, { minBpm, maxBpm }).rateBpm;
    const slowBandBpm = Math.min(maxBpm, SLOW_BAND_BPM);
    const counted = breathRates(findBreaths(even, slowBandBpm), windows);
    const peakBpm = peakBelow(maxBpm);
    const slowPeakBpm = peakBpm.some((rate) => rate > slowBandBpm) ? peakBelow(slowBandBpm) : peakBpm;
    const fast = await countFastBreaths(peakBpm, windows, toleranceBpm, context);
    const rateBpm = counted.map((rate, i) => {
      if (fast.isSure(i)) return fast.countedBpm[i] <= maxBpm ? fast.countedBpm[i] : NaN;
      // The slow band loses the quickest of fast breaths, and its peak may agree with what is left.
      const isUndercounted = rate >= FAST_BPM && fast.countedBpm[i] - rate > toleranceBpm;
      return Math.abs(rate - slowPeakBpm[i]) <= toleranceBpm && !isUndercounted ? rate : NaN;
    });
    return { rateBpm };
  },
};

import { logistic } from '../../dsp/statistics.js';
import { WAVEFORM_HZ, waveformLength } from '../../waveforms/waveform.js';
import type { FusedBreath, FusedBreathing } from '../fusion-rule.js';
import { type Counts, SURE_OF_PAUSE } from './count-breaths.js';
import { DepthScale } from './depth-scale.js';
import type { Followed } from './follow-breaths.js';
import { betweenBlocks, BLOCK, FRAME, frameOf } from './grid.js';
import type { Stretch } from './stretches.js';
import { volumeOf } from './waveform-network.js';

/** A breath is seen, not just counted from its neighbours, if its phase's certainty times the chance of breathing is this. */
const LEAST_CERTAINTY = 0.5;
/** No breath is marked where the logit of a pause is higher. A false mark is worse than a missed one. */
const MOST_PAUSE = -0.5;
/** In people whom it has not met, the mean of the network's depth and the QRS amplitude's is truer than either. */
const CORRECTION_WEIGHT = 0.5;

/** Joins the stretches into one waveform that rises with inspiration, and lists the end of each inspiration. */
export class BreathingRecord {
  private readonly waveform: Float64Array;
  private readonly breaths: FusedBreath[] = [];
  private readonly scale: DepthScale;

  constructor(durationS: number) {
    this.waveform = new Float64Array(waveformLength(durationS)).fill(NaN);
    this.scale = new DepthScale(durationS);
  }

  /** Stretches must come in order. `presence` is the guide's, where the rate network made that. */
  add(breathing: Followed & Counts, stretch: Stretch, presence?: Float64Array): void {
    const { grid, envelope, pause, upright, certainty, cycles, marks, isUnfolded } = breathing;
    const offset = grid.startS * WAVEFORM_HZ;
    const [from, to] = [stretch.fromS, stretch.toS].map((timeS) => Math.ceil(timeS * WAVEFORM_HZ) - offset);
    const hasAmplitude = breathing.series.some(({ measures }) => measures === 'amplitude');
    const volume = volumeOf(breathing, envelope, hasAmplitude ? CORRECTION_WEIGHT : 1);
    for (let i = 0; i < volume.length; i++) volume[i] *= logistic(SURE_OF_PAUSE - pause[i]);
    this.scale.add(breathing.series, volume, stretch);
    for (let i = from; i < to; i++) {
      const seen = upright[Math.floor(i / BLOCK)] < 0 ? -volume[i] : volume[i];
      // An alias's waveform has the wrong rate, so a sine of its size stands in for it.
      this.waveform[offset + i] = isUnfolded[frameOf(i, isUnfolded)]
        ? sizeNear(volume, i) * Math.cos(2 * Math.PI * cycles.network[i])
        : seen;
    }
    for (const sample of marks[0]) {
      if (sample < from || sample >= to || pause[Math.round(sample)] > MOST_PAUSE) continue;
      // The rate network blurs the edges of a pause, so the best of three frames counts.
      const near = presence?.subarray(Math.max(0, sample / FRAME - 0.5), sample / FRAME + 2.5) ?? [Infinity];
      this.breaths.push({
        timeS: grid.startS + sample / WAVEFORM_HZ,
        isSeen: certainty[Math.round(sample)] * logistic(Math.max(...near)) >= LEAST_CERTAINTY,
        signChance: logistic(Math.abs(upright[Math.floor(sample / BLOCK)])),
      });
    }
  }

  finish(): FusedBreathing {
    const { waveform, breaths } = this;
    const scales = this.scale.finish();
    for (let i = 0; i < waveform.length; i++) waveform[i] *= betweenBlocks(scales, i / FRAME - 0.5);
    return { waveform, breaths };
  }
}

/** The height of a sine with the power that a waveform has within a frame of a sample. */
function sizeNear(waveform: Float32Array, sample: number): number {
  const near = waveform.subarray(Math.max(0, sample - FRAME), sample + FRAME);
  return Math.sqrt((2 * near.reduce((sum, value) => sum + value * value, 0)) / near.length);
}

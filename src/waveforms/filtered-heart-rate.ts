import { firBandPass } from '../dsp/fir-band-pass.js';
import { type PassBand, passBandOptions } from './pass-band.js';
import { beatWaveform, WAVEFORM_HZ } from './waveform.js';
import type { IntervalWaveformMethod } from './waveform-method.js';

export const filteredHeartRate: IntervalWaveformMethod<PassBand> = {
  summary: 'Heart rate in beats/min, band-passed to leave its sinus arrhythmia (Bailón 2006, 8.3)',
  input: 'intervals',
  options: passBandOptions(0.15, {}),
  derive(intervals, { lowHz, highHz }, context) {
    const { points } = beatWaveform(intervals.timeS, intervals.intervalS, context);
    const rateBpm = points.values.map((intervalS) => 60 / intervalS);
    const even = firBandPass(beatWaveform(points.timeS, rateBpm, context).even, WAVEFORM_HZ, lowHz, highHz);
    // Taken back to the beats, the signal holds nothing above half the heart rate, the chapter's other upper edge.
    const values = points.timeS.map((timeS) => {
      const at = Math.floor(timeS * WAVEFORM_HZ);
      return even[at] + (timeS * WAVEFORM_HZ - at) * (even[at + 1] - even[at]);
    });
    return beatWaveform(points.timeS, values, context);
  },
};

import { z } from 'zod';
import { intervalsOf } from '../beats/intervals.js';
import { butterworth } from '../dsp/butterworth.js';
import { commonComponent } from '../dsp/common-component.js';
import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import { beatOptions, intervalWaveform } from './beat-values.js';
import { AMPLITUDE_METHODS, leadPoints } from './lead-points.js';
import { beatWaveform } from './waveform.js';
import type { LeadWaveformMethod } from './waveform-method.js';

const options = beatOptions.extend({
  amplitude: z
    .enum(['r-amplitude', 'rs-amplitude', 'qrs-area'])
    .default('r-amplitude')
    .describe('The amplitude series'),
  primary: z
    .enum(['interval', 'amplitude'])
    .default('interval')
    .describe('The series that the filter imitates; the other is its input'),
  taps: z.int().min(1).max(100).default(8).describe("The filter's length in beats"),
  stepSize: z.number().positive().max(1).default(0.05).describe('How fast the filter adapts'),
});

/** Both series lose what is slower than this, in cycles a beat, so that the filter does not spend itself on drift. */
const DRIFT_CYCLES = 0.05;

export const adaptiveFilter: LeadWaveformMethod<z.output<typeof options>> = {
  summary: 'What beat intervals and amplitudes have in common, by an adaptive filter (Bailón 2006, 8.4)',
  input: 'ecg',
  options,
  async derive(lead, { amplitude, primary, taps, stepSize, interpolation }, context) {
    const intervals = intervalWaveform(intervalsOf(lead.beats), { interpolation }, context).points;
    const all = await leadPoints(AMPLITUDE_METHODS[amplitude], lead, context);
    // An interval lies between typical beats, so the beat that ends it has an amplitude.
    const amplitudes = intervals.timeS.map((timeS) => all.values[firstAtOrAfter(all.timeS, timeS)]);
    const [target, input] = (
      primary === 'interval' ? [intervals.values, amplitudes] : [amplitudes, intervals.values]
    ).map((values) => butterworth(values, 1, { lowHz: DRIFT_CYCLES }));
    const values = commonComponent(target, input, taps, stepSize);
    return beatWaveform(intervals.timeS, values, { durationS: context.durationS, interpolation });
  },
};

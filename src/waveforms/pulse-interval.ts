import { intervalsOf } from '../beats/intervals.js';
import { type BeatOptions, beatOptions, intervalWaveform } from './beat-values.js';
import type { PulseWaveformMethod } from './waveform-method.js';

export const pulseInterval: PulseWaveformMethod<BeatOptions> = {
  summary: 'Time since the pulse before',
  input: 'pulse',
  options: beatOptions,
  derive: ({ pulses }, options, context) => intervalWaveform(intervalsOf(pulses), options, context),
};

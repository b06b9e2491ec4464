import { type BeatOptions, beatOptions, intervalWaveform } from './beat-values.js';
import type { IntervalWaveformMethod } from './waveform-method.js';

export const beatInterval: IntervalWaveformMethod<BeatOptions> = {
  summary: 'Time since the beat before: respiratory sinus arrhythmia (RSA)',
  input: 'intervals',
  options: beatOptions,
  derive: intervalWaveform,
};

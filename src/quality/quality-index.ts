import type { EcgLead } from '../beats/beats.js';
import type { Part } from '../part.js';
import type { Estimate } from '../rate/estimator.js';
import type { Windows } from '../rate/windows.js';
import type { Waveform } from '../waveforms/waveform.js';

interface QualityInput {
  readonly waveform: Waveform;
  readonly estimate: Estimate;
  readonly windows: Windows;
  /** The ECG leads behind the waveform: one, several, or none for a pulse signal or beat intervals alone. */
  readonly leads: readonly EcgLead[];
  /** The waveform of the method that the index's `partner` names, from the same signal where there is one. */
  readonly partner?: Waveform;
}

export interface QualityIndex<Options = unknown> extends Part<Options> {
  /** Names another method of the configuration, whose waveform the index compares with. */
  partner?(options: Options): string;
  /** One value a window, from 0 (worthless) to 1 (perfect), or NaN. */
  assess(input: QualityInput, options: Options): Float64Array | Promise<Float64Array>;
}

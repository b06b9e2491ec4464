import type { EcgLead, PulseSignal } from '../beats/beats.js';
import type { Intervals } from '../beats/intervals.js';
import type { Part } from '../part.js';
import type { Waveform } from './waveform.js';

export interface WaveformContext {
  readonly durationS: number;
  /** Tells the user of a fallback or of a reason to give nothing. It is logged and stored with the record. */
  warn(message: string): void;
  /** Only for a method with `trainingSpanS`: the measured breathing at `WAVEFORM_HZ` over that span, if there is any. */
  readonly teacher?: Float64Array;
}

/** One waveform, several named components, or none (an empty list) where the method does not apply. */
export type Derived = Waveform | readonly Waveform[];

interface Method<Kind, Input, Options> extends Part<Options> {
  readonly input: Kind;
  /** Declares the method trained on the record's first seconds. No window that touches them gets its estimate. */
  trainingSpanS?(options: Options): number;
  derive(input: Input, options: Options, context: WaveformContext): Derived | Promise<Derived>;
}

/** Runs once for each ECG lead. */
export type LeadWaveformMethod<Options = unknown> = Method<'ecg', EcgLead, Options>;
/** Needs only the beats' timing. Runs once for each ECG lead, and on beat intervals alone. */
export type IntervalWaveformMethod<Options = unknown> = Method<'intervals', Intervals, Options>;
/** Runs once for each pulse signal. */
export type PulseWaveformMethod<Options = unknown> = Method<'pulse', PulseSignal, Options>;
/** Runs once, on all the ECG leads in use. Its estimates stand under the signal name `all`. */
export type MultiLeadWaveformMethod<Options = unknown> = Method<'leads', readonly EcgLead[], Options>;

export type WaveformMethod<Options = unknown> =
  | LeadWaveformMethod<Options>
  | IntervalWaveformMethod<Options>
  | PulseWaveformMethod<Options>
  | MultiLeadWaveformMethod<Options>;

import type { Part } from '../part.js';
import type { Estimate } from '../rate/estimator.js';
import type { Windows } from '../rate/windows.js';
import type { Channel } from '../records/channel.js';
import type { Waveform } from '../waveforms/waveform.js';
import type { HeartbeatLength } from './heartbeat.js';

/** What a rule may need beyond the channel's waveform. */
export interface RuleContext {
  readonly channel: Channel;
  readonly heartbeatAt: HeartbeatLength;
}

/** How a respiration channel becomes rates. Any `Estimator` is one. */
export interface ReferenceRule<Options = unknown> extends Part<Options> {
  estimate(waveform: Waveform, windows: Windows, options: Options, context: RuleContext): Estimate | Promise<Estimate>;
}

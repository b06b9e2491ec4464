import type { Beats, EcgLead, Pulses, PulseSignal } from '../beats/beats.js';
import type { CleanIntervals } from '../beats/clean-intervals.js';
import { detectPulses } from '../beats/detect-pulses.js';
import { withoutDropouts } from '../beats/dropouts.js';
import { findBeats } from '../beats/find-beats.js';
import { isOutOfRange } from '../beats/heart-range.js';
import { intervalsOf } from '../beats/intervals.js';
import type { Kind, Rhythm } from '../beats/plain-rhythm.js';
import { rhythmSeen } from '../beats/rhythm-seen.js';
import { findFaults, type SampleFaults } from '../beats/sample-faults.js';
import type { Windows } from '../rate/windows.js';
import { type Channel, channelOf } from '../records/channel.js';
import type { Recording } from '../records/recording.js';
import type { Role } from '../records/roles.js';
import type { SignalBeats } from './analysis.js';
import { annotatedBeats } from './annotated-beats.js';
import { confirmHeartRates } from './confirm-heart-rates.js';
import { type HeartRates, heartRatesOf } from './heart-rates.js';
import { type Condition, windowConditions } from './window-conditions.js';

interface Findings {
  readonly beats: SignalBeats;
  /** What the signal as a whole plainly shows, if anything. */
  readonly rhythm: Rhythm | undefined;
  readonly condition: Condition;
  readonly heart: HeartRates;
  /** The heart rate of each window that was refused for it. */
  readonly refusedHeartBpm: readonly number[];
  /** For how long a scanner's spikes were taken for its beats. */
  readonly scannerS: number;
}

/** A signal in use, with its beats and the state of each of its windows. */
export type Input = Findings &
  (
    | { readonly kind: 'ecg'; readonly signal: EcgLead }
    | { readonly kind: 'pulse'; readonly signal: PulseSignal }
    | { readonly kind: 'intervals'; readonly signal: CleanIntervals }
  );

export interface InputChoice {
  readonly chosen: readonly number[];
  readonly roles: readonly Role[];
  readonly annotator: string | undefined;
}

export async function prepareInputs(recording: Recording, choice: InputChoice, windows: Windows): Promise<Input[]> {
  const givenTimesS =
    choice.annotator === undefined ? undefined : (await annotatedBeats(recording, choice.annotator)).timeS;
  const inputs: Input[] = [];
  for (const index of choice.chosen) {
    const channel = withoutDropouts(channelOf(recording, index));
    const isEcg = choice.roles[index] === 'ecg';
    inputs.push(await (isEcg ? ecgInput(channel, windows, givenTimesS) : pulseInput(channel, windows)));
  }
  return inputs;
}

async function ecgInput(channel: Channel, windows: Windows, givenTimesS: Float64Array | undefined): Promise<Input> {
  const { beats, faults } = await findBeats(channel, givenTimesS);
  return { kind: 'ecg', signal: { beats, ...channel }, ...(await findingsOf('ecg', channel, beats, faults, windows)) };
}

async function pulseInput(channel: Channel, windows: Windows): Promise<Input> {
  const pulses = await detectPulses(channel);
  const faults = await findFaults(channel);
  return {
    kind: 'pulse',
    signal: { pulses, ...channel },
    ...(await findingsOf('pulse', channel, pulses, faults, windows)),
  };
}

async function findingsOf(
  kind: Kind,
  channel: Channel,
  found: Beats | Pulses,
  faults: SampleFaults,
  windows: Windows,
): Promise<Findings> {
  const rhythm = await rhythmSeen(kind, channel);
  const condition = windowConditions(found, faults, windows, isOutOfRange(rhythm?.rateBpm ?? NaN));
  const refusedHeartBpm = await confirmHeartRates(kind, channel, found, condition.status, windows);
  return {
    beats: { signal: channel.name, timeS: found.timeS, typical: found.typical },
    rhythm,
    condition,
    heart: heartRatesOf(intervalsOf(found), windows),
    refusedHeartBpm,
    scannerS: faults.scanner.reduce((sum, second) => sum + second, 0),
  };
}

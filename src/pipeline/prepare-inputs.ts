import type { EcgLead, PulseSignal } from '../beats/beats.js';
import { detectPulses } from '../beats/detect-pulses.js';
import { withoutDropouts } from '../beats/dropouts.js';
import { Excerpts } from '../beats/excerpts.js';
import { findBeats } from '../beats/find-beats.js';
import { heartRateSeen } from '../beats/heart-rate-seen.js';
import { findFaults } from '../beats/sample-faults.js';
import { RecordError } from '../errors.js';
import type { Windows } from '../rate/windows.js';
import { type Channel, channelOf } from '../records/channel.js';
import type { Recording } from '../records/recording.js';
import type { Role } from '../records/roles.js';
import { BEAT_CODES } from '../records/wfdb/annotation-codes.js';
import type { SignalBeats } from './analysis.js';
import { type Condition, windowConditions } from './window-conditions.js';

/** A signal in use, with its beats and the state of each of its windows. */
export type Input = {
  readonly beats: SignalBeats;
  /** The heart rate that most of the signal shows; NaN if it shows none plainly. */
  readonly heartBpm: number;
  readonly condition: Condition;
} & ({ readonly kind: 'ecg'; readonly signal: EcgLead } | { readonly kind: 'pulse'; readonly signal: PulseSignal });

export interface InputChoice {
  readonly chosen: readonly number[];
  readonly roles: readonly Role[];
  readonly annotator: string | undefined;
}

export async function prepareInputs(recording: Recording, choice: InputChoice, windows: Windows): Promise<Input[]> {
  const givenTimesS = choice.annotator === undefined ? undefined : await annotatedBeats(recording, choice.annotator);
  const inputs: Input[] = [];
  for (const index of choice.chosen) {
    const channel = withoutDropouts(channelOf(recording, index));
    const isEcg = choice.roles[index] === 'ecg';
    inputs.push(await (isEcg ? ecgInput(channel, windows, givenTimesS) : pulseInput(channel, windows)));
  }
  return inputs;
}

async function ecgInput(channel: Channel, windows: Windows, givenTimesS: Float64Array | undefined): Promise<Input> {
  const excerpts = new Excerpts(channel);
  const { beats: found, faults } = await findBeats(channel, givenTimesS, excerpts.take);
  const heartBpm = await heartRateSeen('ecg', excerpts.samples, channel.samplingHz);
  const beats = { signal: channel.name, timeS: found.timeS, typical: found.typical };
  const condition = windowConditions(found, faults, windows, heartBpm);
  return { kind: 'ecg', signal: { beats: found, ...channel }, beats, heartBpm, condition };
}

async function pulseInput(channel: Channel, windows: Windows): Promise<Input> {
  const excerpts = new Excerpts(channel);
  const pulses = await detectPulses(channel);
  const faults = await findFaults(channel, excerpts.take);
  const heartBpm = await heartRateSeen('pulse', excerpts.samples, channel.samplingHz);
  const beats = { signal: channel.name, timeS: pulses.timeS, typical: pulses.typical };
  const condition = windowConditions(pulses, faults, windows, heartBpm);
  return { kind: 'pulse', signal: { pulses, ...channel }, beats, heartBpm, condition };
}

async function annotatedBeats(recording: Recording, annotator: string): Promise<Float64Array> {
  const wayOut = `Its annotators are ${recording.annotators.join(', ') || 'none'}. Name another, or drop --annotator.`;
  const { annotators } = recording;
  const found = annotators.includes(annotator)
    ? annotator
    : annotators.find((name) => name.toLowerCase() === annotator.toLowerCase());
  if (found === undefined) {
    throw new RecordError(recording.name, `it has no "${annotator}" annotations. ${wayOut}`);
  }
  const { timeS, code } = await recording.readAnnotations(found);
  // A file that marks each beat on several channels holds it several times.
  let lastS = -Infinity;
  const beatTimesS = timeS.filter((time, i) => {
    if (!BEAT_CODES.has(code[i]) || time - lastS < 0.1) return false;
    lastS = time;
    return true;
  });
  if (beatTimesS.length === 0) throw new RecordError(recording.name, `"${annotator}" marks no beats. ${wayOut}`);
  return beatTimesS;
}

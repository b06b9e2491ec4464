import { z } from 'zod';
import { countKnown } from '../dsp/finite-runs.js';
import { RecordError } from '../errors.js';
import type { Windows } from '../rate/windows.js';
import { channelOf } from '../records/channel.js';
import { isNumeric } from '../records/guess-role.js';
import { type Annotations, EDF_ANNOTATOR, type Recording } from '../records/recording.js';
import { findSignal, type Role } from '../records/roles.js';
import { agreedRates } from './agreed-rates.js';
import { annotatedBreaths, BREATH_ANNOTATOR } from './annotated-breaths.js';
import { combineChannels } from './combine-channels.js';
import { heartbeatLength, type SignalHeartbeats } from './heartbeat.js';
import { measureChannel, type MeasuredChannel, type Measuring } from './measure-channel.js';
import { REFERENCE_RULES } from './table.js';

const [firstRule, ...otherRules] = Object.entries(REFERENCE_RULES).map(([name, { options, summary }]) =>
  options.safeExtend({ type: z.literal(name) }).describe(summary),
);

/** The configuration key `reference`. */
export const referenceOptions = z.strictObject({
  signal: z
    .string()
    .min(1)
    .overwrite((name) => name.replace(/^(auto|none)$/i, (word) => word.toLowerCase()))
    .default('auto')
    .describe('auto, none, or the name of the signal or annotator that is the reference'),
  rule: z
    .preprocess(
      (rule) => (typeof rule === 'string' ? { type: rule } : rule),
      z.discriminatedUnion('type', [firstRule, ...otherRules]),
    )
    .prefault('count-checked')
    .describe("How a respiration channel's waveform becomes rates"),
});
export type ReferenceOptions = z.output<typeof referenceOptions>;

export interface Reference {
  /** Such as `annotations breath`, `capnogram CO2` or `capnogram CO2 and respiration RESP`. Absent if none could be used. */
  readonly source?: string;
  /** One rate a window, NaN where the reference has none. */
  readonly rateBpm: Float64Array;
  /** The measured breathing at `WAVEFORM_HZ`, if the record has a channel of it. */
  readonly waveform?: Float64Array;
  /** Finds the time of each of the source's breaths. Of several annotators, it gives the first's. */
  readonly breathTimesS?: () => Float64Array;
  readonly warnings: string[];
}

type Candidate = Omit<Reference, 'warnings'>;

interface Search extends Measuring {
  readonly recording: Recording;
  readonly roles: readonly Role[];
  readonly warnings: string[];
}

/** Unless they are asked for, the breath marks of an EDF+ file must give a rate in more than this share of its windows. */
const LEAST_EDF_SHARE = 0.05;

/**
 * The record's own breathing rates: from its breath annotations, else from the channels that show breathing,
 * unless `options.signal` names one. Undefined if it has none, or if none is wanted. A source that is broken, absent
 * or not breathing costs a warning and never the record, whose estimates do not need it.
 */
export async function findReference(
  recording: Recording,
  roles: readonly Role[],
  windows: Windows,
  { signal, rule }: ReferenceOptions,
  beats: readonly SignalHeartbeats[] = [],
): Promise<Reference | undefined> {
  if (signal === 'none') return undefined;
  const search: Search = { recording, roles, windows, rule, heartbeatAt: heartbeatLength(beats), warnings: [] };
  const found = await (signal === 'auto' ? bestSource(search) : namedSource(search, signal));
  if (!found) {
    const { warnings } = search;
    return warnings.length > 0 ? { rateBpm: new Float64Array(windows.count).fill(NaN), warnings } : undefined;
  }
  return { ...found, warnings: search.warnings };
}

async function bestSource(search: Search): Promise<Candidate | undefined> {
  const { recording, warnings } = search;
  for (const annotator of recording.annotators) {
    if (!BREATH_ANNOTATOR.test(annotator) && annotator !== EDF_ANNOTATOR) continue;
    const marked = await fromAnnotations(search, annotator);
    if (!marked) continue;
    // A sleep study's notes may hold an "Inhale" or two from its calibration, which must not displace the belts.
    const fewest = annotator === EDF_ANNOTATOR ? LEAST_EDF_SHARE * search.windows.count : 0;
    if (answered(marked) > fewest) return withWaveform(search, marked);
    if (annotator === EDF_ANNOTATOR && answered(marked) === 0) continue;
    warnings.push(
      `The ${marked.source} give a rate in ${answered(marked)} of ${search.windows.count} windows, and are passed over.`,
    );
  }
  return fromAllChannels(search);
}

async function namedSource(search: Search, name: string): Promise<Candidate | undefined> {
  const { recording, roles, warnings } = search;
  const { signals, annotators } = recording;
  const index = findSignal(recording, name);
  const annotator = annotators.find((other) => other.toLowerCase() === name.toLowerCase());
  if (annotator !== undefined && (index < 0 || (annotator === name && signals[index].name !== name))) {
    const marked = await fromAnnotations(search, annotator);
    if (marked && answered(marked) === 0)
      warnings.push(`The reference (${marked.source}) gives no rate in any window.`);
    return marked && withWaveform(search, marked);
  }
  const refuse = (cause: string): undefined => {
    const choices = [`its signals are ${signals.map((signal) => signal.name).join(', ')}`];
    if (annotators.length > 0) choices.push(`its annotators are ${annotators.join(', ')}`);
    const wayOut = `Give --reference auto, none, or a name for breathing: ${choices.join(', and ')}.`;
    warnings.push(`It has no reference, as "${name}" ${cause}. ${wayOut}`);
  };
  if (index < 0) return refuse('is not in this record');
  const role = roles[index];
  if (role === 'ecg' || role === 'pulse') return refuse(`has the role ${role}, and estimates are drawn from those`);
  if (role === 'ignored') {
    if (isNumeric(signals[index])) return refuse("is a monitor's numeric, not a waveform");
    warnings.push(
      `${signals[index].name} is taken for a respiration waveform. If it is a capnogram, give it that role.`,
    );
  }
  const measured = await fromChannels(search, [index]);
  // It is the source even if it is dead, or the run would say that no record has a signal of this name.
  return measured && { ...measured, source: `${kindOf(role)} ${signals[index].name}` };
}

function fromAllChannels(search: Search): Promise<Candidate | undefined> {
  const { roles } = search;
  return fromChannels(
    search,
    [...roles.keys()].filter((i) => roles[i] === 'capnogram' || roles[i] === 'respiration'),
  );
}

async function fromChannels(search: Search, indices: readonly number[]): Promise<Candidate | undefined> {
  const channels: MeasuredChannel[] = [];
  for (const index of indices) {
    const channel = channelOf(search.recording, index);
    const kind = kindOf(search.roles[index]);
    const measured = await unlessUnusable(search, channel.name, measureChannel(channel, kind, search));
    if (measured) channels.push(measured);
  }
  if (channels.length === 0) return undefined;
  const { source, rateBpm, first, warnings } = combineChannels(channels);
  search.warnings.push(...warnings);
  return { source, rateBpm, waveform: first?.waveform, breathTimesS: first?.breathTimesS };
}

function kindOf(role: Role): MeasuredChannel['kind'] {
  return role === 'capnogram' ? role : 'respiration';
}

function fromAnnotations(search: Search, annotator: string): Promise<Candidate | undefined> {
  const marked = annotatedBreaths(search.recording, annotator).then(async (series) => ({
    source: `annotations ${annotator}`,
    rateBpm: agreedRates(series, search.windows, series.length > 0 ? await artefactsOf(search, annotator) : []),
    breathTimesS: () => series.at(0) ?? new Float64Array(),
  }));
  return unlessUnusable(search, `The annotator ${annotator}`, marked);
}

async function artefactsOf({ recording }: Search, annotator: string): Promise<Annotations['artefacts']> {
  return (await recording.readAnnotations(annotator)).artefacts;
}

async function unlessUnusable<Found>(search: Search, name: string, work: Promise<Found>): Promise<Found | undefined> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    search.warnings.push(`${name} is not used as a reference: ${error.problem}`);
    return undefined;
  }
}

/** Adds the best measured channel to annotations, for plots and for trained methods. */
async function withWaveform(search: Search, marked: Candidate): Promise<Candidate> {
  return { ...marked, waveform: (await fromAllChannels({ ...search, warnings: [] }))?.waveform };
}

function answered({ rateBpm }: Candidate): number {
  return countKnown(rateBpm);
}

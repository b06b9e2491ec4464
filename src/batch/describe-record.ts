import { mean } from '../dsp/statistics.js';
import { messageOf, RecordError, RecordSkipped } from '../errors.js';
import { chooseSignals } from '../pipeline/choose-signals.js';
import type { Config } from '../pipeline/config.js';
import { withIntervals } from '../pipeline/intervals-input.js';
import { openOptions } from '../pipeline/open-options.js';
import { requireWindows } from '../pipeline/require-windows.js';
import { isUsualInterval } from '../records/intervals/written-intervals.js';
import { openRecord } from '../records/open-record.js';
import type { BeatIntervals, Recording, SignalInfo } from '../records/recording.js';
import { assignRoles, type Role } from '../records/roles.js';
import type { FoundRecord } from './find-records.js';

/** What `edr info --json` prints for a record. Unknown values are null. */
export interface RecordDescription {
  readonly record: string;
  readonly path: string;
  /** What `edr run` would make of it, as far as can be told without analysing it. */
  readonly state: 'ready' | 'skipped' | 'broken';
  readonly cause: string | null;
  readonly durationS: number | null;
  readonly ageYears: number | null;
  readonly sex: 'female' | 'male' | null;
  readonly signals: readonly (SignalInfo & { readonly role: Role })[];
  /** Null unless it is a file of beat intervals, or the configuration takes them from an annotator. */
  readonly intervals: IntervalsDescription | null;
  /** The count is null for a file that cannot be read, and a warning says why. */
  readonly annotations: readonly { readonly annotator: string; readonly count: number | null }[];
  readonly comments: readonly string[];
  readonly warnings: readonly string[];
}

export interface IntervalsDescription {
  readonly name: string;
  readonly count: number;
  /** Those that the device marks as bad. */
  readonly flagged: number;
  /** The mean over the others, less those too long or short for any heart. Missed beats lower it. */
  readonly heartBpm: number | null;
}

/** Describes a record as far as it can be read. A header whose signal file is missing still gives its signals. */
export async function describeRecord(found: FoundRecord, config: Config): Promise<RecordDescription> {
  const { name, path, root, member } = found;
  const options = { name, root, member, ...openOptions(config) };
  const warnings: string[] = [];
  let recording: Recording | undefined;
  let obstacle: unknown;
  try {
    recording = await openRecord(path, options);
    const chosen = chooseSignals(recording, assignRoles(recording, config.roles), config, (text) =>
      warnings.push(text),
    );
    if (chosen.length === 0) recording = await withIntervals(recording, config.annotator);
    // A record opens though one of its signal files is broken. It then warns, and that file's signals fail at once.
    for (const index of recording.warnings.length > 0 ? chosen : []) await readFirstBlock(recording, index);
    requireWindows(recording, config);
  } catch (error) {
    obstacle = error;
    if (/\.hea$/i.test(path)) {
      recording ??= await openRecord(path, { ...options, allowMissingSignals: true }).catch(() => undefined);
    }
  }

  const annotations = [];
  for (const annotator of recording?.annotators ?? []) {
    const read = await recording?.readAnnotations(annotator).catch((error) => void warnings.push(causeOf(error)));
    annotations.push({ annotator, count: read?.timeS.length ?? null });
  }
  const roles = recording ? assignRoles(recording, config.roles) : [];
  return {
    record: name,
    path,
    state: obstacle === undefined ? 'ready' : obstacle instanceof RecordSkipped ? 'skipped' : 'broken',
    cause: obstacle === undefined ? null : causeOf(obstacle),
    durationS: recording?.durationS ?? null,
    ageYears: recording?.metadata.ageYears ?? null,
    sex: recording?.metadata.sex ?? null,
    signals: (recording?.signals ?? []).map(({ name, units, samplingHz, length }, index) => ({
      name,
      role: roles[index],
      samplingHz,
      units,
      length,
    })),
    intervals: recording?.intervals ? describeIntervals(recording.intervals) : null,
    annotations,
    comments: recording?.metadata.comments ?? [],
    warnings: [...(recording?.warnings ?? []), ...warnings],
  };
}

function describeIntervals({ name, intervalS, isFlagged }: BeatIntervals): IntervalsDescription {
  const soundS = intervalS.filter((value, i) => !isFlagged[i] && isUsualInterval(value));
  return {
    name,
    count: intervalS.length,
    flagged: isFlagged.filter(Boolean).length,
    heartBpm: soundS.length > 0 ? Number((60 / mean(soundS)).toFixed(1)) : null,
  };
}

async function readFirstBlock(recording: Recording, index: number): Promise<void> {
  const blocks = recording.readSignal(index)[Symbol.asyncIterator]();
  await blocks.next();
  await blocks.return?.();
}

function causeOf(error: unknown): string {
  return error instanceof RecordError ? error.problem : messageOf(error);
}

import type { Kind } from '../beats/plain-rhythm.js';
import { RecordError, RecordSkipped } from '../errors.js';
import type { Recording } from '../records/recording.js';
import { findSignal, type Role } from '../records/roles.js';
import type { Config } from './config.js';
import { LEAST_HZ, rolesHint, tooSlow } from './roles-hint.js';

const KIND_NAMES = { ecg: 'ECG', pulse: 'pulse signal' };
const KINDS = ['ecg', 'pulse'] as const;

/**
 * The positions of the signals to estimate from. There are none if beat intervals come from the record's own or from
 * annotations. Throws if there is nothing to estimate from, saying why.
 */
export function chooseSignals(
  recording: Recording,
  roles: readonly Role[],
  config: Config,
  warn: (message: string) => void,
): number[] {
  const { name, signals, intervals } = recording;
  if (intervals) {
    if (config.signals.length === 0 || config.signals.some((one) => findSignal({ signals: [intervals] }, one) === 0))
      return [];
    const problem = `it holds the beat intervals ${intervals.name}, and no signal named ${config.signals.join(' or ')}.`;
    throw new RecordSkipped(name, `${problem} Change --signals.`);
  }
  const isTiming = takesTimingAlone(roles, config);
  if (isTiming && config.annotator !== undefined) return [];
  const kinds = isTiming ? KINDS : KINDS.filter((kind) => config.use.includes(kind));
  const wanted = kinds.map((kind) => KIND_NAMES[kind]).join(' or ');
  const inventory = signals.map((signal, i) => `${signal.name} (${roles[i]})`).join(', ') || 'none';
  const isUsed = (index: number): boolean => kinds.some((kind) => kind === roles[index]);

  for (const signal of Object.keys(config.roles)) {
    if (findSignal(recording, signal) < 0)
      warn(`it has no signal ${signal} to give a role to. Its signals are ${inventory}.`);
  }

  let chosen = [...signals.keys()].filter(isUsed);
  if (config.signals.length > 0) {
    const named = config.signals.map((signal) => findSignal(recording, signal));
    chosen = chosen.filter((index) => named.includes(index));
    const lost = config.signals.filter((_, i) => !chosen.includes(named[i]));
    if (lost.length > 0) {
      const problem = `it has no ${wanted} named ${lost.join(' or ')}. Its signals are ${inventory}.`;
      if (chosen.length === 0) throw new RecordSkipped(name, `${problem} Change --signals, --use or --roles.`);
      warn(problem);
    }
  }
  if (chosen.length === 0) {
    throw new RecordSkipped(
      name,
      `it has no ${wanted} waveform. Its signals are ${inventory}.${rolesHint(signals, roles, kinds)}${annotatorHint(recording)}`,
    );
  }
  // A QRS complex times its beat far better than a pulse does.
  if (isTiming && chosen.some((index) => roles[index] === 'ecg'))
    chosen = chosen.filter((index) => roles[index] === 'ecg');

  // A channel that is forced to be the reference is no source, or the estimates would see their own truth.
  const forced = ['auto', 'none'].includes(config.reference.signal)
    ? -1
    : findSignal(recording, config.reference.signal);
  if (chosen.includes(forced)) {
    throw new RecordError(name, `${signals[forced].name} cannot be both a source and the reference. Use --signals.`);
  }

  const kindOf = (index: number): Kind => (roles[index] === 'ecg' ? 'ecg' : 'pulse');
  const slow = chosen.filter((index) => signals[index].samplingHz < LEAST_HZ[kindOf(index)] - 0.5);
  for (const index of slow) {
    const problem = tooSlow(kindOf(index), signals[index]);
    if (slow.length === chosen.length) throw new RecordError(name, problem);
    warn(problem);
  }
  return chosen.filter((index) => !slow.includes(index));
}

/** Whether only the beats' timing is taken. With other kinds in `use`, that is so for a record that has none of them. */
export function takesTimingAlone(roles: readonly Role[], { use }: Config): boolean {
  return use.includes('intervals') && !KINDS.some((kind) => use.includes(kind) && roles.includes(kind));
}

function annotatorHint({ signals, annotators }: Recording): string {
  if (signals.length > 0 || annotators.length === 0) return '';
  return ` If ${annotators.join(' or ')} marks its beats, give that name with --use intervals --annotator.`;
}

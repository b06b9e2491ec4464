import { roleOfName } from '../guess-role.js';
import { fewNumbersOf, isDescription, lastName, type Leaf, nameOf, sharedDepth } from './leaves.js';
import { extentOf, linesOf } from './mat-value.js';
import type { NamedSignal } from './name-signals.js';
import { wordsOf } from './variable-names.js';

/** A variable that gives a sampling rate, or the interval between samples. */
export interface RateVariable extends Leaf {
  /** One rate, or one for each signal of a matrix. */
  readonly ratesHz: readonly number[];
  /** Where in its path the name of the rate stands. */
  readonly place: number;
  /** The words that say whose rate it is, as in `fs_ecg` and `samplingrate.ecg`. */
  readonly qualifiers: readonly string[];
}

const RATE = /\b(fs|sr|srate|sfreq|fsamp(le)?|f s|samp(l|le|ling)? ?(rate|freq(uency)?)|samples per second)( hz)?\b/;
/** These could be a heart's rate or a filter's frequency, so they count only as a whole name, and after the others. */
const VAGUE_RATE = /^(hz|sf|rate|freq(uency)?)( hz)?$/;
const INTERVAL = /^(dt|ts|isi|interval|samp(le|ling) ?(interval|period))$/;
/** Without a unit, a longer interval may as well be in milliseconds as in seconds. */
const LONGEST_BARE_INTERVAL_S = 0.1;
const SECONDS_IN: Readonly<Partial<Record<string, number>>> = { s: 1, sec: 1, ms: 1e-3, msec: 1e-3 };

export function rateVariables(leaves: readonly Leaf[]): RateVariable[] {
  return leaves.flatMap((leaf) => {
    const names = leaf.path.map(wordsOf);
    const last = names.length - 1;
    const named = names.findIndex((name) => RATE.test(name));
    const isInterval = named < 0 && INTERVAL.test(names[last]);
    if (named < 0 && !isInterval && !VAGUE_RATE.test(names[last])) return [];
    const values = fewNumbersOf(leaf.value);
    const ratesHz = isInterval ? values.map((interval) => rateOfInterval(interval, leaf, leaves)) : values;
    if (ratesHz.length === 0 || !ratesHz.every((rateHz) => rateHz > 0 && Number.isFinite(rateHz))) return [];
    const qualifiers = named < 0 ? [] : names.slice(named).join(' ').replace(RATE, '').split(' ').filter(Boolean);
    return [{ ...leaf, ratesHz, place: named < 0 ? last : named, qualifiers }];
  });
}

/** AcqKnowledge gives `isi`, and its unit in `isi_units`. Spike2 gives `interval`, in seconds. */
function rateOfInterval(interval: number, { path }: Leaf, leaves: readonly Leaf[]): number {
  const unit = linesOf(leaves.find((leaf) => nameOf(leaf.path) === `${nameOf(path)}_units`)?.value).at(0);
  const scale = unit === undefined ? (interval <= LONGEST_BARE_INTERVAL_S ? 1 : NaN) : (SECONDS_IN[unit] ?? NaN);
  return Number((1 / (interval * scale)).toPrecision(12));
}

/** Why a file leaves a signal's rate open, as a clause. */
export interface Doubt {
  readonly doubt: string;
}

/** A rate variable that speaks of a signal, and how much of their paths they share. */
export interface StatedRate {
  readonly variable: RateVariable;
  readonly samplingHz: number;
  readonly depth: number;
}

/** The rate that is nearest to a signal. Two that are equally near and differ leave it in doubt. */
export function nearestRate(signal: NamedSignal, variables: readonly RateVariable[]): StatedRate | Doubt | undefined {
  const words = new Set(wordsOf(`${nameOf(signal.path)} ${signal.name}`).split(' '));
  const { role } = signal;
  const isOwn = (word: string): boolean => words.has(word) || (role !== 'ignored' && roleOfName(word) === role);
  const candidates = variables.flatMap((variable) => {
    const { path, place, qualifiers, ratesHz } = variable;
    const depth = Math.min(place, sharedDepth(path, signal.path));
    // `info.fs` and `info.ecg.fs` speak of an ECG. `ppg.fs` and `filter.fs` do not.
    const detour = path.slice(depth, place).filter((name) => !isDescription(name));
    const naming = [...detour.flatMap((name) => wordsOf(name).split(' ')), ...qualifiers];
    const isForEach = ratesHz.length === extentOf(signal.value).signals;
    if (!naming.every(isOwn) || !(isForEach || new Set(ratesHz).size === 1)) return [];
    const isVague = VAGUE_RATE.test(wordsOf(lastName(variable))) || INTERVAL.test(wordsOf(lastName(variable)));
    const nearness = [depth, naming.length, Number(!isVague), depth - place];
    return [{ variable, samplingHz: ratesHz[isForEach ? signal.index : 0], depth, nearness }];
  });
  const compare = (a: { nearness: number[] }, b: { nearness: number[] }): number =>
    b.nearness.map((term, i) => term - a.nearness[i]).find((difference) => difference !== 0) ?? 0;
  const [nearest, ...others] = candidates.sort(compare);
  const rival = others.find((other) => compare(nearest, other) === 0 && other.samplingHz !== nearest.samplingHz);
  if (!rival) return nearest;
  const [one, other] = [nearest, rival].map(
    ({ variable, samplingHz }) => `${nameOf(variable.path)} (${samplingHz} Hz)`,
  );
  return { doubt: `the sampling rate of ${signal.name} may be ${one} or ${other}` };
}

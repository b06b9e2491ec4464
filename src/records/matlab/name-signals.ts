import { asWaveform, guessRole, namesSignal, roleOfName } from '../guess-role.js';
import type { Role } from '../roles.js';
import { isSamples, lastName, type Leaf, leavesAround, nameOf, type Samples, sharedDepth } from './leaves.js';
import { extentOf, linesOf } from './mat-value.js';
import { namesTime } from './variable-names.js';

/** A vector, or one column or row of a matrix. */
export interface NamedSignal extends Samples {
  readonly name: string;
  /** Its path and number, if a label has taken their place as its name. */
  readonly variable?: string;
  readonly units: string;
  /** By its name alone. */
  readonly role: Role;
  /** Which of the matrix's signals it is, from 0. */
  readonly index: number;
  readonly length: number;
  readonly isLabelled: boolean;
}

const LABELS =
  /^((ch(an(nel)?)?|col(umn)?|sig(nal)?|lead|var(iable)?)_?(labels?|names?|titles?|headers?)|labels?|titles|channels|chans|columns|leads|headers?)$/i;
/** These may as well list people, so they count only if one item names an ECG. */
const VAGUE_LABELS = /^(names|descriptions?|signals)$/i;
const LABEL = /^(label|title|name|type)$/i;
const DESCRIBED_LABEL = /^(chanlocs(\.\d+)?\.labels|siginfo(\.\d+)?\.Description)$/;
const UNITS = /^((ch(an(nel)?)?|sig(nal)?)_?)?units?$/i;
/** What the samples are called in a struct that stands for one channel. */
const SAMPLES_FIELD = /^(data|values?|v|y|wave(form)?|sig(nal)?|samples)$/i;
/** And what WFDB and FieldTrip call them. */
const EXPORTED_SAMPLES = /^(val|trial)$/;

/** The signals of a matrix, named by its labels if it has any, else by its path and their numbers. */
export function nameSignals(samples: Samples, leaves: readonly Leaf[]): NamedSignal[] {
  const { length, signals } = extentOf(samples.value);
  const pathName = nameOf(samples.path);
  const around = leavesAround(samples.path, leaves);
  const parent = samples.path.slice(0, -1);
  const siblings = around.filter(
    ({ path }) => path.length === samples.path.length && sharedDepth(path, parent) === parent.length,
  );
  const listed = listedLabels(around, signals) ?? describedLabels(samples, leaves);
  const listedUnits = textsIn(around, UNITS, signals);
  let [labels, units] = [listed, listedUnits];
  if (signals === 1) {
    const isChannel = SAMPLES_FIELD.test(lastName(samples));
    const ownLabel = isChannel ? channelLabel(siblings) : labelOfItem(samples, leaves);
    const isListed = listed && saysKind(listed[0], listedUnits?.[0]) && isOnlyChannel(samples, leaves);
    labels = ownLabel !== undefined ? [ownLabel] : isListed ? listed : undefined;
    if (!isListed) units = isChannel ? textsIn(siblings, UNITS, 1) : undefined;
  }
  return Array.from({ length: signals }, (_, index) => {
    const label = labels?.[index];
    // A label such as "ch1" in a matrix called ecg says less than the path does.
    const needsPath = !label || (!namesSignal(label) && roleOfName(pathName) !== 'ignored');
    const name = needsPath ? (signals > 1 ? `${pathName}.${label || index + 1}` : pathName) : label;
    return {
      ...samples,
      name,
      variable: label ? (signals > 1 ? `${pathName}.${index + 1}` : pathName) : undefined,
      role: roleOfName(name),
      units: units?.[index] ?? '',
      index,
      length,
      isLabelled: Boolean(label),
    };
  });
}

/**
 * The label among the fields of a struct that stands for one channel, as Spike2 and bioread write them. It must name a
 * kind of signal, since the same field in a subject's struct holds the name of a person.
 */
export function channelLabel(fields: readonly Leaf[]): string | undefined {
  if (!fields.some((leaf) => isSamples(leaf) && SAMPLES_FIELD.test(lastName(leaf)))) return undefined;
  const labels = fields.filter((leaf) => LABEL.test(lastName(leaf)));
  return labels.map(({ value }) => linesOf(value)[0] ?? '').find(namesSignal);
}

/** A lone text may as well name a person or a diagnosis, so it is a label only if it names a kind of signal. */
function saysKind(name: string, units = ''): boolean {
  return namesSignal(name) || guessRole(asWaveform({ name, units })) !== 'ignored';
}

/** Whether a list of one label can be meant for this vector alone, whose own name does not say what it is. */
function isOnlyChannel(samples: Samples, leaves: readonly Leaf[]): boolean {
  const arrays = leaves.filter((leaf) => isSamples(leaf) && !namesTime(lastName(leaf)));
  if (namesSignal(lastName(samples)) || arrays.some(({ path }) => roleOfName(nameOf(path)) !== 'ignored')) return false;
  const named = arrays.filter((leaf) => SAMPLES_FIELD.test(lastName(leaf)) || EXPORTED_SAMPLES.test(lastName(leaf)));
  const channels = named.length > 0 ? named : arrays;
  return channels.length === 1 && channels[0] === samples;
}

/** The first of the `leaves` that has such a name and `count` texts. */
function textsIn(leaves: readonly Leaf[], pattern: RegExp, count: number): readonly string[] | undefined {
  return leaves
    .filter((leaf) => pattern.test(lastName(leaf)))
    .map(({ value }) => linesOf(value))
    .find((lines) => lines.length === count);
}

function listedLabels(around: readonly Leaf[], count: number): readonly string[] | undefined {
  const vague = textsIn(around, VAGUE_LABELS, count);
  return textsIn(around, LABELS, count) ?? (vague?.some((text) => roleOfName(text) === 'ecg') ? vague : undefined);
}

/** The label of a vector in a cell array of channels, from a list beside that array. */
function labelOfItem(samples: Samples, leaves: readonly Leaf[]): string | undefined {
  if (!/^\d+$/.test(lastName(samples))) return undefined;
  const list = samples.path.slice(0, -1);
  const items = leaves.filter(({ path }) => sharedDepth(path, list) === list.length);
  return listedLabels(leavesAround(list, leaves), items.length)?.[Number(lastName(samples)) - 1];
}

/** EEGLAB and the WFDB toolbox keep the labels in a struct array beside the data. */
function describedLabels({ path, value }: Samples, leaves: readonly Leaf[]): string[] | undefined {
  const parent = path.slice(0, -1);
  const labels = leaves.filter(
    (leaf) =>
      sharedDepth(leaf.path, parent) === parent.length && DESCRIBED_LABEL.test(nameOf(leaf.path.slice(parent.length))),
  );
  return labels.length === extentOf(value).signals ? labels.map((leaf) => linesOf(leaf.value)[0] ?? '') : undefined;
}

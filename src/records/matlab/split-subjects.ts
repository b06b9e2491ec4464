import { roleOfName } from '../guess-role.js';
import { channelLabel } from './name-signals.js';
import { fewNumbersOf, isSamples, type Leaf, leavesOf, nameOf, type Path } from './leaves.js';
import { extentOf, type Fields, type MatValue, scalarOf } from './mat-value.js';

/** One recording among those of a file. */
export interface Subject {
  /** Its number or its field's name, after the name of its list if there are several. Empty for a file's only one. */
  readonly member: string;
  /** Its own values, by paths that leave its number out, and those that all subjects share. */
  readonly leaves: readonly Leaf[];
}

/** Values that take turns to stand at one or more paths. */
interface Series {
  readonly name: string;
  /** What each subject is called, if not by number. */
  readonly keys?: readonly string[];
  readonly subjects: readonly (readonly Placed[])[];
}

interface Placed {
  readonly path: Path;
  readonly value: MatValue;
}

/** Shorter arrays in the items of a list are single beats or spectra. */
const LEAST_RECORDING_SAMPLES = 1000;
const NUMBERED_SUBJECT =
  /^(s|sub|subj|subject|p|pat|patient|participant|id|rec|record|recording|trial|session|run|case)_?\d+$/i;

/**
 * The recordings in a file. Struct arrays, cell arrays and like fields hold one in each item, unless the items are
 * channels, or the file has an ECG outside them, from which they were then cut or derived.
 */
export function splitSubjects(variables: Fields): Subject[] {
  return split([{ path: [], value: { kind: 'struct', fields: variables } }]);
}

function split(scope: readonly Placed[]): Subject[] {
  const series: Series[] = [];
  const shared = scope.flatMap((placed) => sortOut(placed, series));
  if (series.length === 0 || shared.some(isRecordedEcg)) return [{ member: '', leaves: shared }];
  const settings = shared.filter((leaf) => !isRecorded(leaf));
  return series.flatMap(({ name, keys, subjects }) =>
    subjects.flatMap((own, index) => {
      const key = keys?.[index] ?? String(index + 1).padStart(String(subjects.length).length, '0');
      const title = series.length > 1 && name !== '' ? `${name.replace(/[^\w.]/g, '_')}-${key}` : key;
      return split(own).map(({ member, leaves }) => ({
        member: member === '' ? title : `${title}-${member}`,
        leaves: [...leaves, ...settings],
      }));
    }),
  );
}

/** Adds the series in a value to `series`, and returns its other leaves. */
function sortOut({ path, value }: Placed, series: Series[]): Leaf[] {
  if (value.kind === 'list' && value.items.length === 1 && value.items[0].kind !== 'text') {
    return sortOut({ path, value: value.items[0] }, series);
  }
  if (value.kind === 'list' && holdsSubjects(value.items)) {
    series.push({ name: nameOf(path), subjects: value.items.map((item) => [{ path, value: item }]) });
    return [];
  }
  if (value.kind !== 'struct') return leavesOf(value, path);

  const fields = [...value.fields].map(([name, field]) => ({ name, path: [...path, name], value: field }));
  const taken = new Set<Placed>();
  const recorded = fields.filter((field) => holdsRecording(field.value));
  const named = repeatOneEcg(recorded) ? recorded : recorded.filter(({ name }) => NUMBERED_SUBJECT.test(name));
  if (named.length > 1 && holdsSubjects(named.map((field) => field.value))) {
    const subjects = named.map((field) => [{ path, value: field.value }]);
    series.push({ name: nameOf(path), keys: named.map(({ name }) => name), subjects });
    for (const field of named) taken.add(field);
  }
  for (const field of fields) {
    if (taken.has(field) || !isCellOfRecordings(field)) continue;
    // As in ecg{3}, resp{3} and fs{3}. Another cell of ECGs is another group of people.
    const count = itemsOf(field).length;
    const companions = fields.filter(
      (other) => !taken.has(other) && itemsOf(other).length === count && isCompanion(other),
    );
    const group = [...new Set([field, ...companions])];
    const subjects = itemsOf(field).map((_, i) => group.map((cell) => ({ path: cell.path, value: itemsOf(cell)[i] })));
    series.push({ name: nameOf(field.path), subjects });
    for (const cell of group) taken.add(cell);
  }
  return fields.flatMap((field) => (taken.has(field) ? [] : sortOut(field, series)));
}

/** The items of a list, or each of a few numbers, such as a rate or an age for each subject. */
function itemsOf({ value }: Placed): readonly MatValue[] {
  return value.kind === 'list' ? value.items : fewNumbersOf(value).map(scalarOf);
}

/** Whether structs all have an ECG of the same name, as `rest.ecg` and `exercise.ecg`. Those are not leads of one recording. */
function repeatOneEcg(fields: readonly Placed[]): boolean {
  // Under a neutral name, so that the `v` of `ppg.v` is the samples and not a chest lead.
  const ecgNames = fields.map(({ value }) =>
    (value.kind === 'struct' ? leavesOf(value, ['subject']).filter(isRecordedEcg) : []).map(({ path }) => nameOf(path)),
  );
  return ecgNames.length > 1 && ecgNames[0].some((name) => ecgNames.every((names) => names.includes(name)));
}

function isRecordedEcg(leaf: Leaf): boolean {
  return isRecorded(leaf) && roleOfName(nameOf(leaf.path)) === 'ecg';
}

function isRecorded(leaf: Leaf): boolean {
  return isSamples(leaf) && extentOf(leaf.value).length >= LEAST_RECORDING_SAMPLES;
}

function holdsRecording(value: MatValue): boolean {
  return leavesOf(value).some(isRecorded);
}

/** Structs are subjects, unless each is a channel, whose samples and label are its own fields and not those of a part. */
function holdsSubjects(items: readonly MatValue[]): boolean {
  const recorded = items.filter((item) => item.kind !== 'numbers' && holdsRecording(item));
  const labels = recorded.flatMap((item) => channelLabel(leavesOf(item).filter(({ path }) => path.length === 1)) ?? []);
  return recorded.length > 0 && (labels.length === 0 || new Set(labels).size < labels.length);
}

/** A cell array of ECGs, of matrices or of FieldTrip's trials. One of vectors with some other name is taken for channels. */
function isCellOfRecordings(field: Placed): boolean {
  const recorded = itemsOf(field).flatMap((value) => (value.kind === 'numbers' && holdsRecording(value) ? value : []));
  if (itemsOf(field).length < 2 || recorded.length === 0) return false;
  if (field.path.at(-1) === 'trial') return true;
  return roleOfName(nameOf(field.path)) === 'ecg' || recorded.every((matrix) => extentOf(matrix).signals > 1);
}

function isCompanion(field: Placed): boolean {
  return !isCellOfRecordings(field) && itemsOf(field).some(({ kind }) => kind === 'numbers');
}

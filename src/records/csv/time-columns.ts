import { median } from '../../dsp/statistics.js';
import { clockEvidence, roleOf, subjectWords, timeEvidence, timeHeading, unitSeconds } from './column-names.js';
import { cellReader, cellsOf, type Column } from './columns.js';
import type { Part } from './table-layout.js';
import type { TextRow } from './text-rows.js';

/** A column that may be the time, with what its first rows show. */
interface Candidate {
  readonly column: Column;
  readonly unitS: number | undefined;
  readonly stamps: number;
  readonly distinctStamps: number;
  readonly rises: boolean;
  readonly alwaysRises: boolean;
  readonly isWhole: boolean;
  /** From one stamp to the next, on average and in the column's own unit. */
  readonly step: number;
  /** How far the steps usually are from that, as a share of it. */
  readonly unevenness: number;
}

/** Two columns that keep the same time differ in pace by less than this share. */
const SAME_PACE = 0.05;

/** Finds the time columns, and sorts the signals by the ones that they follow. */
export function partsByTime(columns: readonly Column[], data: readonly TextRow[], statesRate: boolean): Part[] {
  const named = columns.flatMap((column) => asTime(column, data) ?? []);
  const needsClock = !statesRate && !named.some(({ rises }) => rises);
  const found = needsClock ? [...named, ...columns.flatMap((column) => asClock(column, data) ?? [])] : named;
  const candidates = found.some(({ rises }) => rises) ? found.filter(({ rises }) => rises) : found;
  const signals = columns.filter(
    (column) => ['number', 'quantity'].includes(column.kind) && !candidates.some((time) => time.column === column),
  );
  const parts = new Map<Candidate | undefined, { owners: Candidate[]; signals: Column[]; samples: number }>();
  for (const signal of signals) {
    const samples = cellsOf(data, signal.cell).filter(Boolean).length;
    const owners = ownersOf(signal, samples, candidates, signals).sort(bestFirst);
    const part = parts.get(owners[0]) ?? { owners, signals: [], samples: 0 };
    part.signals.push(signal);
    part.samples = Math.max(part.samples, samples);
    parts.set(owners[0], part);
  }
  const holdsEcg = (part: Part): number => Number(part.signals.some((signal) => roleOf(signal) === 'ecg'));
  return [...parts.values()]
    .map(({ owners, signals, samples }): Part => {
      const times = owners.map(({ column, unitS, stamps, step }) => ({
        step,
        ...column,
        unitS,
        isSparse: 2 * stamps <= samples + 1,
      }));
      return { times, signals };
    })
    .sort((a, b) => holdsEcg(b) - holdsEcg(a));
}

/** A column that is named as time, one of clock times, or an unnamed first column that rises by fractions. */
function asTime(column: Column, data: readonly TextRow[]): Candidate | undefined {
  const evidence = column.kind === 'clock' ? 'named' : timeEvidence(column);
  const isFirstUnnamed = column.name === '' && column.cell === 0;
  if (column.kind === 'text' || !(evidence || isFirstUnnamed)) return undefined;
  const candidate = candidateOf(column, data);
  const { stamps, rises, alwaysRises, isWhole } = candidate;
  const isTime = evidence ? stamps > 0 && (rises || evidence === 'named') : alwaysRises && !isWhole;
  return isTime ? candidate : undefined;
}

/** A column that serves only where nothing else gives the rate. The less its heading says, the more its numbers must. */
function asClock(column: Column, data: readonly TextRow[]): Candidate | undefined {
  const evidence = column.kind === 'text' ? undefined : clockEvidence(column);
  if (!evidence) return undefined;
  const candidate = candidateOf(column, data);
  const { rises, distinctStamps } = candidate;
  return rises && (evidence === 'name' || 4 * distinctStamps > data.length) ? candidate : undefined;
}

function candidateOf(column: Column, data: readonly TextRow[]): Candidate {
  const read = cellReader(column);
  const values = cellsOf(data, column.cell)
    .map((cell) => read(cell) ?? NaN)
    .filter(Number.isFinite);
  const steps = values.slice(1).map((value, i) => value - values[i]);
  const rise = values[values.length - 1] - values[0];
  const fall = steps.reduce((sum, step) => sum - Math.min(0, step), 0);
  const distinctStamps = new Set(values).size;
  const rises = distinctStamps > 2 && rise > fall;
  const [alwaysRises, isWhole] = [rises && steps.every((step) => step > 0), values.every(Number.isInteger)];
  const step = rise / steps.length;
  const unevenness = rises ? median(steps.map((each) => Math.abs(each / step - 1))) : 0;
  const unitS = column.kind === 'clock' ? 1 : (timeHeading(column)?.unitS ?? unitSeconds(column));
  return { column, unitS, stamps: values.length, distinctStamps, rises, alwaysRises, isWhole, step, unevenness };
}

/** A time comes before a mere count. Then the one that changes most often, and most evenly, is the most precise. */
function bestFirst(a: Candidate, b: Candidate): number {
  const isCount = ({ unitS, step }: Candidate): number => Number(unitS === undefined && step === 1);
  const percent = ({ unevenness }: Candidate): number => Math.round(100 * unevenness) || 0;
  return isCount(a) - isCount(b) || b.distinctStamps - a.distinctStamps || percent(a) - percent(b);
}

/** The time columns of one signal: the one that is named after it, or else those that stand next to it. */
function ownersOf(signal: Column, samples: number, all: readonly Candidate[], signals: readonly Column[]): Candidate[] {
  if (all.length < 2) return [...all];
  const words = subjectWords(signal);
  const shared = all.map(({ column }) => subjectWords(column).filter((word) => words.includes(word)).length);
  const mostShared = Math.max(...shared);
  const namesakes = all.filter((_, i) => shared[i] === mostShared);

  // The times of a few events are not those of a waveform beside them.
  const isFull = ({ stamps }: Candidate): boolean => 2 * stamps > samples;
  const times = [namesakes.filter(isFull), all.filter(isFull)].find(({ length }) => length > 0) ?? namesakes;
  const place = signals.indexOf(signal);
  const places = times.map(({ column }) => signals.findLastIndex(({ cell }) => cell < column.cell) + 1);
  // Times stand before their signals, unless the table starts with a signal and ends with a time.
  const comeAfter = places[0] > 0 && places.at(-1) === signals.length;
  const nearest = comeAfter ? places.find((at) => at > place) : (places.findLast((at) => at <= place) ?? places[0]);
  const neighbours = times.filter((_, i) => places[i] === nearest);
  if (neighbours.length === signals.length && differInPace(neighbours)) return [neighbours[place]];
  // Times after the last signal, such as those of a receiving phone, are for the same rows.
  const isOnlyGroup = !comeAfter && places.every((at) => at === nearest || at === signals.length);
  return isOnlyGroup ? times : neighbours;
}

/** Whether time columns side by side cannot be for the same rows, as in `t1, t2, ECG, RESP`. */
function differInPace(times: readonly Candidate[]): boolean {
  const stepsS = times.map(({ step, unitS }) => step * (unitS ?? (step <= 0.1 ? 1 : NaN)));
  const isEven = times.every(({ unevenness }) => unevenness < 0.5);
  return isEven && Math.max(...stepsS) > (1 + SAME_PACE) * Math.min(...stepsS);
}

import { median } from '../../dsp/statistics.js';
import { guessRoles } from '../channel-sets.js';
import { asWaveform, isNumeric, namesSignal } from '../guess-role.js';
import { isUsualInterval } from '../intervals/written-intervals.js';
import type { OpenOptions, Role } from '../recording.js';
import { assignedRoles } from '../roles.js';
import { uniqueSignalNames } from '../signal-names.js';
import { secondsInDateUnit } from '../time-units.js';
import { clockPace } from './clock-pace.js';
import { timeHeading, unitSeconds } from './column-names.js';
import { cellReader, cellsOf, type Column } from './columns.js';
import { flagRuleOf, mentionsIntervals, namesBeatTimes, namesIntervals } from './interval-names.js';
import { LONGEST_WAVEFORM_STEP_S, saysNothing } from './looks-like-recording.js';
import type { TableLayout } from './table-layout.js';
import type { TextRow } from './text-rows.js';

/** The columns of a table that has a row for each beat. */
export interface IntervalColumns {
  readonly layout: TableLayout;
  /** The first rows of beats. */
  readonly rows: readonly TextRow[];
  /** It holds the intervals or, if `areTimes`, the times of the beats. */
  readonly beats: Column;
  readonly areTimes: boolean;
  /** The seconds in its unit. */
  readonly unitS: number;
  /** What says that it holds beats: the user, a heading, or only the size of its numbers. */
  readonly evidence: 'role' | 'heading' | 'numbers';
  /** As `--roles` knows it. */
  readonly roleName: string;
  /** One that is not named as the time counts only if it keeps the pace of the beats. */
  readonly clock?: Column;
  /** Whether the clock counts from the start of the recording, and not from some other time. */
  readonly startsAtZero?: boolean;
  readonly flags: readonly Column[];
}

/** Fewer numbers are a list of something, unless the user says otherwise. */
const LEAST_ROWS = 10;
/** Without a heading, this share of the numbers must be within a factor of three of their median. */
const LEAST_USUAL_SHARE = 0.9;
/** A number that changes in a smaller share of the rows is being held from one beat to the next, beside a waveform. */
const LEAST_CHANGING_SHARE = 0.2;

/** Finds the beats of a plain table by its first `rows`. Undefined if it holds none, or holds a waveform. */
export function intervalColumns(
  layout: TableLayout,
  rows: readonly TextRow[],
  { roles, samplingHz }: OpenOptions,
): IntervalColumns | undefined {
  const numeric = layout.columns.filter(({ kind }) => kind !== 'text');
  const { times = [], signals = [] } = layout.parts.at(0) ?? {};
  // Unnamed signals are numbered as in a table of waveforms.
  const ordered = [...signals, ...numeric.filter((column) => !signals.includes(column))];
  const names = uniqueSignalNames(ordered.map(({ name }) => name));
  const assigned = assignedRoles(
    names.map((name) => ({ name })),
    roles,
  );
  const valuesOf = (column: Column): number[] => firstValues(column, rows);
  // Row numbers skip where rows were taken out.
  const isCount = (column: Column): boolean => {
    const steps = stepsOf(valuesOf(column));
    return steps.every(Number.isInteger) && steps.filter((step) => step === 1).length >= 0.8 * steps.length;
  };

  const found = (beats: Column, evidence: IntervalColumns['evidence']): IntervalColumns | undefined => {
    const values = valuesOf(beats);
    const areTimes = rises(values);
    const unitS = unitOf(beats, values, areTimes, evidence);
    if (unitS === undefined) return undefined;
    const others = numeric.filter((column) => column !== beats);
    const named = times.find(({ cell }) => cell !== beats.cell);
    const rising = others.find((column) => !isCount(column) && !flagRuleOf(column) && rises(valuesOf(column), 0));
    const clock = areTimes ? undefined : (named ?? rising);
    if (clock && evidence === 'numbers') {
      const intervalS = valuesByRow(beats, rows).map((value) => value * unitS);
      if (!clockPace(clock, valuesByRow(clock, rows), intervalS).keepsPace) return undefined;
    }
    const flags = layout.columns.filter(flagRuleOf);
    const roleName = names[ordered.indexOf(beats)];
    return { layout, rows, beats, areTimes, unitS, evidence, roleName, flags, clock };
  };

  const chosen = assigned.indexOf('intervals');
  if (chosen >= 0) return found(ordered[chosen], 'role');
  const guessed = guessRoles(ordered.map(asWaveform));
  const isSource = (role: Role): boolean => role === 'ecg' || role === 'pulse';
  const isBeats = (column: Column): boolean => namesIntervals(column) || namesBeatTimes(column);
  if (ordered.some((column, i) => isSource(assigned[i] ?? (isBeats(column) ? 'ignored' : guessed[i]))))
    return undefined;
  if (times.some(({ step, unitS }) => step > 0 && step * (unitS ?? NaN) <= LONGEST_WAVEFORM_STEP_S)) return undefined;

  const open = ordered.filter((column, i) => !assigned[i] && valuesOf(column).length >= LEAST_ROWS);
  const mayBeSampled = signals.some(
    (column) => !column.statedRole && !isBeats(column) && !isNumeric(asWaveform(column)),
  );
  const isHeld = (column: Column): boolean =>
    mayBeSampled && stepsOf(valuesOf(column)).filter(Boolean).length < LEAST_CHANGING_SHARE * rows.length;
  const headed = [
    ...open.filter((column) => namesIntervals(column) && !isHeld(column)),
    ...open.filter((column) => namesBeatTimes(column) && rises(valuesOf(column)) && !isCount(column)),
  ];
  const byHeading = headed.map((column) => found(column, 'heading')).find(Boolean);
  if (byHeading || samplingHz !== undefined || layout.statedHz.length > 0) return byHeading;

  // With no heading to go by, nothing else may stand beside it but row numbers and times.
  const filled = layout.columns.filter((column) => cellsOf(rows, column.cell).some(Boolean));
  const [last, ...before] = filled.filter((column) => !isCount(column) || column.kind === 'text').reverse();
  if (!open.includes(last) || before.length > 1 || headed.includes(last)) return undefined;
  const isOtherKind = namesSignal(last.name) && !isVague(last);
  const byNumbers = isOtherKind ? undefined : found(last, 'numbers');
  return before.every(({ cell }) => cell === byNumbers?.clock?.cell) ? byNumbers : undefined;
}

/** Whether a heading leaves open what its column holds, or is a title, and no heading at all. */
export function isVague(column: Column): boolean {
  const { name } = column;
  return (
    saysNothing(name) ||
    mentionsIntervals(name) ||
    timeHeading(column) !== undefined ||
    (/^sep=|\S \S/.test(name) && !namesSignal(name))
  );
}

/** The numbers of a column in the first rows. */
export function firstValues(column: Column, rows: readonly TextRow[]): number[] {
  return Array.from(valuesByRow(column, rows)).filter(Number.isFinite);
}

/** The same, with NaN for a row that has none. */
export function valuesByRow(column: Column, rows: readonly TextRow[]): Float64Array {
  const read = cellReader(column);
  return Float64Array.from(cellsOf(rows, column.cell), (cell) => read(cell) ?? NaN);
}

function stepsOf(values: readonly number[]): number[] {
  return values.slice(1).map((value, i) => value - values[i]);
}

/** Whether all but a few values are above the one before or, with a `leastStep` of 0, not below it. */
function rises(values: readonly number[], leastStep = Number.MIN_VALUE): boolean {
  const rising = stepsOf(values).filter((step) => step >= leastStep);
  return rising.length >= 0.95 * (values.length - 1) && values[values.length - 1] > values[0];
}

/** The seconds in the unit in which a column's numbers are a heart's. Undefined if there is none. */
function unitOf(
  column: Column,
  values: readonly number[],
  areTimes: boolean,
  evidence: IntervalColumns['evidence'],
): number | undefined {
  const intervals = (areTimes ? stepsOf(values) : values).filter((value) => evidence === 'numbers' || value > 0);
  const usual = median(intervals);
  const statedS = column.kind === 'clock' ? 1 : unitSeconds(column);
  const dateS = areTimes ? secondsInDateUnit(values[0], usual) : undefined;
  const units = statedS !== undefined || dateS !== undefined ? [statedS ?? dateS ?? 1] : [1, 1e-3];
  const fitting = units.find((unitS) => isUsualInterval(usual * unitS));
  // Between seconds and milliseconds, the user's word leaves only the size to tell.
  if (evidence === 'role') return fitting ?? units[units.length > 1 && usual > 20 ? 1 : 0];
  if (column.units !== '' && statedS === undefined) return undefined;
  const near = intervals.filter((value) => value > usual / 3 && value < 3 * usual);
  return evidence === 'heading' || near.length >= LEAST_USUAL_SHARE * intervals.length ? fitting : undefined;
}

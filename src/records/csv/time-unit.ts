import { secondsInDateUnit, secondsInUnitAt } from '../time-units.js';
import { Fault } from '../fault.js';
import { clockEvidence, countsTicks } from './column-names.js';
import type { TimeColumn } from './table-layout.js';

/** What else is known that bears on a time column's unit. */
export interface UnitHints {
  /** The rate that the user gave. It serves where the time column cannot. */
  readonly givenHz: number | undefined;
  /** The rate that is stated above the table. */
  readonly statedHz?: number;
  /** The seconds in the unit of the table's main time column, if this is another. */
  readonly mainUnitS?: number;
  /** Whether the columns are named like a monitor's numerics, which come a second or more apart. */
  readonly holdsNumerics: boolean;
  readonly warnings: string[];
}

const UNITS = [
  ['seconds', 1],
  ['milliseconds', 1e-3],
  ['microseconds', 1e-6],
  ['nanoseconds', 1e-9],
] as const;
/** Waveforms are sampled from this rate up to a thousand times it, so only one of the units can fit a step. */
const SLOWEST_WAVEFORM_HZ = 9.9;

/** The seconds in the unit of a time column that starts at `firstTime` and rises by `step` a row. */
export function secondsInUnit(time: TimeColumn, firstTime: number, step: number, hints: UnitHints): number {
  const known = time.unitS ?? unitOfDate(time, firstTime, step) ?? hints.mainUnitS;
  if (known !== undefined) return known;
  const { givenHz, statedHz } = hints;
  const isCount = countsTicks(time) || Math.abs(step - 1) < 1e-6;
  const rise = `rises by ${Number(step.toPrecision(6))} a row`;
  if (step * SLOWEST_WAVEFORM_HZ <= 1) return secondsInUnitAt(givenHz, step) ?? secondsInUnitAt(statedHz, step) ?? 1;
  if (statedHz !== undefined && givenHz === undefined) {
    const unitS = 1 / (step * statedHz);
    const agreed = isCount ? unitS : UNITS.find(([, each]) => Math.abs(each / unitS - 1) < 0.02)?.[1];
    if (agreed === undefined) throw new Fault(`${rise}, which in no unit is the ${statedHz} Hz stated above the table`);
    return agreed;
  }
  // Monitors log their numerics by the second, but a logger's ticks or timer may stand beside a heart rate too.
  if (hints.holdsNumerics && !countsTicks(time) && !clockEvidence(time)) return secondsInUnitAt(givenHz, step) ?? 1;
  if (givenHz !== undefined) return 1 / (step * givenHz);
  const fitting = UNITS.find(([, unitS]) => step * unitS * SLOWEST_WAVEFORM_HZ <= 1);
  if (!fitting || isCount) throw new Fault(`${rise} and names no unit, as "time [ms]" or "time [s/256]" would`);
  hints.warnings.push(
    `The time column names no unit. It is taken as ${fitting[0]}, in which its steps suit a waveform.`,
  );
  return fitting[1];
}

/** The unit in which a first stamp is a date of this century, by one of the usual counts. */
function unitOfDate(time: TimeColumn, firstTime: number, step: number): number | undefined {
  // .NET counts ticks of 100 ns from the year 1. Other ticks may be of any length.
  if (countsTicks(time)) return firstTime > 6.3e17 && firstTime < 6.6e17 ? 1e-7 : undefined;
  return secondsInDateUnit(firstTime, step);
}

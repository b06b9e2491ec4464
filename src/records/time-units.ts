/**
 * The seconds in the unit of stamps that start at `firstTime` and rise by `step`, if one of the usual counts makes the
 * first a date of this century.
 */
export function secondsInDateUnit(firstTime: number, step: number): number | undefined {
  // Spreadsheets count days from 1900, and MATLAB from the year 0. In seconds, such a step would be above 1 MHz.
  if (step < 1e-6 && firstTime > 36_000 && firstTime < 770_000) return 86_400;
  return [1, 1e-3, 1e-6, 1e-9].find((unitS) => firstTime * unitS > 1e9 && firstTime * unitS < 4e9);
}

/** From nanoseconds to days. The nearest two differ by a factor of 24. */
const UNITS_S = [1e-9, 1e-6, 1e-3, 1, 60, 3600, 86_400];
/** A rate that is known only roughly, as 250 Hz for 256, still tells the unit. */
const SAME_RATE = 0.1;

/** The seconds in the unit that is nearest to that of stamps that rise by `pace` in a second. */
export function secondsInNearestUnit(pace: number): number {
  const misfit = (unitS: number): number => Math.abs(Math.log(pace * unitS));
  return UNITS_S.reduce((best, unitS) => (misfit(unitS) < misfit(best) ? unitS : best), 1);
}

/** The seconds in the unit in which stamps that rise by `step` come at about `rateHz`, if there is such a unit. */
export function secondsInUnitAt(rateHz: number | undefined, step: number): number | undefined {
  return rateHz === undefined ? undefined : UNITS_S.find((unitS) => Math.abs(step * unitS * rateHz - 1) < SAME_RATE);
}

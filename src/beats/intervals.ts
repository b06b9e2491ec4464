import type { Events } from './typical-beats.js';

/** Longer than the interval of a heart at 25/min, so beats are missing from it. */
export const LONGEST_INTERVAL_S = 2.4;

/** The timing of a heart's beats. */
export interface Intervals {
  readonly timeS: Float64Array;
  /** The interval that ends at each beat. NaN where it is left out, or where the beat before is not known. */
  readonly intervalS: Float64Array;
}

/** The intervals between successive typical beats or pulses. */
export function intervalsOf({ timeS, typical }: Events): Intervals {
  const intervalS = new Float64Array(timeS.length).fill(NaN);
  for (let i = 1; i < timeS.length; i++) {
    const spanS = timeS[i] - timeS[i - 1];
    if (typical[i - 1] && typical[i] && spanS <= LONGEST_INTERVAL_S) intervalS[i] = spanS;
  }
  return { timeS, intervalS };
}

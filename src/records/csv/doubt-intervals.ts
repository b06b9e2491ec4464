import { median } from '../../dsp/statistics.js';
import { roleOfName } from '../guess-role.js';
import { signOfAveraging } from '../intervals/averaged-rate.js';
import { resemblesWaveform } from '../intervals/resembles-waveform.js';
import { wordsOf } from '../name-words.js';
import { unitSeconds } from './column-names.js';
import { type IntervalColumns, isVague, valuesByRow } from './interval-columns.js';
import { mentionsIntervals } from './interval-names.js';

/** A slower series with no heading may as well be breaths: 45 a minute. */
const LONGEST_UNNAMED_S = 1.33;
/** No count of samples is this large, but a date in milliseconds is. */
const MOST_SAMPLES = 1e11;
/** By chance, two series change in the same direction half of the time. */
const LEAST_TOGETHER = 0.7;

/** What else a column of these `values` may hold than beats, where nothing but their size says that it holds beats. */
export function doubtAbout(columns: IntervalColumns, values: Float64Array, file: string): string | undefined {
  const { beats, areTimes, unitS, evidence } = columns;
  if (evidence === 'role') return undefined;
  if (evidence === 'numbers' && !isVague(beats)) return 'what their heading says';
  const stem = file.replace(/\.\w+(\.gz)?$/i, '');
  if (!areTimes) {
    if (evidence === 'heading' || areStepsOfClock(columns)) return undefined;
    // These are refused for what they are.
    if (signOfAveraging({ intervalS: values.map((value) => value * unitS) })) return undefined;
    const isNamedAsWaveform = roleOfName(stem) !== 'ignored' && !mentionsIntervals(stem);
    return isNamedAsWaveform || resemblesWaveform(values) ? "a waveform in a converter's counts" : undefined;
  }
  const hasUnit = beats.kind === 'clock' || unitSeconds(beats) !== undefined || /time/i.test(beats.name);
  if (!hasUnit && unitS !== 1 && values[0] < MOST_SAMPLES) return 'sample numbers, and not times in milliseconds';
  if (evidence === 'heading') return undefined;
  const stepS = values.subarray(1).map((value, i) => (value - values[i]) * unitS);
  const usualS = median(stepS);
  if (median(stepS.map((step) => Math.abs(step - usualS))) < 0.001) return 'the ticks of a clock';
  return usualS > LONGEST_UNNAMED_S || /\b(breath|resp)/.test(wordsOf(stem)) ? 'the times of breaths' : undefined;
}

/** Whether the steps of the clock grow and shrink with the numbers, as the even ones of a waveform cannot. */
function areStepsOfClock({ beats, clock, rows }: IntervalColumns): boolean {
  if (!clock) return false;
  const [values, stamps] = [valuesByRow(beats, rows), valuesByRow(clock, rows)];
  const together = values.filter(
    (value, i) => (value - values[i - 1]) * (stamps[i] - 2 * stamps[i - 1] + stamps[i - 2]) > 0,
  );
  return together.length > LEAST_TOGETHER * values.length;
}

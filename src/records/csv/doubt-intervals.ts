import { median } from '../../dsp/statistics.js';
import { roleOfName } from '../guess-role.js';
import { signOfAveraging } from '../intervals/averaged-rate.js';
import { resemblesWaveform } from '../intervals/resembles-waveform.js';
import { wordsOf } from '../name-words.js';
import { unitSeconds } from './column-names.js';
import { type IntervalColumns, isVague } from './interval-columns.js';
import { mentionsIntervals } from './interval-names.js';

/** A slower series with no heading may as well be breaths: 45 a minute. */
const LONGEST_UNNAMED_S = 1.33;
/** No count of samples is this large, but a date in milliseconds is. */
const MOST_SAMPLES = 1e11;

/** What else a column of these `values` may hold than beats, where nothing but their size says that it holds beats. */
export function doubtAbout(columns: IntervalColumns, values: Float64Array, file: string): string | undefined {
  const { beats, areTimes, unitS, evidence } = columns;
  if (evidence === 'role') return undefined;
  if (evidence === 'numbers' && !isVague(beats)) return 'what their heading says';
  const stem = file.replace(/\.\w+(\.gz)?$/i, '');
  if (!areTimes) {
    if (evidence === 'heading' || columns.clock) return undefined;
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

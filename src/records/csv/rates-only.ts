import { median } from '../../dsp/statistics.js';
import { asWaveform, isNumeric } from '../guess-role.js';
import { AVERAGED_RATE } from '../intervals/written-intervals.js';
import type { OpenOptions } from '../recording.js';
import { assignedRole } from '../roles.js';
import { firstValues } from './interval-columns.js';
import { namesHeartRate, namesIntervals } from './interval-names.js';
import type { Column } from './columns.js';
import { LONGEST_WAVEFORM_STEP_S, signalsOf } from './looks-like-recording.js';
import type { TableLayout } from './table-layout.js';
import type { Head } from './text-rows.js';

const [SLOWEST_BPM, FASTEST_BPM] = [3, 240];

/** Why a table will not do for intervals, if it holds nothing but numerics, and a rate that may be taken for them. */
export function whyRatesOnly(layout: TableLayout, head: Head, { roles }: OpenOptions): string | undefined {
  const signals = signalsOf(layout).filter(({ statedRole }) => statedRole !== 'ignored');
  const isNumerics = signals.every((column) => isNumeric(asWaveform(column)) && !assignedRole(column.name, roles));
  const isFast = layout.parts[0].times.some(
    ({ step, unitS = 1 }) => step > 0 && step * unitS <= LONGEST_WAVEFORM_STEP_S,
  );
  if (!isNumerics || isFast) return undefined;
  const rows = head.rows.filter(({ line }) => line >= layout.firstDataLine);
  const isRate = (column: Column): boolean => {
    const usual = median(firstValues(column, rows));
    return usual >= SLOWEST_BPM && usual <= FASTEST_BPM;
  };
  const breathing = signals.find((column) => namesIntervals(column) && /^rr$/i.test(column.name) && isRate(column));
  if (breathing) {
    return (
      `its ${breathing.name} is a breathing rate, going by its size, and not beat intervals. ` +
      'To compare estimates with it, give it to edr evaluate with --truth.'
    );
  }
  const hasHeartRate = signals.some((column) => namesHeartRate(column) && isRate(column));
  return hasHeartRate ? `it holds a heart rate, and no waveform or beat intervals. ${AVERAGED_RATE}` : undefined;
}

import { median } from '../../dsp/statistics.js';
import { UsageError } from '../../errors.js';
import type { RateTable, RecordRows } from '../imported/rate-table.js';

/** If more of its rows than this share step back, a table is not in the order of time, and has no clock to follow. */
const MOST_STEPS_BACK = 0.25;
/** Rows that lie this many usual steps apart were added afterwards, as a rater adds the breaths that were missed. */
const SPARSE_STEPS = 3;
/** Marks of such kinds, or of coded ones, may be listed one kind after another. Other labels are a test's stages. */
const PHASE_OF_BREATH = /\b(in|ex|out|ein|aus|i|e)\b|in[sh]|ex[phs]|atm|peak|trough|pause|^[^a-z]*$/;

/** Refuses readings or breaths whose clock starts again, since sorting them would lay one phase over another. */
export function checkClock(table: RateTable): void {
  const { head, sheet, records, kinds } = table;
  if (head.shape === 'spans') return;
  const hasPhases = kinds.every((kind) => PHASE_OF_BREATH.test(kind));
  records.forEach((_, index) => {
    const rows = table.rowsOf(index);
    const { line, timeS } = rows;
    for (const series of seriesOf(rows, hasPhases)) {
      const at = restartIn(series, rows);
      if (at === undefined) continue;
      const [before, row] = [series[at - 1], series[at]];
      throw new UsageError(
        `${sheet.title}: the clock starts again at ${sheet.lineWord} ${line[row]}, from ${timeS[before]} s to ` +
          `${timeS[row]} s. Make the times count on from one start. If the rows are of several records or raters, ` +
          'name those in a column record or rater.',
      );
    }
  });
}

/** The rows of each rater and phase of the breath, in the order of the file. Those with an empty rate are events. */
function seriesOf({ line, rateBpm, rater, kind }: RecordRows, hasPhases: boolean): number[][] {
  const series = new Map<string, number[]>();
  line.forEach((_, row) => {
    if (Number.isNaN(rateBpm[row])) return;
    const key = `${rater[row]} ${hasPhases && kind[row]}`;
    if (!series.get(key)?.push(row)) series.set(key, [row]);
  });
  return [...series.values()].map((rows) => rows.sort((a, b) => line[a] - line[b]));
}

/** The first place from which the rows go once more, at their usual pace, over times that earlier rows have covered. */
function restartIn(series: readonly number[], { timeS, rateBpm }: RecordRows): number | undefined {
  const times = series.map((row) => timeS[row]);
  const stepsBack = [...times.keys()].filter((at) => times[at] < times[at - 1]);
  if (stepsBack.length === 0 || stepsBack.length > MOST_STEPS_BACK * times.length) return undefined;
  const usualS = median(times.map((time, at) => (time > times[at - 1] ? time - times[at - 1] : NaN)));
  const seen = new Map<number, number | undefined>();
  let [firstS, lastS, from] = [Infinity, -Infinity, 0];
  for (const [run, at] of stepsBack.entries()) {
    for (; from < at; from++) {
      [firstS, lastS] = [Math.min(firstS, times[from]), Math.max(lastS, times[from])];
      seen.set(times[from], rateBpm[series[from]]);
    }
    const again = series.slice(at, stepsBack[run + 1]).filter((row) => timeS[row] >= firstS && timeS[row] <= lastS);
    // Exports that were joined may repeat some rows, which does no harm.
    const isRepeat = again.every((row) => seen.has(timeS[row]) && seen.get(timeS[row]) === rateBpm[row]);
    const stepS = (timeS[again[again.length - 1]] - timeS[again[0]]) / (again.length - 1);
    if (!isRepeat && stepS <= SPARSE_STEPS * usualS) return at;
  }
  return undefined;
}

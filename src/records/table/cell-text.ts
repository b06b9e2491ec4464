/** Excel stores a time with no date as days from one of these, by a setting of the workbook. */
const EPOCHS_MS = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const YEAR_MS = 365 * 86_400_000;
/** No heading, name or number is longer, and a workbook can repeat a page of text in every cell at no cost in size. */
const MOST_CHARACTERS = 1000;

/** A workbook's cell as a text table would have it. */
export function cellText(value: unknown): string {
  if (typeof value === 'string') return value.slice(0, MOST_CHARACTERS);
  // Excel's own precision, so that 8.699999999999999 is 8.7.
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  if (typeof value === 'boolean') return String(value).toUpperCase();
  return value instanceof Date ? timeText(value) : '';
}

function timeText(date: Date): string {
  // The library cuts a fraction of a day down to milliseconds, which makes 11.999 s of 12 s.
  const timeMs = 10 * Math.round(date.getTime() / 10);
  if (Number.isNaN(timeMs)) return '';
  const iso = (ms: number): string => new Date(ms).toISOString().replace(/\.?0*Z$/, '');
  const elapsedMs = EPOCHS_MS.map((epochMs) => timeMs - epochMs).find((ms) => Math.abs(ms) < YEAR_MS);
  if (elapsedMs === undefined) return iso(timeMs).replace('T', ' ');
  const hours = Math.floor(Math.abs(elapsedMs) / 3_600_000);
  return `${elapsedMs < 0 ? '-' : ''}${hours}${iso(Math.abs(elapsedMs)).replace(/^.*T\d\d/, '')}`;
}

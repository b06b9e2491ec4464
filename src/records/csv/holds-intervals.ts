import { basename } from 'node:path';
import { intervalsHeader, programHeader } from './dialects/table.js';
import { doubtAbout } from './doubt-intervals.js';
import { findIntervals } from './find-intervals.js';
import { firstValues } from './interval-columns.js';
import { headFrom, readLines } from './text-rows.js';

/** Whether a table holds beat intervals, going by its first rows alone. It throws at one that is broken. */
export async function holdsIntervals(path: string): Promise<boolean> {
  const [file, lines] = [basename(path), await readLines(path)];
  if (intervalsHeader(lines, path)) return true;
  if (programHeader(lines, path, {})) return false;
  const columns = findIntervals(file, await headFrom(path, lines, 1), {});
  return (
    columns !== undefined && !doubtAbout(columns, Float64Array.from(firstValues(columns.beats, columns.rows)), file)
  );
}

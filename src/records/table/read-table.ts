import { commonest, filledCells } from '../csv/text-rows.js';
import { SMALL_TABLE } from '../limits.js';
import { naming, openSheets } from './open-sheets.js';
import type { Sheet } from './sheet.js';

export interface SmallTable {
  /** Undefined for text. */
  readonly sheet: string | undefined;
  readonly rows: string[][];
}

/**
 * The rows of a small table as trimmed text, for each of its sheets. Blank rows, comments and title lines are left
 * out, and short rows are filled out with empty cells. Throws a `UsageError`.
 */
export async function readTable(path: string): Promise<SmallTable[]> {
  const tables: SmallTable[] = [];
  for (const sheet of await openSheets(path, SMALL_TABLE)) {
    tables.push({ sheet: sheet.name, rows: await naming(sheet.title, () => rowsOf(sheet)) });
  }
  return tables;
}

async function rowsOf(sheet: Sheet): Promise<string[][]> {
  const rows: string[][] = [];
  await sheet.scan((row) => {
    const cells = filledCells(row);
    if (cells.length > 0 && !/^#(\s|$)/.test(cells[0])) rows.push(cells);
  });
  const width = commonest(rows.map((cells) => cells.length));
  const first = rows.findIndex((cells) => cells.length >= Math.min(2, width));
  return rows.slice(first).map((cells) => [...cells, ...Array<string>(Math.max(0, width - cells.length)).fill('')]);
}

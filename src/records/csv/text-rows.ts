import { decodeText } from '../decode-text.js';
import { chooseDelimiter } from './choose-delimiter.js';
import { RowScanner } from './row-scanner.js';
import { readPieces } from './text-pieces.js';

/** The layout of a table is judged from this much of its start. */
export const HEAD_ROWS = 2000;
const HEAD_BYTES = 2 ** 20;

export interface TextRow {
  readonly line: number;
  /** Trimmed, and less the empty cells at the row's end. */
  readonly cells: string[];
}

/** A row as it is read. It is valid only during the call that gets it. */
export type Row = Pick<RowScanner, 'line' | 'count' | 'text'>;

export interface Head {
  readonly delimiter: string;
  readonly lines: readonly string[];
  readonly rows: TextRow[];
}

/** Calls `visit` at each row of a file, until it returns false. Lines before `firstLine` are not parsed at all. */
export async function scanRows(
  path: string,
  delimiter: string,
  visit: (row: RowScanner) => boolean | void,
  firstLine = 1,
): Promise<void> {
  const scanner = new RowScanner(delimiter, firstLine);
  const scan = (bytes: Buffer, isLast: boolean): boolean => {
    scanner.feed(bytes, isLast);
    while (scanner.next()) if (visit(scanner) === false) return false;
    return true;
  };
  for await (const bytes of readPieces(path)) if (!scan(bytes, false)) return;
  scan(Buffer.alloc(0), true);
}

/** A file's first lines as they stand, blank ones included, so that line `n` is at index `n - 1`. */
export async function readLines(path: string): Promise<string[]> {
  let text = '';
  for await (const bytes of readPieces(path)) {
    text += bytes.toString('latin1');
    if (text.length >= HEAD_BYTES) break;
  }
  return text
    .split(/\r\n?|\n/, 2 * HEAD_ROWS)
    .map((line) => (/[\x80-\xff]/.test(line) ? decodeText(Buffer.from(line, 'latin1')) : line));
}

/** The delimiter of a file, its first lines, and its first rows that are not blank. */
export async function readHead(path: string): Promise<Head> {
  return headFrom(path, await readLines(path), 1);
}

/** As `readHead`, for a table that starts at `firstLine` of the `lines` that were read. */
export async function headFrom(
  path: string,
  lines: readonly string[],
  firstLine: number,
  delimiter = chooseDelimiter(lines.slice(firstLine - 1).join('\n')),
): Promise<Head> {
  return { delimiter, lines, rows: await firstRows(path, delimiter, firstLine) };
}

async function firstRows(path: string, delimiter: string, firstLine: number): Promise<TextRow[]> {
  const rows: TextRow[] = [];
  let bytes = 0;
  const visit = (row: RowScanner): boolean => {
    const cells = filledCells(row);
    if (cells.length === 0) return true;
    bytes += row.ends[row.count - 1] - row.starts[0];
    return rows.push({ line: row.line, cells }) < HEAD_ROWS && bytes < HEAD_BYTES;
  };
  await scanRows(path, delimiter, visit, firstLine);
  return rows;
}

/** A row's cells, up to the last that is not empty. */
export function filledCells(row: Row): string[] {
  const cells = Array.from({ length: row.count }, (_, cell) => row.text(cell));
  cells.length = cells.findLastIndex((cell) => cell !== '') + 1;
  return cells;
}

/** The value that occurs most often; of equals, the largest. 0 for no values. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).at(0)?.[0] ?? 0;
}

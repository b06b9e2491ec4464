import { Fault, quoted, withCommas } from '../fault.js';
import type { ColumnStore } from './column-store.js';
import { isText } from './columns.js';
import { PartReader } from './part-reader.js';
import type { RowScanner } from './row-scanner.js';
import { type TableLayout, tooManyCells } from './table-layout.js';
import { scanRows } from './text-rows.js';
import type { Run } from './time-axis.js';

const HASH = '#'.charCodeAt(0);

const ODDITIES = {
  text: 'Cells that hold text in place of a number are taken as missing',
  noSamples: 'Rows that hold no samples are left out',
  noTime: 'Rows with no readable time are left out',
  blank: 'Blank rows between samples are left out, so write NaN if they stand for missing ones',
  cut: 'The last row is cut short and is left out',
};

export interface Body {
  /** One for each part of the layout. */
  readonly stores: readonly ColumnStore[];
  /** Where the rows lie, as far as a program's own marks tell. */
  readonly runs: readonly Run[];
}

/** Parses a table's rows. */
export async function readBody(path: string, layout: TableLayout, warnings: string[]): Promise<Body> {
  const { parts, width, firstDataLine, program } = layout;
  const readers = parts.map((part) => new PartReader(part, parts.length));
  const { store, needsStamps } = readers[0];
  const samplesLostBefore = program?.gapFinder?.();
  const runs: Run[] = [{ firstRow: 0, firstSample: 0 }];
  const oddities = new Map<string, { count: number; first: string }>();
  const note = (oddity: string, line: number, text = ''): void => {
    const seen = oddities.get(oddity);
    if (seen) seen.count++;
    else oddities.set(oddity, { count: 1, first: `line ${withCommas(line)}${text && `, ${quoted(text)}`}` });
  };
  let blankLine = 0;
  let lastCount = 0;

  const visit = (row: RowScanner): void => {
    const { bytes, starts, ends, count, line } = row;
    if (line < firstDataLine) return;
    const used = usedCells(row);
    // Writers quote the empty cell of a one-column table, so that it is not taken for a blank row.
    if (used === 0 && !(width === 1 && bytes[starts[0] - 1] === 0x22)) {
      blankLine = line;
      return;
    }
    if (isComment(row, 0)) return note(ODDITIES.noSamples, line);
    const isCut = count < lastCount && ends[count - 1] === bytes.length;
    const lost = samplesLostBefore && !isCut ? samplesLostBefore(row) : 0;
    if (lost === undefined) {
      blankLine = 0;
      return;
    }
    let numbers = 0;
    let isPlaced = false;
    let text = '';
    for (const reader of readers) {
      reader.parse(row, used);
      numbers += reader.numbers;
      text ||= reader.text;
      isPlaced ||= !reader.lacksTime;
    }
    // The text of such rows is not quoted: they may be a repeated header, with a person's name in it.
    if (numbers === 0 && (text || (program && isText(row.text(0))))) return note(ODDITIES.noSamples, line);
    if (!isPlaced) return note(ODDITIES.noTime, line);
    if (used > width && !isComment(row, width)) throw tooManyCells(line, used, width);
    if (isCut) return note(ODDITIES.cut, line);
    if (text) note(ODDITIES.text, line, text);
    if (blankLine > 0 && !needsStamps && store.rows > 0) note(ODDITIES.blank, blankLine);
    blankLine = 0;
    lastCount = count;
    if (lost > 0 && store.rows > 0) {
      const { firstRow, firstSample } = runs[runs.length - 1];
      runs.push({ firstRow: store.rows, firstSample: firstSample + store.rows - firstRow + lost });
    }
    for (const reader of readers) {
      if (!reader.lacksTime) reader.keep();
      else if (reader.numbers > 0) note(ODDITIES.noTime, line);
    }
  };
  await scanRows(path, layout.delimiter, visit, layout.hasOwnHeader ? firstDataLine : 1);

  if (store.rows < 2) throw new Fault('there are fewer than two rows of samples. Check that the file is whole.');
  for (const [oddity, { count, first }] of oddities) {
    warnings.push(`${oddity} (${count > 1 ? `${withCommas(count)} rows, first ` : ''}${first}).`);
  }
  return { stores: readers.map((reader) => reader.store), runs };
}

/** Whether a cell starts a comment, and is not a spreadsheet's `#N/A` or `#DIV/0!`. */
function isComment(row: RowScanner, cell: number): boolean {
  return row.bytes[row.starts[cell]] === HASH && !/^#[A-Z][A-Z/0]+[!?]?$|^##+$/.test(row.text(cell));
}

/** The number of cells up to the last that is not empty. */
function usedCells({ starts, ends, count }: RowScanner): number {
  let used = count;
  while (used > 0 && starts[used - 1] === ends[used - 1]) used--;
  return used;
}

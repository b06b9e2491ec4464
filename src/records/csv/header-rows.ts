import { namesSignal } from '../guess-role.js';
import { headingOf, isUnitsRow, namesEcgOrTime, timeHeading } from './column-names.js';
import { cellsOf, isText, isValue, kindOf } from './columns.js';
import { tooManyCells } from './table-layout.js';
import { commonest, type Head, type TextRow } from './text-rows.js';

const COMMENT_MARK = /^(#+|%|\/\/)\s*/;

const filled = ({ cells }: TextRow): number => cells.filter(Boolean).length;

/** The first row from which the rows look like the `later` ones, or -1. */
export function firstDataRow(
  rows: readonly TextRow[],
  later: readonly TextRow[],
  isStatement: (row: TextRow) => boolean,
): number {
  const width = commonest(later.map(({ cells }) => cells.length));
  const leastFilled = Math.min(2, commonest(later.map(filled)));
  const holdsValues = Array.from({ length: width }, (_, cell) => kindOf(cellsOf(later, cell)) !== 'text');
  const spoiltCells = ({ cells }: TextRow): number => cells.filter((cell, i) => holdsValues[i] && isText(cell)).length;
  const isData = (row: TextRow): boolean =>
    filled(row) >= leastFilled && row.cells.some(isValue) && spoiltCells(row) === 0;
  let first = rows.findIndex((_, i) => rows.slice(i, i + 3).every(isData));
  if (first < 0 && holdsValues.includes(true) && later.every((row) => spoiltCells(row) === 0)) first = rows.length - 1;
  // Rows of missing or spoilt samples may come before the first sound ones.
  for (; first > 0; first--) {
    const row = rows[first - 1];
    if (spoiltCells(row) === 0) continue;
    const values = row.cells.filter((cell, i) => holdsValues[i] && isValue(cell)).length;
    const isAmongData = values > 0 || (width === 1 && first > 1 && isData(rows[first - 2]));
    const namesTime = isText(row.cells[0]) && timeHeading(headingOf(row.cells[0])) !== undefined;
    const isComment = /^#(\s|$)/.test(row.cells[0]);
    if (!isAmongData || namesTime || isComment || isUnitsRow(row.cells) || isStatement(row)) break;
  }
  return first;
}

/** Whether a line is a few capitalised words, as `Jane Roe` is, of which none names the time or a kind of signal. */
export function mayNamePerson(line = ''): boolean {
  const words = line.trim().replace(COMMENT_MARK, '').split(/,? /);
  const isName = words.length > 1 && words.length <= 4 && words.every((word) => /^\p{Lu}[\p{L}.'’-]*$/u.test(word));
  return (
    isName && words.some(({ length }) => length > 2) && !namesSignal(words.join(' ')) && !words.some(namesEcgOrTime)
  );
}

export interface HeaderRows {
  /** Either may be empty. */
  readonly names: string[];
  readonly units: string[];
}

/** The names and the units in the rows `above` the data, whose rows have `width` cells. */
export function headerRows(head: Head, above: readonly TextRow[], data: readonly TextRow[], width: number): HeaderRows {
  const rows = above.filter(({ cells }) => !/^[-=_#\s]+$/.test(cells.join('')));
  const [last, beforeLast] = [rows.at(-1), rows.at(-2)];
  const none = { names: [], units: [] };
  if (!last) return none;
  const lastCells = headingCells(head, last, data, width);
  const hasUnits = beforeLast !== undefined && isUnitsRow(lastCells) && beforeLast.cells.length >= last.cells.length;
  const [names, units] = hasUnits ? [headingCells(head, beforeLast, data, width), lastCells] : [lastCells, []];
  // R heads no cell above its row numbers, and nor does pandas between spaces.
  const countsRows = [0, 1].some((from) => data.every((row, i) => row.cells[0] === String(i + from)));
  const isShifted = names.length === width - 1 && countsRows && (width > 2 || head.delimiter === ' ');
  if (isShifted) return { names: ['', ...names], units: ['', ...units] };
  // Between spaces, any title is as many cells as it has words.
  if (head.delimiter === ' ') return names.length === width ? { names, units } : none;
  if (names.length >= width || (names.length === 1 && width === 2)) return { names, units };
  if (names.length === 1) return none;
  throw tooManyCells(data[0].line, width, names.length, (hasUnits ? beforeLast : last).line);
}

/** A row's cells as headings. Behind a `#` or between spaces, they need not be parted as the numbers are. */
function headingCells({ delimiter, lines }: Head, row: TextRow, data: readonly TextRow[], width: number): string[] {
  const cells = row.cells.map((cell, i) => (i === 0 ? cell.replace(COMMENT_MARK, '') : cell));
  const isCommented = cells[0] !== row.cells[0];
  if (delimiter !== ' ' && !isCommented) return cells;
  // A lone # may be the heading of a column of row numbers.
  if (isCommented && cells[0] === '' && (cells.length > width || delimiter === ' ')) cells.shift();
  if (delimiter !== ' ' && (cells.length > 1 || width === 1)) return cells;

  const text = (lines[row.line - 1] ?? '').trim().replace(COMMENT_MARK, '');
  const words = withUnitsJoined(delimiter === ' ' ? cells : text.split(/\s+/));
  const parted = [/[,;\t]/, /\s{2,}/].map((separator) => text.split(separator).map((name) => name.trim()));
  const readings = [...parted, words, withTimesJoined(words)];
  const fitting = readings.find((names) => names.length === width);
  if (fitting || delimiter !== ' ') return fitting ?? cells;
  // A date, or a unit after each number, is a cell with no heading.
  const headed = [...Array(width).keys()].filter((cell) => kindOf(cellsOf(data, cell)) !== 'text');
  const names = readings.find(({ length }) => length === headed.length);
  return names ? Array.from({ length: width }, (_, cell) => names[headed.indexOf(cell)] ?? '') : words;
}

/** Words as headings: `time [s] Lead II` is two. */
export function withUnitsJoined(words: readonly string[]): string[] {
  const names: string[] = [];
  for (const word of words) {
    const last = names.at(-1) ?? '';
    const continues =
      /^[[(]/.test(word) || /[[(][^\])]*$|^lead$/i.test(last) || /^channel \d+$/i.test(`${last} ${word}`);
    names.push(continues && /^[^[(]/.test(last) ? `${names.pop()} ${word}` : word);
  }
  return names;
}

/** `Elapsed time` and `sensor timestamp [ns]` are one heading each. */
function withTimesJoined(words: readonly string[]): string[] {
  const joined = words.join('\n').replace(/^(\p{L}+)\n(?=time(stamp)?\b)/gimu, '$1 ');
  return joined.split('\n');
}

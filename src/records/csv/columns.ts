import { isCounter } from '../is-counter.js';
import { hasRole, type Heading } from './column-names.js';
import { type DecimalMark, decimalMarkOf, parseCell } from './parse-cell.js';
import { clockReader, isClockTime } from './parse-clock.js';
import { parseQuantity } from './parse-quantity.js';
import type { TextRow } from './text-rows.js';

export interface Column extends Heading {
  /** Its place in a row, from 0. */
  readonly cell: number;
  /** A quantity is a number with its unit in the cell. */
  readonly kind: 'number' | 'quantity' | 'clock' | 'text';
  readonly mark: DecimalMark;
  /** 1, or for a slower signal whose other cells are empty, the number of rows to each of its samples. */
  readonly rowsASample: number;
}

/** Gives NaN for a missing value, and undefined for text that is no value. */
export type CellReader = (text: string) => number | undefined;

const BOOLEANS = new Map(Object.entries({ true: 1, false: 0, yes: 1, no: 0 }));

export const isNumber = (cell: string): boolean => Number.isFinite(parseCell(cell, '.'));
const isQuantity = (cell: string): boolean => parseQuantity(cell, '.') !== undefined;
export const isValue = (cell: string): boolean => isNumber(cell) || isClockTime(cell) || isQuantity(cell);
export const isText = (cell: string): boolean => parseCell(cell, '.') === undefined && !isValue(cell);

export function cellsOf(rows: readonly TextRow[], cell: number): string[] {
  return rows.map(({ cells }) => cells[cell] ?? '');
}

/** A column that is empty so far counts as numbers, as a signal may start with a gap. */
export function kindOf(cells: readonly string[]): Column['kind'] {
  const others = cells.filter((cell) => parseCell(cell, '.') === undefined);
  if (others.length === 0 || cells.filter(isNumber).length >= others.length) return 'number';
  const isMostly = (test: (cell: string) => boolean): boolean => others.filter(test).length > others.length / 2;
  return isMostly(isClockTime) ? 'clock' : isMostly(isQuantity) ? 'quantity' : 'text';
}

/** What the first rows of samples show about the columns that have these headings. */
export function describeColumns(
  headings: readonly (Heading & { readonly cell: number })[],
  data: readonly TextRow[],
  delimiter: string,
): Column[] {
  const drafts = headings.map((heading) => {
    const cells = cellsOf(data, heading.cell);
    const kind = kindOf(cells);
    const quantities = kind === 'quantity' ? cells.flatMap((cell) => parseQuantity(cell, '.') ?? []) : [];
    const numbers = kind === 'quantity' ? quantities.map(({ digits }) => digits) : cells.filter(isNumber);
    const units = quantities.at(0)?.units ?? heading.units;
    return { heading, cells, kind, units, mark: decimalMarkOf(numbers, units === 'adu') };
  });
  const usualMark = drafts.find(({ mark }) => mark)?.mark;
  return drafts.map(({ heading, cells, kind, units, mark }) => ({
    ...heading,
    units,
    kind,
    mark: mark ?? usualMark ?? (delimiter !== ',' && cells.some((text) => text.includes(',')) ? ',' : '.'),
    rowsASample: spacingOf(cells),
    ...(!hasRole({ ...heading, units }) &&
      isCounter(cells.map((cell) => parseCell(cell, mark ?? '.') ?? NaN)) && { statedRole: 'ignored' }),
  }));
}

/** A reader of one column's cells, from the top down. */
export function cellReader({ kind, mark, units }: Column): CellReader {
  if (kind === 'clock') return clockReader();
  if (kind === 'text') return (text) => BOOLEANS.get(text.toLowerCase()) ?? parseCell(text, mark);
  if (kind !== 'quantity') return (text) => parseCell(text, mark);
  return (text) => {
    const quantity = parseQuantity(text, mark);
    if (quantity) return quantity.units === units ? quantity.value : undefined;
    // Without its unit, no number but 0 is known.
    const number = parseCell(text, mark);
    return number ? undefined : number;
  };
}

function spacingOf(cells: readonly string[]): number {
  const rows = [...cells.keys()].filter((row) => isValue(cells[row]));
  const spacing = rows[1] - rows[0];
  const isEven = rows.length >= 4 && rows.every((row, i) => row === rows[0] + i * spacing);
  return isEven ? spacing : 1;
}

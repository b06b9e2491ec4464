import { Fault } from '../fault.js';

const ROW_OR_CELL = /<(?:[\w.-]+:)?(row|c)(?=[\s/>])([^<>]*)>/g;
const ADDRESS = /\sr\s*=\s*["']([^"']*)/;
/** A formula with no value after it. One whose value is the empty text has the type `str`. */
const UNCALCULATED = /<c( r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>/]*>([^<]*)<\/f>(?:<v ?\/>|<v><\/v>)?<\/c>/g;
const ISO_DATE = /(?<=<(?:\w+:)?c [^<>]{0,100})t="d"/g;
/** Excel's own limit. */
const MOST_ROWS = 1_048_576;

export interface PreparedSheet {
  readonly xml: string;
  /** How far its cells reach. Both are 0 for XML that is no sheet. */
  readonly rows: number;
  readonly columns: number;
  /** In the rectangle that holds its values, or one for each row if that is more. */
  readonly cells: number;
}

/**
 * Measures a sheet's XML, and mends three things that programs other than Excel write. A cell without an address gets
 * one, as the library needs it. A formula that was never calculated becomes its own text, lest it pass for no reading.
 * A time in ISO 8601 stays text, as the library refuses one with no date and shifts the others by the time zone.
 */
export function prepareSheet(xml: string): PreparedSheet {
  let [row, column, rows, filledRows, columns] = [0, 0, 0, 0, 0];
  const unaddressed: [at: number, address: string][] = [];
  for (const { 0: tag, 1: name, 2: attributes, index } of xml.matchAll(ROW_OR_CELL)) {
    const address = ADDRESS.exec(attributes)?.[1];
    if (name === 'row') [row, column] = [Number(address ?? row + 1), 0];
    else if (address !== undefined) [row, column] = placeOf(address);
    else unaddressed.push([index + tag.length - attributes.length - 1, ` r="${lettersOf(++column)}${row}"`]);
    if (!(row <= MOST_ROWS)) throw new Fault('a sheet has a cell that no workbook can have. Save it anew as .xlsx.');
    rows = Math.max(rows, row);
    // An empty cell with a style takes no room.
    if (name === 'c' && !attributes.endsWith('/'))
      [filledRows, columns] = [Math.max(filledRows, row), Math.max(columns, column)];
  }
  const pieces = unaddressed.map(([at, address], i) => xml.slice(unaddressed[i - 1]?.[0], at) + address);
  const addressed = pieces.join('') + xml.slice(unaddressed.at(-1)?.[0]);
  return {
    xml: addressed.replace(ISO_DATE, 't="str"').replace(UNCALCULATED, '<c$1 t="str"><v>=$2</v></c>'),
    rows,
    columns,
    cells: Math.max(rows, filledRows * columns),
  };
}

/** `B7` is row 7 and column 2. The row is NaN if it is no address. */
function placeOf(address: string): [row: number, column: number] {
  const [, letters = '', digits] = /^([A-Z]{1,3})(\d+)$/.exec(address) ?? [];
  return [Number(digits), [...letters].reduce((column, letter) => 26 * column + parseInt(letter, 36) - 9, 0)];
}

function lettersOf(column: number): string {
  return column === 0 ? '' : lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

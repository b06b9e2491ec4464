import { statSync } from 'node:fs';
import { messageOf, UsageError } from '../../errors.js';
import { readPieces } from '../csv/text-pieces.js';
import { readHead, scanRows } from '../csv/text-rows.js';
import { Fault, withCommas } from '../fault.js';
import { IMPOSTOR_BYTES, isOtherSpreadsheet } from '../impostor.js';
import type { TableLimits } from '../limits.js';
import { readPart } from '../read-file.js';
import type { Sheet } from './sheet.js';

/** The names of the files that hold tables, those that edr reads first. */
export const TEXT_FILE = /\.(csv|tsv|txt)(\.gz)?$/i;
export const WORKBOOK_FILE = /\.xls[xm]$/i;
export const OTHER_SPREADSHEET_FILE = /\.(xlsb?|xml|ods)$/i;

const [LF, CR] = Buffer.from('\n\r');

/**
 * Opens any table that is no recording: text in any encoding and dialect, gzipped or not, or an .xlsx workbook. Its
 * content tells which, since carts also write text under the name .xls. Throws a `UsageError`.
 */
export function openSheets(path: string, limits: TableLimits): Promise<Sheet[]> {
  return naming(path, async () => {
    const start = readPart(path, 0, IMPOSTOR_BYTES).bytes;
    const text = start.toString('latin1');
    if (text.startsWith('PK\x03\x04')) return (await import('./read-workbook.js')).readWorkbook(path);
    if (isOtherSpreadsheet(start) || (OTHER_SPREADSHEET_FILE.test(path) && /^\W*</.test(text))) {
      throw new Fault(
        'it is a spreadsheet in a form that edr cannot read. Open it in Excel or LibreOffice, and save it as .xlsx without a password.',
      );
    }
    await checkSize(path, limits);
    const { delimiter, rows: firstRows } = await readHead(path);
    const scan: Sheet['scan'] = (visit, chosen = delimiter) => scanRows(path, chosen, visit);
    return [{ title: path, lineWord: 'line', delimiter, firstRows, scan }];
  });
}

/** Turns a fault in `work`, or the system's refusal of a file, into a `UsageError` that names the table. */
export async function naming<Result>(title: string, work: () => Promise<Result> | Result): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Fault) throw new UsageError(`${title}: ${error.message}`);
    if (error instanceof Error && 'syscall' in error) {
      throw new UsageError(`${title} cannot be read (${messageOf(error)}). Check the path.`);
    }
    throw error;
  }
}

/** Counting is many times quicker than parsing and keeps nothing, so it comes first. */
async function checkSize(path: string, limits: TableLimits): Promise<void> {
  const past = (limit: string): Fault =>
    new Fault(`it holds more than the limit of ${limit}. Check that it is the right file, or split it.`);
  const tooLarge = past(`${limits.bytes / 2 ** 20} MiB`);
  if (statSync(path).size > limits.bytes) throw tooLarge;
  let [bytes, feeds, returns] = [0, 0, 0];
  for await (const piece of readPieces(path)) {
    bytes += piece.length;
    feeds += timesIn(piece, LF);
    returns += timesIn(piece, CR);
    if (bytes > limits.bytes) throw tooLarge;
    if (Math.max(feeds, returns) > limits.lines) throw past(`${withCommas(limits.lines)} lines`);
  }
}

function timesIn(bytes: Buffer, byte: number): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

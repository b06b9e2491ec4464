// read-excel-file unpacks whatever it is given, and fills every sheet out to a rectangle. One far cell in a file of
// 5 kB would take all the memory there is, so it gets a copy that holds only what has been measured here.
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { type Entry, openPromise } from 'yauzl';
import { messageOf } from '../../errors.js';
import { Fault, withCommas } from '../fault.js';
import { MOST_WORKBOOK_BYTES, MOST_WORKBOOK_CELLS } from '../limits.js';
import { prepareSheet } from './prepare-sheet.js';

/** Pictures, charts and pivot tables are never unpacked. */
const NEEDED_PART = /^xl\/(_rels\/workbook\.xml\.rels|(worksheets\/)?(?!calcChain)[^/]+\.xml)$/;
const MOST_PARTS = 10_000;

/** A workbook's sheets, texts and styles, in a zip without compression. Throws a `Fault` if they pass a limit. */
export async function checkedWorkbook(path: string): Promise<Buffer> {
  const parts = await unpack(path).catch((error: unknown) => {
    throw error instanceof Fault ? error : damagedWorkbook(error);
  });
  let allCells = 0;
  for (const [name, bytes] of parts) {
    // Latin-1 keeps every byte as it is.
    const { xml, rows, columns, cells } = prepareSheet(bytes.toString('latin1'));
    allCells += cells;
    if (allCells > MOST_WORKBOOK_CELLS) {
      throw new Fault(
        `a sheet reaches to row ${withCommas(rows)} and column ${withCommas(columns)}, which takes the workbook past ` +
          `the limit of ${withCommas(MOST_WORKBOOK_CELLS)} cells. Copy the table into a new workbook, or save it as CSV.`,
      );
    }
    if (rows > 0) parts.set(name, Buffer.from(xml, 'latin1'));
  }
  const { buffer: zipped, byteOffset, length } = zipSync(Object.fromEntries(parts), { level: 0 });
  return Buffer.from(zipped, byteOffset, length);
}

export function damagedWorkbook(error: unknown): Fault {
  return new Fault(`it cannot be read as a workbook (${messageOf(error)}). Copy it again, or save it anew as .xlsx.`);
}

/** The declared sizes are checked before anything is unpacked, and yauzl stops at a part that outgrows its own. */
async function unpack(path: string): Promise<Map<string, Buffer>> {
  const zip = await openPromise(path, { autoClose: false, validateEntrySizes: true });
  try {
    if (zip.entryCount > MOST_PARTS) throw new Error(`it is an archive of ${withCommas(zip.entryCount)} files`);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) if (NEEDED_PART.test(entry.fileName)) entries.push(entry);
    if (!entries.some(({ fileName }) => fileName === 'xl/workbook.xml')) {
      throw new Fault('it is an archive or another kind of spreadsheet. Unpack it, or save it as .xlsx.');
    }
    if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > MOST_WORKBOOK_BYTES) {
      throw new Fault(
        `it unpacks to more than ${MOST_WORKBOOK_BYTES / 2 ** 20} MiB, the limit for a workbook. Save the table as CSV.`,
      );
    }
    const parts = new Map<string, Buffer>();
    for (const entry of entries) {
      const bytes = await buffer(await zip.openReadStreamPromise(entry));
      if (crc32(bytes) !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`);
      parts.set(entry.fileName, bytes);
    }
    return parts;
  } finally {
    zip.close();
  }
}

/** Neither library checks it. zlib has no `crc32` before Node 20.15, but every gzip stream ends in one and its length. */
function crc32(bytes: Buffer): number {
  const stream = gzipSync(bytes, { level: 0 });
  return stream.readUInt32LE(stream.length - 8);
}

import { dirname, resolve } from 'node:path';
import { UsageError } from '../errors.js';
import { isBidsPhysio } from '../records/csv/dialects/bids-sidecars.js';
import { foldName, isFile, isInside, sizeOfFile } from '../records/folder-listing.js';
import { extensionOf, formatOf, isSecondary, RECORD_EXTENSIONS } from '../records/record-formats.js';
import { findRecordFile } from '../records/record-paths.js';
import { nameRecords } from './name-records.js';
import { compareText, isFolder, searchFolder } from './search-folder.js';
import { describeTwins, findNamesakes } from './twins.js';

export interface FoundRecord {
  /** The path below the folder given, with `/` and without an extension. Unique, and safe as a relative path. */
  readonly name: string;
  /** Absolute, for `openRecord`. One that `RECORDS` lists but that is absent or outside `root` fails when opened. */
  readonly path: string;
  /** Which of its file's recordings it is, if there are several. It ends the name. */
  readonly member?: string;
  /** The folder outside which the record reads nothing. */
  readonly root: string;
  /** Every file that the record reads and that exists. */
  readonly files: string[];
  readonly bytes: number;
}

type Unnamed = Omit<FoundRecord, 'name'> & { readonly isNamedLast?: boolean };
type Notify = (notice: string) => void;

/** The records in the given folders and the records given by name, sorted by name. `notify` hears of files passed over. */
export async function findRecords(inputs: readonly string[], notify?: Notify): Promise<FoundRecord[]> {
  const found = new Map<string, Unnamed>();
  for (const input of inputs) {
    const given = resolve(input);
    const records = (await isFolder(given))
      ? await recordsInFolder(given, notify)
      : [await withFiles(findRecordFile(given) ?? noSuchInput(input), dirname(given))];
    for (const record of records) if (!found.has(record.path)) found.set(record.path, record);
  }
  const records = withoutParts([...found.values()]).sort((a, b) => compareText(a.path, b.path));
  const names = nameRecords(records);
  const named: FoundRecord[][] = [];
  const taken = new Set(names.map(foldName));
  for (const [index, { path, root, files, bytes }] of records.entries())
    named.push(await withMembers({ name: names[index], path, root, files, bytes }, taken));
  return named.flat().sort((a, b) => compareText(a.name, b.name));
}

/** As `findRecords`, but finding none is an error. */
export async function requireRecords(inputs: readonly string[], notify?: Notify): Promise<FoundRecord[]> {
  const records = await findRecords(inputs, notify);
  if (records.length > 0) return records;
  throw new Error(`No records in ${inputs.join(', ')}. Give a folder with ${RECORD_EXTENSIONS.join(', ')} files.`);
}

async function recordsInFolder(root: string, notify?: Notify): Promise<Unnamed[]> {
  const all: Unnamed[] = [];
  for (const path of await searchFolder(root)) all.push(await withFiles(path, root));
  const records = withoutParts(all);
  const { twins, intervals } = await findNamesakes(records.flatMap(({ files }) => files.slice(0, 1)));
  if (twins.length > 0) notify?.(describeTwins(twins, root));
  const passedOver = new Set(twins.map(({ path }) => path));
  return records
    .filter(({ path }) => !passedOver.has(path))
    .map((record) => ({ ...record, isNamedLast: intervals.has(record.path) && isSecondary(record.path) }));
}

async function withFiles(path: string, root: string): Promise<Unnamed> {
  const files = isInside(root, path) ? ((await formatOf(path)?.files?.(path, root)) ?? [path]).filter(isFile) : [];
  return { path, root, files, bytes: files.reduce((sum, file) => sum + (sizeOfFile(file) ?? 0), 0) };
}

/** A file of several recordings is a record for each, named as if the file were their folder. */
async function withMembers(record: FoundRecord, taken: ReadonlySet<string>): Promise<FoundRecord[]> {
  const members = (record.files.length > 0 && (await formatOf(record.path)?.members?.(record.path))) || [];
  if (members.length === 0) return [record];
  const bytes = Math.ceil(record.bytes / members.length);
  const isTaken = members.some((member) => taken.has(foldName(`${record.name}/${member}`)));
  const folder = isTaken ? record.name + extensionOf(record.path) : record.name;
  return members.map((member) => ({ ...record, name: `${folder}/${member}`, member, bytes }));
}

/**
 * Leaves out segments, and other files that belong to a record. Headers that name each other are kept, to fail.
 * BIDS tables that lend each other their breathing stay records too.
 */
function withoutParts(records: readonly Unnamed[]): Unnamed[] {
  const parts = new Set(records.flatMap(({ files }) => files.slice(1)).filter((file) => !isBidsPhysio(file)));
  return records.filter(({ path, files }) => !parts.has(path) || files.slice(1).some((file) => /\.hea$/i.test(file)));
}

function noSuchInput(input: string): never {
  throw new UsageError(
    `${input} is neither a folder nor a record (a file ending in ${RECORD_EXTENSIONS.join(', ')}). Check the path.`,
  );
}

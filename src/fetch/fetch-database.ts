import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import pLimit from 'p-limit';
import { UsageError } from '../errors.js';
import { CHECKSUM_FILE } from './checksum-list.js';
import { filesNamedBy, filesOfRecords, hasFilesAmong, isHeader, recordsAmong, withoutSignals } from './choose-files.js';
import { chooseRecords } from './choose-records.js';
import { downloadFile } from './download-file.js';
import { type Database, explainFailure } from './find-database.js';
import { localPath } from './local-path.js';
import { addToLocalList, fetchRecordsList, parseRecordsList, RECORDS_FILE } from './records-list.js';
import { type Persistence, RequestFailure } from './request.js';

export interface FetchOptions extends Persistence {
  readonly folder: string;
  /** Patterns for `chooseRecords`. Empty for every record. */
  readonly records: readonly string[];
  readonly allFiles: boolean;
  /** Leaves out the signal files. */
  readonly annotationsOnly?: boolean;
  readonly connections: number;
  readonly onProgress: (tally: Readonly<FetchTally>) => void;
  readonly onNotice: (notice: string) => void;
}

export interface FetchTally {
  /** It grows when a header names further files. */
  wantedFiles: number;
  downloadedFiles: number;
  /** Those that were there already, with the right digest. */
  keptFiles: number;
  receivedBytes: number;
  /** A line for each file that the server lacks or serves wrongly. */
  readonly failures: string[];
  /** A line for each record or file that the database names but does not hold, which no further attempt will bring. */
  readonly absences: string[];
}

/** Downloads records into a folder that `edr run` takes. Throws if the server or the disk stops it; a rerun resumes. */
export async function fetchDatabase(database: Database, options: FetchOptions): Promise<FetchTally> {
  const { folder, records, allFiles } = options;
  refuseOtherFolder(database, folder);
  try {
    const paths = [...database.digests.keys()].filter((path) => path !== RECORDS_FILE);
    const listed = await fetchRecordsList(database, RECORDS_FILE, options);
    const chosen = await chooseAll(database, listed ?? recordsAmong(paths, ''), paths, options);
    writeFileSync(localPath(folder, CHECKSUM_FILE), database.checksumList);
    if (listed) addToLocalList(folder, chosen, listed);
    const everything = allFiles || (!listed && records.length === 0);
    const wanted = everything ? paths : filesOfRecords(chosen, paths);
    return await downloadAll(
      database,
      chosen,
      options.annotationsOnly ? withoutSignals(wanted, database.name) : wanted,
      options,
    );
  } catch (error) {
    throw explainFailure(error, database);
  }
}

function refuseOtherFolder({ name, checksumList }: Database, folder: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new UsageError(`${folder} is a file. Give --out a folder.`);
  }
  const list = join(folder, CHECKSUM_FILE);
  const held = existsSync(list) ? readFileSync(list) : Buffer.alloc(0);
  // An interruption may have left only the start of the list.
  if (!held.equals(checksumList.subarray(0, held.length))) {
    throw new UsageError(`${folder} holds another database or version than ${name}. Give another --out.`);
  }
}

async function chooseAll(
  database: Database,
  entries: readonly string[],
  paths: readonly string[],
  options: FetchOptions,
): Promise<readonly string[]> {
  if (options.records.length === 0) return entries;
  const limit = pLimit(options.connections);
  const entriesOf = async (folder: string): Promise<string[]> =>
    (await limit(fetchRecordsList, database, folder + RECORDS_FILE, options)) ?? recordsAmong(paths, folder);
  const chosen: string[][] = [];
  try {
    for (const pattern of options.records) chosen.push(await chooseRecords(pattern, entries, paths, entriesOf));
  } finally {
    limit.clearQueue();
  }
  return [...new Set(chosen.flat())];
}

async function downloadAll(
  database: Database,
  records: readonly string[],
  paths: readonly string[],
  options: FetchOptions,
): Promise<FetchTally> {
  const { folder, onProgress, onNotice } = options;
  const tally: FetchTally = {
    wantedFiles: 0,
    downloadedFiles: 0,
    keptFiles: 0,
    receivedBytes: 0,
    failures: [],
    absences: [],
  };
  const onBytes = (count: number): void => {
    tally.receivedBytes += count;
    onProgress(tally);
  };
  const limit = pLimit(options.connections);
  const seen = new Set([RECORDS_FILE]);
  const stops: unknown[] = [];

  const hasFiles = hasFilesAmong([...database.digests.keys()]);
  const checkList = (list: string, entries: readonly string[]): void => {
    for (const entry of entries) {
      if (!hasFiles(entry)) tally.absences.push(`${entry}: ${list} lists it, but the database has no files for it`);
    }
  };

  const bring = async (path: string, namedBy: string): Promise<void> => {
    if (seen.has(path)) return;
    seen.add(path);
    const digest = database.digests.get(path);
    if (!digest) return void tally.absences.push(`${path}: ${namedBy} names it, but the database has no such file`);
    tally.wantedFiles++;
    const next = await limit(async () => {
      if (stops.length > 0) return [];
      try {
        const download = { filesUrl: database.filesUrl, folder, path, digest, onBytes, onNotice };
        tally[(await downloadFile(download, options)) === 'kept' ? 'keptFiles' : 'downloadedFiles']++;
        if (posix.basename(path) === RECORDS_FILE)
          checkList(path, parseRecordsList(readFileSync(join(folder, path)), path));
        const named = filesNamedBy(path, folder);
        if (!options.annotationsOnly) return named;
        for (const file of named) if (!isHeader(file)) seen.add(file);
        return named.filter(isHeader);
      } catch (error) {
        const isOwn = error instanceof RequestFailure && (error.kind === 'absent' || error.kind === 'corrupt');
        if (isOwn) tally.failures.push(`${path}: ${error.message}`);
        else stops.push(error);
        return [];
      }
    });
    onProgress(tally);
    await Promise.all(next.map((file) => bring(file, path)));
  };
  checkList(RECORDS_FILE, records);
  // A signal file may have any extension, so only its header tells it from annotations.
  for (const turn of options.annotationsOnly ? [paths.filter(isHeader), paths] : [paths]) {
    await Promise.all(turn.map((path) => bring(path, CHECKSUM_FILE)));
  }
  if (stops.length > 0) throw stops[0];
  tally.failures.sort();
  tally.absences.sort();
  return tally;
}

import { posix } from 'node:path';
import { UsageError } from '../errors.js';
import { hasRecordExtension } from '../records/record-paths.js';
import { Fault } from '../records/fault.js';
import { mayBeAnnotator } from '../records/wfdb/annotation-files.js';
import { readHeader } from '../records/wfdb/read-header.js';
import { RECORDS_FILE } from './records-list.js';

/** The small files that say what a database is and on what terms it comes. */
const ABOUT = /^(ANNOTATORS|(LICENSE|README)[^/]*)$/i;
/** In a header, this name stands for a gap or for a signal that is stored nowhere. */
const NO_FILE = '~';

/** The files that share a record's name or lie in a listed folder, and those about the database. */
export function filesOfRecords(entries: readonly string[], paths: readonly string[]): string[] {
  const stems = new Set(
    entries.map((entry) => (hasRecordExtension(entry) ? entry.replace(/\.\w+$/, '') : entry.replace(/\/$/, ''))),
  );
  return paths.filter((path) => ABOUT.test(path) || stemsOf(path).some((stem) => stems.has(stem)));
}

export const isHeader = (path: string): boolean => path.endsWith('.hea');

/** The headers among some files, those that may be annotations, the lists, and the files about the database. */
export function withoutSignals(paths: readonly string[], database: string): string[] {
  if (!paths.some(isHeader)) {
    throw new UsageError(`These records of ${database} have no WFDB headers. Fetch them without --annotations-only.`);
  }
  const isText = (path: string): boolean => isHeader(path) || ABOUT.test(path) || posix.basename(path) === RECORDS_FILE;
  return paths.filter((path) => isText(path) || mayBeAnnotator(posix.extname(path).slice(1)));
}

/** A test of whether any of the files belongs to an entry of a list. */
export function hasFilesAmong(paths: readonly string[]): (entry: string) => boolean {
  const stems = new Set<string>();
  for (const path of paths) for (const stem of stemsOf(path)) stems.add(stem);
  return (entry) => stems.has(entry.replace(/\/$/, ''));
}

/** The records that a folder holds, where it has no list. It is given with its final slash, or as '' for the top. */
export function recordsAmong(paths: readonly string[], folder: string): string[] {
  return paths
    .filter((path) => path.startsWith(folder) && hasRecordExtension(path))
    .map((path) => path.replace(/\.hea$/, ''));
}

/** The segments and signal files that a downloaded header names, which need not share its record's name. */
export function filesNamedBy(path: string, folder: string): string[] {
  if (!isHeader(path)) return [];
  try {
    const { signals, segments } = readHeader(posix.join(folder, path));
    const names = [...signals.map(({ fileName }) => fileName), ...segments.map(({ name }) => `${name}.hea`)];
    return names
      .filter((name) => posix.basename(name, '.hea') !== NO_FILE)
      .map((name) => posix.join(posix.dirname(path), name));
  } catch (error) {
    // The file is as it was published, and edr run will say what is wrong with it.
    if (error instanceof Fault) return [];
    throw error;
  }
}

/** The names by which a list may mean a file: `a`, `a/b` and `a/b.hea` for `a/b.hea`. */
function stemsOf(path: string): string[] {
  return Array.from(path.matchAll(/[./]|$/g), ({ index }) => path.slice(0, index));
}

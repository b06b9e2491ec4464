import { basename, dirname, extname, join, parse } from 'node:path';
import { foldName, isFile, namesWithStem, sizeOfFile } from '../folder-listing.js';
import { ISHNE_SIGNATURE } from '../ishne/ishne-header.js';
import { MOST_ANNOTATION_BYTES } from '../limits.js';
import { readPart, readWhole } from '../read-file.js';
import type { Annotations } from '../recording.js';
import { parseAnnotations } from './parse-annotations.js';

/** An annotator may have any name, so the files that share a record's name are judged by what they cannot be. */
const NOT_AN_ANNOTATOR =
  /^(|hea.*|dat|mat|d\d+|xyz|flac|wav|edf|bdf|acq|ishne|vhdr|vmrk|fit|hrm|csv|tsv|txt|text|md|json|ya?ml|xml|html?|xws|info|log|cal|pdf|png|jpe?g|gif|svg|e?ps|xlsx?|docx?|zip|gz|npy|npz|h5|pkl|m|py|r|bak|orig|part|tmp|md5|sha\d*|.*[~-])$/i;
/** Beside an EDF file these count whatever they hold, so that a broken one is reported. */
const USUAL_ANNOTATOR = /^(atr|qrs|breaths?|resp)$/;

export const mayBeAnnotator = (extension: string): boolean => !NOT_AN_ANNOTATOR.test(extension);

/** The annotation files beside a header, by annotator. `signalFiles` are the names that the header gives. */
export function annotationFiles(headerPath: string, signalFiles: Iterable<string>): Map<string, string> {
  const signalExtensions = new Set(Array.from(signalFiles, (name) => foldName(extname(name)).slice(1)));
  const files = filesNamedAfter(headerPath, parse(headerPath).name);
  return new Map([...files].filter(([annotator]) => !signalExtensions.has(annotator)));
}

/**
 * The WFDB annotation files beside an EDF file, by annotator: `x.edf.qrs`, as the WFDB library names them, or `x.qrs`,
 * unless a header `x.hea` owns that. Sleep systems leave many other files there, so one must end as annotations do.
 */
export function edfAnnotationFiles(edfPath: string): Map<string, string> {
  const { dir, base, name: stem } = parse(edfPath);
  const hasHeader = namesWithStem(dir || '.', stem).some((name) => /\.hea$/i.test(name));
  const files = [...(hasHeader ? [] : filesNamedAfter(edfPath, stem)), ...filesNamedAfter(edfPath, base)];
  const isAnnotations = ([annotator, path]: [string, string]): boolean =>
    USUAL_ANNOTATOR.test(annotator) || (!/^(rec|eeg)$/.test(annotator) && endsAsAnnotations(path));
  return new Map(files.filter(isAnnotations));
}

/** The annotations in a file. Its times count ticks at `tickHz`, unless it states a resolution of its own. */
export function readAnnotationFile(path: string, tickHz: number): Annotations {
  return parseAnnotations(readWhole(path, 'an annotation file', MOST_ANNOTATION_BYTES), basename(path), tickHz);
}

function filesNamedAfter(recordPath: string, stem: string): Map<string, string> {
  const folder = dirname(recordPath);
  const names = namesWithStem(folder, stem);
  // Where two records differ only in letter case, each keeps to its own files.
  const hasTwin = names.filter((name) => foldName(extname(name)) === foldName(extname(recordPath))).length > 1;
  const files = new Map<string, string>();
  for (const name of names) {
    const [path, annotator] = [join(folder, name), foldName(extname(name)).slice(1)];
    if (!mayBeAnnotator(annotator) || (hasTwin && parse(name).name !== stem) || !isFile(path)) continue;
    if (annotator !== 'ecg' || !bytesAt(path, 0, 8).equals(Buffer.from(ISHNE_SIGNATURE))) files.set(annotator, path);
  }
  return files;
}

/** They are 16-bit words, of which the last is 0. */
function endsAsAnnotations(path: string): boolean {
  const size = sizeOfFile(path) ?? 0;
  const isPlausible = size > 2 && size % 2 === 0 && size <= MOST_ANNOTATION_BYTES;
  return isPlausible && bytesAt(path, size - 2, 2).equals(Buffer.alloc(2));
}

/** Empty for a file that cannot be read, which must not stop the search for records. */
function bytesAt(path: string, position: number, count: number): Buffer {
  try {
    return readPart(path, position, count).bytes;
  } catch {
    return Buffer.alloc(0);
  }
}

import { basename, relative } from 'node:path';
import { RecordSkipped } from '../errors.js';
import { foldName, sizeOfFile } from '../records/folder-listing.js';
import { extensionOf, formatOf, isSecondary, RECORD_EXTENSIONS, withoutExtension } from '../records/record-formats.js';
import { firstFew } from './first-few.js';

/** A file that is passed over for another of the same name, such as a text export beside its original. */
export interface Twin {
  readonly path: string;
  readonly preferred: string;
}

/** Notes and lists of events are smaller than this. A larger file is not opened just to see what it is. */
const MOST_PROBED_BYTES = 2 ** 20;
/** Nothing slower is an ECG or a pulse signal. */
const LEAST_WAVEFORM_HZ = 10;

/** The files that share their name with another. */
export interface Namesakes {
  /** Those of secondary formats that give way to another, so that no recording is counted twice. */
  readonly twins: Twin[];
  /** Those that hold beat intervals. They give way only to other intervals, and never to a waveform. */
  readonly intervals: Set<string>;
}

export async function findNamesakes(paths: readonly string[]): Promise<Namesakes> {
  const byStem = new Map<string, string[]>();
  for (const path of paths) {
    const stem = foldName(withoutExtension(path));
    if (!byStem.get(stem)?.push(path)) byStem.set(stem, [path]);
  }
  const place = (path: string): number => RECORD_EXTENSIONS.indexOf(extensionOf(path));
  const twins: Twin[] = [];
  const intervals = new Set<string>();
  for (const group of byStem.values()) {
    if (group.length < 2 || !group.some(isSecondary)) continue;
    const firstOfKind = new Map<boolean, string>();
    for (const path of group.sort((a, b) => place(a) - place(b))) {
      const isIntervals =
        (await formatOf(path)
          ?.holdsIntervals?.(path)
          .catch(() => false)) ?? false;
      if (isIntervals) intervals.add(path);
      const preferred = firstOfKind.get(isIntervals);
      if (preferred === undefined) {
        if (await mayBeRecording(path)) firstOfKind.set(isIntervals, path);
      } else if (isSecondary(path) && place(path) > place(preferred)) twins.push({ path, preferred });
    }
  }
  return { twins, intervals };
}

/** False only for a file that is seen to hold something else. A broken recording is still one. */
export async function mayBeRecording(path: string): Promise<boolean> {
  const format = formatOf(path);
  if (!format?.isGeneralPurpose || (sizeOfFile(path) ?? 0) > MOST_PROBED_BYTES) return true;
  try {
    const { signals, intervals } = await format.open(path, {});
    return intervals !== undefined || signals.some(({ samplingHz }) => samplingHz >= LEAST_WAVEFORM_HZ);
  } catch (error) {
    return !(error instanceof RecordSkipped);
  }
}

export function describeTwins(twins: readonly Twin[], root: string): string {
  const pairs = twins.map(({ path, preferred }) => `${relative(root, path)} for ${basename(preferred)}`);
  return (
    `Of files with the same name, one is read. Passed over: ${firstFew(pairs)}. ` +
    'To analyse such a file, give it to edr by name.'
  );
}

// What a record's annotation files, by annotator, tell where it has no signal file.
import { median } from '../../dsp/statistics.js';
import { isUsualInterval } from '../intervals/written-intervals.js';
import type { Annotations } from '../recording.js';
import { BEAT_CODES } from './annotation-codes.js';
import { readAnnotationFile } from './annotation-files.js';

/** A sentence that says how to do without the signal files, if one of the files holds beats. */
export function beatsHint(files: ReadonlyMap<string, string>, frameHz: number): string {
  const annotator = [...files].find(([, path]) => areBeats(readIfSound(path, frameHz)))?.[0];
  return annotator ? ` To estimate from its beats alone, add --use intervals --annotator ${annotator}.` : '';
}

/** The time of the last annotation in any of the files. */
export function annotatedS(files: ReadonlyMap<string, string>, frameHz: number): number {
  return Math.max(0, ...Array.from(files.values(), (path) => readIfSound(path, frameHz)?.timeS.at(-1) ?? 0));
}

/** Labels of minutes and of breaths may have the codes of beats too, but not their pace. */
function areBeats(annotations: Annotations | undefined): boolean {
  if (!annotations) return false;
  const beatS = annotations.timeS.filter((_, i) => BEAT_CODES.has(annotations.code[i]));
  return isUsualInterval(median(beatS.subarray(1).map((time, i) => time - beatS[i])));
}

/** A broken file is reported when it is asked for by name. */
function readIfSound(path: string, frameHz: number): Annotations | undefined {
  try {
    return readAnnotationFile(path, frameHz);
  } catch {
    return undefined;
  }
}

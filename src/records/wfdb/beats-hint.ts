import { median } from '../../dsp/statistics.js';
import { isUsualInterval } from '../intervals/written-intervals.js';
import { BEAT_CODES } from './annotation-codes.js';
import { readAnnotationFile } from './annotation-files.js';

/** A sentence that says how to do without the signal files, if one of a record's annotation `files` holds beats. */
export function beatsHint(files: ReadonlyMap<string, string>, frameHz: number): string {
  const annotator = [...files].find(([, path]) => holdsBeats(path, frameHz))?.[0];
  return annotator ? ` To estimate from its beats alone, add --use intervals --annotator ${annotator}.` : '';
}

/** Labels of minutes and of breaths may have the codes of beats too, but not their pace. */
function holdsBeats(path: string, frameHz: number): boolean {
  try {
    const { timeS, code } = readAnnotationFile(path, frameHz);
    const beatS = timeS.filter((_, i) => BEAT_CODES.has(code[i]));
    return isUsualInterval(median(beatS.subarray(1).map((time, i) => time - beatS[i])));
  } catch {
    // A broken file is reported when it is asked for by name.
    return false;
  }
}

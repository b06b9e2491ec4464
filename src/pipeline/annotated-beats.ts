import { RecordError } from '../errors.js';
import type { Recording } from '../records/recording.js';
import { BEAT_CODES, ECTOPIC_CODES } from '../records/wfdb/annotation-codes.js';

export interface AnnotatedBeats {
  /** As the record spells it. */
  readonly annotator: string;
  readonly timeS: Float64Array;
  readonly isEctopic: Uint8Array;
}

/** The beats that an annotator marks. Throws if the record has no such annotator, or if it marks none. */
export async function annotatedBeats(recording: Recording, annotator: string): Promise<AnnotatedBeats> {
  const wayOut = `Its annotators are ${recording.annotators.join(', ') || 'none'}. Name another, or drop --annotator.`;
  const { annotators } = recording;
  const found = annotators.includes(annotator)
    ? annotator
    : annotators.find((name) => name.toLowerCase() === annotator.toLowerCase());
  if (found === undefined) {
    throw new RecordError(recording.name, `it has no "${annotator}" annotations. ${wayOut}`);
  }
  const { timeS, code } = await recording.readAnnotations(found);
  // A file that marks each beat on several channels holds it several times.
  let lastS = -Infinity;
  const beats = Int32Array.from(timeS.keys()).filter((i) => {
    if (!BEAT_CODES.has(code[i]) || timeS[i] - lastS < 0.1) return false;
    lastS = timeS[i];
    return true;
  });
  if (beats.length === 0) throw new RecordError(recording.name, `"${annotator}" marks no beats. ${wayOut}`);
  return {
    annotator: found,
    timeS: Float64Array.from(beats, (i) => timeS[i]),
    isEctopic: Uint8Array.from(beats, (i) => Number(ECTOPIC_CODES.has(code[i]))),
  };
}

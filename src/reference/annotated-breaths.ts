import { spansS } from '../dsp/spans.js';
import { median } from '../dsp/statistics.js';
import { RecordError } from '../errors.js';
import { type Annotations, EDF_ANNOTATOR, type Recording } from '../records/recording.js';
import { BEAT_CODES } from '../records/wfdb/annotation-codes.js';
import { restoreSharedMarks } from './restore-shared-marks.js';

/** The annotation files whose name says that they are about breathing. */
export const BREATH_ANNOTATOR = /^(breaths?|resp)$/i;

/** MIT codes that mark no event in time: signal quality, artefact and rhythm. */
const REMARK_CODES = new Set([14, 16, 28]);
/** What scorers mark beside breaths, or in their place. */
const EPISODE = /pno?ea|arousal|rera|desat|snor|cough|stage|art[ei]fact|noise|^[ocm]a$/;
const PERSON = /^(ann(otator)?|rater|scorer|expert)[ _]?\d+$/;
const BREATH =
  /^((start|onset|end|peak)( of)?[ _]?)?(breath|insp(iration)?|exp(iration)?|inhal(e|ation)|exhal(e|ation))([ _]?(start|onset|end|peak))?$/;

/** Marks whose usual rate lies outside this range are not breaths. */
const SLOWEST_BPM = 2.5;
const FASTEST_BPM = 150;
/** From this rate up, marks with the code of a beat are taken for heartbeats, unless the file's name says otherwise. */
const SLOWEST_HEART_BPM = 30;

/**
 * The breath times that an annotator marks, one series for each person. Where both phases of a breath are marked, only
 * one is taken. Throws a `RecordError` if the file is broken, or marks something else.
 */
export async function annotatedBreaths(recording: Recording, annotator: string): Promise<Float64Array[]> {
  const annotations = await recording.readAnnotations(annotator);
  const marks = [...annotations.timeS.keys()].filter((i) => !REMARK_CODES.has(annotations.code[i]));
  const byText = groupsOf(marks, (i) => kindOfText(annotations.aux[i])).filter(([text]) => !EPISODE.test(text));
  // EDF+ keeps all annotations together, so there a mark counts only if its text says so.
  const candidates = annotator === EDF_ANNOTATOR ? byText.filter(([text]) => BREATH.test(text)) : byText;
  const people = candidates.filter(([text]) => PERSON.test(text)).sort(([a], [b]) => (a < b ? -1 : 1));
  const chosen = (people.length > 0 ? people : candidates.slice(0, 1)).map(([, own]) => oneABreath(own, annotations));
  const series = chosen.map((own) => Float64Array.from(new Set(own.map((i) => annotations.timeS[i]))));

  for (const [person, timeS] of series.entries()) {
    const rateBpm = 60 / median(spansS(timeS));
    const pace = `it marks ${Number(rateBpm.toPrecision(2))} events a minute`;
    if (rateBpm < SLOWEST_BPM || rateBpm > FASTEST_BPM) {
      throw new RecordError(recording.name, `${pace}, which cannot be breaths. Check what it holds.`);
    }
    const hasBeatCodes = chosen[person].filter((i) => BEAT_CODES.has(annotations.code[i])).length > timeS.length / 2;
    if (hasBeatCodes && rateBpm >= SLOWEST_HEART_BPM && !BREATH_ANNOTATOR.test(annotator)) {
      const wayOut = 'If they are breaths, give the file the extension .breath.';
      throw new RecordError(recording.name, `${pace}, with the codes of heartbeats. ${wayOut}`);
    }
  }
  return people.length > 0 ? restoreSharedMarks(series) : series;
}

/** A number after the text, as in "breath 17", counts the marks and tells no kind of mark from another. */
function kindOfText(aux: string): string {
  const text = aux.trim().toLowerCase();
  return PERSON.test(text) ? text : text.replace(/[ _#]*\d+$/, '');
}

/** Keeps one channel's marks and, where codes take turns as those of an onset and an end do, one code's. */
function oneABreath(marks: readonly number[], { channel, code }: Annotations): number[] {
  const [[, own]] = groupsOf(marks, (i) => channel[i]);
  const repeats = own.filter((mark, place) => code[mark] === code[own[place - 1]]).length;
  return repeats < own.length / 4 ? groupsOf(own, (i) => code[i])[0][1] : own;
}

/** The marks that share each key, the commonest first. */
function groupsOf<Key>(marks: readonly number[], keyOf: (mark: number) => Key): [Key, number[]][] {
  const groups = new Map<Key, number[]>();
  for (const mark of marks) {
    const key = keyOf(mark);
    if (!groups.get(key)?.push(mark)) groups.set(key, [mark]);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

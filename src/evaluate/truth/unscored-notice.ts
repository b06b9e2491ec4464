import { firstFew } from '../../batch/first-few.js';
import type { RunEvaluation } from '../evaluation.js';
import { countOf } from '../format-number.js';
import type { Truth } from './truth.js';

/** Names the records that the truth leaves unscored, and says why. */
export function unscoredNotices({ folder, byRecord, config }: RunEvaluation, truth: Truth): string[] {
  const unscored = byRecord.filter(({ referencedWindows }) => referencedWindows === 0);
  const absent = unscored.filter(({ referenceSource }) => referenceSource === null).map(({ record }) => record);
  const missed = unscored.filter(({ referenceSource }) => referenceSource !== null);
  const notices: string[] = [];
  if (absent.length > 0) {
    notices.push(`The truth has nothing for ${countOf(absent.length, 'record')} of ${folder}: ${firstFew(absent)}.`);
  }
  if (missed.length === 0) return notices;

  const [{ record, durationS }] = missed;
  const { extentS: [firstS, lastS] = [NaN, NaN], spans } = truth.of(record) ?? {};
  const seconds = (timeS: number): string => `${Number(timeS.toFixed(1))} s`;
  let cause = `No whole window of ${config.windowS} s lies where it has rates without a gap.`;
  if (firstS >= durationS || lastS <= 0) {
    cause =
      `In ${record} it runs from ${seconds(firstS)} to ${seconds(lastS)}, but the record ends at ` +
      `${seconds(durationS)}. Give the unit of its times with --truth-time-unit, or shift them with --truth-offset.`;
  } else if (spans && truth.overlap) {
    cause =
      `Its spans overlap (${truth.overlap}), so they serve only windows with the very same span. In ${record} the ` +
      `first is ${seconds(firstS)} to ${seconds(spans.endS[0])}, and the windows last ${config.windowS} s, every ${config.stepS} s.`;
  }
  const names = firstFew(missed.map((row) => row.record));
  return [
    ...notices,
    `The truth gives no window a rate in ${countOf(missed.length, 'record')} of ${folder}: ${names}. ${cause}`,
  ];
}

import { timeHeading } from '../../records/csv/column-names.js';
import type { TimeUnit } from './time-units.js';

export interface Heading extends TimeUnit {
  /** Its place in a row, from 0. */
  readonly cell: number;
  readonly text: string;
  /** Its text, and what a row of units says below it. */
  readonly label: string;
  /** In lower case, without its unit, accents, spaces or punctuation. */
  readonly name: string;
  /** `other` is the unit of some other quantity, such as litres. */
  readonly unit: 'time' | 'rate' | 'percent' | 'other' | undefined;
  /** Turns its numbers into seconds or breaths/min. */
  readonly scale: number;
}

const PER_MINUTE =
  /\b(?:(?:1|b|br|breaths?) ?)?(?:(?:\/|per) ?min(?:ute)?s?|min ?\^?[-−]1)\b|\/ ?min\b|\b(br?|r|c)pm\b/g;
const HERTZ = /\bhz\b/g;
const PERCENT = /%|\b(pct|percent|prozent)\b/;
const OTHER_UNIT = /\b(mm ?hg|kpa|cm ?h2o|[mc]?l ?\/ ?min)\b|[[(] ?(m?l|w|watts?|kg|[mμu]?v|ohms?) ?[\])]/;
const TIME_UNIT = /(?: (?:in|ms|msec|s|ss|se[ck]s?|seconds?|m|mm|mins?|minutes?|h|hh|hours?))+$/;
/** Such as `h:mm:ss,ms` or `min:sec`. It names several units, and none is that of a plain number. */
const CLOCK_FORMAT = /\b(h+|m+|min):(mm|ss?|se[ck])\b/;

/** `unitsCell` is what stands below it, in a table that has a row of units. */
export function headingOf(text: string, cell: number, unitsCell = ''): Heading {
  const spaced = `${text.slice(0, 200).replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu, ' ')} (${unitsCell.slice(0, 50)})`
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll('_', ' ');
  const words = spaced
    .replace(/[[(].*/s, '')
    .replace(PER_MINUTE, '')
    .replace(HERTZ, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
  const units = unitsCell.replace(/^[[(](.*)[\])]$/, '$1');
  const common = {
    cell,
    text,
    label: /[^-\s]/.test(units) ? `${text} (${units})`.trim() : text,
    name: words.replaceAll(' ', ''),
    scale: 1,
  };
  if (PERCENT.test(spaced)) return { ...common, unit: 'percent' };
  if (OTHER_UNIT.test(spaced)) return { ...common, unit: 'other' };
  if (spaced.search(PER_MINUTE) >= 0) return { ...common, unit: 'rate' };
  if (spaced.search(HERTZ) >= 0) return { ...common, unit: 'rate', scale: 60 };
  const name = words.replace(TIME_UNIT, '').replaceAll(' ', '');
  if (CLOCK_FORMAT.test(spaced)) return { ...common, name, unit: 'time', showsHours: /\bh+:mm(?!:)/.test(spaced) };
  const unitS = timeHeading({ name: 'time', units: spaced })?.unitS;
  return { ...common, name, unit: unitS === undefined ? undefined : 'time', scale: unitS ?? 1 };
}

/** Those that a user means: by the very text if any has it, or else by the name. */
export function headingsCalled(given: string, headings: readonly Heading[]): Heading[] {
  const wanted = headingOf(given, 0);
  const exact = headings.filter(({ text, label }) => text === given || label === given);
  if (exact.length > 0) return exact;
  return headings.filter(
    ({ text, name }) => text.toLowerCase() === given.toLowerCase() || (name !== '' && name === wanted.name),
  );
}

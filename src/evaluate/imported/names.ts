import { posix } from 'node:path';
import { unescapeCsv } from '../../escape.js';

const EXTENSION = /\.(hea|dat|edf|bdf|csv|tsv|txt|xls[xmb]?|xml|ods|mat|acq|ecg|vhdr)(\.gz)?$/i;

/** A name as it looks: pasted text brings no-break and zero-width spaces, which nobody sees. */
export function plainName(text: string): string {
  return text
    .normalize()
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** What the spellings of one record's name share. */
export function recordKey(name: string): string {
  return unescapeCsv(plainName(name)).replaceAll('\\', '/').replace(EXTENSION, '');
}

const folded = (name: string): string => recordKey(name).toLowerCase();
const lastPart = (name: string): string => posix.basename(folded(name));
const endsWith = (path: string, tail: string): boolean => `/${folded(path)}`.endsWith(`/${folded(tail)}`);

interface Likeness {
  readonly ofRecord: (record: string) => string;
  /** Default: as `ofRecord`. */
  readonly ofName?: (name: string) => string;
  readonly allows?: (record: string, name: string) => boolean;
}

/** The ways in which a table may name a record, the surest first. */
const LIKENESSES: readonly Likeness[] = [
  { ofRecord: (record) => record },
  { ofRecord: recordKey },
  { ofRecord: folded },
  // With more or fewer of its folders.
  { ofRecord: lastPart, allows: (record, name) => endsWith(record, name) || endsWith(name, record) },
  // A spreadsheet turns 007 into 7.
  { ofRecord: (record) => folded(record).replace(/^0+(?=\d+$)/, '') },
  // By the folder that holds it, where a device has named the file.
  { ofRecord: (record) => folded(record).split('/')[0], ofName: folded },
];

/** The place of each record among a table's names. A likeness counts only if nothing else on either side shares it. */
export function matchNames(records: readonly string[], names: readonly string[]): Map<string, number> {
  const matches = new Map<string, number>();
  for (const { ofRecord, ofName = ofRecord, allows = () => true } of LIKENESSES) {
    if (matches.size === Math.min(records.length, names.length)) break;
    const taken = new Set(matches.values());
    const recordAt = placesByKey(records, ofRecord);
    for (const [key, place] of placesByKey(names, ofName, recordAt)) {
      const record = records[recordAt.get(key) ?? SHARED] as string | undefined;
      if (record === undefined || place === SHARED || matches.has(record) || taken.has(place)) continue;
      if (allows(record, names[place])) matches.set(record, place);
    }
  }
  return matches;
}

/** Stands for the place of a key that several names have. */
const SHARED = -1;

function placesByKey(
  names: readonly string[],
  keyOf: (name: string) => string,
  wanted?: ReadonlyMap<string, unknown>,
): Map<string, number> {
  const places = new Map<string, number>();
  names.forEach((name, place) => {
    const key = keyOf(name);
    if (wanted?.has(key) ?? true) places.set(key, places.has(key) ? SHARED : place);
  });
  return places;
}

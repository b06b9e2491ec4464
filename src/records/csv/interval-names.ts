// What the headings of a table of beats say.
import { wordsOf } from '../name-words.js';
import type { Heading } from './column-names.js';
import { secondsIn } from './parse-quantity.js';

const INTERVAL = String.raw`(r ?r|n ?n|p ?p|r ?to ?r) ?i?s?|ibis?|inter ?beat|beat to beat|heart period`;
const QUALIFIER = String.raw`inter[vw]al+[eos]{0,2}|int|raw|corrected|clean(ed)?|filtered|data|values?|series|durations?|in`;
const INTERVALS = new RegExp(
  `^((${QUALIFIER}|ecg|ppg|hrv|artifact) )*((${INTERVAL})( ?(${QUALIFIER}))*|(beat|pulse) intervals?)$`,
);
const MENTIONS_INTERVALS = new RegExp(`\\b(${INTERVAL}|hrv)\\b`);
const BEAT = String.raw`(e[ck]g )?((heart ?)?beats?|r ?(peak|wave)s?|qrs|r(?= ?time))`;
const BEAT_TIMES = new RegExp(`^(${BEAT}( ?(times?|timestamps?))?|times? (of )?${BEAT})$`);
const HEART_RATE = /^(hr|heart ?rate|bpm|pulse rate|herzfrequenz)( (bpm|avg|mean))?$/;

/** A heading's words, less a unit of time that ends them. */
function plainWords(name: string): string {
  const words = wordsOf(name.replace(/(?<=RR|NN|IBI|[a-z]{2})(?=[A-Z][a-z])|(?<=rr|nn|ibi|RR|NN|IBI)(?=ms$)/g, ' '));
  return words.replace(/ (\S+)$/, (whole, last: string) => (secondsIn(last) === undefined ? whole : ''));
}

export const namesIntervals = ({ name }: Heading): boolean => INTERVALS.test(plainWords(name));
export const namesBeatTimes = ({ name }: Heading): boolean => BEAT_TIMES.test(plainWords(name));
export const namesHeartRate = ({ name }: Heading): boolean => HEART_RATE.test(wordsOf(name));

/** Whether a title or a file's name speaks of intervals, among other words. */
export const mentionsIntervals = (text: string): boolean => MENTIONS_INTERVALS.test(wordsOf(text));

/** Polar's SDK puts a larger error down to movement or a loose sensor. */
const MOST_ERROR_MS = 30;

/** Turns a column's values into a test of whether one of them marks its interval as bad. */
export type FlagRule = (values: Float64Array) => (value: number) => boolean;

const FLAG_RULES: readonly (readonly [RegExp, FlagRule])[] = [
  [/^(is ?)?(blocker( ?bit)?|art[ie]facts?|ectopic|outlier|invalid|bad)$/, () => (value) => value > 0],
  [/^(is ?)?valid$/, () => (value) => value === 0],
  // A sensor that cannot sense contact writes 0 throughout.
  [/^(skin ?)?contact( ?status)?$/, (values) => (values.includes(1) ? (value) => value === 0 : () => false)],
  [/^(pp ?)?error ?estimate$/, () => (value) => value > MOST_ERROR_MS],
];

/** How a column marks bad intervals, if its heading says that it does. */
export function flagRuleOf({ name }: Heading): FlagRule | undefined {
  return FLAG_RULES.find(([pattern]) => pattern.test(plainWords(name)))?.[1];
}

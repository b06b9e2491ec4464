import { median } from '../dsp/statistics.js';
import { Fault, forRecord } from './fault.js';
import { recordingOfIntervals } from './intervals/assemble-intervals.js';
import type { BeatIntervals, Recording } from './recording.js';

export interface IntervalOptions {
  /** The record's name in messages. */
  readonly name?: string;
  /** The time of the beat that ends each interval, where there are dropouts or a clock to keep to. Default: their running sum. */
  readonly timeS?: ArrayLike<number>;
  /** True or 1 for each interval that is known to be bad. */
  readonly isFlagged?: ArrayLike<boolean | number>;
}

/** No heart's usual interval is as many seconds as this, or as few milliseconds. */
const LEAST_MS = 10;

/** A recording of beat intervals that are already in memory, in seconds or in milliseconds. */
export function intervalRecording(intervals: ArrayLike<number>, options: IntervalOptions = {}): Recording {
  const { name = 'intervals' } = options;
  try {
    return recordingOfIntervals(name, 'it', checkedIntervals(Float64Array.from(intervals), options), []);
  } catch (error) {
    throw forRecord(name, error);
  }
}

function checkedIntervals(values: Float64Array, options: IntervalOptions): BeatIntervals {
  for (const key of ['timeS', 'isFlagged'] as const) {
    const { length } = options[key] ?? values;
    if (length !== values.length)
      throw new Fault(`${key} has ${length} values for ${values.length} intervals. Give one for each.`);
  }
  const wrong = values.findIndex((value) => !(value > 0 && value < Infinity));
  if (wrong >= 0) {
    throw new Fault(
      `the interval at index ${wrong} is ${values[wrong]}. Drop it, and give the others' times as timeS.`,
    );
  }
  const unitS = median(values) >= LEAST_MS ? 1e-3 : 1;
  const intervalS = values.map((value) => value * unitS);
  let sumS = 0;
  const timeS = options.timeS ? Float64Array.from(options.timeS) : intervalS.map((lengthS) => (sumS += lengthS));
  const back = timeS.findIndex((atS, i) => !(i === 0 ? atS >= 0 : atS > timeS[i - 1]));
  if (back >= 0) throw new Fault(`timeS is ${timeS[back]} at index ${back}. Give seconds that rise from 0 or later.`);
  return {
    name: 'RR',
    timeS,
    intervalS,
    isFlagged: Uint8Array.from(values, (_, i) => Number(Boolean(options.isFlagged?.[i]))),
  };
}

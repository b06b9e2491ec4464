import { firstAtOrAfter } from '../../src/dsp/first-at-or-after.js';
import type { Source } from '../../src/fusion/fusion-rule.js';
import type { Windows } from '../../src/rate/windows.js';

/** How well the time from one breath to the next is known. A rough one gives only the mean pace, and may be wrong. */
export const [UNKNOWN, ROUGH, EXACT] = [0, 1, 2];

/** The breathing in a training example. */
export interface Labels {
  /** Each end of inspiration, or, unless `isUpright`, some other point of each breath. */
  readonly breathsS: Float64Array;
  readonly known: Uint8Array;
  /** The part of the time to the next breath in which breathing had stopped. */
  readonly pauseS: Float64Array;
  /** Whether the chest works on through the pauses, against a closed airway. Undefined if that is not known. */
  readonly hasEfforts?: boolean;
  /** The lungs' volume in any units, NaN where it was not measured. Unless `isUpright`, with either sign. */
  readonly volume?: (timeS: number) => number;
  readonly isUpright: boolean;
  /** The rate of a span by the data set's own truth, which overrules a count of the breaths. */
  readonly rateBpm?: (fromS: number, toS: number) => number;
}

/** The tracker's input for some minutes of one recording, real or simulated, with the right answer. */
export interface Example {
  readonly dataSet: string;
  readonly person: string;
  readonly sources: readonly Source[];
  readonly windows: Windows;
  /** Undefined if nothing in the sources shows breathing. */
  readonly labels: Labels | undefined;
}

export const SIMULATED = 'simulated';
export const PLAIN = 'simulated-plain';
/** The share of the examples of every kind that show no breathing. */
export const NO_BREATHING_SHARE = 0.2;

/** A pause starts this far from one breath to the next, when the lungs have emptied. */
export const PAUSE_PHASE = 0.6;

export interface Moment {
  /** The position of the last breath. */
  readonly breath: number;
  readonly known: number;
  /** That of the breath under way, less any pause in it. */
  readonly rateBpm: number;
  /** From 0 at one breath to 1 at the next. It stands still in a pause. */
  readonly phase: number;
  readonly isPaused: boolean;
}

export function momentAt({ breathsS, known, pauseS }: Labels, timeS: number): Moment {
  const breath = firstAtOrAfter(breathsS, timeS) - 1;
  const lengthS = breathsS[breath + 1] - breathsS[breath] - pauseS[breath];
  if (!(lengthS > 0 && known[breath])) return { breath, known: UNKNOWN, rateBpm: NaN, phase: NaN, isPaused: false };
  const sinceS = timeS - breathsS[breath];
  const pausedS = Math.max(0, Math.min(pauseS[breath], sinceS - PAUSE_PHASE * lengthS));
  return {
    breath,
    known: known[breath],
    rateBpm: 60 / lengthS,
    phase: (sinceS - pausedS) / lengthS,
    isPaused: pausedS > 0 && pausedS < pauseS[breath],
  };
}

/** NaN unless it is exactly known. */
export function trueRate({ breathsS, known, rateBpm }: Labels, fromS: number, toS: number): number {
  if (rateBpm) return rateBpm(fromS, toS);
  const [first, last] = [firstAtOrAfter(breathsS, fromS), firstAtOrAfter(breathsS, toS) - 1];
  if (last <= first || known.subarray(first, last).some((level) => level !== EXACT)) return NaN;
  return (60 * (last - first)) / (breathsS[last] - breathsS[first]);
}

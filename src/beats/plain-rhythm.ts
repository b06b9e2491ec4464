import { rangeOf } from '../dsp/kernels.js';
import { spansS } from '../dsp/spans.js';
import { median, quantile } from '../dsp/statistics.js';
import { FASTEST_HEART_BPM } from './heart-range.js';
import type { Events } from './typical-beats.js';

/** A rise time is a beat's height over its steepest slope. Pops are quicker than these, and real beats slower. */
const QUICKEST_RISE_S = { ecg: 0.006, pulse: 0.036 };
/** Slopes over this span hold most of an upstroke, and little of hum and muscle noise. */
const UPSTROKE_S = { ecg: 0.012, pulse: 0.04 };
/** A beat rises within this share of its interval. A sine, such as breathing or tremor, takes 0.32. */
const SLOWEST_RISE_SHARE = 0.25;
/** What is this share as steep as the typical beats could be a beat too. P, T and dicrotic waves are less steep. */
const RIVAL_SHARE = 0.5;
/** The share of the time that plain intervals must fill, and of a heart's beats that must be typical. */
const MOST = 0.75;
/** Over this many beats even a rigid heart strays from its rhythm by more than this share of an interval. */
const CLOCK_BEATS = 16;
const CLOCK_TOLERANCE = 0.01;

export type Kind = keyof typeof QUICKEST_RISE_S;

export interface Rhythm {
  readonly rateBpm: number;
  /** False for noise, for a sine, and for what is too fast to be paced yet keeps a clock's time, as a scanner does. */
  readonly isHeart: boolean;
}

/**
 * The rhythm of a stretch's beats, if it is plain: most of the time lies in intervals that have a typical beat at one
 * end, and no rival in their middle half. The rate is that of the recording, which was played at `speed`.
 */
export function plainRhythm(
  kind: Kind,
  samples: Float64Array,
  hz: number,
  beats: Events,
  speed = 1,
): Rhythm | undefined {
  const reachS = median(spansS(beats.timeS)) / 4;
  const typicalS = beats.timeS.filter((_, i) => beats.typical[i]);
  const usual = (measure: Measure): number => median(typicalS.map((atS) => measure(atS, reachS)));
  const height = usual(measureOf(samples, hz, (beat) => rangeOf(beat, beat.length)));
  const riseS = height / usual(steepestSlope(samples, hz, QUICKEST_RISE_S[kind] / 2));
  const steepness = steepestSlope(samples, hz, UPSTROKE_S[kind]);
  const upstroke = usual(steepness);
  const least = RIVAL_SHARE * upstroke;
  const steepS = beats.timeS.filter((atS) => steepness(atS, reachS) >= least);
  const plainS = spansS(steepS).reduce((sum, spanS, i) => {
    const hasTypicalEnd = typicalS.includes(steepS[i]) || typicalS.includes(steepS[i + 1]);
    return hasTypicalEnd && steepness(steepS[i] + spanS / 2, spanS / 4) < least ? sum + spanS : sum;
  }, 0);
  if (!(riseS >= QUICKEST_RISE_S[kind] && plainS >= (MOST * samples.length) / hz)) return undefined;

  // Over two intervals, since bigeminy and the spikes of a dual-chamber pacemaker come in pairs.
  const intervalS = median(spansS(steepS, 2)) / 2;
  const rateBpm = 60 / intervalS / speed;
  const areBeats = typicalS.length >= MOST * beats.timeS.length && height / upstroke <= SLOWEST_RISE_SHARE * intervalS;
  return { rateBpm, isHeart: areBeats && !(rateBpm > FASTEST_HEART_BPM && keepsClockTime(typicalS, intervalS)) };
}

type Measure = (atS: number, reachS: number) => number;

function measureOf(values: Float64Array, hz: number, summary: (span: Float64Array) => number): Measure {
  return (atS, reachS) => summary(values.subarray(Math.max(0, (atS - reachS) * hz), (atS + reachS) * hz + 2));
}

/** In the direction in which the signal is steeper on the whole. */
function steepestSlope(samples: Float64Array, hz: number, lagS: number): Measure {
  const lag = Math.ceil(lagS * hz);
  const slopes = new Float64Array(samples.length);
  let skew = 0;
  for (let i = 0; i + lag < samples.length; i++) {
    const slope = ((samples[i + lag] - samples[i]) * hz) / lag || 0;
    slopes[i + (lag >> 1)] = slope;
    skew += slope * slope * slope;
  }
  const sign = Math.sign(skew);
  return measureOf(slopes, hz, (span) => span.reduce((top, slope) => Math.max(top, sign * slope), 0));
}

function keepsClockTime(timeS: Float64Array, intervalS: number): boolean {
  const spans = spansS(timeS, CLOCK_BEATS).map((spanS) => spanS / intervalS);
  const usual = median(spans);
  // A missed event adds a whole interval, and the heart beneath disturbs many of the others.
  const strays = spans.map((span) => Math.abs(span - usual - Math.round(span - usual)));
  return quantile(strays, 0.25) < CLOCK_TOLERANCE;
}

import { mean } from '../../dsp/statistics.js';
import { WAVEFORM_HZ } from '../../waveforms/waveform.js';
import { breathMarks, countedRate, meanRate } from './count-breaths.js';
import { BLOCK, FRAME, FRAME_S, positionOf, RATES, RATES_AN_OCTAVE } from './grid.js';
import { scaledShare } from './rate-maps.js';
import type { Breathing } from './track-breathing.js';

/** A window's surroundings reach this many frames past each of its ends. */
const AROUND_FRAMES = 16;
/** The logit of a pause that is beyond reasonable doubt. */
const SURE_OF_PAUSE = 1.5;

const COUNTS = ['network', 'steady', 'shifted', 'mixture', 'guide'] as const;
const QUANTILES = [3, 10, 90, 97] as const;

/** What the calibration reads: numbers of about unit size. */
export const CALIBRATION_INPUTS = [
  ...COUNTS.slice(1).flatMap((count) => [`${count}-difference`, `${count}-distance`] as const),
  ...QUANTILES.map((percent) => `rate-percentile-${percent}` as const),
  ...(['rate', 'length', 'half-heart-over-rate', 'unevenness', 'confidence', 'confidence-around', 'blur'] as const),
  ...(['presence', 'least-presence', 'presence-around', 'certainty', 'least-certainty', 'purity', 'pause'] as const),
  ...(['polarity', 'mirror', 'mirror-difference', 'unfolded', 'irregularity', 'quality', 'series'] as const),
  ...(['heart', 'rate-over-around', 'quality-around', 'certainty-around'] as const),
] as const;

/** What is known of the breathing in one window. */
export interface Evidence {
  /** The rate by each of the counts. */
  readonly candidatesBpm: readonly number[];
  /** One for each of `CALIBRATION_INPUTS`. */
  readonly features: readonly number[];
  readonly pausedShare: number;
  readonly trust: number;
}

/** For the window of `lengthS` that starts at `startS` of the record. */
export function evidenceIn(breathing: Breathing, startS: number, lengthS: number): Evidence {
  const { grid, guide, heart, cycles, pause } = breathing;
  const start = Math.round((startS - grid.startS) * WAVEFORM_HZ);
  const stop = Math.min(grid.samples, start + Math.round(lengthS * WAVEFORM_HZ));
  const frames = Math.round((grid.endS - grid.startS) / FRAME_S);
  const [first, end] = [Math.ceil(start / FRAME), Math.min(frames, Math.floor(stop / FRAME) + 1)];
  const meanOf = (values: Float64Array | Uint8Array, reach = 0): number =>
    mean(values.subarray(Math.max(0, first - reach), Math.min(frames, end + reach)));

  const marksOf = (count: Float64Array, offset = 0): number[] =>
    breathMarks(count, start, Math.min(grid.samples, stop + 1), offset).filter(
      (sample) => pause[Math.round(sample)] < SURE_OF_PAUSE,
    );
  const rateOf = (count: Float64Array, marks = marksOf(count)): number =>
    countedRate(marks) || meanRate(count, start, stop);
  const marks = marksOf(cycles.network);
  const candidatesBpm = [
    rateOf(cycles.network, marks),
    rateOf(cycles.steady),
    // Which breaths fall inside the window depends on the point of the breath that is marked.
    mean([0.15, 0.5, 0.85].map((offset) => rateOf(cycles.network, marksOf(cycles.network, offset)))),
    meanRate(cycles.mixture, start, stop),
    meanRate(cycles.guide, start, stop),
  ];
  const [rateBpm, ...othersBpm] = candidatesBpm;
  // The same beats would show the heart rate less this rate just as well.
  const mirrorChance = Math.abs(meanOf(guide.aliasChance) - meanOf(breathing.isUnfolded));
  const { certainty, leastCertainty, purity, pausedShare, mostPause } = clarityOf(breathing, start, stop);
  const trust = meanOf(breathing.trust);
  const features = [
    // By how many breaths the counts differ.
    ...othersBpm
      .map((otherBpm) => ((otherBpm - rateBpm) * lengthS) / 60)
      .flatMap((breaths) => [Math.asinh(2 * breaths), Math.log(0.02 + Math.abs(breaths)) / 2]),
    ...offsetQuantiles(breathing, first, end),
    Math.log(Math.max(2, rateBpm) / 20),
    Math.log(lengthS / 32),
    Math.log(meanOf(heart.rateBpm) / 2 / meanOf(guide.rateBpm)),
    Math.log(0.01 + unevenness(marks)) / 2,
    Math.log(1.003 - meanOf(guide.confidence)) / 2,
    Math.log(1.003 - meanOf(guide.confidence, AROUND_FRAMES)) / 2,
    2 * Math.log(0.1 + 10 * meanOf(guide.blur)),
    Math.asinh(meanOf(guide.presence) / 2),
    Math.asinh(Math.min(...guide.presence.subarray(first, end)) / 2),
    Math.asinh(meanOf(guide.presence, AROUND_FRAMES) / 2),
    Math.log(Math.max(0.02, 1.02 - certainty)),
    2 * leastCertainty,
    Math.log(1.05 - purity),
    Math.asinh(mostPause / 2),
    Math.min(3, Math.abs(breathing.upright[Math.floor((start + stop) / 2 / BLOCK)])),
    Math.log(0.003 + mirrorChance) / 2,
    Math.asinh((mirrorChance * (meanOf(heart.rateBpm) - 2 * rateBpm)) / 2),
    meanOf(breathing.isUnfolded),
    scaledShare(meanOf(heart.irregularity)),
    Math.log(1.02 - trust) / 2,
    Math.log(Math.min(40, breathing.series.length)) / 2,
    2 * Math.log(meanOf(heart.rateBpm) / 80),
    Math.asinh(10 * Math.log(meanOf(guide.rateBpm) / meanOf(guide.rateBpm, AROUND_FRAMES))),
    Math.log(1.02 - meanOf(breathing.trust, AROUND_FRAMES)) / 2,
    Math.log(Math.max(0.02, 1.02 - mean(breathing.certainty.subarray(Math.max(0, start - BLOCK), stop + BLOCK)))),
  ];
  return { candidatesBpm, features, pausedShare, trust };
}

/** The longest breath less the shortest, over their mean. 1 if there are too few to tell. */
function unevenness(marks: readonly number[]): number {
  const lengths = marks.slice(1).map((mark, i) => mark - marks[i]);
  return lengths.length < 2 ? 1 : (Math.max(...lengths) - Math.min(...lengths)) / mean(lengths);
}

/** Quantiles of the rate network's probabilities over some frames, in octaves from the guide. */
function offsetQuantiles({ guide }: Breathing, first: number, end: number): number[] {
  const byOffset = new Float64Array(2 * RATES + 1);
  for (let frame = first; frame < end; frame++) {
    const shift = RATES - Math.round(positionOf(guide.rateBpm[frame]));
    for (let rate = 0; rate < RATES; rate++) byOffset[shift + rate] += guide.chances[frame * RATES + rate];
  }
  let at = 0;
  let before = 0;
  return QUANTILES.map((percent) => {
    const wanted = (percent / 100) * (end - first);
    while (at < 2 * RATES && before + byOffset[at] < wanted) before += byOffset[at++];
    return (at - 0.5 + (wanted - before) / byOffset[at] - RATES) / RATES_AN_OCTAVE;
  });
}

/** Purity is the share of the mixture's power near the guide. Where the certainty falls near 0, the count may slip. */
function clarityOf(
  { mixture, narrow, certainty, pause }: Breathing,
  from: number,
  to: number,
): Record<'certainty' | 'leastCertainty' | 'purity' | 'pausedShare' | 'mostPause', number> {
  let [sum, leastCertainty, near, power, paused, mostPause] = [0, 1, 0, 0, 0, -Infinity];
  for (let i = from; i < to; i++) {
    sum += certainty[i];
    leastCertainty = Math.min(leastCertainty, certainty[i]);
    near += narrow.real[i] * narrow.real[i];
    power += mixture[i] * mixture[i];
    if (pause[i] > SURE_OF_PAUSE) paused++;
    mostPause = Math.max(mostPause, pause[i]);
  }
  const purity = Math.min(1, near / power) || 0;
  return { certainty: sum / (to - from), leastCertainty, purity, pausedShare: paused / (to - from), mostPause };
}

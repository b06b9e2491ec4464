import { firstAtOrAfter } from '../../../src/dsp/first-at-or-after.js';
import { evenMovingMean } from '../../../src/dsp/moving-mean.js';
import { spansS } from '../../../src/dsp/spans.js';
import { correlation, mean, median } from '../../../src/dsp/statistics.js';
import { beatWaveform } from '../../../src/waveforms/waveform.js';
import type { Draws } from '../draws.js';
import type { Example } from '../example.js';

/** A run of fewer beats, shuffled, would keep some of its rhythm. */
const FEWEST_BEATS = 40;

/**
 * The same beats in a random order, so that no breathing is left. Plain shuffling makes every series white noise, which
 * is easy to tell, so most surrogates also keep the series' slow waves, or the likeness of each value to the last.
 */
export function surrogateOf(draws: Draws, example: Example): Example {
  const [beatsS] = example.sources.map(({ waveform }) => waveform.points.timeS).sort((a, b) => b.length - a.length);
  if (beatsS.length < FEWEST_BEATS) return { ...example, sources: [] };
  const intervalsS = Float64Array.of(NaN, ...spansS(beatsS));
  const usualS = median(intervalsS);
  const order = shuffledInRuns(draws, beatsS.length, draws.pick([FEWEST_BEATS, 3 * FEWEST_BEATS, beatsS.length]));
  // Two moving means that each span over a breath and a half leave under a twentieth of the breathing.
  const breathS = Math.max(...spansS(example.labels?.breathsS.filter((timeS) => timeS > 0) ?? beatsS).slice(0, 9), 4);
  const reach = draws.chance(0.6) ? Math.ceil((draws.scale(0.8, 3) * breathS) / usualS) : beatsS.length;
  const memory = draws.pick([0, 0, draws.between(0, 1), 1]);

  const shuffled = (values: Float64Array): Float64Array => {
    const level = mean(values.filter(Number.isFinite));
    const filled = values.map((value) => (Number.isFinite(value) ? value : level));
    const slow = evenMovingMean(evenMovingMean(filled, reach), reach);
    const rest = filled.map((value, i) => value - slow[i]);
    const carried = memory * Math.max(0, correlation(rest.subarray(1), rest.subarray(0, -1)) || 0);
    let last = 0;
    return slow.map((value, i) => {
      last = carried * last + Math.sqrt(1 - carried ** 2) * rest[order[i]];
      return Number.isFinite(values[order[i]]) ? value + last : NaN;
    });
  };

  // The beats follow each other at their shuffled intervals. Where beats are missing, the gap stays as it is.
  const isGap = (intervalS: number): boolean => !(intervalS < 1.7 * usualS);
  const newS = shuffled(intervalsS.map((intervalS) => (isGap(intervalS) ? usualS : intervalS)));
  let nowS = beatsS[0];
  const timeS = intervalsS.map((intervalS, i) => (nowS += isGap(intervalS) ? intervalS || 0 : Math.max(0.2, newS[i])));

  const { durationS } = example.windows;
  const sources = example.sources.map((source) => {
    const { points, measures, resolution } = source.waveform;
    const byBeat = new Float64Array(beatsS.length).fill(NaN);
    points.timeS.forEach((atS, i) => (byBeat[firstAtOrAfter(beatsS, atS - usualS / 2)] = points.values[i]));
    return { ...source, waveform: beatWaveform(timeS, shuffled(byBeat), { durationS, measures, resolution }) };
  });
  return { ...example, sources, labels: undefined };
}

/** The numbers up to `count`, shuffled within runs of about `length`, so that noise stays where it was. */
function shuffledInRuns(draws: Draws, count: number, length: number): number[] {
  const runs = Math.max(1, Math.floor(count / length));
  const keys = Array.from({ length: count }, (_, i) => Math.floor((i * runs) / count) + draws.between(0, 1));
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

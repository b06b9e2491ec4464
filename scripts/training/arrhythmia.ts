import { firstAtOrAfter } from '../../src/dsp/first-at-or-after.js';
import { spansS } from '../../src/dsp/spans.js';
import { median } from '../../src/dsp/statistics.js';
import { beatWaveform } from '../../src/waveforms/waveform.js';
import type { Draws } from './draws.js';
import type { Example } from './example.js';

/** An arrhythmia can hide the breathing. So that the networks do not guess that it does, it is commoner where there is none. */
const BLANK_FACTOR = 2.5;

/**
 * In this share of the calls, the same example with every so many beats blocked or early. That changes each series at the
 * beats around it.
 */
export function withArrhythmia(draws: Draws, example: Example, share: number): Example {
  if (example.sources.length === 0 || !draws.chance(example.labels ? share : BLANK_FACTOR * share)) return example;
  const [beatsS] = example.sources.map(({ waveform }) => waveform.points.timeS).sort((a, b) => b.length - a.length);
  const usualS = median(spansS(beatsS));
  const [every, isBlocked] = [draws.pick([3, 3, 3, 4, 4, 5, 6, 8]), draws.chance(0.45)];
  const earlyS = usualS * draws.between(0.17, 0.4);
  // What is added to the intervals that end at the odd beat and at the one after it.
  const addedS = isBlocked ? [NaN, usualS] : [-earlyS, earlyS];
  const usualSize = draws.scale(0.03, 4);
  const { durationS } = example.windows;
  const sources = example.sources.map((source) => {
    const { points, measures, resolution } = source.waveform;
    const size = median(spansS(points.values).map(Math.abs)) * usualSize * draws.scale(0.3, 3);
    const added = Array.from({ length: every }, (_, place) => {
      if (measures === 'interval') return addedS[place] ?? 0;
      if (place === 0 && isBlocked) return NaN;
      return place < 3 || place === every - 1 ? draws.normal(size) : 0;
    });
    const places = points.timeS.map((atS) => firstAtOrAfter(beatsS, atS - usualS / 2) % every);
    const timeS = points.timeS.map((atS, i) => (places[i] === 0 && !isBlocked ? atS - earlyS : atS)).sort();
    const values = points.values.map((value, i) => value + added[places[i]]);
    return { ...source, waveform: beatWaveform(timeS, values, { durationS, measures, resolution }) };
  });
  return { ...example, sources };
}

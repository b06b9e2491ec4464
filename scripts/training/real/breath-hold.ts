import { Matrix, solve } from 'ml-matrix';
import { firstAtOrAfter } from '../../../src/dsp/first-at-or-after.js';
import { evenMovingMean } from '../../../src/dsp/moving-mean.js';
import { beatWaveform } from '../../../src/waveforms/waveform.js';
import type { Draws } from '../draws.js';
import { EXACT, type Example, type Labels, momentAt, PAUSE_PHASE } from '../example.js';

/** A series' answer to breathing is fitted on the hold and so many breaths on each side. */
const MARGIN_BREATHS = 2;
const FEWEST_BEATS = 25;

/**
 * The same example with the breathing taken out of some of its breaths, and its noise and slow waves left in. No public
 * data set has breath holds. Unchanged if it has real pauses, or breaths that are not exactly known where the hold falls.
 */
export function withBreathHold(draws: Draws, example: Example): Example {
  const { labels, windows } = example;
  if (!labels || labels.pauseS.some((lengthS) => lengthS > 0)) return example;
  const { breathsS, known, volume } = labels;
  const last = firstAtOrAfter(breathsS, draws.between(-10, windows.durationS - 30));
  const next = firstAtOrAfter(breathsS, breathsS[last + 1] + draws.scale(12, 70));
  const [first, end] = [last - MARGIN_BREATHS, next + MARGIN_BREATHS];
  if (first < 0 || end >= known.length || known.subarray(first, end).some((level) => level !== EXACT)) return example;

  // The lungs stay empty or full, from one point of a breath to the same point of a later one.
  const breathS = breathsS[last + 1] - breathsS[last];
  const isFull = draws.chance(0.5);
  const fromS = breathsS[last] + (isFull ? 0.01 : PAUSE_PHASE) * breathS;
  const toS = breathsS[next] - (isFull ? 0 : 1 - PAUSE_PHASE) * (breathsS[next] - breathsS[next - 1]);
  const hold = { fromS, toS, breathS, aroundS: [breathsS[first] + 0.01, breathsS[end]], key: draws.between(1, 2) };
  const sources = example.sources.map((source) => {
    const { points, measures, resolution } = source.waveform;
    const values = held(points.timeS, points.values, labels, hold);
    return { ...source, waveform: beatWaveform(points.timeS, values, { ...windows, measures, resolution }) };
  });

  const isKept = (_: number, breath: number): boolean => breath <= last || breath >= next;
  const pauseS = labels.pauseS.filter(isKept);
  pauseS[last] = breathsS[next] - breathsS[last + 1];
  const heldLabels = {
    isUpright: labels.isUpright,
    breathsS: breathsS.filter(isKept),
    known: known.filter(isKept),
    pauseS,
    hasEfforts: false,
    volume: volume && ((timeS: number) => volume(timeS > fromS && timeS < toS ? fromS : timeS)),
  };
  return { ...example, sources, labels: heldLabels };
}

/** `key` decides the order in which the noise of its beats is dealt, which is the same in every series. */
type Hold = Record<'fromS' | 'toS' | 'breathS' | 'key', number> & { readonly aroundS: readonly number[] };

function held(timeS: Float64Array, values: Float64Array, labels: Labels, hold: Hold): Float64Array {
  const [first, end, from, to] = [...hold.aroundS, hold.fromS, hold.toS].map((atS) => firstAtOrAfter(timeS, atS));
  const around = values.subarray(first, end);
  if (around.length < FEWEST_BEATS) return values.slice().fill(NaN, from, to);
  const harmonicsAt = (atS: number): number[] => {
    const angle = 2 * Math.PI * momentAt(labels, atS).phase;
    return [1, 2].flatMap((order) => [Math.cos(order * angle), Math.sin(order * angle)]);
  };
  const rows = Array.from(timeS.subarray(first, end), (atS) => [1, ...harmonicsAt(atS)]);
  const [, ...gains] = solve(new Matrix(rows), Matrix.columnVector([...around]), true).to1DArray();
  const breathingAt = (atS: number): number => harmonicsAt(atS).reduce((sum, part, i) => sum + part * gains[i], 0);
  const rest = around.map((value, i) => value - breathingAt(timeS[first + i]));
  // What the fit leaves of uneven breaths would still be a rhythm, so the fast part of the rest is shuffled.
  const reach = Math.ceil((0.4 * hold.breathS * around.length) / (timeS[end - 1] - timeS[first]));
  const slow = evenMovingMean(evenMovingMean(rest, reach), reach);
  const rankOf = (i: number): number => Math.sin(1e3 * hold.key * timeS[first + i]);
  const order = Array.from({ length: to - from }, (_, i) => from - first + i).sort((a, b) => rankOf(a) - rankOf(b));
  const result = values.slice();
  order.forEach((other, i) => {
    result[from + i] = breathingAt(hold.fromS) + slow[from - first + i] + rest[other] - slow[other];
  });
  return result;
}

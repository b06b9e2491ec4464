import { firstAtOrAfter } from '../../dsp/first-at-or-after.js';
import { interpolate } from '../../dsp/interpolate.js';
import * as kernels from '../../dsp/kernels.js';
import { movingMedian } from '../../dsp/moving-median.js';
import { scratch, withScratch } from '../../dsp/wasm.js';
import type { Windows } from '../../rate/windows.js';
import { type Quantity, WAVEFORM_HZ } from '../../waveforms/waveform.js';
import type { Source } from '../fusion-rule.js';
import { betweenBlocks, BLOCK_FRAMES, FRAME, FRAME_S, type Grid } from './grid.js';
import { standardiser } from './standardise.js';
import { type Channel, channelOf } from './wavelets.js';

/** Points further apart than this are not joined. */
const MAX_GAP_S = 3.5;
/** A spline can overshoot the points that were clipped. */
const LARGEST_SAMPLE = 4;
/** A poor signal still counts a little, in case it is the only one. */
const LEAST_QUALITY = 0.05;
/** A series' usual spread is the median over this many blocks on each side, which outlast an apnoea. */
const USUAL_REACH_BLOCKS = 6;
const MOST_GAIN = 4;

/** The networks see one pool of each kind, so they take any number of series. One of no known kind counts as QRS shape. */
export const POOLS = [
  'shape',
  'amplitude',
  'interval',
  'baseline',
  'muscle-noise',
  'pulse-amplitude',
  'pulse-baseline',
] as const;

/** One source over one stretch, standardised, and 0 wherever it is unusable. */
export interface Series extends Channel {
  readonly source: Source;
  readonly measures: Quantity | 'shape';
  /** The times of its points, from the start of the grid. */
  readonly timeS: Float64Array;
  /** For each frame: its quality, 0 where it is unusable, and the logarithm of its spread in its own units. */
  readonly trust: Float64Array;
  readonly logSpread: Float64Array;
  /** That logarithm less its usual value, which standardising hides. Noise and deep breaths raise it, a pause lowers it. */
  readonly logGain: Float64Array;
  /** The slow level that standardising takes away, in its own units. */
  readonly level: Float64Array;
}

/** The series of each lead or pulse signal, in an order that owes nothing to the configuration's. Call it in `withScratch`. */
export function seriesBySignal(sources: readonly Source[], windows: Windows, grid: Grid): Series[][] {
  const key = ({ signal, method }: Source): string => `${signal}\n${method}`;
  const signals = new Map<string, Series[]>();
  const timings: [Source, Timing][] = [];
  for (const source of sources.toSorted((a, b) => (key(a) < key(b) ? -1 : 1))) {
    let timing = timings.find(([other]) => haveSameTiming(source, other))?.[1];
    if (!timing) timings.push([source, (timing = timingOf(source, windows, grid))]);
    if (timing.timeS.length < 2) continue;
    signals.set(source.signal, [...(signals.get(source.signal) ?? []), seriesOf(source, timing, windows, grid)]);
  }
  return [...signals.values()];
}

/** What the sources that have one value at each of the same beats share. */
interface Timing extends Pick<Series, 'timeS'> {
  /** The positions of the source's usable points, and a flag for each usable sample. */
  readonly kept: readonly number[];
  readonly usable: Uint8Array;
  readonly standardise: ReturnType<typeof standardiser>;
}

function haveSameTiming(a: Source, b: Source): boolean {
  return a.usable === b.usable && a.waveform.points.timeS === b.waveform.points.timeS;
}

function timingOf(source: Source, windows: Windows, grid: Grid): Timing {
  const usable = usableSamples(source.usable, windows, grid);
  const allS = source.waveform.points.timeS;
  const kept: number[] = [];
  for (let i = firstAtOrAfter(allS, grid.startS); i < allS.length && allS[i] < grid.endS; i++) {
    if (usable[Math.floor((allS[i] - grid.startS) * WAVEFORM_HZ)]) kept.push(i);
  }
  const timeS = new Float64Array(kept).map((at) => allS[at] - grid.startS);
  return { kept, usable, timeS, standardise: standardiser(timeS) };
}

function seriesOf(source: Source, { kept, usable, timeS, standardise }: Timing, windows: Windows, grid: Grid): Series {
  const { points, resolution = 0, measures = 'shape' } = source.waveform;
  const samples = scratch.floats(grid.samples);
  const [logSpread, level] = [grid.frames, grid.frames].map(scratch.doubles);
  withScratch(() => {
    const values = scratch.unsetDoubles(kept.length);
    for (let i = 0; i < kept.length; i++) values[i] = points.values[kept[i]];
    const { deviations, spreads, levels } = standardise(values, resolution);
    const options = { samplingHz: WAVEFORM_HZ, length: grid.samples, method: 'spline', maxGapS: MAX_GAP_S } as const;
    copyUsable(interpolate(timeS, deviations, options), usable, samples);
    for (let frame = 0, point = 0; frame < grid.frames; frame++) {
      while (point < timeS.length - 1 && timeS[point] < frame * FRAME_S) point++;
      logSpread[frame] = Math.log(spreads[point]);
      level[frame] = levels[point];
    }
  });
  const trust = scratch.doubles(grid.frames);
  for (let frame = 0; frame < grid.frames; frame++) {
    if (usable[frame * FRAME])
      trust[frame] = Math.max(LEAST_QUALITY, source.quality[windowNear(frame, windows, grid)] || 0);
  }
  return { source, measures, timeS, trust, logSpread, logGain: lessUsual(logSpread), level, ...channelOf(samples) };
}

function lessUsual(logSpread: Float64Array): Float64Array {
  const byBlock = new Float32Array(logSpread.length / BLOCK_FRAMES).map((_, i) => logSpread[(i + 0.5) * BLOCK_FRAMES]);
  const usual = movingMedian(byBlock, USUAL_REACH_BLOCKS);
  const logGain = scratch.unsetDoubles(logSpread.length);
  for (let frame = 0; frame < logGain.length; frame++) logGain[frame] = logSpread[frame] - betweenBlocks(usual, frame);
  return logGain;
}

/** That of the best signal in each frame. */
export function mostTrust(all: readonly Series[], { frames }: Grid): Float64Array {
  const most = new Float64Array(frames);
  for (const { trust } of all) {
    for (let frame = 0; frame < frames; frame++) most[frame] = Math.max(most[frame], Math.min(1, trust[frame]));
  }
  return most;
}

/** Adds its samples with their gain restored, up to that of a burst of noise, times a weight for each block. */
export function addRestored({ samples, logGain }: Series, byBlock: ArrayLike<number>, sums: Float32Array): void {
  const weights = new Float32Array(logGain.length);
  for (let frame = 0; frame < weights.length; frame++) {
    weights[frame] = betweenBlocks(byBlock, frame) * Math.min(MOST_GAIN, Math.exp(logGain[frame]));
  }
  kernels.addWeightedRows(samples, weights.length, FRAME, weights, sums);
}

/** Over the series, in each frame. It lies within ±4. */
export function meanGain(all: readonly Series[], { frames }: Grid): Float64Array {
  const gain = new Float64Array(frames);
  for (const { logGain, trust } of all) {
    for (let frame = 0; frame < frames; frame++) {
      if (trust[frame] > 0) gain[frame] += Math.max(-4, Math.min(4, 3 * logGain[frame])) / all.length;
    }
  }
  return gain;
}

/** Leaves 0 in the holes, where `even` is NaN. */
function copyUsable(even: Float64Array, usable: Uint8Array, samples: Float32Array): void {
  for (let i = 0; i < even.length; i++) {
    if (Math.abs(even[i]) <= LARGEST_SAMPLE) samples[i] = usable[i] * even[i];
    else if (even[i]) samples[i] = usable[i] * Math.sign(even[i]) * LARGEST_SAMPLE;
  }
}

/** 0 for each sample that lies in unusable windows only, or past the end. */
function usableSamples(usable: Uint8Array, { count, lengthS, stepS }: Windows, grid: Grid): Uint8Array {
  const sampleAt = (timeS: number): number => Math.max(0, Math.round((timeS - grid.startS) * WAVEFORM_HZ));
  const mask = new Uint8Array(grid.samples).fill(1, 0, sampleAt(grid.endS));
  for (let first = usable.indexOf(0), end: number; first >= 0; first = usable.indexOf(0, end)) {
    end = usable.indexOf(1, first);
    if (end < 0) end = count;
    const fromS = first === 0 ? 0 : Math.max(first * stepS, (first - 1) * stepS + lengthS);
    const toS = end === count ? grid.endS : Math.min(end * stepS, (end - 1) * stepS + lengthS);
    mask.fill(0, sampleAt(fromS), sampleAt(toS));
  }
  return mask;
}

/** The window whose middle is nearest to a frame. */
export function windowNear(frame: number, { count, lengthS, stepS }: Windows, { startS }: Grid): number {
  return Math.max(0, Math.min(count - 1, Math.round((startS + frame * FRAME_S - lengthS / 2) / stepS)));
}

import { median } from '../dsp/statistics.js';
import type { Channel } from '../records/channel.js';
import { type CoarseChunk, coarseChunks } from './coarse-chunks.js';
import { BEAT_BLOCK_S } from './heart-range.js';

const LEAST_HZ = 50;
const QRS_S = 0.13;
const REFRACTORY_S = 0.2;
/** A block's threshold draws on this many blocks each way. */
const BLOCK_REACH = 2;
/** Where the threshold lies between the usual least and greatest lengths. */
const THRESHOLD = 0.4;

let scratch = new Float64Array(0);

/**
 * The times of the QRS complexes by the length of the signal's curve over 130 ms (after Zong 2003), to within about
 * 50 ms. It shares no step with `findBeats`, so that their agreement can measure the signal's quality.
 *
 * Unlike the original, it counts only the vertical part of the length, which frees it from the signal's units, takes
 * its threshold from medians over the surrounding 10 s, and marks each complex's middle in place of its onset.
 */
export async function curveLengthQrs(channel: Channel): Promise<Float64Array> {
  const timeS: number[] = [];
  for await (const chunk of coarseChunks(channel, LEAST_HZ, (BLOCK_REACH + 2) * BEAT_BLOCK_S))
    pickComplexes(chunk, timeS);
  return Float64Array.from(timeS);
}

function pickComplexes({ samples, samplingHz, firstSample, fromS, toS }: CoarseChunk, timeS: number[]): void {
  const lengths = curveLengths(samples, Math.max(1, Math.round((QRS_S * samplingHz) / 2)));
  const refractory = Math.round(REFRACTORY_S * samplingHz);
  const indexAt = (time: number): number =>
    Math.max(0, Math.min(lengths.length, Math.ceil(time * samplingHz) - firstSample));

  const levels: number[] = [];
  for (
    let startS = fromS - BLOCK_REACH * BEAT_BLOCK_S;
    startS < toS + BLOCK_REACH * BEAT_BLOCK_S;
    startS += BEAT_BLOCK_S
  ) {
    levels.push(blockLevel(lengths, indexAt(startS), indexAt(startS + BEAT_BLOCK_S)));
  }
  for (let block = 0, startS = fromS; startS < toS; block++, startS += BEAT_BLOCK_S) {
    const threshold = median(levels.slice(block, block + 2 * BLOCK_REACH + 1));
    for (let i = indexAt(startS), end = indexAt(startS + BEAT_BLOCK_S); i < end; i++) {
      if (lengths[i] > threshold && isHighest(lengths, i, refractory)) timeS.push((firstSample + i) / samplingHz);
    }
  }
}

/** The summed absolute change within `reach` samples each way. A missing sample adds nothing. Valid until the next call. */
function curveLengths(samples: Float64Array, reach: number): Float64Array {
  const last = samples.length - 1;
  if (scratch.length < 2 * samples.length) scratch = new Float64Array(3 * samples.length);
  const travelled = scratch.subarray(0, samples.length);
  for (let i = 1; i <= last; i++) travelled[i] = travelled[i - 1] + (Math.abs(samples[i] - samples[i - 1]) || 0);
  const lengths = scratch.subarray(samples.length, 2 * samples.length);
  for (let i = 0; i <= last; i++) lengths[i] = travelled[Math.min(last, i + reach)] - travelled[Math.max(0, i - reach)];
  return lengths;
}

/** The threshold that one block suggests. NaN if it is flat, missing or outside the signal. */
function blockLevel(lengths: Float64Array, from: number, to: number): number {
  let least = Infinity;
  let greatest = 0;
  for (let i = from; i < to; i++) {
    if (lengths[i] < least) least = lengths[i];
    if (lengths[i] > greatest) greatest = lengths[i];
  }
  return greatest > 0 ? least + THRESHOLD * (greatest - least) : NaN;
}

/** Of equal values, the first is the highest. */
function isHighest(values: Float64Array, at: number, reach: number): boolean {
  for (let lag = 1; lag <= reach; lag++) {
    if (at >= lag && values[at - lag] >= values[at]) return false;
    if (at + lag < values.length && values[at + lag] > values[at]) return false;
  }
  return true;
}

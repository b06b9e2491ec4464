import type { Channel } from '../records/channel.js';
import { readChunks } from '../records/read-chunks.js';

const CHUNK_S = 120;
/** Longer dropouts than this are refused as flat in any case. */
const LONGEST_DROPOUT_S = 3;
/** The signal jumps to a dropout and back by this many times any other step within the reach, which holds a beat. */
const JUMP_FACTOR = 2;
const REACH_S = 1;

/**
 * The channel with NaN where a logger wrote 0 for samples that it lost. On a signal with an offset these dropouts dwarf
 * the beats and are all alike, so that they would pass for the heart, and their rhythm for breathing.
 */
export function withoutDropouts(channel: Channel): Channel {
  const { samplingHz } = channel;
  async function* read(): AsyncGenerator<Float64Array> {
    for await (const { samples, firstSample, fromS, toS } of readChunks(
      channel,
      CHUNK_S,
      LONGEST_DROPOUT_S + REACH_S,
    )) {
      let marked = samples;
      for (let first = samples.indexOf(0), end; first >= 0; first = samples.indexOf(0, end)) {
        for (end = first; samples[end] === 0;) end++;
        if (!isDropout(samples, first, end, Math.round(REACH_S * samplingHz))) continue;
        if (marked === samples) marked = samples.slice();
        marked.fill(NaN, first, end);
      }
      yield marked.subarray(Math.ceil(fromS * samplingHz) - firstSample, Math.ceil(toS * samplingHz) - firstSample);
    }
  }
  return { ...channel, read };
}

function isDropout(samples: Float64Array, first: number, end: number, reach: number): boolean {
  const [before, after] = [samples[first - 1], samples[end]];
  if (!(before * after > 0)) return false;
  const limit = Math.min(Math.abs(before), Math.abs(after)) / JUMP_FACTOR;
  const isSteep = (i: number): boolean =>
    samples[i] * samples[i + 1] !== 0 && Math.abs(samples[i + 1] - samples[i]) > limit;
  for (let away = 0; away < reach; away++) if (isSteep(end + away) || isSteep(first - 2 - away)) return false;
  return true;
}

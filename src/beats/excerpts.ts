import type { Channel } from '../records/channel.js';
import { readChunks } from '../records/read-chunks.js';

/** The samples of `lengthS` from each of the rising times, each valid until the next. It reads no further than it must. */
export async function* excerptsOf(
  channel: Channel,
  startsS: readonly number[],
  lengthS: number,
): AsyncGenerator<Float64Array> {
  if (startsS.length === 0) return;
  let next = 0;
  for await (const { samples, firstSample, toS } of readChunks(channel, lengthS, lengthS)) {
    const indexAt = (timeS: number): number => timeS * channel.samplingHz - firstSample;
    for (; startsS[next] < toS; next++)
      yield samples.subarray(indexAt(startsS[next]), indexAt(startsS[next] + lengthS));
    if (next === startsS.length) return;
  }
}

import { meanBends } from '../dsp/kernels.js';
import { scratch } from '../dsp/wasm.js';
import type { Chunk } from '../records/read-chunks.js';

/** Noise is measured from this long after a beat to as long before the next, but up to at least and at most these. */
const CLEARANCE_S = 0.1;
const EARLIEST_END_S = 0.15;
const LATEST_END_S = 0.7;
/** Differences span this long, or one sample if that is longer. They pass little of the P and T waves. */
const LAG_S = 0.004;

/**
 * The mean size of the ECG's second difference after each beat. `afterS` is the beat that follows them. Call it inside
 * `withScratch`.
 */
export function muscleNoise(
  { samples, firstSample }: Chunk,
  samplingHz: number,
  timeS: Float64Array,
  afterS: number,
): Float32Array {
  const count = timeS.length;
  const lag = Math.max(1, Math.round(LAG_S * samplingHz));
  const [firsts, lengths, noise] = [scratch.ints(count), scratch.ints(count), scratch.floats(count)];
  for (let beat = 0; beat < count; beat++) {
    const nextS = beat + 1 < count ? timeS[beat + 1] : afterS;
    const endS = Math.max(EARLIEST_END_S, Math.min(LATEST_END_S, nextS - timeS[beat] - CLEARANCE_S));
    firsts[beat] = (timeS[beat] + CLEARANCE_S) * samplingHz - firstSample;
    lengths[beat] = Math.min((endS - CLEARANCE_S) * samplingHz, samples.length - lag - firsts[beat]);
  }
  meanBends(samples, lag, firsts, lengths, count, noise);
  return noise;
}

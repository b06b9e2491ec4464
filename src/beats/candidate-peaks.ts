import { envelopePeaks } from '../dsp/kernels.js';
import { movingMedian } from '../dsp/moving-median.js';
import { scratch } from '../dsp/wasm.js';
import { BEAT_BLOCK_S } from './heart-range.js';
import type { Envelope } from './qrs-envelope.js';

/** Of two peaks closer than this (273/min), only the taller can be a beat. */
const REFRACTORY_S = 0.22;
/** The local QRS height is the median of the tallest peaks of a block and of this many on each side. */
const LEVEL_REACH_BLOCKS = 4;
/** Lower peaks than this share of the local QRS height are never beats. */
const LEAST_HEIGHT = 0.1;
/** The energy of a QRS complex rises this many times within one or two of these spans; that of a slow wave does not. */
const LEAST_RISE = 1.5;
const RISE_S = 0.12;

/** The peaks of an envelope that could be beats. Heights are shares of the local QRS height. */
export interface Candidates {
  /** Since the envelope's start. */
  readonly timeS: Float64Array;
  readonly height: Float32Array;
  /** The height of the envelope between the beats around each. */
  readonly noise: Float32Array;
}

/** Call it inside `withScratch`. */
export function candidatePeaks({ energy, samplingHz, startS }: Envelope): Candidates {
  const { length } = energy;
  // Blocks keep to the record's clock, so that two chunks agree where they overlap.
  const offsetS = startS % BEAT_BLOCK_S;
  const blocks = Math.ceil((length / samplingHz + offsetS) / BEAT_BLOCK_S);
  const spacing = Math.ceil(REFRACTORY_S * samplingHz);
  const room = Math.floor(length / spacing) + 2;
  const [positions, timeS] = [scratch.ints(room), scratch.doubles(room)];
  const [height, noise, tallest, troughs] = [room, room, blocks, blocks].map(scratch.floats);
  const count = envelopePeaks(
    energy,
    length,
    samplingHz,
    spacing,
    BEAT_BLOCK_S,
    offsetS,
    positions,
    timeS,
    tallest,
    troughs,
  );

  const level = movingMedian(tallest, LEVEL_REACH_BLOCKS).map(Math.sqrt);
  const rise = Math.round(RISE_S * samplingHz);
  let kept = 0;
  for (let peak = 0; peak < count; peak++) {
    const at = positions[peak];
    const block = Math.floor((at / samplingHz + offsetS) / BEAT_BLOCK_S);
    const before = Math.min(energy[Math.max(0, at - rise)], energy[Math.max(0, at - 2 * rise)]);
    height[kept] = Math.sqrt(energy[at]) / level[block];
    if (!(height[kept] >= LEAST_HEIGHT && height[kept] < Infinity && energy[at] > LEAST_RISE * before)) continue;
    timeS[kept] = timeS[peak];
    noise[kept++] = troughs[block] / level[block];
  }
  return { timeS: timeS.subarray(0, kept), height: height.subarray(0, kept), noise: noise.subarray(0, kept) };
}

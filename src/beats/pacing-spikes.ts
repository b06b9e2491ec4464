// A pacing spike is so short that the way in which it falls between samples changes it, in a rhythm of its own that
// would pass for breathing.
import { bridgeSpikes, rangeOf } from '../dsp/kernels.js';
import { median } from '../dsp/statistics.js';
import { scratch } from '../dsp/wasm.js';
import { BEAT_BLOCK_S } from './heart-range.js';
import { probesOf } from './probes.js';

/** Half the width of a spike once an ECG amplifier has passed it. A QRS complex is several times wider. */
const HALF_WIDTH_S = 0.004;
/** A spike stands this many times taller than the changes on its flanks. */
const ISOLATION = 4;
const PROBE_EVERY_S = 40;
/** A lead is paced if more than this share of the probes hold a spike, since a pacemaker may fire only on demand. */
const PACED_SHARE = 0.3;
/** Heights, as shares of the signal's range: of spikes that show a lead to be paced, and of those then removed. */
const TELLING_SHARE = 0.25;
const REMOVED_SHARE = 0.08;

/** The height above which to remove spikes, or undefined if the signal is not paced. Call it inside `withScratch`. */
export function findSpikeHeight(samples: Float64Array, samplingHz: number): number | undefined {
  const ranges: number[] = [];
  let paced = 0;
  for (const probe of probesOf(samples, samplingHz, BEAT_BLOCK_S, PROBE_EVERY_S)) {
    const range = rangeOf(probe, probe.length);
    if (!(range > 0)) continue;
    ranges.push(range);
    if (bridge(scratch.copy(probe), samplingHz, TELLING_SHARE * range) > 0) paced++;
  }
  return paced / ranges.length > PACED_SHARE ? REMOVED_SHARE * median(ranges) : undefined;
}

/** The samples with a straight line for each spike taller than `height`, as a scratch array. */
export function withoutSpikes(samples: Float64Array, samplingHz: number, height: number): Float64Array {
  const bridged = scratch.copy(samples);
  bridge(bridged, samplingHz, height);
  return bridged;
}

function bridge(samples: Float64Array, samplingHz: number, height: number): number {
  return bridgeSpikes(samples, samples.length, Math.max(1, Math.round(HALF_WIDTH_S * samplingHz)), height, ISOLATION);
}

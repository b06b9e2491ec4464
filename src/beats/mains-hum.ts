import { notch, rangeOf, toneAmplitude } from '../dsp/kernels.js';
import { scratch } from '../dsp/wasm.js';
import { probesOf } from './probes.js';

const MAINS_HZ = [50, 60];
/** A second holds whole cycles of either. */
const PROBE_S = 1;
const PROBE_EVERY_S = 30;
/** Hum smaller than this share of the signal's range is left to the low-pass filter of the shapes. */
const HARMFUL_SHARE = 0.02;
/** A jolt has some power at any frequency, so hum must show in more than this share of the probes. */
const HUMMING_SHARE = 1 / 3;
/** Wide enough for mains that is off its nominal frequency, and narrow enough to leave the QRS complex its shape. */
const NOTCH_WIDTH_HZ = 3;

/** The mains frequencies at which the signal has harmful hum. */
export function findHum(samples: Float64Array, samplingHz: number): number[] {
  const probes = probesOf(samples, samplingHz, PROBE_S, PROBE_EVERY_S);
  const ranges = probes.map((probe) => rangeOf(probe, probe.length));
  return MAINS_HZ.filter((mainsHz) => {
    const shares = probes
      .map((probe, i) => toneAmplitude(probe, probe.length, mainsHz / samplingHz) / ranges[i])
      .filter((share) => !Number.isNaN(share));
    return shares.filter((share) => share > HARMFUL_SHARE).length / shares.length > HUMMING_SHARE;
  });
}

/** The samples less one tone, as a scratch array. */
export function withoutHum(samples: Float64Array, samplingHz: number, mainsHz: number): Float64Array {
  const filtered = scratch.unsetDoubles(samples.length);
  notch(samples, samples.length, samplingHz, mainsHz, NOTCH_WIDTH_HZ, filtered);
  return filtered;
}

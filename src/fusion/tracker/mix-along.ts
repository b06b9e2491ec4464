import * as kernels from '../../dsp/kernels.js';
import { scratch } from '../../dsp/wasm.js';
import { BLOCK_FRAMES, FRAME } from './grid.js';
import { crossPowers, type Learning, Mixer } from './mixtures.js';
import type { Carrier } from './phase.js';
import { channelOf } from './wavelets.js';

const GUIDED: Learning = { reachBlocks: 4, ridge: 0.15 };
/** How much of a frame's phasor carries into the next. This passes rates within about 2/min of the guide. */
const MEMORY = 0.4;

/** The one waveform that best shows breathing along the guide: mixed signal by signal, then across the signals. */
export function mixAlong(guide: Carrier, mixers: readonly Mixer[]): Float32Array {
  const mix = (mixer: Mixer): Float32Array => {
    const rows = mixer.channels.map(({ samples }) => phasorsOf(samples, guide));
    return mixer.mix(crossPowers(rows, rows[0].length / (2 * BLOCK_FRAMES)), GUIDED);
  };
  const bySignal = mixers.map(mix);
  return bySignal.length === 1 ? bySignal[0] : mix(new Mixer(bySignal.map(channelOf)));
}

/** The part of some samples that goes with a carrier, smoothed: a real and then an imaginary part for each frame. */
function phasorsOf(samples: Float32Array, { cosines, sines }: Carrier): Float32Array {
  const frames = samples.length / FRAME;
  const phasors = scratch.unsetFloats(2 * frames);
  kernels.rowProducts(samples, cosines, frames, FRAME, 2 / FRAME, phasors, 2);
  kernels.rowProducts(samples, sines, frames, FRAME, -2 / FRAME, phasors.subarray(1), 2);
  for (let i = 2; i < phasors.length; i++) phasors[i] += MEMORY * (phasors[i - 2] - phasors[i]);
  for (let i = phasors.length - 3; i >= 0; i--) phasors[i] += MEMORY * (phasors[i + 2] - phasors[i]);
  return phasors;
}

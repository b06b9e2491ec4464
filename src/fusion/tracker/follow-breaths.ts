import type { NetworkWeights } from '../../dsp/network-layer.js';
import { scratch } from '../../dsp/wasm.js';
import type { Coupling } from './coupling.js';
import { BLOCK, cyclesOf, type Grid } from './grid.js';
import type { Heart } from './heart.js';
import { mixAlong } from './mix-along.js';
import type { Mixer } from './mixtures.js';
import { type Analytic, carrierOf, narrowBand } from './phase.js';
import { uprightLogits } from './polarity.js';
import type { Series } from './series.js';
import { type Guided, waveformInputs } from './waveform-inputs.js';
import { runWaveformNetwork, type WaveformOutputs } from './waveform-network.js';

/** The breaths of one stretch, as the beats show them. */
export interface Followed extends Guided, Pick<WaveformOutputs, 'shape' | 'depth' | 'pause'> {
  readonly grid: Grid;
  readonly series: readonly Series[];
  readonly envelope: Float32Array;
  readonly couplings: readonly Coupling[];
  /** For each block, the logit that the mixture and the shape rise with inspiration. */
  readonly upright: Float64Array;
  /** It is at 1 at the end of each inspiration. */
  readonly phasor: Analytic;
}

/** Call it in `withScratch`. */
export function guidedBy(guideBpm: Float64Array, mixers: readonly Mixer[]): Guided {
  const carrier = carrierOf(cyclesOf(guideBpm));
  const mixture = mixAlong(carrier, mixers);
  return { guideBpm, carrier, mixture, narrow: narrowBand(carrier, mixture) };
}

/** Runs the waveform network, and settles which way up its outputs are. Call it in `withScratch`. */
export function followBreaths(
  series: readonly Series[],
  guided: Guided,
  heart: Heart,
  grid: Grid,
  weights: NetworkWeights,
): Followed {
  const { inputs, envelope, couplings } = waveformInputs(series, guided, heart, grid);
  const outputs = runWaveformNetwork(inputs, weights);
  const upright = uprightLogits(outputs.upright, couplings);
  const chosen = (top: Float32Array, bottom: Float32Array): Float32Array => {
    const values = scratch.unsetFloats(grid.samples);
    upright.forEach((logit, i) =>
      values.set((logit < 0 ? bottom : top).subarray(i * BLOCK, (i + 1) * BLOCK), i * BLOCK),
    );
    return values;
  };
  const { shape, depth, pause, topReal, topImaginary, bottomReal, bottomImaginary } = outputs;
  const phasor = { real: chosen(topReal, bottomReal), imaginary: chosen(topImaginary, bottomImaginary) };
  return { ...guided, grid, series, shape, depth, envelope, couplings, pause, upright, phasor };
}

import { scratch } from '../../dsp/wasm.js';
import { type Carrier, carrierOf } from './carrier.js';
import { BLOCK, cyclesOf, type Grid } from './grid.js';
import type { Heart } from './heart.js';
import { mixAlong } from './mix-along.js';
import type { Mixer } from './mixtures.js';
import { type Analytic, narrowBand } from './phase.js';
import { uprightLogits } from './polarity.js';
import type { NetworkWeights } from './rate-network.js';
import type { Series } from './series.js';
import { type Rhythm, waveformInputs } from './waveform-inputs.js';
import { runWaveformNetwork, type WaveformOutputs } from './waveform-network.js';

/** The breaths of one stretch, as the beats show them. */
export interface Followed extends Rhythm, Pick<WaveformOutputs, 'shape' | 'depth' | 'pause'> {
  readonly grid: Grid;
  readonly series: readonly Series[];
  readonly carrier: Carrier;
  readonly envelope: Float32Array;
  /** For each block, the logit that the mixture and the shape rise with inspiration. */
  readonly upright: Float64Array;
  /** It is at 1 at the end of each inspiration. */
  readonly phasor: Analytic;
}

/** The series mixed along a guide. Call it in `withScratch`. */
export function rhythmAlong(guideBpm: Float64Array, mixers: readonly Mixer[]): Rhythm & Pick<Followed, 'carrier'> {
  const carrier = carrierOf(cyclesOf(guideBpm));
  const mixture = mixAlong(carrier, mixers);
  return { guideBpm, carrier, mixture, narrow: narrowBand(carrier, mixture) };
}

/** Call it in `withScratch`. */
export function followBreaths(
  series: readonly Series[],
  rhythm: ReturnType<typeof rhythmAlong>,
  heart: Heart,
  grid: Grid,
  weights: NetworkWeights,
): Followed {
  const { inputs, envelope, couplings } = waveformInputs(series, rhythm, heart, grid);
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
  return { ...rhythm, grid, series, shape, depth, envelope, pause, upright, phasor };
}

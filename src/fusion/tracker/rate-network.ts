import { Layer, type NetworkWeights } from '../../dsp/network-layer.js';
import { withScratch } from '../../dsp/wasm.js';
import { RATES, RATES_AN_OCTAVE } from './grid.js';
import { RATE_INPUTS } from './rate-maps.js';

// A small U-Net over time and rate, with a row every 4, 8 and 32 s.
// scripts/training/rate_network.py is its twin, and a test holds the two together.

/** One logit for each rate of each frame. */
export interface Logits {
  /** That the series show the breathing at this rate. A softmax over the rates makes it a probability. */
  readonly rate: Float32Array;
  /** That this rate is an alias, and the true one is the heart rate less this. */
  readonly alias: Float32Array;
  /** That breathing shows here at all: it is neither absent from the series nor paused. */
  readonly presence: Float32Array;
}

/** Reads the maps of `rateMaps`. Their frames fill whole blocks. */
export function runRateNetwork(maps: Float32Array, weights: NetworkWeights): Logits {
  const rows = maps.length / (RATES * RATE_INPUTS.length);
  const shape = { rows, columns: RATES, channels: 16, reach: [2, RATES_AN_OCTAVE] } as const;
  return withScratch(() => {
    const fine = new Layer(shape);
    fine.addInputs(maps, RATE_INPUTS.length, weights.stem);
    const middle = fine.pooled(2);
    middle.refine(weights.near, 1, 1);
    // A step of an octave lets a rate see its harmonic.
    middle.refine(weights.octave, 0, RATES_AN_OCTAVE);
    middle.compareColumns(weights.rivals);
    middle.refine(weights.nearAgain, 1, 2);
    const coarse = middle.pooled(4);
    coarse.refine(weights.far, 1, 3);
    coarse.refine(weights.farther, 2, 6);
    coarse.compareColumns(weights.farRivals);
    coarse.refine(weights.farOctave, 1, RATES_AN_OCTAVE);
    middle.addSpread(coarse);
    middle.refine(weights.joined, 2, 2);
    middle.compareColumns(weights.lastRivals);
    fine.addSpread(middle);
    fine.refine(weights.acrossRates, 0, 1);
    fine.refine(weights.acrossTime, 1, 0);
    const head = new Layer(shape);
    head.addMapped(fine, weights.head);
    return { rate: head.channel(0), alias: head.channel(1), presence: head.channel(2) };
  });
}

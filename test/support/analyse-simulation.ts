import { analyse } from '../../src/pipeline/analyse.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { simulate } from '../../src/simulate/simulate.js';

/** Simulates a record, lets `spoil` change its signals in place, and analyses it. `errors` is NaN where there is no rate. */
export async function analyseSimulation(options, { spoil = () => {}, overrides = {}, preset } = {}) {
  const simulation = simulate(options);
  spoil(...simulation.signals.map(({ samples }) => samples));
  const analysis = await analyse(arrayRecording(simulation.signals), loadConfig({ preset, overrides }));
  const { stepS, lengthS } = analysis.windows;
  const errors = [...analysis.rateBpm].map((rate, i) =>
    Math.abs(rate - simulation.rateBpm(i * stepS, i * stepS + lengthS)),
  );
  /** The positions of the windows that do not touch, or that lie within, a span of time. */
  const clearOf = (fromS, toS) => [...errors.keys()].filter((i) => i * stepS + lengthS <= fromS || i * stepS >= toS);
  const within = (fromS, toS) => [...errors.keys()].filter((i) => i * stepS >= fromS && i * stepS + lengthS <= toS);
  return { ...analysis, simulation, errors, worstError: Math.max(...errors), clearOf, within };
}

export const pick = (values, positions) => positions.map((i) => values[i]);

/** Replaces each sample by `change(value, index)`. */
export function alter(samples, change) {
  samples.set(samples.map(change));
}

/** The share of the windows, or of those at some positions, that have a rate. */
export function answered({ rateBpm }, positions = [...rateBpm.keys()]) {
  return positions.filter((i) => Number.isFinite(rateBpm[i])).length / positions.length;
}

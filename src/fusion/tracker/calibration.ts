import { logistic } from '../../dsp/statistics.js';
import type { Evidence } from './evidence.js';

/** Layers with a rectifier between them. Each row holds a unit's weights and then its bias. See calibration.py. */
export type CalibrationWeights = readonly (readonly Float64Array[])[];

export interface Calibrated {
  readonly rateBpm: number;
  readonly lowBpm: number;
  readonly highBpm: number;
  /** The probability that the series show breathing, and that its rate is near this one. */
  readonly chance: number;
}

/** A small network blends a window's counts, and says how likely that is right and how far off it may be. */
export function calibrate(
  { features, candidatesBpm }: Pick<Evidence, 'features' | 'candidatesBpm'>,
  layers: CalibrationWeights,
): Calibrated {
  let values = new Float64Array(features);
  for (const units of layers) {
    const inputs = values;
    const least = units === layers.at(-1) ? -Infinity : 0;
    values = new Float64Array(units.length);
    for (let unit = 0; unit < units.length; unit++) {
      const weights = units[unit];
      let sum = weights[inputs.length];
      for (let i = 0; i < inputs.length; i++) sum += weights[i] * inputs[i];
      values[unit] = Math.max(least, sum);
    }
  }
  const [logit, logBelow, logAbove, ...logits] = values;
  const shares = logits.map(Math.exp);
  const rateBpm = candidatesBpm.reduce((sum, rate, i) => sum + rate * shares[i], 0) / shares.reduce((a, b) => a + b);
  const [lowBpm, highBpm] = [rateBpm - Math.exp(logBelow), rateBpm + Math.exp(logAbove)];
  return { rateBpm, lowBpm, highBpm, chance: logistic(logit) };
}

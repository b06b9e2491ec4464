import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { NetworkWeights } from '../../dsp/network-layer.js';
import type { CalibrationWeights } from './calibration.js';
import { CALIBRATION_INPUTS } from './evidence.js';
import { RATE_INPUTS } from './rate-maps.js';
import { WAVEFORM_INPUTS } from './waveform-inputs.js';

/** Everything in the tracker that was learned. `npm run train` writes it, and docs/tracker.md says from what. */
export interface Model {
  readonly rateNetwork: NetworkWeights;
  readonly waveformNetwork: NetworkWeights;
  readonly calibration: CalibrationWeights;
}

/** The path holds from src/ and from dist/ alike. */
export const MODEL_FOLDER = fileURLToPath(new URL('../../../model', import.meta.url));

/** Each file of weights, and the inputs that they must have been trained on. */
export const MODEL_FILES = {
  'rate-network.json': RATE_INPUTS,
  'waveform-network.json': WAVEFORM_INPUTS,
  'calibration.json': CALIBRATION_INPUTS,
} as const;

let shipped: Model | undefined;

export function shippedModel(): Model {
  return (shipped ??= readModel(MODEL_FOLDER));
}

/** The SHA-256 of the files of weights, one after the other. */
export function weightsHash(folder = MODEL_FOLDER): string {
  const hash = createHash('sha256');
  for (const file of Object.keys(MODEL_FILES)) hash.update(readFileSync(join(folder, file)));
  return hash.digest('hex');
}

export function readModel(folder: string): Model {
  const layers = readLayers(folder, 'calibration.json') as number[][][];
  return {
    rateNetwork: readNetwork(folder, 'rate-network.json'),
    waveformNetwork: readNetwork(folder, 'waveform-network.json'),
    calibration: layers.map((units) => units.map((weights) => Float64Array.from(weights))),
  };
}

export function readNetwork(folder: string, file: keyof typeof MODEL_FILES): NetworkWeights {
  const layers = Object.entries(readLayers(folder, file) as Record<string, number[]>);
  return Object.fromEntries(layers.map(([name, weights]) => [name, new Float32Array(weights)]));
}

function readLayers(folder: string, file: keyof typeof MODEL_FILES): unknown {
  const path = join(folder, file);
  const { inputs = [], layers } = JSON.parse(readFileSync(path, 'utf8')) as { inputs?: string[]; layers: unknown };
  const given: readonly string[] = MODEL_FILES[file];
  const at = [...given, undefined].findIndex((name, i) => name !== inputs.at(i));
  if (at < 0) return layers;
  throw new Error(
    `${path} was trained with ${inputs.at(at) ?? 'nothing'} as input ${at + 1}, where this edr gives ` +
      `${given.at(at) ?? 'nothing'}. Install edr again, or train anew with npm run train.`,
  );
}

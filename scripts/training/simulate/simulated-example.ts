import type { Example } from '../example.js';
import { asShown } from '../shown.js';
import type { Noises } from '../spoil.js';
import { beatExample } from './beat-example.js';
import { ecgExample } from './ecg-example.js';

/** Whole signals cost ten times as much as one value a beat. */
const WHOLE_ECG_EVERY = 9;

export async function simulatedExample(seed: number, noises: Noises | undefined): Promise<Example> {
  return asShown(seed % WHOLE_ECG_EVERY === 0 ? await ecgExample(seed, noises) : beatExample(seed));
}

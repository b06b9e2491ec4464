import { join } from 'node:path';
import { quantile, standardDeviation } from '../../src/dsp/statistics.js';
import type { Config } from '../../src/pipeline/config.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { openRecord } from '../../src/records/open-record.js';
import { readSamples } from '../../src/records/read-samples.js';
import type { Recording } from '../../src/records/recording.js';
import { assignRoles } from '../../src/records/roles.js';
import type { Draws } from './draws.js';
import type { Manifest } from './manifest.js';

/** Real baseline wander, electrode motion and muscle noise, each with an SD of 1 and repeated for ever. */
export type Noises = readonly ((timeS: number) => number)[];

export async function recordedNoises({ noise }: Manifest): Promise<Noises | undefined> {
  if (!noise) return undefined;
  const read = async (name: string): Promise<Noises[number]> => {
    const recording = await openRecord(join(noise.folder, name));
    const samples = await readSamples(recording, 0);
    const [size, { samplingHz }] = [standardDeviation(samples), recording.signals[0]];
    return (timeS) => samples[Math.floor(timeS * samplingHz) % samples.length] / size;
  };
  return Promise.all([noise.wander, noise.motion, noise.muscle].map(read));
}

/** One ECG lead of a recording, if it has any, with recorded noise that swells and fades, and perhaps the jolts of steps. */
export async function spoiled(
  draws: Draws,
  recording: Recording,
  givenRoles: Config['roles'],
  noises: Noises,
): Promise<Recording | undefined> {
  const leads = assignRoles(recording, givenRoles).flatMap((role, index) => (role === 'ecg' ? [index] : []));
  if (leads.length === 0) return undefined;
  const lead = draws.pick(leads);
  const { samplingHz } = recording.signals[lead];
  const samples = await readSamples(recording, lead);
  const start = samples.subarray(0, 60 * samplingHz);
  const height = quantile(start, 0.995) - quantile(start, 0.005);
  const swell = draws.drift(60, recording.durationS);
  const sizes = [draws.scale(0.02, 0.4), draws.scale(0.005, 0.1), draws.scale(0.005, 0.08)];
  const offsetS = draws.between(0, 1e5);
  const [cadenceHz, jolt] = [draws.between(1.4, 3.2), draws.chance(0.4) ? draws.scale(0.03, 0.3) : 0];
  const wobble = draws.drift(20, recording.durationS);
  for (let i = 0; i < samples.length; i++) {
    const timeS = i / samplingHz;
    const atS = offsetS + timeS;
    const angle = 2 * Math.PI * (cadenceHz * timeS + 0.4 * wobble(timeS));
    const steps = jolt && jolt * (Math.sin(angle) + 0.4 * Math.sin(2 * angle + 1) + 0.25 * Math.sin(angle / 2));
    const noise = sizes[0] * noises[0](atS) + sizes[1] * noises[1](atS) + sizes[2] * noises[2](atS);
    samples[i] += height * (steps + noise * Math.exp(0.6 * swell(timeS)));
  }
  return arrayRecording([{ name: 'ECG', samplingHz, samples }], recording.name);
}

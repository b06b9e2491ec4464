import { arrayRecording } from '../../../src/records/array-recording.js';
import type { SimulationOptions } from '../../../src/simulate/options.js';
import { ramp } from '../../../src/simulate/schedule.js';
import { simulate } from '../../../src/simulate/simulate.js';
import { Draws } from '../draws.js';
import { type Example, PLAIN } from '../example.js';
import { intervalsAlone, sourcesOf } from '../sources.js';
import { simulateWithLabels } from './ecg-example.js';

const DURATION_S = 256;

/**
 * A clean whole ECG with breathing at any rate, however rare in life. Without these, the network doubts plain evidence
 * at the ends of its range. Some show no breathing, or two rhythms of which either could be it.
 */
export async function plainExample(seed: number): Promise<Example> {
  const draws = new Draws(seed);
  const rateBpm = draws.chance(0.2) ? draws.between(3.9, 8) : draws.scale(3.9, 102);
  const isFast = rateBpm > 28 && draws.chance(0.3);
  const heartBpm = Math.min(
    238,
    Math.max(draws.scale(48, 110), rateBpm / (isFast ? draws.between(0.52, 0.68) : draws.between(0.25, 0.48))),
  );
  const otherBpm = Math.max(4, Math.min(0.47 * heartBpm, rateBpm * draws.scale(1.35, 3) ** draws.pick([-1, 1])));
  const kind = draws.pick([
    'blank',
    'blank',
    'rival',
    'filtered',
    'intervals',
    'amplitude',
    'one',
    'one',
    'one',
    'one',
  ]);
  const changeS = draws.between(40, 200);
  const options: SimulationOptions = {
    ...cleanSettings(draws, heartBpm),
    seed,
    breathingBpm: draws.chance(0.25) ? ramp(rateBpm, otherBpm, changeS, changeS + draws.pick([0, 0, 100])) : rateBpm,
    ...(kind === 'blank' && { breathDepth: 0 }),
    ...(kind === 'intervals' && { sinusArrhythmia: draws.scale(0.02, 0.12), pressureWaves: 0 }),
    ...(kind === 'amplitude' && { sinusArrhythmia: 0, baselineModulationMv: 0, rotationDeg: 0 }),
    ...(kind === 'rival' && { sinusArrhythmia: 0, signals: ['II'] }),
  };
  const { signals, labels } = simulateWithLabels(options);
  const rivals =
    kind === 'rival'
      ? simulate({ ...options, breathingBpm: otherBpm, signals: [draws.pick(['I', 'III', 'V5'])] }).signals
      : [];
  const methods = kind === 'filtered' ? { filtered: { waveform: 'band-pass' } } : {};
  const { sources, windows } = await sourcesOf(arrayRecording([...signals, ...rivals]), { methods });
  const isShown = kind === 'filtered' && rateBpm > 7 && otherBpm > 7 && Math.max(rateBpm, otherBpm) < 48;
  const filtered = isShown ? sources.filter(({ method }) => method === 'filtered') : sources;
  return {
    dataSet: PLAIN,
    person: String(seed),
    sources: kind === 'intervals' ? intervalsAlone(sources) : filtered,
    windows,
    labels: kind === 'blank' ? undefined : labels,
  };
}

function cleanSettings(draws: Draws, heartBpm: number): SimulationOptions {
  const sometimes = (chance: number, value: number): number => (draws.chance(chance) ? value : 0);
  const lead = draws.pick(['II', 'II', 'I', 'aVF', 'V2', 'V5'] as const);
  return {
    durationS: DURATION_S,
    samplingHz: 250,
    signals: draws.chance(0.2) ? [lead, 'V3'] : [lead],
    breathVariability: sometimes(0.5, draws.scale(0.02, 0.15)),
    breathShape: draws.pick(['sine', 'sine', 'natural', 'sigmoid']),
    heartBpm,
    sinusArrhythmia: draws.scale(heartBpm > 120 ? 0.002 : 0.01, 0.07),
    pressureWaves: sometimes(0.35, draws.scale(0.01, 0.06)),
    heartVariability: draws.scale(0.002, 0.01),
    rotationDeg: draws.scale(2, 8),
    amplitudeModulation: draws.scale(0.015, 0.08),
    baselineModulationMv: draws.scale(0.025, 0.12),
    qrsWidthS: heartBpm > 140 ? draws.between(0.05, 0.08) : draws.between(0.07, 0.11),
    shapeVariability: draws.between(0, 0.25),
    noiseMv: draws.scale(0.005, 0.04),
    wanderMv: sometimes(0.5, draws.scale(0.02, 0.12)),
  };
}

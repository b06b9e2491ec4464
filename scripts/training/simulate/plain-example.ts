import { arrayRecording } from '../../../src/records/array-recording.js';
import type { SimulationOptions } from '../../../src/simulate/options.js';
import { ramp } from '../../../src/simulate/schedule.js';
import { simulate } from '../../../src/simulate/simulate.js';
import { withArrhythmia } from '../arrhythmia.js';
import { asFromDevice } from '../device-intervals.js';
import { Draws } from '../draws.js';
import { type Example, PLAIN } from '../example.js';
import { withGainChange } from '../reconfigure.js';
import { asShown } from '../shown.js';
import { intervalsAlone, sourcesOf } from '../sources.js';
import { addSecondHarmonic, addSlowWaves, addSteps, dropSamples } from './disturbances.js';
import { holdOf, simulateWithLabels, withPause } from './ecg-example.js';

const DURATION_S = 256;
const INTERVALS_SHARE = 0.22;
const ARRHYTHMIA_SHARE = 0.24;
const STILL_HEART = { sinusArrhythmia: 0, baselineModulationMv: 0, rotationDeg: 0, amplitudeModulation: 0 };

/** When the breathing changes, for how long, and its rate before. */
type Change = Record<'atS' | 'lengthS' | 'rateBpm', number>;

/** Each kind of example: its share, and what it asks of the simulator. */
const KINDS = {
  usual: [4, () => ({})],
  blank: [5, () => ({ breathDepth: 0 })],
  rival: [1, () => ({ sinusArrhythmia: 0, signals: ['II'] })],
  filtered: [2, (draws) => ({ baselineModulationMv: draws.scale(0.03, 0.25) })],
  gain: [1, () => ({})],
  amplitude: [1, (draws) => ({ ...STILL_HEART, amplitudeModulation: draws.scale(0.015, 0.08) })],
  harmonic: [1, (draws) => ({ ...(draws.chance(0.5) && STILL_HEART), amplitudeModulation: draws.scale(0.02, 0.08) })],
  muscles: [1, (draws) => ({ ...STILL_HEART, muscleMv: draws.scale(0.02, 0.06), noiseMv: draws.scale(0.01, 0.02) })],
  sigh: [1, (draws, { atS, rateBpm }) => ({ breathDepth: holdOf(atS, 60 / rateBpm, 1, draws.between(2, 3)) })],
  shallow: [2, (draws, { atS, lengthS }) => ({ breathDepth: holdOf(atS, lengthS, 1, draws.between(0.3, 0.6)) })],
  hold: [
    1,
    (draws, { atS, lengthS }) => ({ breathDepth: holdOf(atS, lengthS), pressureWaves: draws.scale(0.01, 0.06) }),
  ],
} satisfies Record<string, [share: number, settings: (draws: Draws, change: Change) => SimulationOptions]>;
type Kind = keyof typeof KINDS;

/**
 * A clean whole ECG with breathing at any rate, however rare in life. Without these, the network doubts plain evidence
 * at the ends of its range. Some show no breathing, or two rhythms of which either could be it.
 */
export async function plainExample(seed: number): Promise<Example> {
  const draws = new Draws(seed);
  if (draws.chance(INTERVALS_SHARE)) return intervalsExample(draws, seed);
  const kind = draws.pick(Object.entries(KINDS).flatMap(([name, [share]]) => Array<Kind>(share).fill(name as Kind)));
  const { rateBpm, otherBpm, heartBpm, isRunning, isFast } = drawRates(draws, kind);
  const isPulse = ['blank', 'usual'].includes(kind) && heartBpm < 140 && !isFast && !isRunning && draws.chance(0.3);
  const change = { atS: draws.between(30, 150), lengthS: draws.scale(20, 100), rateBpm };
  const isChanging = kind !== 'harmonic' && draws.chance(0.25);
  const options: SimulationOptions = {
    ...cleanSettings(draws, heartBpm),
    seed,
    ...(!isRunning && draws.chance(0.25) && otherRhythm(draws)),
    breathingBpm: isChanging ? ramp(rateBpm, otherBpm, change.atS, change.atS + draws.pick([0, 0, 100])) : rateBpm,
    ...KINDS[kind][1](draws, change),
    ...(isPulse && { signals: ['PLETH'], samplingHz: draws.pick([10, 16, 25, 64, 125, 125]), pressureWaves: 0 }),
  };
  const { signals, labels } = simulateWithLabels(options);
  if (isRunning) addSteps(draws, signals);
  else if (kind !== 'blank' && heartBpm > 120 && rateBpm > 28 && draws.chance(0.35)) addSlowWaves(draws, signals);
  if (kind === 'harmonic') addSecondHarmonic(draws, signals, labels, options.amplitudeModulation! / 2);
  if (draws.chance(isPulse ? 0.25 : 0.05)) dropSamples(draws, signals);
  const rivals =
    kind === 'rival'
      ? simulate({ ...options, breathingBpm: otherBpm, signals: [draws.pick(['I', 'III', 'V5'])] }).signals
      : [];
  const methods = kind === 'filtered' ? { filtered: { waveform: 'band-pass' } } : {};
  const { sources, windows } = await sourcesOf(arrayRecording([...signals, ...rivals]), { methods });
  const isShown = kind === 'filtered' && rateBpm > 7 && otherBpm > 7 && Math.max(rateBpm, otherBpm) < 48;
  const filtered = isShown ? sources.filter(({ method }) => method === 'filtered') : sources;
  const example = {
    dataSet: PLAIN,
    person: String(seed),
    sources: kind === 'gain' ? withGainChange(draws, sources, windows) : filtered,
    windows,
    labels: kind === 'blank' ? undefined : withPause(labels, kind === 'hold' ? change.atS + change.lengthS / 2 : NaN),
  };
  return kind === 'blank' || (kind === 'usual' && rateBpm < 0.3 * heartBpm)
    ? withArrhythmia(draws, example, ARRHYTHMIA_SHARE)
    : example;
}

/** `otherBpm` is a second rate of breathing. With `isFast`, the first is over half the heart rate. */
function drawRates(
  draws: Draws,
  kind: Kind,
): Record<'rateBpm' | 'otherBpm' | 'heartBpm', number> & Record<'isRunning' | 'isFast', boolean> {
  const isRunning = kind !== 'harmonic' && draws.chance(0.12);
  const extremeBpm = draws.chance(0.7) ? draws.between(3.9, 8) : draws.between(75, 102);
  const anyBpm = isRunning ? draws.scale(22, 62) : draws.chance(0.25) ? extremeBpm : draws.scale(3.9, 102);
  const rateBpm = kind === 'harmonic' ? draws.between(4, 12) : anyBpm;
  const isFast = rateBpm > 28 && draws.chance(0.3);
  const heartBpm = Math.min(
    238,
    Math.max(
      isRunning ? draws.between(130, 195) : draws.scale(48, draws.pick([110, 110, 238])),
      rateBpm / (isFast ? draws.between(0.52, 0.68) : draws.between(0.25, 0.48)),
    ),
  );
  const otherBpm = Math.max(4, Math.min(0.47 * heartBpm, rateBpm * draws.scale(1.35, 3) ** draws.pick([-1, 1])));
  return { rateBpm, otherBpm, heartBpm, isRunning, isFast };
}

/** Beat intervals alone, half of them from the short, slow sessions of biofeedback. */
async function intervalsExample(draws: Draws, seed: number): Promise<Example> {
  const [isSlow, isBlank] = [draws.chance(0.5), draws.chance(0.25)];
  const heartBpm = draws.scale(48, isSlow ? 100 : draws.pick([110, 110, 190]));
  const breathingBpm = isSlow ? draws.between(4, 7.5) : draws.scale(7, 0.46 * heartBpm);
  const sinusArrhythmia = draws.scale(isSlow ? 0.025 : 0.015, 0.15);
  const { signals, labels } = simulateWithLabels({
    ...cleanSettings(draws, heartBpm),
    seed,
    durationS: isSlow ? draws.pick([64, 128, 128, DURATION_S]) : DURATION_S,
    breathingBpm,
    breathDepth: isBlank ? 0 : 1,
    sinusArrhythmia,
    heartVariability: draws.scale(0.002, 0.025),
    // The simulator's are a pure tone, which alone in the intervals would be slow breathing in all but name.
    pressureWaves: isBlank || draws.chance(0.5) ? 0 : sinusArrhythmia * draws.scale(0.1, breathingBpm > 10 ? 2 : 0.4),
  });
  const { sources, windows } = await sourcesOf(arrayRecording(signals));
  return asShown({
    dataSet: PLAIN,
    person: String(seed),
    sources: intervalsAlone(sources).map((source) => asFromDevice(draws, source, windows)),
    windows,
    labels: isBlank ? undefined : withPause(labels, NaN),
  });
}

function otherRhythm(draws: Draws): SimulationOptions {
  return {
    rhythm: draws.pick(['paced', 'paced', 'fibrillation', 'sinus']),
    ectopy: draws.pick([0, draws.scale(0.03, 0.25)]),
  };
}

function cleanSettings(draws: Draws, heartBpm: number): SimulationOptions {
  const sometimes = (chance: number, value: number): number => (draws.chance(chance) ? value : 0);
  const lead = draws.pick(['II', 'II', 'I', 'aVF', 'V2', 'V5'] as const);
  return {
    durationS: DURATION_S,
    samplingHz: 250,
    signals: draws.chance(0.25) ? [lead, 'V3', ...(draws.chance(0.5) ? (['aVL'] as const) : [])] : [lead],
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

import { arrayRecording } from '../../../src/records/array-recording.js';
import type { SimulationOptions } from '../../../src/simulate/options.js';
import { type Schedule, step } from '../../../src/simulate/schedule.js';
import { simulate, type Simulation } from '../../../src/simulate/simulate.js';
import { withArrhythmia } from '../arrhythmia.js';
import { Draws } from '../draws.js';
import { EXACT, type Example, type Labels, NO_BREATHING_SHARE, SIMULATED } from '../example.js';
import { sourcesOf } from '../sources.js';
import { reconfigured } from '../reconfigure.js';
import { type Noises, spoiled } from '../spoil.js';
import { drawSubject, type Subject } from './subject.js';

const LEADS = ['II', 'II', 'I', 'III', 'aVR', 'aVL', 'V1', 'V2', 'V5'] as const;
const SCHEDULE_STEP_S = 8;
const ARRHYTHMIA_SHARE = 0.1;

/** A recording from `edr simulate`, measured by edr's own detector, so that the series depend on each other as they do there. */
export async function ecgExample(seed: number, noises: Noises | undefined): Promise<Example> {
  const draws = new Draws(seed);
  const durationS = draws.pick([96, 256, 256, 320]);
  const drawn = drawSubject(draws, durationS);
  // A metronome or a pacemaker holds a rate perfectly still.
  const subject = draws.chance(0.2)
    ? { ...drawn, heartBpm: () => drawn.heartBpm(0), breathingBpm: () => drawn.breathingBpm(0) }
    : drawn;
  const apnoeaS = draws.chance(0.3) ? draws.between(30, durationS - 20) : Infinity;
  const pauseS = draws.scale(12, 130);
  const depth = draws.scale(0.3, 1.5);
  const isBlank = draws.chance(NO_BREATHING_SHARE);
  const breathDepth = apnoeaS < Infinity ? holdOf(apnoeaS, pauseS, depth) : depth;
  const { signals, labels } = simulateWithLabels({
    ...settingsFor(draws, subject, durationS),
    seed,
    breathDepth: isBlank ? 0 : breathDepth,
  });
  const clean = arrayRecording(signals);
  const noisy = noises && draws.chance(0.3) ? await spoiled(draws, clean, {}, noises) : undefined;
  const { sources, windows } = await sourcesOf(noisy ?? clean);
  const shown = isBlank ? undefined : withPause(labels, apnoeaS + pauseS / 2);
  const plain = { dataSet: SIMULATED, person: String(seed), sources, windows, labels: shown };
  const example = withArrhythmia(draws, plain, ARRHYTHMIA_SHARE);
  if (sources.length === 0) return example;
  return { ...example, sources: reconfigured(draws, example.sources, windows, subject.intervalsChance) };
}

/** The signals that the options ask for, and their breathing, without its pauses. */
export function simulateWithLabels(options: SimulationOptions): Pick<Simulation, 'signals'> & { labels: Labels } {
  const { signals, breathTimesS: breathsS } = simulate({ ...options, signals: [...(options.signals ?? []), 'RESP'] });
  const { samples, samplingHz } = signals.at(-1)!;
  const volume = (timeS: number): number => samples[Math.round(timeS * samplingHz)];
  const [known, pauseS] = [new Uint8Array(breathsS.length).fill(EXACT), new Float64Array(breathsS.length)];
  return {
    signals: signals.slice(0, -1),
    labels: { breathsS, known, pauseS, hasEfforts: false, volume, isUpright: true },
  };
}

/** A schedule of depths with none, or another, for a while. */
export function holdOf(fromS: number, lengthS: number, depth = 1, otherDepth = 0): Schedule {
  return [step(depth, otherDepth, fromS), step(otherDepth, depth, fromS + lengthS)].flatMap((own) =>
    typeof own === 'number' ? [] : own,
  );
}

/** The breath that is under way at this time, if any, holds a pause, and is otherwise as long as the one before it. */
export function withPause(labels: Labels, atS: number): Labels {
  const { breathsS } = labels;
  const pauseS = breathsS.map((timeS, i) => {
    const usualS = timeS - breathsS[i - 1];
    const extraS = breathsS[i + 1] - timeS - usualS;
    return timeS <= atS && atS < breathsS[i + 1] && extraS > 0.7 * usualS ? extraS : 0;
  });
  return { ...labels, pauseS };
}

function settingsFor(draws: Draws, subject: Subject, durationS: number): SimulationOptions {
  const sampled = (valueAt: (timeS: number) => number): Schedule =>
    Array.from({ length: durationS / SCHEDULE_STEP_S + 1 }, (_, i) => [
      i * SCHEDULE_STEP_S,
      valueAt(i * SCHEDULE_STEP_S),
    ]);
  const sometimes = (chance: number, value: number): number => (draws.chance(chance) ? value : 0);
  const heartBpm = subject.heartBpm(durationS / 2);
  const lead = draws.pick(LEADS);
  return {
    durationS,
    samplingHz: heartBpm > 140 ? 250 : draws.pick([125, 125, 250]),
    signals: draws.pick([[lead], [lead], [lead], [lead], [lead, 'V3'], [lead, 'PLETH'], ['PLETH']]),
    breathingBpm: sampled(subject.breathingBpm),
    breathVariability: sometimes(0.7, subject.unevenness),
    breathShape: draws.pick(['sine', 'natural', 'natural', 'sigmoid']),
    heartBpm: sampled(subject.heartBpm),
    rhythm: draws.chance(subject.fibrillationChance) ? draws.pick(['fibrillation', 'fibrillation', 'paced']) : 'sinus',
    sinusArrhythmia: draws.chance(0.3) ? draws.between(0.01, 0.06) : subject.sinusArrhythmia,
    pressureWaves: sometimes(0.6, subject.pressureWaves.size),
    heartVariability: draws.scale(0.001, 0.02),
    ectopy: sometimes(subject.fibrillationChance, draws.scale(0.01, 0.3)),
    rotationDeg: draws.scale(0.7, 10),
    amplitudeModulation: draws.scale(0.005, 0.12),
    baselineModulationMv: sometimes(0.85, draws.scale(0.01, 0.2)),
    qrsWidthS: heartBpm > 140 ? draws.between(0.05, 0.08) : draws.between(0.07, 0.13),
    shapeVariability: draws.between(0, 0.4),
    noiseMv: draws.scale(0.003, 0.08),
    muscleMv: sometimes(0.3, draws.scale(0.003, 0.04)),
    wanderMv: sometimes(0.6, draws.scale(0.01, 0.3)),
  };
}

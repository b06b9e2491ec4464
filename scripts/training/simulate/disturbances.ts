import type { Simulation } from '../../../src/simulate/simulate.js';
import type { Draws } from '../draws.js';
import { type Labels, momentAt } from '../example.js';

// What `edr simulate` does not make. Each changes a simulation's signals in place.

type Signals = Simulation['signals'];

const durationOf = ([{ samples, samplingHz }]: Signals): number => samples.length / samplingHz;

/** The jolts of a runner, which the beats sample down to a rate that could be the breathing's. */
export function addSteps(draws: Draws, signals: Signals): void {
  const [stepsHz, wobble] = [draws.between(140, 190) / 60, draws.drift(draws.scale(10, 60), durationOf(signals))];
  for (const { samples, samplingHz } of signals) {
    const [gain, swayMv, lag] = [draws.scale(0.01, 0.1), draws.scale(0.05, 0.4), draws.between(0, 2 * Math.PI)];
    samples.forEach((value, i) => {
      const angle = 2 * Math.PI * ((stepsHz * i) / samplingHz + 0.3 * wobble(i / samplingHz));
      samples[i] = value * (1 + gain * Math.sin(angle)) + swayMv * Math.sin(angle + lag);
    });
  }
}

/** An infant's slow waves of amplitude and baseline, which can be larger than those of its fast breathing. */
export function addSlowWaves(draws: Draws, signals: Signals): void {
  const slowWaves = (): ((timeS: number) => number) =>
    draws.waves(draws.scale(3, 13), draws.scale(2, 100), durationOf(signals));
  const [swell, sway] = [slowWaves(), slowWaves()];
  for (const { samples, samplingHz } of signals) {
    const [gain, swayMv] = [draws.scale(0.02, 0.1), draws.scale(0.02, 0.15)];
    samples.forEach((value, i) => {
      samples[i] = value * (1 + gain * swell(i / samplingHz)) + swayMv * sway(i / samplingHz);
    });
  }
}

/** A deep breath can turn the heart's axis past a lead, whose amplitude then peaks twice in it. */
export function addSecondHarmonic(draws: Draws, signals: Signals, labels: Labels, size: number): void {
  for (const { samples, samplingHz } of signals) {
    const [gain, lag] = [size * draws.scale(0.4, 1.8), draws.between(0, 2 * Math.PI)];
    samples.forEach((value, i) => {
      samples[i] = value * (1 + (gain * Math.sin(4 * Math.PI * momentAt(labels, i / samplingHz).phase + lag) || 0));
    });
  }
}

/** A logger loses a few samples again and again, and with them the beats that they fall on. */
export function dropSamples(draws: Draws, signals: Signals): void {
  const [everyS, wobble] = [draws.scale(1.5, 12), draws.drift(draws.scale(5, 60), durationOf(signals))];
  const lostS = everyS * draws.between(0.002, 0.012);
  for (const { samples, samplingHz } of signals) {
    for (let timeS = draws.between(1, everyS); timeS < durationOf(signals); timeS += everyS) {
      const fromS = timeS + 0.1 * wobble(timeS);
      samples.fill(NaN, Math.round(fromS * samplingHz), Math.round((fromS + lostS) * samplingHz));
    }
  }
}

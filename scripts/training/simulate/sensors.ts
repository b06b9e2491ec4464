import { SLOPE_SPAN_S } from '../../../src/waveforms/baseline-slope.js';
import type { Quantity } from '../../../src/waveforms/waveform.js';
import type { Draws } from '../draws.js';
import type { Body } from './body.js';

// Each series is a random sum of what moves it in real recordings. Its own noise has an SD of about 1.

/** One simulated lead or pulse signal. Arrays hold one value for each of the body's beats. */
export interface Sensor {
  readonly series: readonly { readonly measures?: Quantity; readonly values: Float64Array }[];
  readonly isMeasured: Uint8Array;
  readonly quality: (timeS: number) => number;
}

type Cause = readonly [size: number, values: Float64Array];

function sum(causes: readonly Cause[]): Float64Array {
  const total = new Float64Array(causes[0][1].length);
  for (const [size, values] of causes) for (let i = 0; i < total.length; i++) total[i] += size * values[i];
  return total;
}

/** What one sensor adds to the body's signals: how well it shows breathing over time, and its own kinds of noise. */
class Placement {
  readonly clarity: number;
  readonly loudness: Float64Array;
  readonly coupling: (timeS: number) => number;

  constructor(
    private readonly draws: Draws,
    private readonly body: Body,
    clarity: number,
  ) {
    const { durationS, timeS, movement } = body;
    this.clarity = clarity * Math.exp(draws.normal(0.4));
    const [swell, fade] = [0, 1].map(() => draws.drift(draws.scale(15, 150), durationS));
    const [swellSize, fadeSize, shaken] = [draws.scale(0.03, 0.6), draws.scale(0.03, 0.5), draws.scale(0.3, 1.5)];
    this.loudness = timeS.map((time) => Math.exp(swellSize * swell(time)) * (1 + shaken * movement(time)));
    this.coupling = (time) => Math.exp(fadeSize * fade(time));
  }

  breathing(lagS = 0, shape = (volume: number): number => volume): Float64Array {
    return this.body.timeS.map((time) => this.coupling(time) * shape(this.body.volume(time - lagS)));
  }

  straining(lagS = 0): Float64Array {
    return this.body.timeS.map((time) => this.coupling(time) * this.body.strain(time - lagS));
  }

  /** A lead may follow slow breaths so crookedly that a harmonic outweighs the rate itself. */
  overtones(): Float64Array {
    const { draws, body } = this;
    const size = body.subject.breathingBpm(0) < 16 && draws.chance(0.25) ? draws.between(0.3, 2.2) : 0;
    const [thirdShare, second, third] = [draws.scale(0.05, 1), draws.between(0, 1), draws.between(0, 1)];
    const crooked = (time: number): number =>
      body.overtone(time, 2, second) + thirdShare * body.overtone(time, 3, third);
    return body.timeS.map((time) => size && size * this.coupling(time) * crooked(time));
  }

  /** White, with an outlier now and then. */
  noise(): Float64Array {
    const wildChance = this.draws.scale(0.001, 0.05);
    return this.loudness.map((size) => this.draws.normal(this.draws.chance(wildChance) ? 5 * size : size));
  }

  /** Drift on several scales of time, or waves in a band that pass for breathing. */
  wander(): (timeS: number) => number {
    const { draws, body } = this;
    if (draws.chance(0.2)) return draws.waves(draws.scale(3, 14), draws.scale(0.6, 3), body.durationS);
    const [spanS, falling] = [draws.scale(4, 25), draws.between(0.15, 0.6)];
    const [slow, middle, quick] = [1, 3, 9].map((parts) => draws.drift(spanS / parts, body.durationS));
    return (timeS) => slow(timeS) + falling * (middle(timeS) + falling * quick(timeS));
  }

  wandering(): Float64Array {
    const wander = this.wander();
    return this.body.timeS.map((time, i) => wander(time) * Math.sqrt(this.loudness[i]));
  }

  /** The jolt of the steps: mostly at their own rate, but also at the stride's and at harmonics. */
  steps(): (timeS: number) => number {
    const { draws, body } = this;
    const sizes = [draws.scale(0.03, 1.5), 1, draws.scale(0.02, 0.4), draws.scale(0.03, 0.6)];
    const phases = sizes.map(() => draws.between(0, 1));
    return (timeS) => {
      if (!body.stepForce(timeS)) return 0;
      const strides = body.strides(timeS);
      return sizes.reduce((all, size, k) => all + size * Math.cos(2 * Math.PI * ((k + 1) * strides + phases[k])), 0);
    };
  }

  /**
   * What depends on where a clock's ticks fall in each beat, such as the height of a pacing spike or a coarsely sampled
   * pulse. It is noise, unless the heart is so steady that the two beat to a rhythm.
   */
  clockBeat(clockHz: number): Float64Array {
    const [shift, bend] = [this.draws.between(0, 1), this.draws.scale(0.03, 0.8)];
    const angles = this.body.timeS.map((time) => 2 * Math.PI * (clockHz * time + shift));
    return angles.map((angle) => Math.cos(angle) + bend * Math.cos(2 * angle + 1));
  }

  /** Beats are lost to ectopy, and to noise. */
  measured(lossChance: (beat: number) => number): Uint8Array {
    return this.body.isEctopic.map((isEctopic, i) => Number(!isEctopic && !this.draws.chance(lossChance(i))));
  }

  /** Beat intervals as the sensor times them. NaN after a beat that was lost. */
  intervals(errorsS: Float64Array, isMeasured: Uint8Array): Float64Array {
    const { timeS } = this.body;
    return timeS.map((time, i) => (isMeasured[i - 1] ? time - timeS[i - 1] + errorsS[i] - errorsS[i - 1] : NaN));
  }
}

export function drawLead(draws: Draws, body: Body, shownClarity: number): Sensor {
  const { timeS, subject } = body;
  const place = new Placement(draws, body, shownClarity);
  const { clarity } = place;
  const jolt = subject.cadenceBpm ? draws.scale(0.3, 8) : 0;

  const volume = sum([
    [1, place.breathing(draws.normal(0.05))],
    [1, place.overtones()],
  ]);
  const flow = sum([
    [2, place.breathing(-5 / subject.breathingBpm(0))],
    [-2, place.breathing()],
  ]);
  const bend = place.breathing(0, (value) => 0.6 * Math.min(8, value * value));
  const strain = place.straining();
  const [flowShare, bendShare] = [draws.scale(0.05, 0.7), draws.scale(0.03, 0.9)];
  const shared: Cause[] = [
    [draws.scale(0.2, 3), place.noise()],
    [draws.scale(0.1, 1.5), place.noise()],
    [draws.scale(0.1, 4), place.wandering()],
    [draws.scale(0.05, 1.5), place.wandering()],
    [draws.scale(1, 40), body.filling],
    [draws.scale(0.2, 10), body.filling.map((_, i) => body.filling[i - 1] ?? 0)],
    [draws.scale(2, 35) * subject.pressureWaves.size, body.pressure],
    [jolt, timeS.map(place.steps())],
    [jolt / 2, timeS.map(place.steps())],
    [draws.chance(0.04) ? draws.scale(0.3, 3) : 0, timeS.map((_, i) => (i % 2) - 0.5)],
  ];
  const [clockHz, clockSize] = [draws.scale(50, 500), body.isPaced && draws.chance(0.7) ? draws.scale(2, 60) : 0];
  const clock = (chance: number): Cause => [
    draws.chance(chance) ? draws.normal(clockSize) : 0,
    place.clockBeat(clockHz),
  ];
  // A scanner or a pump is loud for a part of each of its turns, which keep perfect time.
  const [turnsHz, duty] = [1 / draws.scale(0.7, 5), draws.between(0.2, 0.9)];
  const machineSize = draws.chance(0.03) ? draws.scale(2, 30) : 0;
  const machine = timeS.map((time) => Number((time * turnsHz) % 1 < duty));
  shared.push([machineSize * draws.scale(0.02, 0.3), machine.map((isOn) => isOn * draws.normal())]);
  // A change of posture changes how each series shows the breathing.
  const turnS = draws.chance(0.2) ? draws.between(0, body.durationS) : Infinity;
  const shape = (share: number, lean = draws.normal(), isSize = false): Float64Array => {
    const [before, after, level] = [lean, 0.5 * lean + draws.normal(0.8), draws.normal(10)];
    return sum([
      [clarity * share, volume.map((value, i) => value * (timeS[i] < turnS ? before : after))],
      [level, timeS.map((time) => Number(time > turnS))],
      [clarity * draws.normal(flowShare), flow],
      [clarity * draws.normal(bendShare), bend],
      [0.7, place.noise()],
      clock(isSize ? 0.02 : 0.35),
      // The size of the complex follows the air in the lungs, and its axis the diaphragm, even against a closed airway.
      [
        clarity * share * (isSize ? lean * draws.scale(0.02, 0.4) : lean * draws.between(0.2, 1) + draws.normal(0.4)),
        strain,
      ],
      ...shared.map(([size, values]): Cause => [draws.normal(size * Math.sqrt(share)), values]),
    ]);
  };
  const amplitude = shape(1.5, draws.normal() - 0.2, true);
  const likeAmplitude = (): Float64Array =>
    sum([
      [1, amplitude],
      [draws.scale(0.1, 1), shape(0.7, draws.normal(), true)],
    ]);

  const [wander, steps] = [place.wander(), place.steps()];
  const [heave, heaveLagS] = [clarity * draws.scale(0.1, 6) * draws.pick([-1, 1]), draws.normal(0.2)];
  const [wanderSize, stepSize] = [draws.scale(0.3, 12), jolt * draws.scale(0.5, 4)];
  const strainShare = draws.between(0, 1.2);
  const levelAt = (delayS: number): Float64Array =>
    timeS.map((beatS, i) => {
      const time = beatS + delayS;
      const drift = wanderSize * wander(time) * place.loudness[i];
      const chest = body.volume(time - heaveLagS) + strainShare * body.strain(time - heaveLagS);
      return heave * place.coupling(time) * chest + drift + stepSize * steps(time);
    });
  // The level before a beat also holds the end of the last T wave, and that after it the ST segment.
  const [roughness, leak] = [draws.scale(0.15, 1), draws.scale(0.02, 0.8)];
  const before = sum([
    [1, levelAt(-0.08)],
    [draws.normal(draws.scale(1, 30)), body.filling],
    [roughness, place.noise()],
    [leak / 2, shape(1, draws.normal(), true)],
  ]);
  const after = sum([
    [1, levelAt(SLOPE_SPAN_S - 0.08)],
    [roughness, place.noise()],
    [leak, shape(1)],
  ]);

  // The noise is measured after each beat, and the muscles work ahead of the volume.
  const effortLagS = -30 / subject.heartBpm(0) - draws.between(1, 10) / subject.breathingBpm(0);
  const effort = sum([
    [1, place.breathing(effortLagS)],
    [1, place.straining(effortLagS)],
  ]);
  const muscle = sum([
    [clarity && draws.chance(0.1) ? draws.scale(1, 6) : Math.sqrt(clarity) * draws.scale(0.02, 2), effort],
    [1, timeS.map(() => draws.normal())],
    [draws.scale(1, 6), place.loudness.map(Math.log)],
    [draws.scale(0.05, 1), place.wandering()],
    [draws.normal(0.15 * jolt), shared[7][1]],
    [draws.normal(draws.scale(1, 20)), body.filling],
    [draws.normal(draws.scale(1, 20)), body.filling.map((_, i) => body.filling[i + 1] ?? 0)],
    [machineSize, machine],
  ]);

  const lossChance = draws.scale(0.0005, subject.cadenceBpm ? 0.12 : 0.02);
  const isMeasured = place.measured((i) => Math.min(0.5, lossChance * place.loudness[i] ** 1.5));
  const timingS = draws.scale(1e-4, 1.5e-3);
  const errorsS = sum([
    [body.isPaced ? timingS / 5 : timingS, shape(0.5, draws.normal(), true)],
    [body.isPaced ? draws.scale(3e-5, 5e-3) : 0, place.clockBeat(clockHz)],
  ]);
  const flaw = draws.scale(0.003, 0.3) * (1 + jolt / 3);
  return {
    series: [
      { measures: 'amplitude', values: amplitude },
      { measures: 'amplitude', values: likeAmplitude() },
      ...[shape(1), likeAmplitude(), shape(1), shape(0.5), shape(0.3)].map((values) => ({ values })),
      { measures: 'baseline', values: before },
      {
        measures: 'baseline-slope',
        values: sum([
          [1, after],
          [-1, before],
        ]),
      },
      { measures: 'muscle-noise', values: muscle },
      { measures: 'interval', values: place.intervals(errorsS, isMeasured) },
    ],
    isMeasured,
    quality: (time) => Math.exp(-flaw * (1 + body.movement(time))),
  };
}

export function drawPulse(draws: Draws, body: Body, shownClarity: number): Sensor {
  const { timeS, subject, filling } = body;
  const place = new Placement(draws, body, shownClarity);
  const jolt = subject.cadenceBpm ? draws.scale(0.5, 15) : 0;
  const [stroke, vessels, shake] = [draws.scale(8, 70), place.wandering(), place.noise()];
  const [clockHz, clockSize] = [draws.scale(8, 32), draws.chance(0.08) ? draws.scale(0.5, 5) : 0];
  const pressing = (lagS: number): Float64Array =>
    sum([
      [1, place.breathing(lagS)],
      [1, place.straining(lagS)],
    ]);
  const series = (vesselSize: number): Float64Array =>
    sum([
      [place.clarity * draws.scale(0.3, 4) * draws.pick([-1, -1, 1]), pressing(draws.between(-0.3, 1.2))],
      [stroke * draws.normal(), filling.map((share) => Math.tanh(2 * share) / 2)],
      [stroke * draws.normal(0.4), filling.map((_, i) => filling[i - 1] ?? 0)],
      [stroke * draws.normal(0.15), filling.map((_, i) => filling[i - 2] ?? 0)],
      [vesselSize, vessels],
      [vesselSize * draws.scale(0.2, 1), place.wandering()],
      [draws.scale(5, 100) * subject.pressureWaves.size * draws.normal(), body.pressure],
      [jolt, timeS.map(place.steps())],
      [draws.normal(0.7), shake],
      [clockSize, place.clockBeat(clockHz)],
      [0.7, place.noise()],
    ]);
  // A beat that comes very early may give no pulse.
  const lossChance = draws.scale(0.001, 0.04);
  const isMeasured = place.measured((i) =>
    filling[i] < -0.3 ? 0.6 : Math.min(0.5, lossChance * place.loudness[i] ** 1.5),
  );
  const errorsS = sum([[draws.scale(3e-4, 3e-3), series(0.3)]]);
  return {
    series: [
      { measures: 'pulse-amplitude', values: series(draws.scale(0.3, 4)) },
      { measures: 'pulse-baseline', values: series(draws.scale(0.3, 10)) },
      { measures: 'interval', values: place.intervals(errorsS, isMeasured) },
    ],
    isMeasured,
    quality: () => 1,
  };
}

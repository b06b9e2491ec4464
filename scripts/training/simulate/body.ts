import type { Draws } from '../draws.js';
import type { Breaths } from './breaths.js';
import type { Subject } from './subject.js';

/** What all the sensors of a simulated subject share. Arrays hold one value a beat. */
export interface Body extends Pick<Breaths, 'volume' | 'strain' | 'overtone'> {
  readonly subject: Subject;
  readonly durationS: number;
  readonly timeS: Float64Array;
  readonly isPaced: boolean;
  readonly isEctopic: Uint8Array;
  /** How much longer than usual the interval before each beat was, as a share. It changes the beat's size. */
  readonly filling: Float64Array;
  /** Slow waves of blood pressure, with an SD of about 1. */
  readonly pressure: Float64Array;
  /** The phase of the stride, in cycles, and the force of the steps: 0 at rest. */
  readonly strides: (timeS: number) => number;
  readonly stepForce: (timeS: number) => number;
  /** Fidgeting: 0, or in bursts a multiple of the usual noise. */
  readonly movement: (timeS: number) => number;
}

export function drawBody(
  draws: Draws,
  subject: Subject,
  { volume, strain, overtone, arousal }: Breaths,
  durationS: number,
): Body {
  const waves = draws.waves(subject.pressureWaves.rateBpm, draws.scale(0.8, 7), durationS);
  const scatter = draws.chance(subject.fibrillationChance) ? draws.between(0.1, 0.28) : 0;
  const isPaced = !scatter && subject.fibrillationChance > 0.1 && draws.chance(0.12);
  const [jitter, lagS] = [isPaced ? draws.scale(3e-5, 6e-4) : draws.scale(0.001, 0.015), draws.between(-0.1, 0.3)];
  const [lead, slowLead] = [draws.normal(0.06) - 0.04, draws.between(0.1, 0.45)];
  // In fibrillation the intervals have a long tail, and each may resemble the last.
  const [skew, likeness] = [draws.between(0, 0.25), draws.between(-0.15, 0.3)];
  const nervous = draws.drift(draws.scale(1.5, 5), durationS);
  const nervousSize = subject.pressureWaves.size * draws.scale(0.1, 1);
  const reflex = subject.sinusArrhythmia * (subject.isVentilated && draws.chance(0.5) ? 1 : -1);
  const { isEarly, isDropped } = drawArrhythmia(draws, subject, durationS);
  const [earliness, isHidden] = [draws.between(0.55, 0.87), draws.chance(0.5)];
  const [repaid, racing, stirring] = [
    draws.pick([1, draws.between(0, 1)]),
    draws.scale(0.02, 0.3),
    draws.scale(0.05, 1.5),
  ];

  // In Wenckebach's block, the interval that holds the dropped beat is shorter than two.
  const longer = draws.pick([1, draws.between(0.6, 1)]);

  const [timeS, isEctopic, filling]: number[][] = [[], [], []];
  for (let nowS = draws.between(0, 0.5), owedS = 0, intervalS = 0, chaos = 0; nowS < durationS; nowS += intervalS) {
    const usualS = 60 / subject.heartBpm(isPaced ? 0 : nowS);
    timeS.push(nowS);
    // An early beat from the atria looks like any other.
    isEctopic.push(Number(owedS > 0 && !isHidden));
    filling.push(intervalS ? intervalS / usualS - 1 : 0);
    const gain = Math.min(2, (15 / subject.breathingBpm(nowS)) ** 0.7);
    // In real people the heart quickens with the lungs' volume at 10 breaths a minute, and well ahead of it at 6.
    const leadCycles = lead + slowLead * Math.max(0, Math.min(1.2, (11 - subject.breathingBpm(nowS)) / 5)) ** 1.3;
    const feltS = nowS + usualS - lagS + (60 * leadCycles) / subject.breathingBpm(nowS);
    const sway =
      reflex * gain * (volume(feltS) + 0.7 * strain(feltS)) +
      subject.pressureWaves.size * waves(nowS) +
      nervousSize * nervous(nowS) -
      racing * arousal(nowS);
    chaos = likeness * chaos + draws.normal();
    const change = scatter ? scatter * (chaos + skew * (chaos ** 2 - 1)) : (isPaced ? 0 : sway) + draws.normal(jitter);
    const fullS = Math.max(0.22, usualS * Math.exp(change)) * (isDropped(nowS, timeS.length) ? 1 + longer : 1);
    const earlyS = !owedS && isEarly(nowS, timeS.length) ? (1 - earliness) * fullS * draws.between(0.85, 1.15) : 0;
    intervalS = fullS - earlyS + owedS * (isHidden ? repaid : 1);
    owedS = earlyS;
  }

  const fidgeting = draws.episodes(
    draws.chance(0.55) ? draws.scale(25, 400) : 1e6,
    () => draws.scale(2, 90),
    () => draws.scale(1, 15),
    durationS,
  );
  return {
    subject,
    durationS,
    volume,
    strain,
    overtone,
    timeS: Float64Array.from(timeS),
    isPaced,
    isEctopic: Uint8Array.from(isEctopic),
    filling: Float64Array.from(filling),
    pressure: Float64Array.from(timeS, waves),
    ...drawSteps(draws, subject, durationS),
    movement: (atS) => fidgeting(atS) + stirring * arousal(atS) ** 2,
  };
}

type OfBeat = (timeS: number, beat: number) => boolean;

/** Beats come early or are blocked, at random or at every second to eighth beat, which is a rhythm of its own. */
function drawArrhythmia(draws: Draws, subject: Subject, durationS: number): Record<'isEarly' | 'isDropped', OfBeat> {
  const never: OfBeat = () => false;
  if (!draws.chance(0.12 + subject.fibrillationChance)) return { isEarly: never, isDropped: never };
  const [chance, every] = [draws.scale(0.005, 0.3), draws.pick([2, 2, 3, 3, 3, 3, 4, 4, 5, 6, 8])];
  const spells = draws.episodes(
    draws.pick([0.01, draws.scale(10, 200)]),
    () => draws.scale(20, 400),
    () => 1,
    durationS,
  );
  const isOdd: OfBeat = draws.chance(0.35)
    ? () => draws.chance(chance)
    : (timeS, beat) => spells(timeS) > 0 && beat % every === 0;
  return draws.chance(0.4) ? { isEarly: never, isDropped: isOdd } : { isEarly: isOdd, isDropped: never };
}

function drawSteps(draws: Draws, { cadenceBpm }: Subject, durationS: number): Pick<Body, 'strides' | 'stepForce'> {
  if (!cadenceBpm) return { strides: () => 0, stepForce: () => 0 };
  const [drift, wobble] = [draws.drift(draws.scale(30, 150), durationS), draws.drift(draws.scale(2, 8), durationS)];
  const [driftCycles, wobbleCycles] = [draws.scale(0.1, 2), draws.scale(0.01, 0.2)];
  const rests = draws.episodes(
    draws.scale(60, 2000),
    () => draws.scale(10, 120),
    () => 1,
    durationS,
  );
  return {
    strides: (timeS) => (cadenceBpm * timeS) / 120 + driftCycles * drift(timeS) + wobbleCycles * wobble(timeS),
    stepForce: (timeS) => 1 - rests(timeS),
  };
}

import type { Draws } from '../draws.js';

type OfTime = (timeS: number) => number;

/** Who is simulated, and what they are doing. */
export interface Subject {
  readonly heartBpm: OfTime;
  readonly breathingBpm: OfTime;
  /** The relative SD of each breath's length. */
  readonly unevenness: number;
  readonly isVentilated: boolean;
  /** The mean time between pauses in breathing, and the longest. An apnoea ends in deep breaths; a hold is at will. */
  readonly pauses?: { readonly everyS: number; readonly longestS: number; readonly kind?: 'apnoea' | 'hold' };
  /** The relative SD of the beat interval that is due to breathing, and that due to waves of blood pressure. */
  readonly sinusArrhythmia: number;
  readonly pressureWaves: { readonly size: number; readonly rateBpm: number };
  readonly fibrillationChance: number;
  /** Steps or pedal strokes a minute. */
  readonly cadenceBpm?: number;
  /** The usual ratio of breathing to noise in a series. */
  readonly clarity: number;
  /** The chance that nothing but beat intervals is recorded, where that is commoner than usual. */
  readonly intervalsChance?: number;
}

type Kind = (draws: Draws, durationS: number) => Subject;

const KINDS: readonly (readonly [Kind, share: number])[] = [
  [resting, 10],
  [slow, 4],
  [resonant, 2],
  [sleeping, 5],
  [holding, 4],
  [paced, 7],
  [ventilated, 7],
  [infant, 5],
  [panting, 1],
  [exerting, 6],
];

export function drawSubject(draws: Draws, durationS: number): Subject {
  const subject = draws.pick(KINDS.flatMap(([kind, share]) => Array<Kind>(share).fill(kind)))(draws, durationS);
  // Nobody breathes at nearly every heartbeat.
  const breathingBpm: OfTime = (timeS) =>
    Math.max(3.8, Math.min(102, 0.75 * subject.heartBpm(timeS), subject.breathingBpm(timeS)));
  return { ...subject, breathingBpm };
}

function wandering(draws: Draws, centre: number, share: number, durationS: number): OfTime {
  const [slow, quick] = [draws.drift(draws.scale(40, 200), durationS), draws.drift(draws.scale(8, 30), durationS)];
  return (timeS) => centre * Math.exp(share * (slow(timeS) + 0.5 * quick(timeS)));
}

/** Holds, steps and ramps between levels. */
function protocol(draws: Draws, level: () => number, stageS: () => number, durationS: number): OfTime {
  const stages: { fromS: number; toS: number; from: number; to: number }[] = [];
  for (let fromS = -draws.between(0, 60), last = level(); fromS < durationS + 200; fromS = stages.at(-1)!.toS) {
    const from = draws.chance(0.5) ? last : level();
    last = draws.chance(0.5) ? from : level();
    stages.push({ fromS, toS: fromS + stageS(), from, to: last });
  }
  return (timeS) => {
    const { fromS, toS, from, to } = stages.find((stage) => timeS < stage.toS) ?? stages.at(-1)!;
    return from + (to - from) * Math.max(0, Math.min(1, (timeS - fromS) / (toS - fromS)));
  };
}

function resting(draws: Draws, durationS: number): Subject {
  const heartBpm = draws.chance(0.04) ? draws.between(28, 45) : Math.max(42, 78 * Math.exp(draws.normal(0.24)));
  const rateBpm = 17 * Math.exp(draws.normal(0.36)) * (heartBpm / 78) ** 0.5;
  return {
    heartBpm: wandering(draws, heartBpm, draws.scale(0.005, 0.06), durationS),
    breathingBpm: wandering(draws, rateBpm, draws.scale(0.02, 0.2), durationS),
    unevenness: draws.scale(0.03, 0.33),
    isVentilated: false,
    pauses: draws.chance(0.4) ? { everyS: draws.scale(40, 400), longestS: draws.scale(4, 140) } : undefined,
    sinusArrhythmia: draws.scale(0.001, 0.07),
    pressureWaves: { size: draws.scale(0.001, 0.08), rateBpm: draws.between(3.5, 7.5) },
    fibrillationChance: 0.22,
    clarity: draws.scale(0.12, 4),
  };
}

/** With sleep apnoea, which may come back every minute. */
function sleeping(draws: Draws, durationS: number): Subject {
  return {
    ...resting(draws, durationS),
    breathingBpm: wandering(draws, draws.scale(10, 26), draws.scale(0.02, 0.12), durationS),
    unevenness: draws.scale(0.03, 0.2),
    pauses: { everyS: draws.scale(6, 100), longestS: draws.scale(15, 70), kind: 'apnoea' },
    fibrillationChance: 0.07,
    clarity: draws.scale(0.4, 8),
  };
}

/** In a laboratory, where the heart's slow waves go on through each breath hold. */
function holding(draws: Draws, durationS: number): Subject {
  return {
    ...resting(draws, durationS),
    breathingBpm: wandering(draws, draws.scale(6, 24), draws.scale(0.02, 0.25), durationS),
    pauses: { everyS: draws.scale(40, 200), longestS: draws.scale(30, 90), kind: 'hold' },
    sinusArrhythmia: draws.scale(0.01, 0.08),
    pressureWaves: { size: draws.scale(0.01, 0.07), rateBpm: draws.between(4, 7.5) },
    fibrillationChance: 0.02,
    clarity: draws.scale(0.3, 6),
  };
}

/** Slow, deep breaths drive the blood pressure, and have strong harmonics. */
function slow(draws: Draws, durationS: number): Subject {
  return {
    ...resting(draws, durationS),
    breathingBpm: wandering(draws, draws.between(4, 11), draws.scale(0.005, 0.3), durationS),
    unevenness: draws.scale(0.01, 0.3),
    sinusArrhythmia: draws.scale(0.01, 0.09),
    pressureWaves: { size: draws.scale(0.002, 0.03), rateBpm: draws.between(2.5, 6) },
    fibrillationChance: 0.05,
    clarity: draws.scale(0.4, 8),
  };
}

/** Biofeedback: even breaths at the resonance of the baroreflex, which take the place of the waves of blood pressure. */
function resonant(draws: Draws, durationS: number): Subject {
  return {
    ...slow(draws, durationS),
    heartBpm: wandering(draws, draws.between(50, 95), draws.scale(0.003, 0.04), durationS),
    breathingBpm: wandering(draws, draws.between(4, 7.5), draws.scale(0.002, 0.05), durationS),
    unevenness: draws.scale(0.005, 0.1),
    pauses: undefined,
    sinusArrhythmia: draws.scale(0.01, 0.07),
    pressureWaves: { size: draws.scale(0.002, 0.025), rateBpm: draws.between(2.5, 7) },
    fibrillationChance: 0,
    intervalsChance: 0.6,
  };
}

/** A protocol's steps are short and steep, since the faint, quick breaths beside slow ones are easily taken for a pause. */
function paced(draws: Draws, durationS: number): Subject {
  const heartBpm = draws.between(52, 135);
  const fastestBpm = heartBpm * (draws.chance(0.25) ? 0.72 : 0.5);
  const level = (): number => (draws.chance(0.5) ? draws.scale(4, fastestBpm) : draws.between(4, fastestBpm));
  return {
    ...resting(draws, durationS),
    heartBpm: wandering(draws, heartBpm, draws.scale(0.005, 0.06), durationS),
    breathingBpm: protocol(draws, level, () => draws.scale(16, 200), durationS),
    unevenness: draws.scale(0.005, 0.12),
    sinusArrhythmia: draws.scale(0.008, 0.1),
    fibrillationChance: 0.03,
    clarity: draws.scale(0.3, 8),
  };
}

function ventilated(draws: Draws, durationS: number): Subject {
  const heartBpm = draws.scale(48, 160);
  const level = (): number => draws.scale(5, 0.4 * heartBpm);
  const [setBpm, changes] = [level(), protocol(draws, level, () => draws.scale(100, 500), durationS)];
  return {
    ...resting(draws, durationS),
    heartBpm: wandering(draws, heartBpm, draws.scale(0.002, 0.04), durationS),
    breathingBpm: draws.chance(0.7) ? () => setBpm : changes,
    unevenness: draws.scale(0.001, 0.05),
    isVentilated: true,
    sinusArrhythmia: draws.scale(0.0005, 0.03),
    pressureWaves: { size: draws.scale(0.0005, 0.02), rateBpm: draws.between(2, 7) },
    fibrillationChance: 0.12,
    clarity: draws.scale(0.3, 12),
  };
}

function infant(draws: Draws, durationS: number): Subject {
  const heartBpm = draws.between(105, 200);
  return {
    heartBpm: wandering(draws, heartBpm, draws.scale(0.008, 0.06), durationS),
    breathingBpm: wandering(draws, draws.between(24, Math.min(95, 0.7 * heartBpm)), draws.scale(0.02, 0.2), durationS),
    unevenness: draws.scale(0.03, 0.3),
    isVentilated: false,
    pauses: draws.chance(0.4) ? { everyS: draws.scale(15, 200), longestS: draws.scale(5, 40) } : undefined,
    sinusArrhythmia: draws.scale(0.0005, 0.015),
    pressureWaves: { size: draws.scale(0.004, 0.05), rateBpm: draws.scale(3, 13) },
    fibrillationChance: 0,
    clarity: draws.scale(0.2, 4),
  };
}

/** As a newborn in distress, or at the very end of an exercise test. */
function panting(draws: Draws, durationS: number): Subject {
  const heartBpm = draws.between(150, 240);
  return {
    ...infant(draws, durationS),
    heartBpm: wandering(draws, heartBpm, draws.scale(0.002, 0.03), durationS),
    breathingBpm: wandering(
      draws,
      draws.between(60, Math.min(104, 0.55 * heartBpm)),
      draws.scale(0.005, 0.12),
      durationS,
    ),
    unevenness: draws.scale(0.01, 0.2),
    clarity: draws.scale(0.4, 6),
  };
}

function exerting(draws: Draws, durationS: number): Subject {
  const [first, change] = [draws.between(0.1, 0.95), draws.normal(0.25)];
  const surges = wandering(draws, 1, draws.scale(0.01, 0.15), durationS);
  const load: OfTime = (timeS) => Math.max(0, Math.min(1, (first + (change * timeS) / durationS) * surges(timeS)));
  const [restBpm, peakBpm] = [draws.between(70, 105), draws.between(160, 215)];
  const habit = wandering(draws, Math.exp(draws.normal(0.36) - 0.08), draws.scale(0.02, 0.18), durationS);
  return {
    heartBpm: (timeS) => restBpm + (peakBpm - restBpm) * load(timeS),
    breathingBpm: (timeS) => (18 + 32 * load(timeS) ** 1.5) * habit(timeS),
    unevenness: draws.scale(0.02, 0.25),
    isVentilated: false,
    sinusArrhythmia: draws.scale(0.001, 0.015),
    pressureWaves: { size: draws.scale(0.001, 0.03), rateBpm: draws.between(3.5, 9) },
    fibrillationChance: 0.02,
    cadenceBpm: draws.chance(0.8) ? draws.pick([draws.between(145, 192), draws.between(55, 192)]) : undefined,
    clarity: draws.scale(0.12, 3),
  };
}

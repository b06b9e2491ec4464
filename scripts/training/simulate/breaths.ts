import { firstAtOrAfter } from '../../../src/dsp/first-at-or-after.js';
import type { Draws } from '../draws.js';
import { EXACT, type Labels } from '../example.js';
import type { Subject } from './subject.js';

export interface Breaths {
  readonly labels: Labels;
  /** The lungs' volume, with an SD of about 1. */
  readonly volume: (timeS: number) => number;
  /** What the muscles would have added to it but for a closed airway. It tilts the heart all the same. */
  readonly strain: (timeS: number) => number;
  /** A harmonic of the breaths, with a height of about 1 and a phase in cycles. */
  readonly overtone: (timeS: number, order: number, shift: number) => number;
  /** About 1 for some seconds after each pause, when the heart races and the sleeper stirs. Else about 0. */
  readonly arousal: (timeS: number) => number;
}

/** A breath, or the vain effort of one against a closed airway. */
interface Cycle {
  readonly startS: number;
  readonly lengthS: number;
  readonly depth: number;
  readonly strain: number;
  /** How long it is held with the lungs full, which `lengthS` leaves out. */
  readonly heldS: number;
  /** The pause that follows its end of inspiration. Undefined for an effort. */
  readonly pauseS?: number;
}

export function drawBreaths(draws: Draws, subject: Subject, durationS: number): Breaths {
  const inspiration = subject.isVentilated ? draws.between(0.14, 0.45) : draws.between(0.3, 0.52);
  // 0 gives a sine, and more a quick expiration with a rest after it.
  const haste = subject.isVentilated ? draws.between(0.5, 7) : Math.max(0, draws.between(-0.5, 2.5));
  const cycles = drawCycles(draws, subject, durationS);
  const startsS = Float64Array.from(cycles, ({ startS }) => startS);
  const placeOf = (timeS: number): { depth: number; strain: number; phase: number } => {
    const { startS, lengthS, depth, strain, heldS } = cycles[Math.max(0, firstAtOrAfter(startsS, timeS) - 1)];
    const stillS = Math.max(0, Math.min(heldS, timeS - startS - inspiration * lengthS));
    return { depth, strain, phase: Math.max(0, Math.min(1, (timeS - startS - stillS) / lengthS)) };
  };
  const overtone: Breaths['overtone'] = (timeS, order, shift) => {
    const { depth, phase } = placeOf(timeS);
    return depth * (Math.cos(2 * Math.PI * (order * phase + shift)) - Math.cos(2 * Math.PI * shift));
  };
  const wave = (timeS: number, part: 'depth' | 'strain'): number => {
    const { phase, [part]: size } = placeOf(timeS);
    const full =
      phase < inspiration
        ? (1 - Math.cos((Math.PI * phase) / inspiration)) / 2
        : ((1 + Math.cos((Math.PI * (phase - inspiration)) / (1 - inspiration))) / 2) ** (1 + 2 * haste);
    return 2.8 * size * full;
  };

  const breaths = cycles.filter(({ pauseS }) => pauseS !== undefined);
  const breathsS = Float64Array.from(breaths, ({ startS, lengthS }) => startS + inspiration * lengthS);
  const pauseS = Float64Array.from(breaths, (breath) => breath.pauseS!);
  const [resumedS, arousalS] = [breathsS.filter((_, i) => pauseS[i - 1] > 8), draws.between(3, 8)];
  const arousal = (timeS: number): number =>
    resumedS.reduce((sum, atS) => sum + Math.exp(-(((timeS - atS) / arousalS - 0.7) ** 2)), 0);
  // The lungs do not empty between the deep breaths that follow a pause.
  const filled = subject.pauses?.kind === 'apnoea' ? draws.scale(0.7, 10) : draws.scale(0.1, 2);
  const volume = (timeS: number): number => wave(timeS, 'depth') + filled * arousal(timeS) - 1.2;
  const hasEfforts = cycles.some(({ strain }) => strain > 0);
  const labels = {
    breathsS,
    known: new Uint8Array(breaths.length).fill(EXACT),
    pauseS,
    hasEfforts,
    volume: (timeS: number): number => wave(timeS, 'depth') + 0.3 * filled * arousal(timeS),
    isUpright: true,
  };
  return { labels, volume, strain: (timeS) => (hasEfforts ? wave(timeS, 'strain') : 0), overtone, arousal };
}

function drawCycles(draws: Draws, subject: Subject, durationS: number): Cycle[] {
  const { unevenness, isVentilated, pauses, breathingBpm } = subject;
  const [memory, shallowing, sighChance] = [draws.between(-0.1, 0.6), draws.between(0, 1), unevenness / 10];
  const waxing = draws.drift(draws.scale(15, 80), durationS);
  const waxingSize = isVentilated ? 0.02 : draws.scale(0.03, 0.45);
  // Spells of shallow or deep breaths, which are no pause.
  const spells = draws.episodes(
    draws.chance(0.3) ? draws.scale(40, 300) : 1e6,
    () => draws.scale(12, 200),
    () => draws.between(-1.1, 0.9),
    durationS,
  );
  const recovery = pauses?.kind ? draws.scale(0.3, 3) : draws.scale(0.02, 0.7);
  const effort = pauses?.kind === 'apnoea' && draws.chance(0.65) ? draws.scale(0.6, 6) : 0;
  const [leak, crescendo] = [draws.between(0.03, 0.3), draws.between(0, 1)];
  // Central apnoea comes after waning breaths, and Cheyne-Stokes breathing waxes again after it.
  const taperS = pauses?.kind === 'apnoea' && draws.chance(0.5) ? draws.scale(3, 15) : 0;
  const taper = (fromS: number): number => (taperS ? 0.35 + 0.65 * Math.min(1, Math.max(0, fromS) / taperS) : 1);
  const isWaxing = draws.chance(0.4);
  const spellS = (): number =>
    pauses ? pauses.everyS * (pauses.kind ? draws.between(0.6, 1.4) : -Math.log(draws.between(1e-9, 1))) : Infinity;

  const cycles: Cycle[] = [];
  let timeS = -draws.between(16, 30);
  let [resumedS, stopS] = [-Infinity, timeS + draws.between(0, 1) * spellS()];
  for (let oddity = 0; timeS < durationS + 30 || cycles.at(-1)?.pauseS !== 0;) {
    oddity = memory * oddity + draws.normal(unevenness);
    const isSigh = draws.chance(sighChance);
    const usualS = 60 / breathingBpm(timeS + 30 / breathingBpm(timeS));
    const lengthS = Math.max(0.5, usualS * Math.exp(oddity) * (isSigh ? 1.6 : 1));
    const pauseS = pauses && timeS > stopS && timeS < durationS ? draws.between(0.25, 1) * pauses.longestS : 0;
    const isHeldFull = pauseS > 0 && pauses?.kind === 'hold' && draws.chance(0.65);
    const depth =
      Math.exp(0.6 * oddity + draws.normal(unevenness) + waxingSize * waxing(timeS) + spells(timeS)) *
      (isSigh ? draws.between(1.8, 4) : isHeldFull ? draws.scale(1, 3.5) : 1) *
      (breathingBpm(timeS) / breathingBpm(durationS / 2)) ** -shallowing *
      (1 + recovery * Math.exp((resumedS - timeS) / 10)) *
      taper(stopS - timeS) *
      (isWaxing ? taper(timeS - resumedS) : 1);
    cycles.push({ startS: timeS, lengthS, depth, strain: 0, heldS: isHeldFull ? pauseS : 0, pauseS });
    timeS += lengthS;
    const efforts = effort ? Math.round(pauseS / usualS) : 0;
    for (let i = 0; i < efforts; i++) {
      const growth = 1 + crescendo * ((2 * i + 1) / efforts - 1);
      const [startS, strain] = [timeS + (i * pauseS) / efforts, growth * effort];
      cycles.push({ startS, lengthS: pauseS / efforts, depth: growth * leak, strain, heldS: 0 });
    }
    timeS += pauseS;
    if (pauseS > 0) [resumedS, stopS] = [timeS, timeS + spellS()];
  }
  return cycles;
}

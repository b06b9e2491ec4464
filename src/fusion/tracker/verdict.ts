import type { RateRange } from '../../rate/rate-range.js';
import type { Refusal } from '../fusion-rule.js';
import { calibrate, type Calibrated, type CalibrationWeights } from './calibration.js';
import { evidenceIn } from './evidence.js';
import { FRAME_S } from './grid.js';
import type { Breathing } from './track-breathing.js';

/** A window is an apnoea if this share of it is a pause, and breathing was plain for a while in the minutes around. */
export const APNOEA_SHARE = 0.5;
const PLAIN_PRESENCE = 2;
const PLAIN_FRAMES = 4;
const AROUND_S = 150;
/** A rate is given if it is at least this likely to be that of breathing which the series show. */
const LEAST_CHANCE = 0.7;
/** A signal of lower quality is the likely cause of a refusal. */
const POOR_QUALITY = 0.6;

/** A rate with its 90% interval, or why there is none. */
export type Verdict = Omit<Calibrated, 'chance'> | { readonly refusal: Refusal };

export function verdictOn(
  breathing: Breathing,
  { startS, lengthS }: Record<'startS' | 'lengthS', number>,
  { minBpm, maxBpm }: RateRange,
  weights: CalibrationWeights,
): Verdict {
  const evidence = evidenceIn(breathing, startS, lengthS);
  const unseen = { refusal: evidence.trust < POOR_QUALITY ? 'artefact' : 'no-estimate' } as const;
  if (evidence.pausedShare >= APNOEA_SHARE) {
    const isPause = showsBreathing(breathing, startS - AROUND_S, startS + lengthS + AROUND_S);
    return isPause && evidence.trust >= POOR_QUALITY ? { refusal: 'no-breathing' } : unseen;
  }
  const { chance, lowBpm, highBpm, ...calibrated } = calibrate(evidence, weights);
  if (!(chance >= LEAST_CHANCE && lowBpm <= maxBpm && highBpm >= minBpm)) return unseen;
  const rateBpm = Math.max(minBpm, Math.min(maxBpm, calibrated.rateBpm));
  return { rateBpm, lowBpm: Math.max(0, lowBpm), highBpm };
}

function showsBreathing({ grid, guide }: Breathing, fromS: number, toS: number): boolean {
  const [first, end] = [fromS, toS].map((timeS) => Math.max(0, Math.round((timeS - grid.startS) / FRAME_S)));
  return guide.presence.subarray(first, end).filter((logit) => logit > PLAIN_PRESENCE).length >= PLAIN_FRAMES;
}

import type { Envelope } from './qrs-envelope.js';
import { BLOCK_S } from './steady-rhythm.js';

/** The envelope of a complex has died down this long after its peak, and has not yet risen this long before it. */
const AFTER_PEAK_S = 0.16;
const BEFORE_PEAK_S = 0.1;
/** Between evenly spaced peaks, one under this share of the lower one's height is a P or T wave, and no rival. */
const EVEN_RIVAL_SHARE = 0.5;
/** Peaks whose interval changes by this much may be jolts that dwarf the beats, so between them a lesser rival counts. */
const UNEVEN_CHANGE = 0.2;
const UNEVEN_RIVAL_SHARE = 0.08;
/** A span reaches this far around each rival, so that a lone one has enough about it to show a rhythm. */
const CONTEXT_S = 4;

/** The spans of an envelope in which the chosen peaks have rivals. Each starts on a block of the record's clock. */
export function doubtfulSpans(envelope: Envelope, peaksS: readonly number[]): [fromS: number, toS: number][] {
  const { energy, samplingHz, startS } = envelope;
  const spans: [number, number][] = [];
  for (let i = 0; i <= peaksS.length; i++) {
    const [fromS, toS] = [peaksS[i - 1] ?? 0, peaksS[i] ?? (energy.length - 1) / samplingHz];
    const isUneven = Math.abs((toS - fromS) / (fromS - peaksS[i - 2]) - 1) > UNEVEN_CHANGE;
    if (!hasRival(envelope, fromS, toS, isUneven ? UNEVEN_RIVAL_SHARE : EVEN_RIVAL_SHARE)) continue;
    const spanFromS = Math.max(0, BLOCK_S * Math.floor((startS + fromS - CONTEXT_S) / BLOCK_S) - startS);
    const last = spans.at(-1);
    if (last !== undefined && spanFromS <= last[1]) last[1] = toS + CONTEXT_S;
    else spans.push([spanFromS, toS + CONTEXT_S]);
  }
  return spans;
}

function hasRival({ energy, samplingHz }: Envelope, fromS: number, toS: number, share: number): boolean {
  const limit = share ** 2 * Math.min(energy[Math.round(fromS * samplingHz)], energy[Math.round(toS * samplingHz)]);
  const last = Math.round((toS - BEFORE_PEAK_S) * samplingHz);
  const first = Math.max(0, Math.min(last, Math.round((fromS + AFTER_PEAK_S) * samplingHz)));
  for (let i = first; i <= last; i++) if (energy[i] > limit) return true;
  return false;
}

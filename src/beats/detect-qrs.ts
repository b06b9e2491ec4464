import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import { median } from '../dsp/statistics.js';
import type { Chunk } from '../records/read-chunks.js';
import { bestSequence } from './best-sequence.js';
import { candidatePeaks } from './candidate-peaks.js';
import { doubtfulSpans } from './doubtful-spans.js';
import { followRhythm } from './follow-rhythm.js';
import { contrastOf, type Envelope, qrsEnvelope } from './qrs-envelope.js';
import { steadyRhythms } from './steady-rhythm.js';

/**
 * The times in the record of a chunk's QRS complexes, good to about 30 ms. Beats are chosen by their height, which
 * suits any rhythm. A fast heart has too little quiet between its beats to tell them from noise in that way, but it is
 * steady. So where height leaves doubt and such a rhythm shows, the rhythm chooses. Call it inside `withScratch`.
 */
export function detectQrs(chunk: Chunk, ecgHz: number): Float64Array {
  const envelope = qrsEnvelope(chunk, ecgHz);
  let peaksS = bestSequence(candidatePeaks(envelope));
  for (const span of doubtfulSpans(envelope, peaksS)) {
    for (const followedS of rhythmicPeaks(envelope, span)) peaksS = merged(peaksS, followedS);
  }
  const shiftS = envelope.startS - envelope.delayS;
  const lastS = (chunk.firstSample + chunk.samples.length - 1) / ecgHz;
  // Rounded, so that two chunks give a beat at their border the very same time.
  return Float64Array.from(
    peaksS.map((peakS) => Math.max(0, Math.min(lastS, Math.round((peakS + shiftS) * 1e5) / 1e5))),
  );
}

/** The peaks of each steady rhythm in a span. */
function rhythmicPeaks({ energy, samplingHz }: Envelope, span: readonly number[]): number[][] {
  const [first, end] = span.map((timeS) => Math.round(timeS * samplingHz));
  const stretch = contrastOf(energy.subarray(first, end), samplingHz);
  return steadyRhythms(stretch.contrast, samplingHz)
    .map((rhythm) => followRhythm(stretch, rhythm).map((timeS) => timeS + first / samplingHz))
    .filter((peaksS) => peaksS.length > 0);
}

/** The followed peaks, and the tall ones for which they leave room: beyond their ends, or in place of a missing beat. */
function merged(tallS: number[], followedS: number[]): number[] {
  const hasRoom = (timeS: number): boolean => {
    const next = firstAtOrAfter(followedS, timeS);
    const [beforeS, afterS] = [followedS[next - 1] ?? -Infinity, followedS[next] ?? Infinity];
    const clearanceS = Math.min(timeS - beforeS, afterS - timeS);
    if (clearanceS < 0.01 || clearanceS > 1) return clearanceS > 1;
    const nearbyS = followedS.slice(Math.max(0, next - 3), next + 3);
    const usualS = median(nearbyS.slice(1).map((atS, i) => atS - nearbyS[i]));
    return afterS - beforeS > 1.5 * usualS && clearanceS > usualS / 2;
  };
  return [...tallS.filter(hasRoom), ...followedS].sort((a, b) => a - b);
}

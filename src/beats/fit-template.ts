import { matchTemplate, ranked, SNIPPET_LENGTH } from '../dsp/kernels.js';
import { scratch } from '../dsp/wasm.js';

/** A lead's shape is judged by this quantile of its beats' likeness, since up to half of them may be ectopic. */
export const BETTER_BEATS = 0.7;
/** Detections in pure artefact seldom correlate this well with their own mean shape. Those of a clean lead pass 0.99. */
export const ARTEFACT_LIKENESS = 0.9;
/** A steady slope counts a little against a beat, or every stretch of a slow wave would match every other. */
const RAMP_SHARE = 0.05;
/**
 * A QRS complex comes back: of its steepest rise and steepest fall, the lesser is 0.4 of the greater or more. An
 * electrode's pop, or the edge of a dropout, is steep one way only, and can repeat more exactly than any beat.
 */
const LEAST_RETURN = 0.3;
/** A narrow complex has a little more merit, so that normal beats win a tie with ventricular ones. */
const SHARPNESS_MERIT = 1 / 3;
/** The best match of a beat that correlates less than this means nothing, so it stays where it was detected. */
const MOVABLE = 0.7;
/** A beat is unlike the template when its misfit (1 - r) is this many times that of the better beats, within bounds. */
const MISFIT_MULTIPLE = 6;
const MISFIT_FLOOR = 0.08;
const MISFIT_CEILING = 0.3;
/** A beat this many times larger or smaller than both its neighbours is unlike them, whatever its shape. */
const SIZE_RATIO = 2.5;

/** How each beat of a group matches a template. */
export interface Fit {
  /** Of unit length, with no mean and no slope. */
  readonly template: Float32Array;
  /** How far to move each beat, in points of the shape's grid. */
  readonly lag: Float32Array;
  readonly likeness: Float32Array;
  readonly size: Float32Array;
  /** The share of the beats that are more like the template than artefact would be. */
  readonly alikeShare: number;
  /** How well the template suits the group; 0 if no beat is like it. */
  readonly merit: number;
}

/**
 * Compares shapes by their slopes, which baseline wander and electrode motion disturb least. Call it inside
 * `withScratch`.
 */
export function fitTemplate(snippets: Float32Array, template: Float32Array): Fit {
  const count = snippets.length / SNIPPET_LENGTH;
  const [lag, likeness, size] = [scratch.floats(count), scratch.floats(count), scratch.floats(count)];
  const sharpness = matchTemplate(snippets, count, template, RAMP_SHARE, lag, likeness, size);
  if (isStep(template)) likeness.fill(0);
  let alike = 0;
  let merit = 0;
  for (let beat = 0; beat < count; beat++) {
    if (!(likeness[beat] > MOVABLE)) lag[beat] = 0;
    if (likeness[beat] >= ARTEFACT_LIKENESS) alike++;
    // The eighth power, so that a few close matches outweigh many loose ones.
    const squared = likeness[beat] * likeness[beat];
    merit += squared * squared * squared * squared;
  }
  merit *= (1 + SHARPNESS_MERIT * sharpness) / count;
  return { template, lag, likeness, size, alikeShare: alike / count, merit };
}

function isStep(template: Float32Array): boolean {
  let [rise, fall] = [0, 0];
  for (let i = 1; i < template.length; i++) {
    rise = Math.max(rise, template[i] - template[i - 1]);
    fall = Math.max(fall, template[i - 1] - template[i]);
  }
  return Math.min(rise, fall) < LEAST_RETURN * Math.max(rise, fall);
}

/** Sets `typical` to 1 for each beat of the template's shape and of its neighbours' size, and to 0 for the rest. */
export function markTypical({ likeness, size }: Fit, typical: Uint8Array): void {
  const count = likeness.length;
  const goodMisfit = 1 - ranked(likeness, count, Math.floor(BETTER_BEATS * count));
  const least = 1 - Math.max(MISFIT_FLOOR, Math.min(MISFIT_CEILING, MISFIT_MULTIPLE * goodMisfit));
  const alike: number[] = [];
  for (let beat = 0; beat < count; beat++) if (likeness[beat] >= least) alike.push(beat);
  typical.fill(0);
  alike.forEach((beat, i) => {
    // Against the nearest neighbours, so that a change of gain costs no beat.
    const left = size[alike[Math.max(0, i - 1)]];
    const right = size[alike[Math.min(alike.length - 1, i + 1)]];
    const isUsualSize =
      size[beat] <= SIZE_RATIO * Math.max(left, right) && size[beat] * SIZE_RATIO >= Math.min(left, right);
    typical[beat] = Number(isUsualSize);
  });
}

import {
  addShapes,
  blendTemplate,
  cutShapes,
  dominantPeak,
  MAX_LAG,
  normalise,
  SHIFT_TAPS,
  shiftTemplate,
  SLACK,
  SNIPPET_LENGTH,
} from '../dsp/kernels.js';
import { SincSampler } from '../dsp/sinc-sampler.js';
import { scratch } from '../dsp/wasm.js';
import { SHAPE_CENTRE, SHAPE_LENGTH } from './beats.js';
import { type Fit, fitTemplate, markTypical } from './fit-template.js';

/** A template goes unchallenged while this share of a group's beats are alike to it. */
const SETTLED_SHARE = 0.6;
const CHALLENGERS = 7;
/** A challenger needs this many times the template's merit, and this much more, so that two shapes do not take turns. */
const CLEAR_FACTOR = 1.25;
const CLEAR_MARGIN = 0.05;
/** A new template is centred on its largest deflection within this many points. */
const CENTRING_REACH = 4;
/** The weight of each group's mean in the running template. */
const LEARNING_RATE = 0.4;
/** The template follows the same peak even if another grows taller, and moves once that is so many points off centre. */
const OFF_CENTRE = 0.6;

const SHIFT_WEIGHTS = new SincSampler(0.5, SHIFT_TAPS / 2).weights;

/** The scratch arrays of a group of beats: `snippets` as they were cut, and `shapes` and `typical` to be filled. */
export interface Group {
  readonly snippets: Float32Array;
  readonly shapes: Float32Array;
  readonly typical: Uint8Array;
}

/**
 * Aligns a group of beats to the dominant shape, and marks those unlike it. `template` (a scratch array, all 0 at
 * first) carries that shape from call to call: it follows slow changes, and is replaced when another has clearly taken
 * over. Call it inside `withScratch`.
 */
export function alignGroup(group: Group, template: Float32Array): Fit {
  let fit = fitTemplate(group.snippets, template);
  if (fit.alikeShare < SETTLED_SHARE) {
    const challenger = strongestChallenger(group);
    if (fit.merit === 0 || challenger.merit > CLEAR_FACTOR * fit.merit + CLEAR_MARGIN) fit = challenger;
  }
  const mean = meanShape(group, fit);
  if (mean === undefined) return fit;
  template.set(fit.template);
  blendTemplate(template, mean, LEARNING_RATE);
  const offset = dominantPeak(template, SHAPE_CENTRE, 1) - SHAPE_CENTRE;
  if (Math.abs(offset) > OFF_CENTRE) shiftTemplate(template, offset, SHIFT_WEIGHTS);
  return fit;
}

/** Tries a few of the group's own beats as the template, and refines the one that most others resemble. */
function strongestChallenger(group: Group): Fit {
  const { snippets, typical } = group;
  const tries = Math.min(CHALLENGERS, typical.length);
  const fits = Array.from({ length: tries }, (_, i) => {
    // Alternating parity keeps bigeminy from showing only one of its two shapes.
    const beat = Math.min(typical.length - 1, 2 * Math.floor((i * typical.length) / tries / 2) + (i % 2));
    return fitTemplate(snippets, templateFrom(snippets.subarray(beat * SNIPPET_LENGTH, (beat + 1) * SNIPPET_LENGTH)));
  });
  const best = fits.reduce((best, fit) => (fit.merit > best.merit ? fit : best));
  const mean = meanShape(group, best);
  if (mean === undefined) return best;
  shiftTemplate(mean, dominantPeak(mean, SHAPE_CENTRE, CENTRING_REACH) - SHAPE_CENTRE, SHIFT_WEIGHTS);
  return fitTemplate(snippets, mean);
}

/** The shape around a snippet's largest deflection. */
function templateFrom(snippet: Float32Array): Float32Array {
  const values = scratch.copy(snippet);
  normalise(values, SNIPPET_LENGTH);
  const first = Math.round(dominantPeak(values, SLACK + SHAPE_CENTRE, MAX_LAG)) - SHAPE_CENTRE;
  const template = values.subarray(first, first + SHAPE_LENGTH);
  normalise(template, SHAPE_LENGTH);
  return template;
}

/** Fills the group's `shapes` and `typical`, and returns the mean of the typical shapes as a template, if there are any. */
function meanShape({ snippets, shapes, typical }: Group, fit: Fit): Float32Array | undefined {
  markTypical(fit, typical);
  cutShapes(snippets, typical.length, fit.lag, SHIFT_WEIGHTS, shapes);
  const mean = scratch.floats(SHAPE_LENGTH);
  addShapes(shapes, typical.length, typical, fit.size, mean);
  return normalise(mean, SHAPE_LENGTH) > 0 ? mean : undefined;
}

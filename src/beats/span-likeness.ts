import { spanQuantiles } from '../dsp/span-quantiles.js';
import type { Beats } from './beats.js';
import { BETTER_BEATS } from './fit-template.js';

type Spans = Parameters<typeof spanQuantiles>[2];

const known = new WeakMap<Beats, { spans: Spans; likeness: Float32Array }>();

/** The likeness that the better beats of each span reach, so that ectopy, even bigeminy, leaves it high. */
export function spanLikeness(beats: Beats, spans: Spans): Float32Array {
  if (known.get(beats)?.spans !== spans) {
    known.set(beats, { spans, likeness: spanQuantiles(beats.timeS, beats.likeness, spans, BETTER_BEATS) });
  }
  return known.get(beats)!.likeness;
}

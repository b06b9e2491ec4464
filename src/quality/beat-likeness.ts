import { z } from 'zod';
import type { Beats } from '../beats/beats.js';
import { ARTEFACT_LIKENESS } from '../beats/fit-template.js';
import { spanLikeness } from '../beats/span-likeness.js';
import type { Windows } from '../rate/windows.js';
import type { QualityIndex } from './quality-index.js';

/** All the methods of a lead ask for the same answer. */
const known = new WeakMap<Beats, { windows: Windows; quality: Float64Array }>();

export const beatLikeness: QualityIndex = {
  summary: "How closely the better beats of a window match their lead's dominant shape; 1 for a pulse signal",
  options: z.strictObject({}),
  assess({ leads, windows }) {
    const [first, ...others] = leads.map(({ beats }) => leadQuality(beats, windows));
    if (first === undefined) return new Float64Array(windows.count).fill(1);
    return others.reduce((worst, quality) => worst.map((value, i) => Math.min(value, quality[i])), first);
  },
};

function leadQuality(beats: Beats, windows: Windows): Float64Array {
  const cached = known.get(beats);
  if (cached?.windows === windows) return cached.quality;
  const quality = new Float64Array(spanLikeness(beats, windows)).map((likeness) =>
    Math.max(0, (likeness - ARTEFACT_LIKENESS) / (1 - ARTEFACT_LIKENESS)),
  );
  known.set(beats, { windows, quality });
  return quality;
}

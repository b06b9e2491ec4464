import { SincSampler } from '../dsp/sinc-sampler.js';
import { cutSnippets, SNIPPET_LENGTH, takeLevels } from '../dsp/kernels.js';
import { scratch, withScratch } from '../dsp/wasm.js';
import type { Chunk } from '../records/read-chunks.js';
import { alignGroup } from './align-group.js';
import { BeatStore } from './beat-store.js';
import { type Beats, SHAPE_CENTRE, SHAPE_HZ, SHAPE_LENGTH } from './beats.js';
import { muscleNoise } from './muscle-noise.js';

/** Beats are aligned in groups of this many. */
const GROUP_BEATS = 40;
/** The low-pass filter through which shapes are read. */
const SHAPE_CUTOFF_HZ = 40;
const SHAPE_REACH_S = 0.024;
/** The baseline is the mean of a shape's first four points, which lie between the P wave and the QRS complex. */
const BASELINE_WEIGHTS = new Float32Array(SHAPE_LENGTH).fill(1 / 4, 0, 4);

/** Most records of a database have one rate. */
let lastSampler: { samplingHz: number; sampler: SincSampler } | undefined;

/** Beats that are cut out but not yet aligned. */
interface Snippets {
  readonly values: Float32Array;
  readonly timeS: Float64Array;
  readonly offsets: Float64Array;
  readonly noise: Float32Array;
}

/** Cuts detected beats out of the chunks, aligns them group by group, and gathers the results. */
export class BeatCollector {
  private readonly sampler: SincSampler;
  private readonly store: BeatStore;
  private readonly template = new Float32Array(SHAPE_LENGTH);
  private waiting: Snippets = {
    values: new Float32Array(),
    timeS: new Float64Array(),
    offsets: new Float64Array(),
    noise: new Float32Array(),
  };
  private lastS = -Infinity;

  constructor(
    private readonly samplingHz: number,
    private readonly durationS: number,
  ) {
    if (lastSampler?.samplingHz !== samplingHz) {
      lastSampler = { samplingHz, sampler: new SincSampler(SHAPE_CUTOFF_HZ / samplingHz, SHAPE_REACH_S * samplingHz) };
    }
    this.sampler = lastSampler.sampler;
    this.store = new BeatStore(durationS);
  }

  /** `afterS` is the time of the first beat beyond the chunk. Call it inside `withScratch`. */
  add(chunk: Chunk, detectedS: Float64Array, afterS: number): void {
    const { samples, firstSample } = chunk;
    const held = this.waiting.timeS.length;
    const room = held + detectedS.length;
    const [values, timeS, offsets] = [
      scratch.floats(room * SNIPPET_LENGTH),
      scratch.doubles(room),
      scratch.doubles(room),
    ];
    values.set(this.waiting.values);
    offsets.set(this.waiting.offsets);
    timeS.set(this.waiting.timeS);
    timeS.set(detectedS, held);
    const { weights, taps } = this.sampler;
    const count =
      held +
      cutSnippets(
        samples,
        samples.length,
        firstSample,
        this.samplingHz,
        SHAPE_HZ,
        weights,
        taps,
        timeS.subarray(held),
        detectedS.length,
        values.subarray(held * SNIPPET_LENGTH),
        offsets.subarray(held),
      );
    const noise = scratch.floats(room);
    noise.set(this.waiting.noise);
    noise.set(muscleNoise(chunk, this.samplingHz, timeS.subarray(held, count), afterS), held);
    // A group is held back, so that the last one is never a small remainder.
    const ready = GROUP_BEATS * Math.max(0, Math.floor(count / GROUP_BEATS) - 1);
    this.align({ values, timeS, offsets, noise }, ready, GROUP_BEATS);
    this.waiting = {
      values: values.slice(ready * SNIPPET_LENGTH, count * SNIPPET_LENGTH),
      timeS: timeS.slice(ready, count),
      offsets: offsets.slice(ready, count),
      noise: noise.slice(ready, count),
    };
  }

  finish(): Beats {
    const rest = this.waiting.timeS.length;
    withScratch(() => this.align(this.waiting, rest, rest));
    const beats = this.store.whole();
    return { polarity: turnUpright(beats), ...beats };
  }

  private align(snippets: Snippets, count: number, groupSize: number): void {
    const [shapes, shiftS, likeness] = [count * SHAPE_LENGTH, count, count].map(scratch.floats);
    const [template, typical] = [scratch.copy(this.template), scratch.bytes(count)];
    const baseline = scratch.copy(snippets.offsets.subarray(0, count));
    for (let first = 0, end = groupSize; first < count; first = end, end += groupSize) {
      const group = {
        snippets: snippets.values.subarray(first * SNIPPET_LENGTH, end * SNIPPET_LENGTH),
        shapes: shapes.subarray(first * SHAPE_LENGTH, end * SHAPE_LENGTH),
        typical: typical.subarray(first, end),
      };
      const fit = alignGroup(group, template);
      likeness.set(fit.likeness, first);
      for (let beat = first; beat < end; beat++) shiftS[beat] = fit.lag[beat - first] / SHAPE_HZ;
    }
    takeLevels(shapes, count, BASELINE_WEIGHTS, baseline);
    this.template.set(template);
    const timeS = snippets.timeS.slice(0, count);
    this.lastS = placeBeats(timeS, shiftS, typical, this.lastS, this.durationS);
    this.store.add({ timeS, typical, likeness, shapes, baseline, noise: snippets.noise.subarray(0, count) });
  }
}

/** Moves each beat by its shift, keeping the times in order and inside the record. Returns the last. */
function placeBeats(
  timeS: Float64Array,
  shiftS: Float32Array,
  typical: Uint8Array,
  lastS: number,
  durationS: number,
): number {
  const halfShapeS = SHAPE_CENTRE / SHAPE_HZ;
  for (let beat = 0; beat < timeS.length; beat++) {
    const alignedS = timeS[beat] + shiftS[beat];
    // Only given beats can lie so close that aligning them would swap them.
    if (alignedS < halfShapeS || alignedS > durationS - halfShapeS || alignedS - lastS < 0.05) typical[beat] = 0;
    lastS = timeS[beat] = Math.max(0, lastS + 1e-3, Math.min(durationS, alignedS));
  }
  return lastS;
}

/** Turns shapes and baselines over if most dominant peaks point down. */
function turnUpright({ typical, shapes, baseline }: Omit<Beats, 'polarity'>): 1 | -1 {
  let votes = 0;
  for (let i = 0; i < typical.length; i++) votes += typical[i] * Math.sign(shapes[i * SHAPE_LENGTH + SHAPE_CENTRE]);
  if (votes >= 0) return 1;
  for (let i = 0; i < shapes.length; i++) shapes[i] = -shapes[i];
  for (let i = 0; i < baseline.length; i++) baseline[i] = -baseline[i];
  return -1;
}

import { z } from 'zod';
import { type Beats, SHAPE_CENTRE, SHAPE_LENGTH } from '../beats/beats.js';
import { diagonalise, projectShapes, scatterOfChanges } from '../dsp/kernels.js';
import { scratch, withScratch } from '../dsp/wasm.js';
import { beatOptions, levelResolution, typicalWaveform } from './beat-values.js';
import type { LeadWaveformMethod } from './waveform-method.js';

/** The components are learned afresh from each run of this many beats, and pass gradually into those of the next. */
const RUN_BEATS = 2000;
const BLEND_BEATS = 200;
/** Of those, about this many are looked at. */
const SAMPLED_BEATS = 400;

const options = beatOptions.extend({
  count: z.int().min(1).max(8).default(3).describe('How many components to give, as pc1, pc2, ...'),
});

/** As in src/kernels/qrs/components.ts. */
const ROW = SHAPE_LENGTH + 3;

export const qrsComponents: LeadWaveformMethod<z.output<typeof options>> = {
  summary: 'The leading principal components of the change in QRS shape from beat to beat',
  input: 'ecg',
  options,
  derive({ beats }, { count, interpolation }, context) {
    const resolution = Math.sqrt(SHAPE_LENGTH) * levelResolution(beats);
    return project(beats, count).map((positions, index) =>
      typicalWaveform(beats, positions, { interpolation }, context, { resolution, component: `pc${index + 1}` }),
    );
  },
};

/** The position of every beat along each component. */
function project(beats: Beats, count: number): Float64Array[] {
  const { length } = beats.typical;
  const runs = Math.max(1, Math.round(length / RUN_BEATS));
  const positions = Array.from({ length: count }, () => new Float64Array(length));
  let directions: Float32Array[] = [];
  for (let run = 0; run < runs; run++) {
    const from = Math.max(0, Math.floor((run * length) / runs) - BLEND_BEATS / 2);
    const to = Math.min(length, Math.floor(((run + 1) * length) / runs) + BLEND_BEATS / 2);
    directions = withScratch(() => projectRun(beats, from, to, directions, positions));
  }
  return positions;
}

/** Adds the positions of one run of beats, faded in and out where it overlaps another. Returns its directions. */
function projectRun(
  { shapes, typical }: Beats,
  from: number,
  to: number,
  before: Float32Array[],
  positions: readonly Float64Array[],
): Float32Array[] {
  const length = to - from;
  const own = scratch.copy(shapes.subarray(from * SHAPE_LENGTH, to * SHAPE_LENGTH));
  const [scatter, mean, blend] = [SHAPE_LENGTH * ROW, ROW, length].map(scratch.floats);
  const stride = Math.max(1, Math.ceil(length / SAMPLED_BEATS));
  scatterOfChanges(own, typical.subarray(from, to), length, stride, scatter, mean);
  const directions = keepSigns(leadingEigenvectors(scatter, positions.length), before);
  blend.fill(1);
  for (let i = 0; i < BLEND_BEATS; i++) {
    if (from > 0) blend[i] = (i + 0.5) / BLEND_BEATS;
    if (to < typical.length) blend[length - 1 - i] = (i + 0.5) / BLEND_BEATS;
  }
  directions.forEach((direction, index) => {
    const sums = scratch.copy(positions[index].subarray(from, to));
    projectShapes(own, length, direction, mean, blend, sums);
    positions[index].set(sums, from);
  });
  return directions;
}

/** Of unit length, or all 0 where the shapes do not change at all. `scatter` is used up. */
function leadingEigenvectors(scatter: Float32Array, count: number): Float32Array[] {
  diagonalise(scatter);
  return Array.from({ length: SHAPE_LENGTH }, (_, i) => scatter.subarray(i * ROW, (i + 1) * ROW))
    .map((row) => ({ row, size: Math.sqrt(product(row, row)) }))
    .sort((a, b) => b.size - a.size)
    .slice(0, count)
    .map(({ row, size }) => row.map((value) => value / size || 0));
}

/** Gives each vector the sign that agrees with the one before it, or at first the one that raises the QRS peak. */
function keepSigns(vectors: readonly Float32Array[], before: readonly Float32Array[]): Float32Array[] {
  return vectors.map((vector, index) => {
    const agreement = index < before.length ? product(vector, before[index]) : vector[SHAPE_CENTRE];
    return agreement < 0 ? vector.map((value) => -value) : vector;
  });
}

function product(x: Float32Array, y: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

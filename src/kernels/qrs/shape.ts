import { turnsOf } from '../angles';
import { Bytes, clear, Doubles, Floats, floats, from } from '../memory';
import { readBetween, SINC_PHASES } from '../read-between';
import { addScaled, clamp, dot, fourTaps, load2, load4, narrowed, store4 } from '../vectors';

// The layout of the arrays, for which the loops are unrolled.

export const SHAPE_LENGTH = 25;
export const SHAPE_CENTRE = 12;

/** How far, in points of the shape grid, a beat may be moved from where it was detected. */
export const MAX_LAG = 7;
/** The taps of the interpolator that moves it. */
export const SHIFT_TAPS = 8;
/** A snippet is a shape with room to move. */
export const SLACK = MAX_LAG + SHIFT_TAPS / 2;
export const SNIPPET_LENGTH = SHAPE_LENGTH + 2 * SLACK;

/**
 * Cuts a snippet at `shapeHz` around each of `count` positions in an ECG, and takes its middle value off into
 * `offsets`, since an offset would swamp single precision. A snippet that touches a gap is all 0. A flat one is left
 * out, with its entry in `timeS`. Returns the number kept.
 *
 * Each position is first moved by up to half a point, so that one point falls on the peak of every complex. Else
 * the small errors of aligning a sharp complex would follow the detector's grid, to which a paced heart beats a rhythm.
 */
export function cutSnippets(
  samples: Doubles,
  length: i32,
  firstSample: f64,
  samplingHz: f64,
  shapeHz: f64,
  weights: Floats,
  taps: i32,
  timeS: Doubles,
  count: i32,
  snippets: Floats,
  offsets: Doubles,
): i32 {
  const step = samplingHz / shapeHz;
  const span = i32((SNIPPET_LENGTH + 2) * step) + taps + 2;
  const nearby = floats(span);
  let kept = 0;
  for (let beat = 0; beat < count; beat++) {
    const start = timeS[beat] * samplingHz - firstSample - (step * (SNIPPET_LENGTH - 1)) / 2;
    const first = i32(floor(start - step / 2)) - (taps >> 1);
    const offset = samples[clamp(first + (span >> 1), 0, length - 1)];
    if (first >= 0 && first + span < length) {
      const origin = f64x2.splat(offset);
      for (let i = 0; i < span; i += 4) {
        const four = from(samples, first + i);
        store4(nearby, i, narrowed(f64x2.sub(load2(four, 0), origin), f64x2.sub(load2(four, 2), origin)));
      }
    } else for (let i = 0; i < span; i++) nearby[i] = f32(samples[clamp(first + i, 0, length - 1)] - offset);
    const snippet = from(snippets, kept * SNIPPET_LENGTH);
    readBetween(nearby, weights, taps, start - first + SLACK * step, step, snippet, SHAPE_LENGTH);
    normalise(snippet, SHAPE_LENGTH);
    const peak: f64 = dominantPeak(snippet, SHAPE_CENTRE, MAX_LAG);
    const shift = peak - nearest(peak);
    readBetween(nearby, weights, taps, start - first + shift * step, step, snippet, SNIPPET_LENGTH);
    const power = dot(snippet, snippet, SNIPPET_LENGTH);
    if (power <= 1e-24 * offset * offset) continue;
    if (!(power < 1e30)) clear(snippet, SNIPPET_LENGTH);
    offsets[kept] = offset;
    timeS[kept++] = timeS[beat] + shift / shapeHz;
  }
  return kept;
}

/** Reads a shape from `position` on. It writes three values too many, and reads `SHIFT_TAPS / 2` and more around it. */
function shiftShape(values: Floats, position: f32, shiftWeights: Floats, shape: Floats): void {
  const whole = floor(position);
  const row = from(shiftWeights, i32((position - whole) * f32(SINC_PHASES) + 0.5) * SHIFT_TAPS);
  const first = from(values, i32(whole) - SHIFT_TAPS / 2 + 1);
  for (let i = 0; i < SHAPE_LENGTH; i += 4) {
    const values = from(first, i);
    store4(shape, i, f32x4.add(fourTaps(values, row), fourTaps(from(values, 4), from(row, 4))));
  }
}

/** Reads a shape from each of `count` snippets, so many points as its `lag` from the middle. */
export function cutShapes(snippets: Floats, count: i32, lag: Floats, shiftWeights: Floats, shapes: Floats): void {
  for (let beat = 0; beat < count; beat++) {
    const snippet = from(snippets, beat * SNIPPET_LENGTH);
    shiftShape(snippet, f32(SLACK) + lag[beat], shiftWeights, from(shapes, beat * SHAPE_LENGTH));
  }
}

/** Adds to `sum` each of the `chosen` shapes, divided by its `size`. */
export function addShapes(shapes: Floats, count: i32, chosen: Bytes, size: Floats, sum: Floats): void {
  for (let beat = 0; beat < count; beat++)
    if (chosen[beat]) addScaled(sum, from(shapes, beat * SHAPE_LENGTH), 1 / size[beat], SHAPE_LENGTH);
}

/** Moves a template toward another by a `share` of their difference, in place. */
export function blendTemplate(template: Floats, other: Floats, share: f32): void {
  for (let i = 0; i < SHAPE_LENGTH; i++) template[i] += share * (other[i] - template[i]);
  normalise(template, SHAPE_LENGTH);
}

/** Moves a template by a few points, in place. Its end values repeat outward. */
export function shiftTemplate(template: Floats, offset: f32, shiftWeights: Floats): void {
  const padded = floats(SNIPPET_LENGTH + 4);
  for (let i = 0; i < SNIPPET_LENGTH; i++) padded[i] = template[clamp(i - SLACK, 0, SHAPE_LENGTH - 1)];
  shiftShape(padded, f32(SLACK) + offset, shiftWeights, template);
  normalise(template, SHAPE_LENGTH);
}

/** Removes the mean and the slope, and scales to unit length, in place. Returns the length that was left. */
export function normalise(values: Floats, length: i32): f64 {
  const middle = (length - 1) / 2.0;
  let sum = 0.0,
    moment = 0.0,
    squares = 0.0;
  for (let i = 0; i < length; i++) {
    sum += values[i];
    moment += values[i] * (i - middle);
  }
  const level = sum / length;
  const slope = (12 * moment) / (length * length * length - length);
  for (let i = 0; i < length; i++) {
    const value = values[i] - level - slope * (i - middle);
    values[i] = f32(value);
    squares += value * value;
  }
  const scale = squares > 0 ? 1 / sqrt(squares) : 0;
  for (let i = 0; i < length; i++) values[i] = f32(values[i] * scale);
  return sqrt(squares);
}

/** Where between three samples of a rounded peak its top lies. A cosine fits such a peak better than a parabola. */
export function peakOffset(before: f32, top: f32, after: f32): f32 {
  const cosine = (before + after) / (2 * top);
  if (!(top > 0 && cosine < 1 && cosine > -1)) return 0;
  const sine = sqrt<f32>(1 - cosine * cosine);
  const turns = turnsOf(f32x4(sine, cosine, 1, 1), f32x4((after - before) / (2 * top), sine, 0, 0));
  return clamp<f32>(f32x4.extract_lane(turns, 0) / f32x4.extract_lane(turns, 1), -0.499, 0.499);
}

/** The position of the largest deflection of either sign within `reach` of `centre`. */
export function dominantPeak(values: Floats, centre: i32, reach: i32): f32 {
  let top = centre;
  for (let i = centre - reach; i <= centre + reach; i++) if (abs(values[i]) > abs(values[top])) top = i;
  const sign = copysign<f32>(1, values[top]);
  return f32(top) + peakOffset(sign * values[top - 1], sign * values[top], sign * values[top + 1]);
}

/** Takes the sum of each shape's points, times `weights`, off all its points and into `levels`. */
export function takeLevels(shapes: Floats, count: i32, weights: Floats, levels: Doubles): void {
  for (let beat = 0; beat < count; beat++) {
    const shape = from(shapes, beat * SHAPE_LENGTH);
    const level = along(shape, weights);
    for (let i = 0; i < SHAPE_LENGTH - 1; i += 4) store4(shape, i, f32x4.sub(load4(shape, i), f32x4.splat(level)));
    shape[SHAPE_LENGTH - 1] -= level;
    levels[beat] += level;
  }
}

export function along(shape: Floats, direction: Floats): f32 {
  const last = SHAPE_LENGTH - 1;
  return dot(shape, direction, last) + shape[last] * direction[last];
}

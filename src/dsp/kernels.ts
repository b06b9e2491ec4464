// Written by `npm run build` from src/kernels. Change a kernel there, not here.
import { kernel } from './wasm.js';

/**
 * The cosines and sines of `count` angles, a multiple of four.
 * @see [kernels/angles.ts](../kernels/angles.ts)
 */
export const fromAngles = kernel<[turns: Float32Array, count: number, cosines: Float32Array, sines: Float32Array], void>('fromAngles');

/**
 * The angles and distances from the origin of `count` points, a multiple of four.
 * @see [kernels/angles.ts](../kernels/angles.ts)
 */
export const toAngles = kernel<[x: Float32Array, y: Float32Array, count: number, turns: Float32Array, distances: Float32Array], void>('toAngles');

/**
 * Adds one transform times the conjugate of another, each product times its frame's share, to two planes.
 * @see [kernels/complex.ts](../kernels/complex.ts)
 */
export const addCrossPowers = kernel<[first: Float32Array, second: Float32Array, bands: number, frames: number, shares: Float32Array, real: Float32Array, imaginary: Float32Array], void>('addCrossPowers');

/**
 * Adds the squared sizes of a transform, each times its frame's share, to the plane `sums`. Raises the plane `largest`
 * to them.
 * @see [kernels/complex.ts](../kernels/complex.ts)
 */
export const addPowers = kernel<[transform: Float32Array, bands: number, frames: number, shares: Float32Array, sums: Float32Array, largest: Float32Array], void>('addPowers');

/**
 * Replaces `count` values (a multiple of four) by `factor` times their fourth roots.
 * @see [kernels/complex.ts](../kernels/complex.ts)
 */
export const takeFourthRoots = kernel<[values: Float32Array, count: number, factor: number], void>('takeFourthRoots');

/**
 * Adds 16 filtered values to each cell of a grid of `rows` by `columns` (an even number). A cell lies at
 * `row * inputRow + column * inputStep` of the input, and likewise in the output. The filters read `depth` values (an even
 * number) from each of `taps` offsets from there. For each pair of values that is read, `weights` holds a pair for each
 * of the 16 filters. Their sums are multiplied by `scale`, and get the 16 `biases`.
 * @see [kernels/convolution.ts](../kernels/convolution.ts)
 */
export const convolve = kernel<[input: Int16Array, inputRow: number, inputStep: number, offsets: Int32Array, taps: number, depth: number, weights: Int16Array, scale: number, biases: Float32Array, output: Float32Array, outputRow: number, outputStep: number, rows: number, columns: number], void>('convolve');

/**
 * From `count` planes of `size` cells to `size` cells that lie `step` apart, each with its `count` values together.
 * @see [kernels/convolution.ts](../kernels/convolution.ts)
 */
export const interleave = kernel<[planes: Int16Array, count: number, size: number, cells: Int16Array, step: number], void>('interleave');

/**
 * Multiplies `count` values (rounded up to a multiple of eight) by `scale`, rounds them, and keeps them from `least` to 32767.
 * @see [kernels/convolution.ts](../kernels/convolution.ts)
 */
export const quantise = kernel<[values: Float32Array, count: number, scale: number, least: number, integers: Int16Array], void>('quantise');

/**
 * `rows` holds `count` rows, each of `pieces` pieces of `length` values (a multiple of four). For each piece in turn,
 * writes the `count` by `count` matrix of the rows' dot products, `step` values after the last.
 * @see [kernels/linear-algebra.ts](../kernels/linear-algebra.ts)
 */
export const crossProducts = kernel<[rows: Float32Array, count: number, pieces: number, length: number, products: Float32Array, step: number], void>('crossProducts');

/**
 * See src/dsp/interpolate.ts. `even` needs room for four more values.
 * @see [kernels/interpolate.ts](../kernels/interpolate.ts)
 */
export const interpolate = kernel<[timeS: Float64Array, values: Float64Array, count: number, even: Float64Array, length: number, samplingHz: number, isSpline: boolean, maxGapS: number], void>('interpolate');

/**
 * For each lag below `lags`, a multiple of 16, the sum of `values[i] * values[i + lag]` over the first `count` values.
 * It reads `count + lags` values.
 * @see [kernels/lagged-products.ts](../kernels/lagged-products.ts)
 */
export const laggedProducts = kernel<[values: Float32Array, count: number, lags: number, sums: Float32Array], void>('laggedProducts');

/**
 * The mean size of the second difference, over `lag` samples each way, in each of `count` spans. A span's length is
 * rounded down to an even number, and one with nothing left gives NaN.
 * @see [kernels/qrs/bends.ts](../kernels/qrs/bends.ts)
 */
export const meanBends = kernel<[samples: Float64Array, lag: number, firsts: Int32Array, lengths: Int32Array, count: number, means: Float32Array], void>('meanBends');

/**
 * Turns the rows of `scatter` into its eigenvectors, each times its eigenvalue, in no order. Pairs of rows are rotated
 * until all are at right angles (Hestenes' one-sided Jacobi method). The matrix is first scaled to a trace of 1.
 * @see [kernels/qrs/components.ts](../kernels/qrs/components.ts)
 */
export const diagonalise = kernel<[scatter: Float32Array], void>('diagonalise');

/**
 * Adds to `positions` that of each shape along a direction, from an origin, times its share in `blend`.
 * @see [kernels/qrs/components.ts](../kernels/qrs/components.ts)
 */
export const projectShapes = kernel<[shapes: Float32Array, count: number, direction: Float32Array, origin: Float32Array, blend: Float32Array, positions: Float64Array], void>('projectShapes');

/**
 * Sums the outer products of the differences between typical beats two apart, which hold the breathing but neither
 * drift nor alternans, into `scatter`. Each is divided by its length, so that a few disturbed beats cannot rule.
 * `mean` gets the mean of the beats that were used.
 * @see [kernels/qrs/components.ts](../kernels/qrs/components.ts)
 */
export const scatterOfChanges = kernel<[shapes: Float32Array, typical: Uint8Array, count: number, stride: number, scatter: Float32Array, mean: Float32Array], void>('scatterOfChanges');

/**
 * Writes `length` values of a signal's energy in one band, and up to 15 more that mean nothing. It
 * sums every `factor` samples, passes the
 * sums through two resonators, and smooths the square twice. The filters are fed with differences, so offsets of any
 * size and the edges of gaps cause no ringing. Past the `count` sums, silence follows.
 * @see [kernels/qrs/envelope.ts](../kernels/qrs/envelope.ts)
 */
export const bandEnergy = kernel<[samples: Float64Array, count: number, factor: number, envelopeHz: number, centreHz: number, q: number, smoothingS: number, energy: Float32Array, length: number], void>('bandEnergy');

/**
 * Finds the `lag`, in points, at which the slopes of each of `count` snippets best match those of a template, with their
 * `correlation` and `size` there. The correlation leaves `rampShare` of the power of a snippet's mean slope in it.
 * Returns the length of the template's slopes.
 * @see [kernels/qrs/fit.ts](../kernels/qrs/fit.ts)
 */
export const matchTemplate = kernel<[snippets: Float32Array, count: number, template: Float32Array, rampShare: number, lag: Float32Array, correlation: Float32Array, size: Float32Array], number>('matchTemplate');

/**
 * Writes the samples less one tone to `out`, which is another array. The notch starts afresh after each gap.
 * @see [kernels/qrs/hum.ts](../kernels/qrs/hum.ts)
 */
export const notch = kernel<[samples: Float64Array, length: number, samplingHz: number, toneHz: number, widthHz: number, out: Float64Array], void>('notch');

/**
 * The amplitude of a tone of so many `cycles` a sample, by Goertzel's recurrence. NaN if the samples hold a gap.
 * @see [kernels/qrs/hum.ts](../kernels/qrs/hum.ts)
 */
export const toneAmplitude = kernel<[samples: Float64Array, length: number, cycles: number], number>('toneAmplitude');

/**
 * The peak less the lowest of the six points after it, which are 50 ms.
 * @see [kernels/qrs/measures.ts](../kernels/qrs/measures.ts)
 */
export const addFallsFromPeak = kernel<[shapes: Float32Array, count: number, out: Float64Array], void>('addFallsFromPeak');

/**
 * The steepest rise (`sign` 1) or fall (-1) within eight points of the peak, which are 64 ms, in units a second.
 * @see [kernels/qrs/measures.ts](../kernels/qrs/measures.ts)
 */
export const addSteepestSlopes = kernel<[shapes: Float32Array, count: number, out: Float64Array, sign: number, shapeHz: number], void>('addSteepestSlopes');

/**
 * @see [kernels/qrs/measures.ts](../kernels/qrs/measures.ts)
 */
export const addWeightedSums = kernel<[shapes: Float32Array, count: number, out: Float64Array, weights: Float32Array], void>('addWeightedSums');

/**
 * Lists the peaks of an envelope, and returns their number. Of two less than `spacing` values apart it keeps the
 * taller, so `positions` and `timeS` need room for `length / spacing + 2`. Blocks of `blockS` start `offsetS` before
 * the envelope. Each gets its `tallest` peak, and as its `troughs` the mean root of the lowest value of each quarter.
 * @see [kernels/qrs/peaks.ts](../kernels/qrs/peaks.ts)
 */
export const envelopePeaks = kernel<[energy: Float32Array, length: number, envelopeHz: number, spacing: number, blockS: number, offsetS: number, positions: Int32Array, timeS: Float64Array, tallest: Float32Array, troughs: Float32Array], number>('envelopePeaks');

/**
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const SHAPE_LENGTH = 25;

/**
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const SHAPE_CENTRE = 12;

/**
 * How far, in points of the shape grid, a beat may be moved from where it was detected.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const MAX_LAG = 7;

/**
 * The taps of the interpolator that moves it.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const SHIFT_TAPS = 8;

/**
 * A snippet is a shape with room to move.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const SLACK = MAX_LAG + SHIFT_TAPS / 2;

/**
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const SNIPPET_LENGTH = SHAPE_LENGTH + 2 * SLACK;

/**
 * Adds to `sum` each of the `chosen` shapes, divided by its `size`.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const addShapes = kernel<[shapes: Float32Array, count: number, chosen: Uint8Array, size: Float32Array, sum: Float32Array], void>('addShapes');

/**
 * Moves a template toward another by a `share` of their difference, in place.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const blendTemplate = kernel<[template: Float32Array, other: Float32Array, share: number], void>('blendTemplate');

/**
 * Reads a shape from each of `count` snippets, so many points as its `lag` from the middle.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const cutShapes = kernel<[snippets: Float32Array, count: number, lag: Float32Array, shiftWeights: Float32Array, shapes: Float32Array], void>('cutShapes');

/**
 * Cuts a snippet at `shapeHz` around each of `count` positions in an ECG, and takes its middle value off into
 * `offsets`, since an offset would swamp single precision. A snippet that touches a gap is all 0. A flat one is left
 * out, with its entry in `timeS`. Returns the number kept.
 *
 * Each position is first moved by up to half a point, so that one point falls on the peak of every complex. Else
 * the small errors of aligning a sharp complex would follow the detector's grid, to which a paced heart beats a rhythm.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const cutSnippets = kernel<[samples: Float64Array, length: number, firstSample: number, samplingHz: number, shapeHz: number, weights: Float32Array, taps: number, timeS: Float64Array, count: number, snippets: Float32Array, offsets: Float64Array], number>('cutSnippets');

/**
 * The position of the largest deflection of either sign within `reach` of `centre`.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const dominantPeak = kernel<[values: Float32Array, centre: number, reach: number], number>('dominantPeak');

/**
 * Removes the mean and the slope, and scales to unit length, in place. Returns the length that was left.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const normalise = kernel<[values: Float32Array, length: number], number>('normalise');

/**
 * Moves a template by a few points, in place. Its end values repeat outward.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const shiftTemplate = kernel<[template: Float32Array, offset: number, shiftWeights: Float32Array], void>('shiftTemplate');

/**
 * Takes the sum of each shape's points, times `weights`, off all its points and into `levels`.
 * @see [kernels/qrs/shape.ts](../kernels/qrs/shape.ts)
 */
export const takeLevels = kernel<[shapes: Float32Array, count: number, weights: Float32Array, levels: Float64Array], void>('takeLevels');

/**
 * Replaces each spike by a straight line, in place, and returns how many there were. A spike reaches `half` samples
 * each way, and stands out by more than `height`, and by more than `isolation` times the changes on its flanks.
 * @see [kernels/qrs/spikes.ts](../kernels/qrs/spikes.ts)
 */
export const bridgeSpikes = kernel<[samples: Float64Array, length: number, half: number, height: number, isolation: number], number>('bridgeSpikes');

/**
 * Fills `out` with a signal's values at `start`, `start + step`, and so on, four at a time. `taps` is a multiple of
 * four from 8 up, and the samples must reach half as far beyond every position, those of the last four included.
 * @see [kernels/read-between.ts](../kernels/read-between.ts)
 */
export const readBetween = kernel<[samples: Float32Array, weights: Float32Array, taps: number, start: number, step: number, out: Float32Array, count: number], void>('readBetween');

/**
 * Fills in `seconds` values of each table of src/beats/sample-faults.ts, from the second `fromS` of the record on. It
 * looks at every `stride`th sample.
 * @see [kernels/sample-faults.ts](../kernels/sample-faults.ts)
 */
export const markFaults = kernel<[samples: Float64Array, length: number, firstSample: number, samplingHz: number, stride: number, fromS: number, seconds: number, missing: Float32Array, flat: Float32Array, pinned: Float32Array, railToRail: Float32Array], void>('markFaults');

/**
 * The median of each value and `reach` neighbours on each side. At the ends the span slides inward.
 * @see [kernels/ranks.ts](../kernels/ranks.ts)
 */
export const movingMedians = kernel<[values: Float32Array, count: number, reach: number, medians: Float32Array], void>('movingMedians');

/**
 * The value of the given rank (from 0) among a few tens of values with no NaN. It narrows in on it by counting what
 * lies below each candidate, which takes no branch that is hard to foresee.
 * @see [kernels/ranks.ts](../kernels/ranks.ts)
 */
export const ranked = kernel<[values: Float32Array, count: number, rank: number], number>('ranked');

/**
 * See src/dsp/span-quantiles.ts.
 * @see [kernels/ranks.ts](../kernels/ranks.ts)
 */
export const spanQuantiles = kernel<[timeS: Float64Array, values: Float32Array, points: number, spans: number, lengthS: number, stepS: number, share: number, out: Float32Array], void>('spanQuantiles');

/**
 * Adds to each row of `means` the mean of the rows around it, under a triangle that reaches `reach` rows each way.
 * @see [kernels/rows.ts](../kernels/rows.ts)
 */
export const addNearRows = kernel<[rows: Float32Array, count: number, width: number, reach: number, means: Float32Array], void>('addNearRows');

/**
 * Adds the mean of the positive parts of `every` so many of the `count` rows to one row of `means`.
 * @see [kernels/rows.ts](../kernels/rows.ts)
 */
export const addPositiveRows = kernel<[rows: Float32Array, count: number, width: number, every: number, means: Float32Array], void>('addPositiveRows');

/**
 * Adds `factor` times row `row / every` of the input to each `row` of the `count` sums.
 * @see [kernels/rows.ts](../kernels/rows.ts)
 */
export const addRows = kernel<[input: Float32Array, every: number, factor: number, count: number, width: number, sums: Float32Array], void>('addRows');

/**
 * Adds the rows to `sums`, with a weight that passes linearly from the middle of each row to that of the next.
 * @see [kernels/rows.ts](../kernels/rows.ts)
 */
export const addWeightedRows = kernel<[rows: Float32Array, count: number, width: number, weights: Float32Array, sums: Float32Array], void>('addWeightedRows');

/**
 * Each row holds groups of `length` values. Raises the `length` values that `largest` has for the row to those of every group.
 * @see [kernels/rows.ts](../kernels/rows.ts)
 */
export const raiseToGroups = kernel<[rows: Float32Array, count: number, width: number, length: number, largest: Float32Array], void>('raiseToGroups');

/**
 * Writes `factor` times the dot product of each row of one table with that row of another, `step` values apart.
 * @see [kernels/rows.ts](../kernels/rows.ts)
 */
export const rowProducts = kernel<[first: Float32Array, second: Float32Array, count: number, width: number, factor: number, products: Float32Array, step: number], void>('rowProducts');

/**
 * The highest less the lowest of the values that are not NaN.
 * @see [kernels/statistics.ts](../kernels/statistics.ts)
 */
export const rangeOf = kernel<[values: Float64Array, count: number], number>('rangeOf');

/**
 * For each of `count` values, the mean of those from its entry of `firsts` up to its entry of `ends`.
 * @see [kernels/statistics.ts](../kernels/statistics.ts)
 */
export const spanMeans = kernel<[values: Float64Array, count: number, firsts: Int32Array, ends: Int32Array, means: Float64Array], void>('spanMeans');

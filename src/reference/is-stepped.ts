import { mean } from '../dsp/statistics.js';

/** A step is over in this time. The edges of a capnogram, or of a belt that clips at both ends, take twice as long. */
const LONGEST_STEP_S = 0.065;
/** It moves the trace by more than this share of its range from one sample to the next, and by more than noise does. */
const LEAST_STEP = 0.05;
const LEAST_STEP_IN_NOISE = 10;
/** A square wave at 1 Hz has two steps a second. More are a slow sensor whose samples are repeated. */
const MOST_STEPS_HZ = 2.5;
/** Between steps the trace keeps its level to this share of its range, but for noise. A capnogram's plateau rises more. */
const LEVEL = 0.01;

/**
 * Whether a trace only jumps from level to level, as calibration steps do, and an amplifier that swings between its rails.
 *
 * @param noise The standard deviation of the trace's noise.
 */
export function isStepped(trace: Float64Array, samplingHz: number, range: number, noise: number): boolean {
  const leastStep = Math.max(LEAST_STEP * range, LEAST_STEP_IN_NOISE * noise);
  const moves = (i: number): boolean => Math.abs(trace[i + 1] - trace[i]) > leastStep;
  const levels: Float64Array[] = [];
  let from = 0;
  for (let i = 0; i < trace.length; i++) {
    const start = i;
    while (moves(i)) i++;
    if (i === start || i - start > Math.ceil(LONGEST_STEP_S * samplingHz)) continue;
    // The sample on each side may still be part of the edge.
    levels.push(trace.subarray(from, start));
    from = i + 1;
  }
  if (levels.length === 0 || levels.length > (MOST_STEPS_HZ * trace.length) / samplingHz) return false;
  levels.push(trace.subarray(from));
  const squares = levels.reduce((sum, level) => sum + squaresAboutMean(level), 0);
  return Math.sqrt(squares / trace.length) < LEVEL * range + 2 * noise;
}

function squaresAboutMean(values: Float64Array): number {
  const level = mean(values);
  return values.reduce((sum, value) => sum + (value - level) ** 2, 0);
}

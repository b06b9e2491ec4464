import { movingMean } from '../../dsp/moving-mean.js';
import { scratch } from '../../dsp/wasm.js';

/** A series' level and its spread are each a moving mean of a moving mean, which reach this far. */
const LEVEL_REACH_S = 6;
const SPREAD_REACH_S = 12;
const CLIP_SPREADS = 3;
/** For Gaussian noise, the standard deviation over the mean size. */
const SD_PER_MEAN_SIZE = 1.25;
/** A step from one point to the next may be this many times the mean of those around it. A sharp breath needs 7. */
const LARGEST_STEP = 8;
const STEP_REACH_S = 24;
const MOST_PASSES = 10;

export interface Standardised {
  /** Each value's distance from the local level, in local spreads. 0, which is evidence for no rate, below the resolution. */
  readonly deviations: Float64Array;
  readonly spreads: Float64Array;
  readonly levels: Float64Array;
}

/** A function that frees values at these times of their units, their drift and their outliers. Use it in `withScratch`. */
export function standardiser(timeS: Float64Array): (values: Float64Array, resolution: number) => Standardised {
  const [level, spread, usual] = [LEVEL_REACH_S, SPREAD_REACH_S, STEP_REACH_S].map((reachS) =>
    movingMean(timeS, reachS),
  );
  return (values, resolution) => {
    const { length } = values;
    const deviations = withoutJumps(values, usual);
    const levels = level(level(deviations));
    const sizes = scratch.doubles(length);
    let largest = 0;
    for (let i = 0; i < length; i++) {
      deviations[i] -= levels[i];
      sizes[i] = Math.abs(deviations[i]);
      largest = Math.max(largest, Math.abs(values[i]));
    }
    // Rounding errors alone must not be scaled up into a signal.
    const least = Math.max(resolution, 1e-12 * largest, Number.MIN_VALUE);
    const spreads = spread(spread(sizes));
    for (let i = 0; i < length; i++) {
      const scaled = spreads[i] > least ? deviations[i] / (SD_PER_MEAN_SIZE * spreads[i]) : 0;
      deviations[i] = Math.max(-CLIP_SPREADS, Math.min(CLIP_SPREADS, scaled));
      spreads[i] = Math.max(least, spreads[i]);
    }
    return { deviations, spreads, levels };
  };
}

/**
 * The values rebuilt from their steps, with the wild steps cut down: those of a spike, a change of gain or an electrode
 * that moves. A wild step inflates the mean that it is judged by, so this is repeated until none stands out.
 */
function withoutJumps(values: Float64Array, usual: (sizes: Float64Array) => Float64Array): Float64Array {
  const { length } = values;
  const sizes = scratch.doubles(length);
  for (let i = 1; i < length; i++) sizes[i] = Math.abs(values[i] - values[i - 1]);
  for (let pass = 0, standsOut = true; standsOut && pass < MOST_PASSES; pass++) {
    const means = usual(sizes);
    standsOut = false;
    for (let i = 1; i < length; i++) {
      if (sizes[i] <= LARGEST_STEP * means[i]) continue;
      sizes[i] = (LARGEST_STEP / 2) * means[i];
      standsOut = true;
    }
  }
  const rebuilt = scratch.doubles(length);
  for (let i = 1; i < length; i++) rebuilt[i] = rebuilt[i - 1] + (values[i] > values[i - 1] ? sizes[i] : -sizes[i]);
  return rebuilt;
}

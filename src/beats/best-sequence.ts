import { movingMedian } from '../dsp/moving-median.js';
import type { Candidates } from './candidate-peaks.js';

// Heights and noise are shares of the local QRS height. Costs are in the units of a peak's gain, a natural logarithm.

/** A peak this tall, plus so much for the noise but no more than the limit, is sure enough to set the usual interval. */
const SURE_HEIGHT = 0.3;
const SURE_PER_NOISE = 3.5;
const SURE_LIMIT = 0.7;
/** The usual interval is the median of one and this many on each side. */
const REACH_INTERVALS = 5;
/** A peak of this height, plus the noise, gains nothing. The limit lets a beat of the usual height gain in any noise. */
const EVEN_ODDS = 0.2;
const EVEN_ODDS_LIMIT = 0.6;
/** No peak gains more than one of this height, since what is far taller than the beats is no likelier to be one. */
const HEIGHT_CAP = 1.1;
/** In a clean signal an early beat costs little, since ectopy is common. In noise the rhythm must decide. */
const EARLY_COST = 0.3;
const EARLY_COST_PER_NOISE = 8;
/** The most that a late beat costs, since a pause may be of any length. */
const LATE_COST = 0.6;
/** A T wave that is steep enough to be detected comes within this time of its beat. */
export const T_WAVE_S = 0.36;
/** A peak that soon after another, and under this share of its height, pays for perhaps being its T wave. */
const T_WAVE_HEIGHT = 0.6;
const T_WAVE_COST = 0.6;
/** The usual interval can spare a few true beats, so it also leaves out the T waves of a long QT interval. */
const LATE_T_WAVE_S = 0.45;
/** The beat before is sought among this many peaks, which span 2.6 s at the least. */
const LOOK_BACK = 12;

/** The times of the peaks that best combine height with a plausible rhythm, by dynamic programming. */
export function bestSequence(peaks: Candidates): number[] {
  const { timeS, height, noise } = peaks;
  const usualS = usualIntervalsS(peaks);
  const score = new Float64Array(timeS.length);
  const before = new Int32Array(timeS.length).fill(-1);
  let best = -1;
  for (let peak = 0; peak < timeS.length; peak++) {
    let top = best < 0 ? 0 : -Infinity;
    for (let earlier = peak - 1; earlier >= Math.max(0, peak - LOOK_BACK); earlier--) {
      if (score[earlier] <= top) continue;
      const rhythm = rhythmCost((timeS[peak] - timeS[earlier]) / usualS[peak], noise[peak]);
      const reached = score[earlier] - rhythm - (mayBeTWave(peaks, earlier, peak, T_WAVE_S) ? T_WAVE_COST : 0);
      if (reached <= top) continue;
      top = reached;
      before[peak] = earlier;
    }
    // A long pause costs no more than a late beat, so the best sequence so far can always be continued.
    if (best >= 0 && Math.max(0, score[best]) - LATE_COST > top && (best < peak - LOOK_BACK || score[best] < 0)) {
      top = Math.max(0, score[best]) - LATE_COST;
      before[peak] = score[best] < 0 ? -1 : best;
    }
    const evenOdds = Math.min(EVEN_ODDS_LIMIT, EVEN_ODDS + noise[peak]);
    score[peak] = top + Math.log(Math.min(height[peak], HEIGHT_CAP) / evenOdds);
    if (best < 0 || score[peak] > score[best]) best = peak;
  }
  const chosenS: number[] = [];
  for (let peak = best; peak >= 0; peak = before[peak]) chosenS.push(timeS[peak]);
  return chosenS.reverse();
}

/** The cost of an interval of `ratio` times the usual one. */
function rhythmCost(ratio: number, noise: number): number {
  const miss = (ratio - 1) * (ratio - 1);
  return ratio < 1 ? ((EARLY_COST + EARLY_COST_PER_NOISE * noise) * miss) / ratio : LATE_COST * Math.min(1, miss);
}

function mayBeTWave({ timeS, height }: Candidates, beat: number, peak: number, withinS: number): boolean {
  return timeS[peak] - timeS[beat] < withinS && height[peak] < T_WAVE_HEIGHT * height[beat];
}

/** The usual beat interval around each peak, from the peaks that are tall enough to need no second thought. */
function usualIntervalsS(peaks: Candidates): Float32Array {
  const { timeS, height, noise } = peaks;
  const [intervalsS, intervalAt] = [new Float32Array(timeS.length), new Int32Array(timeS.length)];
  let found = 0;
  for (let peak = 0, last = -1; peak < timeS.length; peak++) {
    intervalAt[peak] = found;
    if (height[peak] < Math.min(SURE_LIMIT, SURE_HEIGHT + SURE_PER_NOISE * noise[peak])) continue;
    if (last >= 0 && mayBeTWave(peaks, last, peak, LATE_T_WAVE_S)) continue;
    if (last >= 0) intervalsS[found++] = timeS[peak] - timeS[last];
    last = peak;
  }
  const mediansS = movingMedian(intervalsS.subarray(0, found), REACH_INTERVALS);
  return height.map((_, peak) => (found > 0 ? mediansS[Math.min(found - 1, intervalAt[peak])] : 1));
}

import { evenMovingMean } from '../../dsp/moving-mean.js';
import { logistic } from '../../dsp/statistics.js';
import { likeliestPath } from '../../dsp/viterbi.js';
import type { RateRange } from '../../rate/rate-range.js';
import { RATES, RATES_BPM } from './grid.js';
import type { Heart } from './heart.js';
import type { Logits } from './rate-network.js';

/** What a path pays, in logits, for each step along the rate axis from one frame to the next, and for a jump of any size. */
const COSTS = { step: 0.3, jump: 4 };
/** Rates within this many steps of the path (a quarter of the rate) are one peak with it. */
const PEAK_REACH = 4;
/** The path may stray this far outside the user's range, so that a rate on its edge is followed whole. */
const RANGE_MARGIN = 1.08;
const NEVER = -10;
const ALIAS_REACH_FRAMES = 2;

/** The rhythm to follow, one value a frame. */
export interface Guide {
  /** As the beats show it, so never much above half the heart rate. */
  readonly rateBpm: Float64Array;
  /** The probabilities that the breathing is in the guide's peak, and that this is an alias. */
  readonly confidence: Float64Array;
  readonly aliasChance: Float64Array;
  /** The logit that breathing shows at all. */
  readonly presence: Float64Array;
  /** The SD of the rate within the peak, as a share of it. */
  readonly blur: Float64Array;
  /** The probability of every rate of every frame. */
  readonly chances: Float32Array;
}

/** The likeliest path through the network's rates, refined to the mean of the peak that it runs along. */
export function guideThrough(logits: Logits, trust: Float64Array, heart: Heart, range: RateRange): Guide {
  silenceWithoutSignal(logits, trust);
  const chances = softmaxes(logits.rate);
  const path = likeliestPath(withinRange(logits, heart, range), RATES, COSTS);
  const [rateBpm, confidence, aliasChance, presence, blur] = [0, 1, 2, 3, 4].map(() => new Float64Array(path.length));
  for (let frame = 0; frame < path.length; frame++) {
    const row = frame * RATES;
    let mass = 0;
    let sum = 0;
    let squares = 0;
    let alias = 0;
    for (let rate = Math.max(0, path[frame] - PEAK_REACH); rate < RATES && rate <= path[frame] + PEAK_REACH; rate++) {
      const chance = chances[row + rate] + 1e-30;
      mass += chance;
      sum += chance * RATES_BPM[rate];
      squares += chance * RATES_BPM[rate] ** 2;
      alias += chance * logits.alias[row + rate];
    }
    for (let cell = row; cell < row + RATES; cell++) presence[frame] += chances[cell] * logits.presence[cell];
    rateBpm[frame] = sum / mass;
    confidence[frame] = mass;
    aliasChance[frame] = logistic(alias / mass);
    blur[frame] = Math.sqrt(Math.max(0, (squares * mass) / (sum * sum) - 1));
  }
  return { rateBpm, confidence, aliasChance: nearMeans(aliasChance, trust), presence, blur, chances };
}

/** Where there is no signal, the network was trained on no answer. */
function silenceWithoutSignal({ rate, presence }: Logits, trust: Float64Array): void {
  for (let frame = trust.indexOf(0); frame >= 0; frame = trust.indexOf(0, frame + 1)) {
    rate.fill(0, frame * RATES, (frame + 1) * RATES);
    presence.fill(NEVER, frame * RATES, (frame + 1) * RATES);
  }
}

/** Of the frames that have a signal. */
function nearMeans(chances: Float64Array, trust: Float64Array): Float64Array {
  const signed = chances.map((chance, frame) => chance * Math.sign(trust[frame]));
  const [sums, weights] = [signed, trust.map(Math.sign)].map((values) => evenMovingMean(values, ALIAS_REACH_FRAMES));
  return sums.map((sum, frame) => (weights[frame] > 0 ? Math.max(0, sum / weights[frame]) : 0));
}

function softmaxes(logits: Float32Array): Float32Array {
  const chances = new Float32Array(logits.length);
  for (let row = 0; row < logits.length; row += RATES) {
    let largest = -Infinity;
    let sum = 0;
    for (let cell = row; cell < row + RATES; cell++) if (logits[cell] > largest) largest = logits[cell];
    for (let cell = row; cell < row + RATES; cell++) sum += chances[cell] = Math.exp(logits[cell] - largest);
    for (let cell = row; cell < row + RATES; cell++) chances[cell] /= sum;
  }
  return chances;
}

export function isInRange(rateBpm: number, { minBpm, maxBpm }: RateRange): boolean {
  return rateBpm * RANGE_MARGIN >= minBpm && rateBpm <= maxBpm * RANGE_MARGIN;
}

/** The logits of the rates, with those that stand for no rate in the range ruled out. */
function withinRange({ rate: logits, alias }: Logits, heart: Heart, range: RateRange): Float32Array {
  const allowed = logits.slice();
  RATES_BPM.forEach((rateBpm, rate) => {
    if (isInRange(rateBpm, range)) return;
    for (let frame = 0, cell = rate; cell < logits.length; frame++, cell += RATES) {
      if (!(alias[cell] > 0 && isInRange(heart.rateBpm[frame] - rateBpm, range))) allowed[cell] = -Infinity;
    }
  });
  return allowed;
}

import { firstAtOrAfter } from '../dsp/first-at-or-after.js';
import type { Random } from '../dsp/random.js';
import { logistic } from '../dsp/statistics.js';
import type { Settings } from './options.js';
import { endOfCycles, valueAt } from './schedule.js';

/** Breaths and beats are planned this far beyond each end, so that the record starts and stops in full swing. */
export const MARGIN_S = 4;

interface Shape {
  /** The share of the breath at which inspiration ends. */
  readonly peak: number;
  /** The lungs' volume, from 0 to about 1, at a share of the breath. */
  volume(phase: number): number;
}

const rise = (share: number): number => 0.5 - 0.5 * Math.cos(Math.PI * share);

const SHAPES: Record<Settings['breathShape'], Shape> = {
  sine: { peak: 0.5, volume: (phase) => rise(2 * phase) },
  natural: {
    peak: 0.35,
    volume: (phase) => (phase < 0.35 ? rise(phase / 0.35) : rise((1 - phase) / 0.65) ** 3),
  },
  // Bailón 2006, eq. 8.25.
  sigmoid: { peak: 0.475, volume: (phase) => logistic(20 * (phase - 0.35)) * logistic(-15 * (phase - 0.6)) },
};

/** The breaths of a simulated record. */
export class Breathing {
  private readonly onsetS: Float64Array;
  private readonly depth: Float64Array;
  private readonly shape: Shape;
  private current = 0;

  constructor(settings: Settings, random: Random) {
    const rateBpm = (timeS: number): number => valueAt(settings.breathingBpm, timeS);
    const spread = settings.breathVariability;
    const scatter = (): number => Math.exp(spread * random.normal() - spread ** 2 / 2);
    const onsetS = [-MARGIN_S - (random.uniform() * 60) / rateBpm(0)];
    const depth = [];
    for (let fromS = onsetS[0]; fromS < settings.durationS + MARGIN_S;) {
      const toS = endOfCycles(rateBpm, fromS, scatter());
      depth.push(scatter() * valueAt(settings.breathDepth, (fromS + toS) / 2));
      onsetS.push(toS);
      fromS = toS;
    }
    this.onsetS = Float64Array.from(onsetS);
    this.depth = Float64Array.from(depth);
    this.shape = SHAPES[settings.breathShape];
  }

  /** The end of each inspiration from time 0 to `durationS`. */
  peakTimesS(durationS: number): Float64Array {
    return this.depth
      .map((_, i) => this.onsetS[i] + this.shape.peak * (this.onsetS[i + 1] - this.onsetS[i]))
      .filter((timeS, i) => this.depth[i] > 0 && timeS >= 0 && timeS < durationS);
  }

  /** The lungs' volume: 0 at rest, about 1 at the end of an ordinary inspiration. */
  volume(timeS: number): number {
    const phase = this.seek(timeS);
    return this.depth[this.current] * this.shape.volume(phase);
  }

  /** Seconds since the last inspiration ended, or a negative number during one and in an apnoea. */
  expiringForS(timeS: number): number {
    const phase = this.seek(timeS);
    if (this.depth[this.current] === 0) return -1;
    return (phase - this.shape.peak) * (this.onsetS[this.current + 1] - this.onsetS[this.current]);
  }

  /** The mean rate over a span, with the breaths at its ends counted by their share. */
  rateBpm(fromS: number, toS: number): number {
    let breaths = -this.seek(fromS) * Math.sign(this.depth[this.current]);
    const first = this.current;
    breaths += this.seek(toS) * Math.sign(this.depth[this.current]);
    for (let i = first; i < this.current; i++) breaths += Math.sign(this.depth[i]);
    return (60 * breaths) / (toS - fromS);
  }

  /** Makes the breath under way the current one, and returns the share of it that has passed. */
  private seek(timeS: number): number {
    const { onsetS } = this;
    if (timeS < onsetS[this.current] || timeS > onsetS[this.current + 1]) {
      this.current = Math.max(0, Math.min(this.depth.length, firstAtOrAfter(onsetS, timeS)) - 1);
    }
    return Math.min(1, (timeS - onsetS[this.current]) / (onsetS[this.current + 1] - onsetS[this.current]));
  }
}

import { type Random, seededRandom } from '../../src/dsp/random.js';

/** The kinds of random draw that examples are made from. */
export class Draws {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  normal(sd = 1): number {
    return sd * this.random.normal();
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.random.uniform();
  }

  /** Evenly on a logarithmic scale. */
  scale(low: number, high: number): number {
    return low * (high / low) ** this.random.uniform();
  }

  chance(probability: number): boolean {
    return this.random.uniform() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.between(0, items.length))];
  }

  /** A smooth random function of time with an SD of about 1, which forgets itself in about `spanS`. */
  drift(spanS: number, durationS: number): (timeS: number) => number {
    const knots = Float64Array.from({ length: Math.ceil(durationS / spanS) + 6 }, () => this.normal());
    const shift = this.between(1, 2);
    return (timeS) => {
      const position = Math.max(0, Math.min(knots.length - 4, timeS / spanS + shift));
      const [i, x] = [Math.floor(position), position % 1];
      // A quadratic B-spline.
      return 0.67 * (knots[i] * (1 - x) ** 2 + knots[i + 1] * (1 + 2 * x * (1 - x)) + knots[i + 2] * x * x);
    };
  }

  /** Noise with an SD of about 1 in a band around a rate, which keeps its phase for about `cycles`. */
  waves(rateBpm: number, cycles: number, durationS: number): (timeS: number) => number {
    const [re, im] = [0, 1].map(() => this.drift((cycles * 60) / rateBpm, durationS));
    return (timeS) => {
      const angle = (2 * Math.PI * rateBpm * timeS) / 60;
      return re(timeS) * Math.cos(angle) + im(timeS) * Math.sin(angle);
    };
  }

  /** A function of time that is 0 but for episodes, which come every `everyS` on average and each have a height. */
  episodes(everyS: number, lengthS: () => number, height: () => number, durationS: number): (timeS: number) => number {
    const seconds = new Float64Array(Math.ceil(durationS) + 1);
    for (let timeS = -everyS; timeS < durationS;) {
      const fromS = timeS - everyS * Math.log(this.between(1e-9, 1));
      timeS = fromS + lengthS();
      seconds.fill(height(), Math.max(0, Math.round(fromS)), Math.max(0, Math.round(timeS)));
    }
    return (timeS) => seconds[Math.max(0, Math.min(seconds.length - 1, Math.round(timeS)))];
  }
}

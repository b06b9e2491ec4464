import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { correlation } from '../../src/dsp/statistics.js';
import { scratch, withScratch } from '../../src/dsp/wasm.js';
import { breathMarks, countedRate } from '../../src/fusion/tracker/count-breaths.js';
import { BLOCK, cyclesOf, positionOf, RATES, RATES_BPM } from '../../src/fusion/tracker/grid.js';
import { guideThrough } from '../../src/fusion/tracker/guide.js';
import { mixAlong } from '../../src/fusion/tracker/mix-along.js';
import { Mixer } from '../../src/fusion/tracker/mixtures.js';
import { carrierOf, narrowBand, phaseOf } from '../../src/fusion/tracker/phase.js';
import { uprightLogits } from '../../src/fusion/tracker/polarity.js';
import { standardiser } from '../../src/fusion/tracker/standardise.js';
import { channelOf, transformOf } from '../../src/fusion/tracker/wavelets.js';

const [FRAMES, SAMPLES] = [64, 1024];
const samplesOf = (valueAt) => scratch.copy(Float32Array.from({ length: SAMPLES }, (_, i) => valueAt(i / 4, i)));
const tone = (rateBpm) => (timeS) => Math.cos((2 * Math.PI * rateBpm * timeS) / 60);
const steadyCarrier = (rateBpm) => carrierOf(cyclesOf(new Float64Array(FRAMES).fill(rateBpm)));

describe.each(['short', 'long'])('the %s wavelets', (length) => {
  const sizesOf = (rateBpm) =>
    withScratch(() => {
      const transform = transformOf(samplesOf(tone(rateBpm)), length);
      return [...RATES_BPM].map((_, rate) => {
        const at = 16 * ((rate >> 3) * FRAMES + FRAMES / 2) + (rate % 8);
        return Math.hypot(transform[at], transform[at + 8]);
      });
    });

  test.each([0, 9, 23, 24, 35, 46])('give a sine at rate %d of the axis its own height, there', (rate) => {
    const sizes = sizesOf(RATES_BPM[rate]);
    expect(sizes[rate]).toBeCloseTo(1, 1);
    expect(sizes.indexOf(Math.max(...sizes))).toBe(rate);
  });

  test('do not fold a fast rhythm down among the slow rates', () => {
    expect(Math.max(...sizesOf(45).slice(0, 24))).toBeLessThan(0.03);
  });
});

test('standardising takes out a jump and a spike, and leaves the rest in its place', () => {
  const timeS = Float64Array.from({ length: 300 }, (_, i) => i);
  const clean = timeS.map(Math.sin);
  const spoiled = clean.map((value, i) => 1000 * (value + (i >= 200 ? 1e4 : 0) + (i === 100 ? 1e6 : 0)));
  withScratch(() => {
    const [expected, found] = [clean, spoiled].map((values) => standardiser(timeS)(values, 0).deviations);
    expect(correlation(expected, found)).toBeGreaterThan(0.9);
    for (const i of [40, 150, 260]) expect(found[i]).toBeCloseTo(expected[i], 2);
  });
});

test('a mixture cancels noise that its channels share', () => {
  const { normal } = seededRandom(1);
  const noise = Array.from({ length: SAMPLES }, normal);
  withScratch(() => {
    const channels = [1, -1].map((sign) => channelOf(samplesOf((timeS, i) => noise[i] + 0.3 * sign * tone(18)(timeS))));
    const mixture = mixAlong(steadyCarrier(18), [new Mixer(channels)]);
    expect(Math.abs(correlation(mixture, samplesOf(tone(18))))).toBeGreaterThan(0.95);
  });
});

test.each([
  [5, 5.5],
  [20, 18],
  [90, 97],
])('counting along a guide of %d/min gives the true %d/min', (guideBpm, trueBpm) => {
  withScratch(() => {
    const carrier = steadyCarrier(guideBpm);
    const { cycles } = phaseOf(carrier, narrowBand(carrier, samplesOf(tone(trueBpm))));
    expect(countedRate(breathMarks(cycles).filter((at) => at > 400 && at < 600))).toBeCloseTo(trueBpm, 1);
  });
});

test('a count marks a breath once however it wavers, and goes on after it has slipped back', () => {
  const cycles = Float64Array.of(0.8, 1.2, 0.9, 1.1, 1.5, 2.5, 2.2, 1.8, 1.4, 1.8, 2.2, 2.8, 3.2, 3.8, 4.2);
  expect([...breathMarks(cycles)]).toEqual([0.5, 4.5, 9.5, 11.5, 13.5].map((at) => expect.closeTo(at)));
});

test('the sign is decided by all the blocks in which the series look alike, whichever way up the mixture is', () => {
  const byBlock = (valueOf) => Float32Array.from({ length: 30 }, (_, block) => valueOf(block));
  const turned = (block) => (block < 20 ? 1 : -1);
  const couplings = [0.9, -0.5].map((r) => ({ inPhase: byBlock((block) => r * turned(block)) }));
  const guesses = byBlock((block) => (block >= 5 && block < 12 ? -1 : 2) * turned(block));
  const bySample = Float32Array.from({ length: 30 * BLOCK }, (_, i) => guesses[Math.floor(i / BLOCK)]);
  expect([...uprightLogits(bySample, couplings).map(Math.sign)]).toEqual([...byBlock(turned)]);
});

describe('the guide', () => {
  const guideOf = (peaksAt, range = { minBpm: 4, maxBpm: 100 }) => {
    const rate = Float32Array.from({ length: FRAMES * RATES }, (_, cell) =>
      Math.max(
        ...peaksAt(Math.floor(cell / RATES)).map(([bpm, top]) => top - ((cell % RATES) - positionOf(bpm)) ** 2 / 2),
      ),
    );
    const never = new Float32Array(rate.length).fill(-9);
    return guideThrough(
      { rate, alias: never, presence: never },
      new Float64Array(FRAMES).fill(1),
      { rateBpm: new Float64Array(FRAMES).fill(150) },
      range,
    );
  };

  test('follows a lasting step, and not a rival that wins for one frame', () => {
    const { rateBpm } = guideOf((frame) => [
      [frame < 40 ? 10 : 30, 0],
      [20, frame === 20 ? 2 : -9],
    ]);
    expect([20, 39, 40].map((frame) => Math.round(rateBpm[frame]))).toEqual([10, 10, 30]);
  });

  test('keeps to the range, and is not confident there if the breathing is elsewhere', () => {
    const { rateBpm, confidence } = guideOf(
      () => [
        [60, 0],
        [15, -4],
      ],
      { minBpm: 4, maxBpm: 30 },
    );
    expect(rateBpm[30]).toBeCloseTo(15, 0);
    expect(confidence[30]).toBeLessThan(0.05);
  });
});

import fc from 'fast-check';
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { butterworth } from '../../src/dsp/butterworth.js';
import { interpolate } from '../../src/dsp/interpolate.js';
import { evenMovingMean, movingMean } from '../../src/dsp/moving-mean.js';
import { seededRandom } from '../../src/dsp/random.js';
import { SincSampler } from '../../src/dsp/sinc-sampler.js';
import { spanQuantiles } from '../../src/dsp/span-quantiles.js';
import { mean } from '../../src/dsp/statistics.js';
import { turnToStrongest } from '../../src/dsp/strongest-direction.js';
import { kernel, scratch, withScratch } from '../../src/dsp/wasm.js';

/** Runs a kernel on copies of the arguments, and returns its result and the arguments as it left them. */
function run(name, ...args) {
  return withScratch(() => {
    const copies = args.map((arg) => (typeof arg === 'object' ? scratch.copy(arg) : arg));
    const result = kernel(name)(...copies);
    return { result, after: copies.map((copy) => (typeof copy === 'object' ? copy.slice() : copy)) };
  });
}

const series = (length, valueAt) => Float64Array.from({ length }, (_, i) => valueAt(i));
const values = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 400, size: 'max' });

test('ranked agrees with sorting', () => {
  const agrees = (list, pick) =>
    run('ranked', Float32Array.from(list), list.length, pick % list.length).result ===
    list.toSorted((a, b) => a - b)[pick % list.length];
  fc.assert(fc.property(values, fc.nat(), agrees), { seed: 1 });
});

test('moving means take the points within reach, at the ends too', () => {
  const agrees = (list, reach) => {
    const timeS = series(list.length, (i) => i + 0.3 * Math.sin(i));
    const meanNear = (times, i) => mean(list.filter((_, j) => Math.abs(times[j] - times[i]) <= reach));
    const uneven = withScratch(() => movingMean(timeS, reach)(Float64Array.from(list)).slice());
    const even = evenMovingMean(list, reach);
    const places = [...list.keys()];
    return places.every(
      (i) => Math.abs(uneven[i] - meanNear(timeS, i)) + Math.abs(even[i] - meanNear(places, i)) < 1e-9,
    );
  };
  fc.assert(fc.property(values, fc.integer({ min: 1, max: 30 }), agrees), { seed: 2, numRuns: 30 });
});

test('spanQuantiles takes the values of each span, and gives 0 for an empty one', () => {
  const [timeS, heights] = [Float64Array.of(0, 1, 2, 3, 9), Float32Array.of(5, 1, 3, 7, 2)];
  expect([...spanQuantiles(timeS, heights, { count: 4, lengthS: 4, stepS: 2 }, 0.5)]).toEqual([5, 7, 0, 2]);
});

test('scratch memory is given back, and asking for too much is explained', () => {
  const address = () => withScratch(() => scratch.floats(1000).byteOffset);
  const first = address();
  expect(() => withScratch(() => scratch.floats(2e8))).toThrow(/more than 512 MB of working memory/);
  expect(address()).toBe(first);
});

test('the Butterworth filter halves a tone at its corner, shifts no phase, and keeps gaps', () => {
  const tone = series(2000, (i) => (i === 1500 ? NaN : Math.sin((2 * Math.PI * 5 * i) / 100)));
  const filtered = butterworth(tone, 100, { highHz: 5, order: 4 });
  for (const i of [700, 703, 705]) expect(filtered[i]).toBeCloseTo(tone[i] / 2, 4);
  expect(filtered.filter(Number.isNaN)).toHaveLength(1);
});

test('a spline follows a sine between uneven points, and leaves a long gap open', () => {
  const timeS = series(60, (i) => 0.8 * i + 0.1 * Math.sin(i) + (i >= 40 ? 20 : 0));
  const even = interpolate(timeS, timeS.map(Math.sin), { samplingHz: 4, length: 280, method: 'spline', maxGapS: 6 });
  for (let i = 20; i < 100; i++) expect(even[i]).toBeCloseTo(Math.sin(i / 4), 2);
  expect(even[4 * 42]).toBeNaN();
});

test('the sinc sampler reads a tone between its samples', () => {
  const out = new SincSampler(0.5, 6).resample(
    series(9000, (i) => Math.sin(0.5 * i)),
    1.7,
  );
  for (const i of [10, 11, 12, 4095, 4096, 5000]) expect(out[i]).toBeCloseTo(Math.sin(0.5 * 1.7 * i), 2);
});

test("the strongest direction is ml-matrix's leading generalised eigenvector", () => {
  const { normal } = seededRandom(5);
  const gram = (rows) => {
    const factor = Matrix.rand(rows, 6, { random: normal });
    return factor.transpose().mmul(factor);
  };
  const signal = gram(1).mul(5).add(gram(6).mul(0.1));
  const total = Matrix.add(signal, gram(12));
  const weights = new Float64Array(6).fill(1);
  const turn = () =>
    turnToStrongest(weights, Float32Array.from(signal.to1DArray()), Float64Array.from(total.to1DArray()));
  turn();
  turn();
  const ratio = Matrix.rowVector([...weights])
    .mmul(signal)
    .mmul(Matrix.columnVector([...weights]))
    .get(0, 0);

  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(inverse(total).mmul(signal));
  const leading = eigenvectorMatrix.getColumn(realEigenvalues.indexOf(Math.max(...realEigenvalues)));
  expect(ratio).toBeCloseTo(Math.max(...realEigenvalues), 4);
  const scale = Math.sign(leading[0] * weights[0]) / Math.hypot(...leading);
  weights.forEach((weight, i) => expect(weight / Math.hypot(...weights)).toBeCloseTo(leading[i] * scale, 2));
});

test("the components of a scatter matrix are ml-matrix's eigenvectors", () => {
  const { normal } = seededRandom(6);
  const factor = Matrix.rand(60, 25, { random: normal }).mulRowVector([...series(25, (i) => 0.7 ** ((7 * i) % 25))]);
  const scatter = factor.transpose().mmul(factor);
  const padded = Float32Array.from(scatter.to2DArray().flatMap((row) => [...row, 0, 0, 0]));
  const [turned] = run('diagonalise', padded).after;
  const rows = Array.from({ length: 25 }, (_, i) => turned.subarray(28 * i, 28 * i + 25));
  rows.sort((a, b) => Math.hypot(...b) - Math.hypot(...a));

  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scatter, { assumeSymmetric: true });
  for (let rank = 0; rank < 8; rank++) {
    const size = Math.hypot(...rows[rank]);
    const agreement = eigenvectorMatrix.getColumn(24 - rank).reduce((sum, value, i) => sum + value * rows[rank][i], 0);
    expect((size * scatter.trace()) / realEigenvalues[24 - rank]).toBeCloseTo(1, 3);
    expect(Math.abs(agreement) / size).toBeCloseTo(1, 4);
  }
  expect(run('diagonalise', new Float32Array(700)).after[0]).toEqual(new Float32Array(700));
});

test('the notch is the usual second-order one, started afresh after gaps of any place and length', () => {
  const [twiceCosine, radius] = [2 * Math.cos((2 * Math.PI * 50) / 250), Math.exp((-3 * Math.PI) / 250)];
  const gain = (1 - radius * twiceCosine + radius ** 2) / (2 - twiceCosine);
  const agrees = (list) => {
    const samples = Float64Array.from(list, (value) => (value < -16 ? NaN : 1000 + value));
    const out = run('notch', samples, samples.length, 250, 50, 3, new Float64Array(samples.length)).after[5];
    let [offset, x1, x2, y1, y2] = [NaN];
    return samples.every((sample, i) => {
      if (Number.isNaN(sample - offset)) [offset, x1, x2, y1, y2] = [sample, 0, 0, 0, 0];
      const x = sample - offset;
      const y = gain * (x - twiceCosine * x1 + x2) + radius * (twiceCosine * y1 - radius * y2);
      [x1, x2, y1, y2] = [x, x1, y, y1];
      return Number.isNaN(sample) ? Number.isNaN(out[i]) : Math.abs(out[i] - y - offset) < 1e-9;
    });
  };
  fc.assert(fc.property(values, agrees), { seed: 3 });
});

test('angles go to points and back, all the way round', () => {
  const turns = Float32Array.from(series(400, (i) => (i - 199.5) / 400));
  const [, , cosines, sines] = run('fromAngles', turns, 400, turns, turns).after;
  const [, , , angles, distances] = run('toAngles', cosines, sines, 400, turns, turns).after;
  turns.forEach((turn, i) => {
    expect(sines[i]).toBeCloseTo(Math.sin(2 * Math.PI * turn), 4);
    expect(angles[i]).toBeCloseTo(turn, 5);
    expect(distances[i]).toBeCloseTo(1, 4);
  });
});

test('straight lines hold each end for half a gap, whatever the times, and leave the rest open', () => {
  const agrees = (list) => {
    let clockS = -3;
    const timeS = Float64Array.from(list, (value) => (clockS += value > 16 ? 7.3 : 0.013 + Math.abs(value) / 10));
    const heights = Float64Array.from(list);
    const even = interpolate(timeS, heights, { samplingHz: 4, length: 300, method: 'linear', maxGapS: 6 });
    return even.every((value, sample) => {
      const nowS = sample / 4;
      const i = timeS.findLastIndex((time) => time <= nowS);
      const share = (nowS - timeS[i]) / (timeS[i + 1] - timeS[i]);
      if (timeS[i + 1] - timeS[i] <= 6)
        return Math.abs(value - heights[i] - share * (heights[i + 1] - heights[i])) < 1e-9;
      return Object.is(value, nowS < timeS[i] + 3 ? heights[i] : nowS >= timeS[i + 1] - 3 ? heights[i + 1] : NaN);
    });
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 80, size: 'max' }), agrees), {
    seed: 4,
  });
});

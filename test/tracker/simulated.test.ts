import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { correlation, mean, median } from '../../src/dsp/statistics.js';
import { ramp, step } from '../../src/simulate/schedule.js';
import { alter, analyseSimulation, answered, pick } from '../support/analyse-simulation.js';

const widths = ({ lowBpm, highBpm }) => [...highBpm].map((high, i) => high - lowBpm[i]);

describe('the tracker on simulated records', () => {
  const steady = [5, 6, 8, 12, 18, 25, 35, 45, 55].flatMap((rate) => ['sine', 'natural'].map((shape) => [rate, shape]));
  test.each(steady)('is within 1/min at a steady %d/min with %s breaths', async (breathingBpm, breathShape) => {
    const heartBpm = Math.max(60, 2.5 * breathingBpm);
    const options = { seed: breathingBpm, breathingBpm, breathShape, heartBpm, noiseMv: 0.02, wanderMv: 0.05 };
    expect((await analyseSimulation(options)).worstError).toBeLessThan(1);
  });

  test.each([
    [12, 24],
    [24, 12],
    [10, 30],
    [35, 8],
    [15, 19],
  ])('is right in every window on either side of a step from %d to %d/min', async (before, after) => {
    const { errors, clearOf } = await analyseSimulation({ heartBpm: 90, breathingBpm: step(before, after, 147) });
    expect(Math.max(...pick(errors, clearOf(147, 147)))).toBeLessThan(2);
    // The first breath after the step may be counted at the old rate.
    expect(Math.max(...pick(errors, clearOf(147, 147 + 60 / after)))).toBeLessThan(1);
  });

  test('follows a ramp and uneven breaths', async () => {
    const options = { heartBpm: 110, breathingBpm: ramp(10, 40, 0, 300), breathVariability: 0.1 };
    expect(mean((await analyseSimulation(options)).errors)).toBeLessThan(0.4);
  });

  test.each([
    [4, 55],
    [70, 180],
    [85, 200],
    [98, 230],
  ])('reaches %d/min with no configuration, at a heart rate of %d', async (breathingBpm, heartBpm) => {
    const options = { heartBpm, breathingBpm, qrsWidthS: 0.06, samplingHz: 500 };
    expect((await analyseSimulation(options)).worstError).toBeLessThan(1);
  });

  test.each([
    [40, { maxBpm: 30 }],
    [8, { minBpm: 12 }],
  ])(
    'gives no rate for %d/min, outside the range %o, and the right one once it is inside',
    async (breathingBpm, rule) => {
      const overrides = { fusions: { tracker: { rule } } };
      const analysis = await analyseSimulation(
        { heartBpm: 110, breathingBpm: step(breathingBpm, 20, 150) },
        { overrides },
      );
      expect(answered(analysis, analysis.within(0, 150))).toBe(0);
      expect(Math.max(...pick(analysis.errors, analysis.within(160, 300)))).toBeLessThan(1);
    },
  );

  test('does not lock on to blood-pressure waves far larger than the sinus arrhythmia', async () => {
    const options = { breathingBpm: 16, pressureWaves: 0.12, sinusArrhythmia: 0.01, rotationDeg: 1.5, noiseMv: 0.03 };
    expect((await analyseSimulation(options)).worstError).toBeLessThan(1);
  });

  test('hears the breathing muscles when nothing else shows the breathing', async () => {
    const { normal } = seededRandom(7);
    const effort = (i) => 1 + 0.6 * Math.sin((2 * Math.PI * 22 * i) / 250 / 60);
    const spoil = (ecg) => alter(ecg, (value, i) => value + 0.02 * effort(i) * normal());
    const { rateBpm } = await analyseSimulation({ breathDepth: 0, heartBpm: 85 }, { spoil });
    expect(answered({ rateBpm })).toBeGreaterThan(0.75);
    for (const rate of rateBpm.filter(Number.isFinite)) expect(Math.abs(rate - 22)).toBeLessThan(1);
  });

  test('credits a second harmonic that is stronger than the fundamental to the slow breather', async () => {
    const wave = (cycles) => Math.sin(2 * Math.PI * cycles) + 1.3 * Math.sin(4 * Math.PI * cycles + 1);
    const spoil = (ecg) => alter(ecg, (value, i) => value * (1 + 0.05 * wave((8 * i) / 250 / 60)));
    const { rateBpm } = await analyseSimulation({ breathDepth: 0 }, { spoil });
    for (const rate of rateBpm) expect(Math.abs(rate - 8)).toBeLessThan(1);
  });

  test.each([
    [40, 70],
    [50, 80],
  ])('gives %d/min, not its alias, at a heart rate of %d', async (breathingBpm, heartBpm) => {
    expect((await analyseSimulation({ breathingBpm, heartBpm })).worstError).toBeLessThan(1);
  });

  test('gives 36/min at a heart rate of 60 in most windows, and is seldom sure of its alias', async () => {
    const options = { breathingBpm: 36, heartBpm: 60, baselineModulationMv: 0.1 };
    const all = await Promise.all([1, 2, 3, 4].map((seed) => analyseSimulation({ ...options, seed })));
    const [errors, highBpm] = ['errors', 'highBpm'].map((key) => all.flatMap((analysis) => [...analysis[key]]));
    expect(errors.filter((error) => error < 1).length / errors.length).toBeGreaterThan(0.5);
    expect(highBpm.filter((rateBpm) => rateBpm < 35).length / errors.length).toBeLessThan(0.03);
  });

  test.each([{ rhythm: 'fibrillation', heartBpm: 100 }, { rhythm: 'paced' }, { ectopy: 0.2 }])(
    'needs no beat intervals: %o',
    async (options) => {
      expect((await analyseSimulation({ ...options, breathingBpm: 20 })).worstError).toBeLessThan(1);
    },
  );

  test('gives no rate inside an apnoea, and the right one around it', async () => {
    const breathDepth = [...step(1, 0, 200), ...step(0, 1, 300)];
    const { status, errors, within, clearOf } = await analyseSimulation({ durationS: 500, breathDepth });
    expect(new Set(pick(status, within(204, 296)))).toEqual(new Set(['no-breathing']));
    expect(Math.max(...pick(errors, clearOf(196, 304)))).toBeLessThan(1);
  });

  test('widens its interval where noise makes the error larger', async () => {
    const analysis = await analyseSimulation({ durationS: 900, breathVariability: 0.1, noiseMv: step(0.01, 0.1, 450) });
    const [calm, noisy] = [analysis.within(0, 420), analysis.within(480, 900)];
    expect(mean(pick(analysis.errors, noisy))).toBeGreaterThan(mean(pick(analysis.errors, calm)));
    expect(median(pick(widths(analysis), noisy))).toBeGreaterThan(median(pick(widths(analysis), calm)));
  });

  test.each([['pulse'], ['ecg', 'pulse']])('estimates from %s %s', async (...use) => {
    const { worstError, signals } = await analyseSimulation({ signals: ['II', 'PLETH'] }, { overrides: { use } });
    expect(signals.map(({ role }) => role)).toEqual(use);
    expect(worstError).toBeLessThan(1);
  });

  test.each([
    [10, 2.5],
    [60, 10],
    [20, 45],
  ])('takes windows of %d s every %d s', async (windowS, stepS) => {
    expect((await analyseSimulation({}, { overrides: { windowS, stepS } })).worstError).toBeLessThan(1);
  });

  test('shows no border between the stretches of a long record', async () => {
    const options = { durationS: 6400, samplingHz: 125, breathVariability: 0.05 };
    const analysis = await analyseSimulation(options, { overrides: { export: ['breaths'] } });
    expect(analysis.worstError).toBeLessThan(0.6);
    expect(Math.abs(analysis.breathTimesS.length - analysis.simulation.breathTimesS.length)).toBeLessThanOrEqual(1);
  });
});

describe.each(['tracker', 'johnson'])('the preset %s', (preset) => {
  test('exports a fused waveform that follows the breathing, and its breaths', async () => {
    const overrides = { export: ['breaths', 'waveforms'] };
    const options = { breathVariability: 0.1 };
    const { waveforms, breathTimesS, simulation } = await analyseSimulation(options, { preset, overrides });
    const [fused, reference] = ['fused', 'reference'].map((name) => waveforms.get(name).subarray(0, 1100));
    expect(correlation(fused, reference)).toBeGreaterThan(0.85);
    const [found, known] = [breathTimesS, simulation.breathTimesS].map((times) => times.filter((timeS) => timeS < 280));
    expect(Math.abs(found.length - known.length)).toBeLessThanOrEqual(1);
    const misses = [...known.subarray(1, -1)].map((timeS) => Math.min(...found.map((at) => Math.abs(at - timeS))));
    expect(Math.max(...misses)).toBeLessThan(0.8);
  });

  test('changes no estimate when the reference is scrambled or removed', async () => {
    const random = seededRandom(1);
    const [whole, scrambled, without] = await Promise.all([
      analyseSimulation({}, { preset }),
      analyseSimulation({}, { preset, spoil: (_, breathing) => alter(breathing, () => random.normal()) }),
      analyseSimulation({ signals: ['II'] }, { preset }),
    ]);
    expect(answered(whole)).toBe(1);
    for (const other of [scrambled, without]) {
      expect(other.referenceBpm).not.toEqual(whole.referenceBpm);
      for (const key of ['rateBpm', 'lowBpm', 'highBpm', 'status', 'estimates']) expect(other[key]).toEqual(whole[key]);
    }
  });
});

import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { RecordError, RecordSkipped } from '../../src/errors.js';
import { presetNames } from '../../src/pipeline/presets.js';
import { alter, analyseSimulation, pick } from '../support/analyse-simulation.js';

const HZ = 250;
const BREATHING = { breathingBpm: 14, breathVariability: 0.05 };
const clean = await analyseSimulation(BREATHING);
const differences = ({ rateBpm }) => [...rateBpm].map((rate, i) => Math.abs(rate - clean.rateBpm[i]));
const hum = (mainsHz, samplingHz) => (value, i) => value + Math.sin((2 * Math.PI * mainsHz * i) / samplingHz + 1);

describe('a spoiled ECG gives the rates of its clean twin', () => {
  test.each([
    ['turned over', (value) => -value, 0.001],
    ['in microvolts', (value) => 1000 * value, 0.001],
    ['in kilovolts', (value) => 1e-6 * value, 0.001],
    ['with an offset of a million', (value) => value + 1e6, 0.01],
    ['with 50 Hz hum as large as the QRS', hum(50, HZ), 0.2],
    ['with 60 Hz hum as large as the QRS', hum(60, HZ), 0.2],
    ['with hum off its nominal frequency', hum(49.8, HZ), 0.2],
    ['with its R peaks clipped', (value) => Math.min(value, 0.5), 0.3],
    ['ten times larger from midway', (value, i) => (i < 150 * HZ ? value : 10 * value), 0.5],
    ['ten times smaller from midway', (value, i) => (i < 150 * HZ ? value : value / 10), 0.5],
    ['four times larger for its last third', (value, i) => (i < 200 * HZ ? value : 4 * value), 0.5],
    ['with a baseline that jumps midway', (value, i) => (i < 150 * HZ ? value : value + 20), 0.3],
    ['with one huge spike', (value, i) => (i === 150 * HZ ? 1e6 : value), 0.3],
    ['with a sample missing now and then', (value, i) => (i % 5003 === 0 ? NaN : value), 0.3],
  ])('%s', async (_, change, toleranceBpm) => {
    const spoiled = await analyseSimulation(BREATHING, { spoil: (ecg) => alter(ecg, change) });
    expect(Math.max(...differences(spoiled))).toBeLessThan(toleranceBpm);
  });

  test.each([
    ['flat', () => 0.3],
    ['missing', () => NaN],
    ['nothing but noise', seededRandom(2).normal],
    ['nothing but hum', (_, i) => hum(50, HZ)(0, i)],
  ])('beside a lead that is %s', async (_, change) => {
    const options = { ...BREATHING, signals: ['II', 'V2'] };
    const spoiled = await analyseSimulation(options, { spoil: (_, second) => alter(second, change) });
    expect(Math.max(...differences(spoiled))).toBeLessThan(0.2);
  });
});

describe('beats are found and the rate is right', () => {
  test.each([
    { tWaveScale: 5 },
    { tWaveScale: -6 },
    { qrsWidthS: 0.2 },
    { qrsWidthS: 0.05 },
    { rhythm: 'paced' },
    { rhythm: 'paced', samplingHz: 1000 },
    { ectopy: 0.3 },
    { heartBpm: 30, breathingBpm: 10 },
    { heartBpm: 220, breathingBpm: 40 },
    ...[100, 128, 199.5, 360, 2000].map((samplingHz) => ({ samplingHz })),
    ...[100, 120, 125, 1000].flatMap((samplingHz) => [50, 60].map((mainsHz) => ({ samplingHz, mainsHz, humMv: 1 }))),
  ])('with %o', async (options) => {
    const { worstError, beats, simulation } = await analyseSimulation({ ...BREATHING, durationS: 160, ...options });
    expect(Math.abs(beats[0].timeS.length - simulation.beatTimesS.length)).toBeLessThanOrEqual(2);
    expect(worstError).toBeLessThan(1);
  });
});

describe('a bad stretch costs its own windows and no others', () => {
  const random = seededRandom(3);
  const faults = [
    ['gap', () => NaN],
    ['flat', () => 0],
    ['artefact', () => 3 * random.normal()],
    ['saturated', (_, i) => Math.max(-5, Math.min(5, 40 * Math.sin(i / 37) * Math.sin(i / 91 + Math.sin(i / 300))))],
  ];
  const spans = [
    [0, 50],
    [120, 170],
    [250, 300],
  ];
  test.each(faults.flatMap((fault) => spans.map((span) => [fault[0], ...span, fault[1]])))(
    '%s from %d to %d s',
    async (status, fromS, toS, change) => {
      const spoil = (ecg) => alter(ecg.subarray(fromS * HZ, toS * HZ), change);
      const spoiled = await analyseSimulation(BREATHING, { spoil });
      expect(new Set(pick(spoiled.status, spoiled.within(fromS, toS)))).toEqual(new Set([status]));
      expect(Math.max(...pick(differences(spoiled), spoiled.clearOf(fromS, toS)))).toBeLessThan(0.5);
      expect(differences(spoiled).filter((difference) => difference > 2)).toEqual([]);
    },
  );

  test('a method on several leads goes on through noise in one of them, but not through its gap', async () => {
    const options = { ...BREATHING, signals: ['X', 'Y', 'Z'] };
    const spoil = (x) => {
      alter(x.subarray(50 * HZ, 100 * HZ), (value) => value + 0.4 * random.normal());
      x.fill(NaN, 200 * HZ, 202 * HZ);
    };
    const { estimates, within } = await analyseSimulation(options, { preset: 'bailon', spoil });
    const { rateBpm } = estimates.find(({ method }) => method.startsWith('area-angles'));
    expect(pick(rateBpm, within(50, 100)).map(Number.isFinite)).not.toContain(false);
    expect(pick(rateBpm, within(175, 225)).map(Number.isFinite)).not.toContain(true);
  });

  test.each(presetNames())('and %s bridges no gap', async (preset) => {
    const spoil = (ecg) => ecg.fill(NaN, 150 * HZ, 152 * HZ);
    const { status, clearOf } = await analyseSimulation(BREATHING, { preset, spoil });
    const clear = clearOf(150, 152);
    expect(new Set(status.filter((_, i) => !clear.includes(i)))).toEqual(new Set(['gap']));
    expect(pick(status, clear)).not.toContain('gap');
  });
});

describe('what cannot be analysed is explained', () => {
  test('an ECG below 100 Hz', async () => {
    const error = await analyseSimulation({ samplingHz: 64 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RecordError);
    expect(error.message).toMatch(/II is sampled at 64 Hz.*100 Hz or more/);
  });

  test('a record shorter than one window', async () => {
    const error = await analyseSimulation({ durationS: 20 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RecordSkipped);
    expect(error.message).toMatch(/lasts 20 s, less than one window of 32 s.*--window/);
  });

  test('but a record of exactly one window is answered', async () => {
    expect((await analyseSimulation({ durationS: 32 })).errors).toEqual([expect.closeTo(0, 0)]);
  });

  const beatless = [
    ['flat', () => 1],
    ['missing', () => NaN],
    ['noise', seededRandom(4).normal],
    ['a slow sine', (_, i) => Math.sin(i / 150)],
  ];
  test.each(presetNames().flatMap((preset) => beatless.map((kind) => [preset, ...kind])))(
    '%s gives no rate for a lead that is %s',
    async (preset, _, change) => {
      const { status, rateBpm } = await analyseSimulation(
        { durationS: 100 },
        { preset, spoil: (ecg) => alter(ecg, change) },
      );
      expect(rateBpm.filter(Number.isFinite)).toHaveLength(0);
      expect(status).not.toContain('ok');
    },
  );
});

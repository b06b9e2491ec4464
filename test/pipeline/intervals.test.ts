// Beat intervals as an input, from simulated hearts.
import { describe, expect, test } from 'vitest';
import { spansS } from '../../src/dsp/spans.js';
import { mean } from '../../src/dsp/statistics.js';
import { RecordSkipped } from '../../src/errors.js';
import { analyse } from '../../src/pipeline/analyse.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { intervalRecording } from '../../src/records/interval-recording.js';
import { simulate } from '../../src/simulate/simulate.js';
import { analyseSimulation, answered, pick } from '../support/analyse-simulation.js';

const PERSON = {
  breathingBpm: 13,
  heartBpm: 68,
  sinusArrhythmia: 0.05,
  breathVariability: 0.04,
  heartVariability: 0.01,
};
const TIMING = { use: ['intervals'] };

function heartOf(options = {}) {
  const simulation = simulate({ ...PERSON, signals: ['RESP'], samplingHz: 10, ...options });
  return { ...simulation, intervalsMs: msBetween(simulation.beatTimesS) };
}

const msBetween = (timeS) => [...spansS(timeS)].map((lengthS) => Math.round(1000 * lengthS));
const analyseIntervals = (intervals, options, config) =>
  analyse(intervalRecording(intervals, options), loadConfig(config));
const errorsOf = ({ rateBpm, windows: { stepS, lengthS } }, heart) =>
  [...rateBpm].map((rate, i) => Math.abs(rate - heart.rateBpm(i * stepS, i * stepS + lengthS)));
const worst = (errors) => Math.max(...errors.filter(Number.isFinite));

describe('an array of intervals', () => {
  test('gives the breathing and the heart rate, in milliseconds as in seconds, and no depth', async () => {
    const heart = heartOf();
    const analysis = await analyseIntervals(heart.intervalsMs, {}, { overrides: { export: ['breaths'] } });
    expect(answered(analysis)).toBe(1);
    expect(worst(errorsOf(analysis, heart))).toBeLessThan(0.6);
    for (const heartBpm of analysis.heartBpm) expect(Math.abs(heartBpm - 68)).toBeLessThan(1);
    expect(analysis).toMatchObject({
      signals: [{ name: 'RR', role: 'intervals', samplingHz: NaN }],
      intervals: { count: heart.intervalsMs.length, leftOutShare: 0 },
      warnings: [],
    });
    expect(Math.abs(analysis.breathTimesS.length - heart.breathTimesS.length)).toBeLessThanOrEqual(2);
    expect(analysis.breathDepths.every(Number.isNaN)).toBe(true);
    const inSeconds = await analyseIntervals(heart.intervalsMs.map((ms) => ms * 1e-3));
    expect(inSeconds.rateBpm).toEqual(analysis.rateBpm);
  });

  test.each([
    [[800, NaN, 800], {}, /the interval at index 1 is NaN/],
    [[800, 0, 800], {}, /the interval at index 1 is 0/],
    [[800, 800], { timeS: [1] }, /timeS has 1 values for 2 intervals/],
    [[800, 800], { timeS: [1, 1] }, /timeS is 1 at index 1/],
    [[800, 800], { timeS: [1, 1.7e9] }, /has gaps of \d+ days/],
  ])('is refused where it cannot be one: %j, %j', (intervals, options, message) => {
    expect(() => intervalRecording(intervals, { name: 'mine', ...options })).toThrow(message);
  });

  test("is refused at a rat's heart rate, and skipped if it is empty", async () => {
    await expect(analyseIntervals(Array(1000).fill(160))).rejects.toThrow(/about 375\/min.*unit of the intervals/);
    await expect(analyseIntervals([])).rejects.toThrow(RecordSkipped);
  });
});

describe('dirty intervals', () => {
  test('lose their missed, extra and ectopic beats, and keep their rates', async () => {
    const heart = heartOf({ ectopy: 0.02 });
    const beatsS = [...heart.beatTimesS].flatMap((atS, i) =>
      i % 47 === 20 ? [] : i % 59 === 30 ? [atS, atS + 0.3] : [atS],
    );
    const analysis = await analyseIntervals(msBetween(Float64Array.from(beatsS)));
    expect(answered(analysis)).toBeGreaterThan(0.9);
    expect(worst(errorsOf(analysis, heart))).toBeLessThan(1);
    const spoilt = beatsS.length * (1 / 47 + 2 / 59) + 2 * heart.ectopic.reduce((sum, flag) => sum + flag, 0);
    expect(analysis.intervals.leftOutShare).toBeCloseTo(spoilt / beatsS.length, 1.5);
    for (const heartBpm of analysis.heartBpm) expect(Math.abs(heartBpm - 68)).toBeLessThan(1.5);
  });

  test.each([
    ['every twelfth beat is missed', (atS, i) => (i % 12 === 3 ? [] : [atS]), 'ok'],
    // Two intervals in seven, or in five, are too many to lose.
    ['every seventh beat is missed', (atS, i) => (i % 7 === 3 ? [] : [atS]), 'artefact'],
    ['every fifth beat is early', (atS, i) => [i % 5 === 3 ? atS - 0.25 : atS], 'artefact'],
    ['every eighth beat is followed by an extra one', (atS, i) => (i % 8 === 3 ? [atS, atS + 0.35] : [atS]), 'ok'],
  ])('give no false rhythm where %s', async (_, change, usualStatus) => {
    const analysed = async (breathDepth) => {
      const heart = heartOf({ breathDepth, breathingBpm: 11 });
      const analysis = await analyseIntervals(msBetween(Float64Array.from([...heart.beatTimesS].flatMap(change))));
      return { ...analysis, errors: errorsOf(analysis, heart) };
    };
    expect(answered(await analysed(0))).toBe(0);
    const { errors, status } = await analysed(1);
    expect(errors.filter((error) => error > 1)).toEqual([]);
    expect(status.filter((own) => own === usualStatus).length / status.length).toBeGreaterThan(0.7);
  });

  test('give no rate near half the heart rate, which long and short beats in turn would also give', async () => {
    const answeredAt = async (breathingBpm) =>
      answered(await analyseIntervals(heartOf({ breathingBpm, heartBpm: 80, sinusArrhythmia: 0.03 }).intervalsMs));
    expect(await answeredAt(38)).toBe(0);
    expect(await answeredAt(32)).toBeGreaterThan(0.9);
  });

  test('have gaps where the clock runs on without beats, and the windows keep to the clock', async () => {
    const heart = heartOf({
      breathingBpm: [
        [0, 10],
        [150, 10],
        [151, 17],
      ],
    });
    const timeS = [...heart.beatTimesS.subarray(1)];
    const isKept = (_, i) => timeS[i] < 120 || timeS[i] > 180;
    const analysis = await analyseIntervals(heart.intervalsMs.filter(isKept), { timeS: timeS.filter(isKept) });
    const [lastS, nextS] = [120, 180].map((edgeS) => timeS.findLast((atS) => atS < edgeS));
    const touchesGap = analysis.status.map((_, i) => 8 * i + 32 > lastS + 0.5 && 8 * i < nextS - 0.5);
    expect(analysis.status).toEqual(touchesGap.map((touches) => (touches ? 'gap' : 'ok')));
    expect([...analysis.heartBpm].map(Number.isNaN)).toEqual(touchesGap);
    expect(worst(errorsOf(analysis, heart))).toBeLessThan(1);
  });

  test('name a stretch of a heart rate outside the range', async () => {
    const { intervalsMs } = heartOf();
    const { status, warnings } = await analyseIntervals([...intervalsMs, ...Array(300).fill(220)]);
    expect([status[0], status.at(-1)]).toEqual(['ok', 'heart-rate']);
    expect(warnings).toEqual([expect.stringMatching(/^RR shows a heart rate of about 273\/min/)]);
  });
});

test('slow breathing in files of two minutes is within 1/min in nine windows of ten', async () => {
  const errors = [];
  for (let seed = 0; seed < 20; seed++) {
    const heart = heartOf({
      seed,
      durationS: 121,
      breathingBpm: 4.5 + 0.5 * (seed % 5),
      breathShape: seed % 2 ? 'sine' : 'natural',
      heartBpm: 56 + 1.5 * seed,
      sinusArrhythmia: 0.06 + 0.03 * (seed % 4),
      pressureWaves: 0.01,
    });
    errors.push(...errorsOf(await analyseIntervals(heart.intervalsMs), heart));
  }
  expect(mean(errors.map((error) => Number(error <= 1)))).toBeGreaterThanOrEqual(0.9);
});

describe('use: intervals', () => {
  test('takes nothing from an ECG but its timing', async () => {
    const options = { ...PERSON, sinusArrhythmia: 0 };
    expect(answered(await analyseSimulation(options))).toBe(1);
    expect(answered(await analyseSimulation(options, { overrides: TIMING }))).toBe(0);
  });

  test('gives the rates of the same intervals rounded to 1 ms, and the reference of the whole record', async () => {
    const options = { ...PERSON, ectopy: 0.02 };
    const analysis = await analyseSimulation(options, { overrides: TIMING });
    const { timeS } = analysis.beats[0];
    const exported = await analyseIntervals(msBetween(timeS), { timeS: timeS.subarray(1) });
    expect(answered(exported)).toBeGreaterThan(0.9);
    expect(worst([...exported.rateBpm].map((rate, i) => Math.abs(rate - analysis.rateBpm[i])))).toBeLessThan(0.2);
    expect(analysis.referenceBpm).toEqual((await analyseSimulation(options)).referenceBpm);
  });

  test('takes the best lead, and keeps the refusals of its samples', async () => {
    const spoil = (first, second) => [first.fill(0, 0, 250 * 200), second.fill(NaN, 250 * 100, 250 * 110)];
    const analysis = await analyseSimulation(
      { ...PERSON, signals: ['II', 'V2', 'PLETH'] },
      { spoil, overrides: TIMING },
    );
    expect(analysis.signals.map(({ name, role }) => [name, role])).toEqual([['V2', 'intervals']]);
    expect(analysis.status[11]).toBe('gap');
    expect(new Set(pick(analysis.status, analysis.clearOf(98, 112)))).toEqual(new Set(['ok']));
  });

  test('takes a pulse where there is no ECG, and beside another kind only where that is missing', async () => {
    const roles = async (signals, use) =>
      (await analyseSimulation({ ...PERSON, durationS: 60, signals }, { overrides: { use } })).signals.map(
        ({ name, role }) => `${name} ${role}`,
      );
    expect(await roles(['PLETH'], ['intervals'])).toEqual(['PLETH intervals']);
    expect(await roles(['PLETH'], ['ecg', 'intervals'])).toEqual(['PLETH intervals']);
    expect(await roles(['II', 'PLETH'], ['ecg', 'intervals'])).toEqual(['II ecg']);
  });

  test('with an annotator needs no signal, and leaves out the beats that it calls ectopic', async () => {
    const { beatTimesS } = heartOf();
    const code = Uint8Array.from(beatTimesS, (_, i) => (i % 50 === 25 ? 8 : 1));
    const recording = {
      ...arrayRecording([]),
      annotators: ['qrs'],
      readAnnotations: async () => ({ timeS: beatTimesS, code }),
    };
    const analysis = await analyse(recording, loadConfig({ overrides: { ...TIMING, annotator: 'QRS' } }));
    expect(answered(analysis)).toBeGreaterThan(0.9);
    expect(analysis.signals[0].name).toBe('qrs');
    expect(analysis.intervals.leftOutShare).toBeCloseTo(2 / 50, 2);
    await expect(analyse(recording, loadConfig())).rejects.toThrow(/--use intervals --annotator/);
  });
});

describe("a paper's preset", () => {
  const heart = heartOf();

  test.each([
    ['bailon', ['heart-rate', 'heart-rate-ar', 'heart-rate-state-space']],
    ['johnson', ['rsa']],
    ['nemati', ['rsa']],
    ['pimentel', ['gp-rsa', 'ar-rsa']],
    ['smart-fusion', ['peak-fm', 'count-orig-fm', 'count-adv-fm']],
  ])('%s runs the methods that need only beats, and says that the others need an ECG', async (preset, methods) => {
    const analysis = await analyseIntervals(heart.intervalsMs, {}, { preset });
    const config = loadConfig({ preset });
    expect(analysis.estimates.map(({ method }) => method).filter((name) => name in config.methods)).toEqual(methods);
    expect(analysis.warnings).toContainEqual(expect.stringContaining(`The other methods of ${preset} need an ECG`));
    expect(mean(errorsOf(analysis, heart).map((error) => Number(error < 2)))).toBeGreaterThan(0.85);
  });

  test('follows a change of rate though the partner of its quality index needs an ECG', async () => {
    const changing = heartOf({
      breathingBpm: [
        [0, 10],
        [150, 10],
        [151, 18],
      ],
    });
    const { rateBpm } = await analyseIntervals(changing.intervalsMs, {}, { preset: 'johnson' });
    expect(rateBpm.at(-1)).toBeCloseTo(18, -0.5);
  });

  test('says which fusion stands in for a final one that needs an ECG', async () => {
    const { warnings } = await analyseIntervals(heart.intervalsMs, {}, { preset: 'bailon' });
    expect(warnings).toContain('loop-alignment needs an ECG, so the final rates are those of cross-spectrum.');
  });

  test('with no such method skips the record, or refuses the call', async () => {
    await expect(analyseIntervals(heart.intervalsMs, {}, { preset: 'khambhati' })).rejects.toThrow(
      /khambhati need an ECG/,
    );
    expect(() => loadConfig({ preset: 'khambhati', overrides: TIMING })).toThrow(/it needs an ECG/);
  });
});

describe('the heart rate', () => {
  test.each([
    ['an ECG', {}, {}],
    ['a pulse', { signals: ['PLETH'] }, { overrides: { use: ['pulse'] } }],
    ["a paper's preset", {}, { preset: 'khambhati' }],
    ['many ectopic beats', { ectopy: 0.4 }, {}],
    ['fibrillation', { rhythm: 'fibrillation' }, {}],
  ])('is that of the beats in %s', async (_, options, how) => {
    const { heartBpm, windows, simulation } = await analyseSimulation(
      {
        heartBpm: [
          [0, 55],
          [300, 110],
        ],
        ...options,
      },
      how,
    );
    const errors = [...heartBpm].map((rate, i) => {
      const own = simulation.beatTimesS.filter(
        (atS) => atS >= i * windows.stepS && atS < i * windows.stepS + windows.lengthS,
      );
      return Math.abs(rate - 60 / mean(spansS(own)));
    });
    expect(answered({ rateBpm: heartBpm })).toBeGreaterThan(0.9);
    expect(worst(errors)).toBeLessThan(2);
  });

  test('is not given for noise', async () => {
    const { heartBpm, within, clearOf } = await analyseSimulation({
      noiseMv: [
        [0, 0.01],
        [150, 0.01],
        [151, 3],
      ],
    });
    expect(answered({ rateBpm: heartBpm }, within(152, 300))).toBe(0);
    expect(answered({ rateBpm: heartBpm }, clearOf(150, 300))).toBe(1);
  });
});

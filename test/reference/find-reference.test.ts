import { describe, expect, it } from 'vitest';
import { countKnown } from '../../src/dsp/finite-runs.js';
import { seededRandom } from '../../src/dsp/random.js';
import { mean } from '../../src/dsp/statistics.js';
import { breathRates } from '../../src/rate/breath-rates.js';
import { windowsOf } from '../../src/rate/windows.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { assignRoles } from '../../src/records/roles.js';
import { findReference, referenceOptions } from '../../src/reference/find-reference.js';
import { simulate } from '../../src/simulate/simulate.js';
import { analyseSimulation } from '../support/analyse-simulation.js';
import { tone, worstError } from '../support/test-waveforms.js';

const DURATION_S = 240;
const windows = windowsOf(DURATION_S, 32, 8);

const signal = (name, valueAt, durationS = DURATION_S) => ({
  name,
  samplingHz: 50,
  samples: Float64Array.from({ length: 50 * durationS }, (_, i) => valueAt(i / 50)),
});

/** A capnogram whose plateau has the given shape over each expiration, from 0 to 1. */
const capnogram =
  (rateBpm, plateau = (share) => 35 + 4 * share) =>
  (timeS) => {
    const phase = ((timeS * rateBpm) / 60) % 1;
    return phase < 0.35 ? 0 : plateau((phase - 0.35) / 0.65);
  };

/** Marks as [time, text, { code, channel }], one every `intervalS`. */
const marks = (intervalS, text = '', firstS = 1, fields = {}) =>
  Array.from({ length: Math.ceil((DURATION_S - firstS) / intervalS) }, (_, i) => [
    firstS + i * intervalS,
    text,
    fields,
  ]);

function referenceOf(signals, { annotations = {}, ...options } = {}) {
  const recording = {
    ...arrayRecording(signals, 'rec'),
    annotators: Object.keys(annotations),
    async readAnnotations(annotator) {
      const sorted = annotations[annotator].toSorted((a, b) => a[0] - b[0]);
      const timeS = Float64Array.from(sorted, ([time]) => time);
      const code = Uint8Array.from(sorted, ([, , fields]) => fields?.code ?? 22);
      const channel = Uint8Array.from(sorted, ([, , fields]) => fields?.channel ?? 0);
      return { timeS, code, channel, aux: sorted.map(([, text]) => text) };
    },
  };
  const all = windowsOf(recording.durationS, 32, 8);
  return findReference(recording, assignRoles(recording), all, referenceOptions.parse(options));
}

const [ecg, resp, co2] = [signal('II', tone(70)), signal('RESP', tone(12)), signal('CO2', capnogram(20))];
const agreeingCo2 = signal('CO2', capnogram(13));

describe('the choice of reference', () => {
  const annotations = { atr: marks(1, '', 1, { code: 1 }), breath: marks(4) };

  it.each([
    ['annotations breath', 15, [ecg, resp, co2], { annotations }],
    ['capnogram CO2', 13, [ecg, resp, agreeingCo2], { annotations: { atr: marks(1) } }],
    ['respiration RESP', 12, [ecg, resp], {}],
    ['respiration RESP', 12, [ecg, resp, co2], { annotations, signal: 'resp' }],
    ['capnogram CO2', 20, [ecg, resp, co2], { annotations, signal: 'CO2' }],
    ['annotations mine', 10, [ecg, resp], { annotations: { ...annotations, mine: marks(6) }, signal: 'mine' }],
    ['respiration Airflow', 9, [signal('Airflow', tone(9)), signal('Abdo', tone(10))], {}],
  ])('is %s, at %d/min', async (source, rateBpm, signals, options) => {
    const reference = await referenceOf(signals, options);
    expect(reference).toMatchObject({ source, warnings: [] });
    expect(worstError(reference.rateBpm, rateBpm)).toBeLessThan(0.2);
    expect(reference.waveform).toHaveLength(4 * DURATION_S);
  });

  it('is none where there is none or none is wanted', async () => {
    expect(await referenceOf([ecg])).toBeUndefined();
    expect(await referenceOf([ecg, resp], { signal: 'none' })).toBeUndefined();
    expect(await referenceOf([ecg, resp], { signal: 'None' })).toBeUndefined();
  });

  it('passes over empty annotations and a flat capnogram, and says so', async () => {
    const { source, warnings } = await referenceOf([signal('CO2', () => 2), resp], { annotations: { breath: [] } });
    expect(source).toBe('respiration RESP');
    expect(warnings).toEqual([
      expect.stringMatching(/annotations breath/),
      expect.stringMatching(/CO2.* flat.* 27 of 27/),
    ]);
  });

  it('warns when its only channel is flat', async () => {
    const { rateBpm, source, waveform, warnings } = await referenceOf([signal('RESP', () => 0.1)]);
    expect([countKnown(rateBpm), source, waveform]).toEqual([0, undefined, undefined]);
    expect(warnings).toEqual(['It has no reference. RESP shows a flat or railed trace in 27 of 27 windows.']);
  });

  it('is a named channel even if that is dead and another works', async () => {
    const { rateBpm, source, warnings } = await referenceOf([resp, signal('CO2', () => 2)], { signal: 'CO2' });
    expect([countKnown(rateBpm), source]).toEqual([0, 'capnogram CO2']);
    expect(warnings).toEqual(['It has no reference. CO2 shows a flat or railed trace in 27 of 27 windows.']);
  });

  it('passes over a flat channel for another of its role', async () => {
    const { rateBpm, source } = await referenceOf([signal('Airflow', () => 0.3), signal('Abdo', tone(9))]);
    expect(source).toBe('respiration Abdo');
    expect(worstError(rateBpm, 9)).toBeLessThan(0.2);
  });

  it('leaves out the windows in which two working sensors disagree, and says so', async () => {
    const changing = signal('CO2', (timeS) => capnogram(timeS < 120 ? 12 : 20)(timeS));
    const { rateBpm, warnings } = await referenceOf([resp, changing]);
    expect(worstError(rateBpm.subarray(0, 12), 12)).toBeLessThan(0.2);
    expect(countKnown(rateBpm.subarray(15))).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/^CO2 and RESP differ by over 2\/min in 1\d of 27 .*--reference/)]);
  });

  it('takes each stretch from the sensor that works there', async () => {
    const early = signal('CO2', (timeS) => (timeS < 120 ? capnogram(15)(timeS) : 0));
    const late = signal('RESP', (timeS) => (timeS < 120 ? 0 : tone(20)(timeS)));
    const { rateBpm, source } = await referenceOf([late, early]);
    expect(source).toBe('capnogram CO2 and respiration RESP');
    expect(worstError(rateBpm.subarray(0, 12), 15)).toBeLessThan(0.2);
    expect(worstError(rateBpm.subarray(15), 20)).toBeLessThan(0.3);
  });

  it('takes a channel of no known role when told to', async () => {
    const { rateBpm, warnings } = await referenceOf([signal('ch2', tone(12))], { signal: 'ch2' });
    expect(worstError(rateBpm, 12)).toBeLessThan(0.2);
    expect(warnings[0]).toMatch(/ch2 is taken for a respiration waveform/);
  });

  it.each([
    ['CO2', /"CO2" is not in this record.*--reference.*II, Resp rate.*atr, breath\.$/],
    ['II', /has the role ecg/],
    ['Resp rate', /numeric, not a waveform/],
    ['atr', /60 events a minute, with the codes of heartbeats/],
  ])('is none, with a warning, if %s is named', async (name, message) => {
    const reference = await referenceOf([ecg, signal('Resp rate', () => 12)], { annotations, signal: name });
    expect(reference).toEqual({
      rateBpm: new Float64Array(windows.count).fill(NaN),
      warnings: [expect.stringMatching(message)],
    });
  });

  it.each([
    ['scored apnoeas', { resp: [...marks(20, 'Obstructive Apnea'), ...marks(22, '(hypopnea', 9)] }, /in 0 of 27/],
    ['a mark for each epoch', { resp: marks(30, 'W') }, /2 events a minute, which cannot be breaths/],
    ['a mark for each sample', { breath: marks(0.04) }, /1500 events a minute/],
    ["a sleep study's calibration", { edf: marks(4, 'Inhale').slice(0, 2) }, /in 1 of 27/],
  ])('is not a file of %s', async (_, annotations, message) => {
    expect(await referenceOf([ecg, resp], { annotations })).toMatchObject({
      source: 'respiration RESP',
      warnings: [expect.stringMatching(message)],
    });
  });
});

describe('breath annotations', () => {
  const ratesOf = async (annotations) => (await referenceOf([ecg], { annotations }))?.rateBpm;

  it("give the mean of two annotators' rates", async () => {
    const rateBpm = await ratesOf({ breath: [...marks(4, 'ann1'), ...marks(3.75, 'ann2', 1.1)] });
    expect(worstError(rateBpm, 15.5)).toBeLessThan(1e-9);
  });

  it('give no rate where the annotators disagree, or one of them stops', async () => {
    const extra = marks(4, 'ann1', 3).filter(([time]) => time < 32);
    const first = [...marks(4, 'ann1').filter(([time]) => time < 160), ...extra];
    const rateBpm = await ratesOf({ breath: [...first, ...marks(4, 'ann2', 1.1)] });
    expect([rateBpm[0], rateBpm[10], rateBpm[24]]).toEqual([NaN, expect.closeTo(15), NaN]);
  });

  it('restore a mark that the second annotator wrote over', async () => {
    const first = marks(4, 'ann1').filter((_, i) => i % 5 !== 2);
    expect(worstError(await ratesOf({ breath: [...first, ...marks(4, 'ann2', 1.1)] }), 15)).toBeLessThan(0.1);
  });

  it('count one phase of each breath, and no remark', async () => {
    const breath = [...marks(4, 'inspiration'), ...marks(4, 'expiration', 2.5), [50, 'cough']];
    expect(worstError(await ratesOf({ breath }), 15)).toBeLessThan(1e-9);
  });

  it.each([
    ['an onset and an end', { code: 39 }, { code: 40 }],
    ['a mark on each of two belts', { channel: 1 }, { channel: 2 }],
  ])('count a breath once that has %s', async (_, first, second) => {
    const breath = [...marks(4, '', 1, first), ...marks(4, '', 2.5, second)];
    expect(worstError(await ratesOf({ breath }), 15)).toBeLessThan(1e-9);
  });

  it("count a breath whose code is unusual, and an infant's with the code of a beat", async () => {
    const resp = marks(1).map(([time], i) => [time, '', { code: i % 5 === 0 ? 8 : 1 }]);
    expect(worstError(await ratesOf({ resp }), 60)).toBeLessThan(1e-9);
  });

  it('are told by their text among the annotations of an EDF+ file', async () => {
    const others = [...marks(30, 'Sleep stage W'), ...marks(1, 'QRS'), ...marks(20, 'Breath hold')];
    const numbered = marks(5).map(([time], i) => [time, `Breath ${i}`]);
    expect(worstError(await ratesOf({ edf: [...others, ...numbered] }), 12)).toBeLessThan(1e-9);
    expect(await ratesOf({ edf: others })).toBeUndefined();
  });
});

describe.each(['CO2', 'RESP'])('breaths on %s', (name) => {
  it.each([5, 8, 15, 30, 55, 80, 100])('follow simulated, uneven breathing at %d/min', async (breathingBpm) => {
    const settings = { durationS: DURATION_S, breathShape: 'natural', breathVariability: 0.05, samplingHz: 100 };
    const { signals, breathTimesS } = simulate({ ...settings, signals: [name], breathingBpm });
    const truth = breathRates(breathTimesS, windows);
    const errors = (await referenceOf(signals)).rateBpm.map((rate, i) => rate - truth[i]).filter(Number.isFinite);
    expect(errors.length / windows.count).toBeGreaterThan(0.85);
    expect(worstError(errors, 0)).toBeLessThan(0.5);
  });

  const shape = name === 'CO2' ? capnogram(15) : tone(15);

  it('lose the windows that touch a gap, and no others', async () => {
    const { rateBpm } = await referenceOf([signal(name, (t) => (t > 100 && t < 103 ? NaN : shape(t)))]);
    expect([...rateBpm.keys()].filter((i) => !(Math.abs(rateBpm[i] - 15) < 0.2))).toEqual([9, 10, 11, 12]);
  });

  it('give no rate while the sensor is off', async () => {
    const random = seededRandom(1);
    const { rateBpm } = await referenceOf([
      signal(name, (t) => (t > 80 && t < 160 ? 0.01 * random.normal() : shape(t))),
    ]);
    expect(countKnown(rateBpm.subarray(10, 17))).toBe(0);
    expect(worstError([...rateBpm.subarray(0, 6), ...rateBpm.subarray(21)], 15)).toBeLessThan(0.2);
  });

  it('give hardly any rate from an hour of noise', async () => {
    const random = seededRandom(1);
    const { rateBpm } = await referenceOf([signal(name, () => random.normal(), 3600)]);
    expect(countKnown(rateBpm) / rateBpm.length).toBeLessThan(0.02);
  });
});

it('a capnogram is counted through a sampling line too slow to reach the baseline', async () => {
  const settings = { durationS: DURATION_S, breathShape: 'natural', breathVariability: 0.15, samplingHz: 100 };
  const { signals, breathTimesS } = simulate({ ...settings, signals: ['CO2'], breathingBpm: 45 });
  let level = 38;
  const samples = signals[0].samples.map((value) => (level += (value - level) / 36));
  const truth = breathRates(breathTimesS, windows);
  const { rateBpm } = await referenceOf([{ ...signals[0], samples }]);
  expect(mean(rateBpm.map((rate, i) => Math.abs(rate - truth[i])))).toBeLessThan(0.25);
});

it('a respiration channel gives no rate where its count and its spectrum disagree', async () => {
  const twoRhythms = signal('RESP', (t) => tone(10)(t) + 0.85 * tone(37)(t));
  expect(countKnown((await referenceOf([twoRhythms])).rateBpm)).toBe(0);
  const lax = await referenceOf([twoRhythms], { rule: { type: 'count-checked', toleranceBpm: 50 } });
  expect(countKnown(lax.rateBpm)).toBe(windows.count);
});

it.each([
  ['a cleft in the plateau', capnogram(8, (share) => 38 - 22 * Math.exp(-(((share - 0.7) / 0.08) ** 2)))],
  [
    "the heart's ripple in the pause",
    capnogram(8, (share) => (share < 0.5 ? 38 : 70 * (1 - share) + 4 * Math.sin(40 * share))),
  ],
  ['the slow rise of obstructed airways', capnogram(8, (share) => 45 * Math.sqrt(share))],
  ['rebreathing that builds up', (timeS) => timeS / 12 + capnogram(8)(timeS)],
  ['values in kPa', (timeS) => capnogram(8)(timeS) / 7.5],
])('a capnogram is counted rightly with %s', async (_, shape) => {
  expect(worstError((await referenceOf([signal('CO2', shape)])).rateBpm, 8)).toBeLessThan(0.2);
});

describe("an infant's breathing", () => {
  const settings = { durationS: DURATION_S, breathShape: 'natural', breathVariability: 0.1, heartBpm: 160 };
  const breathingBpm = Array.from({ length: 13 }, (_, i) => [20 * i, i % 2 ? 95 : 65]);

  it.each(['RESP', 'CO2'])('is counted on %s though its rate swings within each window', async (name) => {
    const { signals, breathTimesS } = simulate({ ...settings, signals: [name], breathingBpm });
    const truth = breathRates(breathTimesS, windows);
    const errors = (await referenceOf(signals)).rateBpm.map((rate, i) => rate - truth[i]);
    expect(worstError(errors, 0)).toBeLessThan(1);
  });

  it('is read from marks at 100/min', async () => {
    const { rateBpm } = await referenceOf([signal('II', () => 0)], { annotations: { resp: marks(0.6) } });
    expect(worstError(rateBpm, 100)).toBeLessThan(1e-6);
  });

  it('has no reference above maxBpm', async () => {
    const rule = { type: 'count-checked', maxBpm: 65 };
    expect(countKnown((await referenceOf([signal('RESP', tone(80))], { rule })).rateBpm)).toBe(0);
  });

  it("is not made of the heart's ripple on a lead that shows nothing else", async () => {
    const options = { signals: ['II', 'RESP'], heartBpm: 85, breathDepth: 0, durationS: 120 };
    expect(countKnown((await analyseSimulation(options)).referenceBpm)).toBe(0);
  });
});

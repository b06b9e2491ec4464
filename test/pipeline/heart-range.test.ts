import { describe, expect, test } from 'vitest';
import { analyse } from '../../src/pipeline/analyse.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { presetNames } from '../../src/pipeline/presets.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { openRecord } from '../../src/records/open-record.js';
import { readSamples } from '../../src/records/read-samples.js';
import { simulate } from '../../src/simulate/simulate.js';
import { analyseSimulation, pick } from '../support/analyse-simulation.js';
import { hasRealData, realData } from '../support/real-data.js';

const USE = { II: { use: ['ecg'] }, PLETH: { use: ['pulse'] } };

/** The heart rate named in the refusal of signals whose sampling rate is given as `speed` times the true one. */
async function refusedBpm(signals, speed, config) {
  const recording = arrayRecording(signals.map((signal) => ({ ...signal, samplingHz: speed * signal.samplingHz })));
  const message = await analyse(recording, loadConfig(config)).then(
    () => 'no refusal',
    (error) => error.message,
  );
  expect(message).toMatch(/outside the 25 to 250\/min.*sampling rate of [\d.]+ Hz is wrong/);
  expect(message).toMatch(speed > 1 ? /an animal's/ : /really that slow/);
  return Number(/heart rate of about (\d+)/.exec(message)[1]);
}

/** 70 beats a minute that last 80 s when played at `speed`. */
const played = (speed, options) =>
  simulate({ heartBpm: 70, durationS: 80 * speed, samplingHz: Math.max(250, 125 / speed), ...options }).signals;

describe.each(['II', 'PLETH'])('the heart rate of %s', (name) => {
  const [signals, overrides] = [[name], USE[name]];

  test.each([1 / 10, 1 / 8, 1 / 4, 4, 6, 9, 10])(
    'is named, and gets no rate, at %d times a human one',
    async (speed) => {
      const heartBpm = await refusedBpm(played(speed, { signals }), speed, { overrides });
      expect(Math.abs(heartBpm - 70 * speed)).toBeLessThan(1 + 3 * speed);
    },
  );

  test('is not halved by an uneven rhythm', async () => {
    const heartBpm = await refusedBpm(played(6, { signals, rhythm: 'fibrillation' }), 6, { overrides });
    expect(heartBpm / 420).toBeCloseTo(1, 0.5);
  });

  test.each([
    [30, 8],
    [40, 12],
    [180, 30],
    [240, 30],
  ])('is in range at %d/min, and shows breathing at %d/min', async (heartBpm, breathingBpm) => {
    const found = await analyseSimulation({ signals, heartBpm, breathingBpm, durationS: 120 }, { overrides });
    expect(found.worstError).toBeLessThan(1);
    expect(found.warnings).toEqual([]);
  });

  test.each([19, 275])('costs only its own windows in a run at %d/min', async (runBpm) => {
    const heartBpm = [120, 122, 190, 192].map((timeS, i) => [timeS, i === 1 || i === 2 ? runBpm : 80]);
    const { status, errors, within, clearOf, warnings } = await analyseSimulation({ signals, heartBpm }, { overrides });
    expect(new Set(pick(status, within(124, 190)))).toEqual(new Set(['heart-rate']));
    expect(pick(errors, within(124, 190)).filter(Number.isFinite)).toEqual([]);
    expect(Math.max(...pick(errors, clearOf(110, 205)))).toBeLessThan(1);
    expect(warnings).toEqual([expect.stringMatching(/heart rate of about \d+\/min.* of 34 windows/)]);
    expect(warnings[0]).not.toMatch(/sampling/);
  });
});

test.each(presetNames())("%s gives no rate for a rat's heart", async (preset) => {
  const signals = played(5, { signals: ['X', 'Y', 'Z'] });
  expect((await refusedBpm(signals, 5, { preset })) / 350).toBeCloseTo(1, 1);
});

test('a heart that is really too slow, with complexes of the usual width, is named and the sampling rate is not', async () => {
  const { status, warnings } = await analyseSimulation({ heartBpm: 20, breathingBpm: 8, durationS: 120 });
  expect(new Set(status)).toEqual(new Set(['heart-rate']));
  expect(warnings.join()).toMatch(/heart rate of about (19|20)\/min/);
  expect(warnings.join()).not.toMatch(/sampling/);
});

test.each([{ humMv: 0.15 }, { noiseMv: 0.04 }, { ectopy: 0.1 }])("a rat's heart is named with %o", async (options) => {
  const heartBpm = await refusedBpm(played(5, { signals: ['II'], ...options }), 5, {});
  expect(heartBpm / 350).toBeCloseTo(1, 1);
});

test("a rat's heart gives no rate beside a human one, and costs it nothing", async () => {
  const [rat] = played(5, { signals: ['V2'], durationS: 600 });
  const spoil = (_, second) => second.set(rat.samples);
  const options = { signals: ['II', 'V2'], samplingHz: 1250, durationS: 120 };
  const { worstError, warnings } = await analyseSimulation(options, { spoil });
  expect(worstError).toBeLessThan(1);
  expect(warnings).toEqual(['V2 has no usable window (artefact).']);
});

test('tall T waves do not double a heart rate out of the range', async () => {
  const { status } = await analyseSimulation({ heartBpm: 150, tWaveScale: 5, durationS: 120 });
  expect(status).not.toContain('heart-rate');
});

test('a pulse signal that shows only the breathing does not fail a record with an ECG', async () => {
  const spoil = (_, pleth, breathing) => pleth.set(breathing);
  const options = { signals: ['II', 'PLETH', 'RESP'], breathShape: 'natural', durationS: 120 };
  const { worstError, warnings } = await analyseSimulation(options, { spoil, overrides: { use: ['ecg', 'pulse'] } });
  expect(worstError).toBeLessThan(1);
  expect(warnings).toEqual(['PLETH has no usable window (artefact).']);
});

describe.skipIf(!hasRealData)('a real ECG at a wrong sampling rate', () => {
  test.each([
    [4, 365],
    [8, 730],
  ])('is refused at %d times the true one', async (speed, heartBpm) => {
    const recording = await openRecord(realData('bidmc', 'bidmc01'));
    const index = recording.signals.findIndex(({ name }) => name.startsWith('II'));
    const signals = [{ name: 'II', samplingHz: 125, samples: await readSamples(recording, index) }];
    expect((await refusedBpm(signals, speed, {})) / heartBpm).toBeCloseTo(1, 1);
  });
});

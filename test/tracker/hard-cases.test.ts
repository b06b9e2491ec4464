// Simulated records of the kinds that mislead a spectral tracker. test/regression has their real counterparts.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { mean } from '../../src/dsp/statistics.js';
import { analyse, arrayRecording, defineWaveform, loadConfig } from '../../src/index.js';
import { simulate } from '../../src/simulate/simulate.js';
import { ramp, step } from '../../src/simulate/schedule.js';
import { alter, analyseSimulation, answered } from '../support/analyse-simulation.js';

const HZ = 250;
const wave = (rateBpm, i) => Math.sin((2 * Math.PI * rateBpm * i) / HZ / 60);
const shareOf = (values, isCounted) => [...values].filter(isCounted).length / values.length;

/** The share of the windows that are over 4/min off, with the truth outside their interval. */
function misleading({ errors, lowBpm, highBpm, simulation, windows }) {
  return shareOf(errors, (error, i) => {
    const trueBpm = simulation.rateBpm(i * windows.stepS, i * windows.stepS + windows.lengthS);
    return error > 4 && (trueBpm < lowBpm[i] || trueBpm > highBpm[i]);
  });
}

describe('the tracker follows', () => {
  test('a ramp from 7 to 32/min in 100 s, and back', async () => {
    const breathingBpm = [...ramp(7, 32, 60, 160), ...ramp(32, 7, 180, 280)];
    const { errors } = await analyseSimulation({ breathingBpm, heartBpm: 80, durationS: 340, noiseMv: 0.02 });
    expect(shareOf(errors, (error) => error < 1.5)).toBe(1);
  });

  test("an infant's fast breathing, beside slow waves that are larger", async () => {
    const options = { breathingBpm: 62, breathVariability: 0.12, heartBpm: 160, qrsWidthS: 0.05, pressureWaves: 0.06 };
    const spoil = (ecg) => alter(ecg, (value, i) => value * (1 + 0.08 * wave(9, i)) + 0.1 * wave(7, i));
    const { errors } = await analyseSimulation({ ...options, sinusArrhythmia: 0.003, noiseMv: 0.02 }, { spoil });
    expect(shareOf(errors, (error) => error < 2)).toBeGreaterThan(0.9);
  });

  test("a ventilator's 7/min with a short inspiration, not its third harmonic", async () => {
    const volume = (i) => Math.exp(-((((((7 * i) / HZ / 60) % 1) - 0.5) / 0.1) ** 2));
    const spoil = (ecg) => alter(ecg, (value, i) => value * (1 - 0.08 * volume(i)) + 0.04 * volume(i));
    const { rateBpm } = await analyseSimulation({ breathDepth: 0, heartBpm: 75 }, { spoil });
    for (const rate of rateBpm) expect(Math.abs(rate - 7)).toBeLessThan(1);
  });

  test.each([1, 2, 3, 4])('an irregular rhythm with ectopic beats, and unfolds no alias (seed %d)', async (seed) => {
    const options = { seed, rhythm: 'fibrillation', ectopy: 0.15, heartBpm: 66, breathingBpm: 22, wanderMv: 0.1 };
    const analysis = await analyseSimulation({ ...options, noiseMv: 0.02, breathVariability: 0.08 });
    expect(shareOf(analysis.rateBpm, (rate) => rate > 30)).toBe(0);
    expect(shareOf(analysis.errors, (error) => error < 2)).toBeGreaterThan(0.8);
  });
});

describe('the tracker is not sure of a wrong rate', () => {
  test.each([
    [165, 150, 38, true],
    // The beats sample these steps down to 22/min, a rival that is as plain as the breathing.
    [150, 172, 42, false],
    [178, 166, 48, true],
  ])(
    'for a runner with a heart rate of %d, %d steps and %d breaths a minute',
    async (heartBpm, cadenceBpm, breathingBpm, mustAnswer) => {
      const jolt = (i) => wave(cadenceBpm, i + 40 * Math.sin(i / 5000));
      const spoil = (ecg) => alter(ecg, (value, i) => value * (1 + 0.06 * jolt(i)) + 0.3 * jolt(i + 10));
      const heart = { heartBpm: ramp(heartBpm - 4, heartBpm + 4, 0, 300), sinusArrhythmia: 0.005, qrsWidthS: 0.08 };
      const analysis = await analyseSimulation(
        { ...heart, breathingBpm, breathVariability: 0.08, noiseMv: 0.03 },
        { spoil },
      );
      expect(misleading(analysis)).toBe(0);
      if (mustAnswer) expect(shareOf(analysis.errors, (error) => error < 2)).toBeGreaterThan(0.8);
    },
  );

  test.each([1, 2, 3])('from a pulse signal alone in atrial fibrillation (seed %d)', async (seed) => {
    const options = {
      seed,
      signals: ['PLETH'],
      rhythm: 'fibrillation',
      heartBpm: 95,
      breathingBpm: 24,
    };
    const [faint, deep] = await Promise.all(
      [0.3, 3].map((breathDepth) => analyseSimulation({ ...options, breathDepth }, { overrides: { use: ['pulse'] } })),
    );
    for (const analysis of [faint, deep]) expect(misleading(analysis)).toBeLessThan(0.05);
    expect(answered(deep)).toBeGreaterThan(0.8);
  });

  test('and calls it no apnoea when noise merely hides the breathing', async () => {
    const { normal } = seededRandom(5);
    const spoil = (ecg) => {
      let gain = 1;
      alter(ecg.subarray(200 * HZ, 300 * HZ), (value, i) => value * (i % 100 ? gain : (gain = 1 + 0.2 * normal())));
    };
    const options = {
      durationS: 500,
      sinusArrhythmia: 0,
      baselineModulationMv: 0,
      rotationDeg: 1,
      amplitudeModulation: 0.02,
    };
    const analysis = await analyseSimulation(options, { spoil });
    expect(analysis.status).not.toContain('no-breathing');
    expect(answered(analysis, analysis.clearOf(190, 310))).toBeGreaterThan(0.9);
    expect(misleading(analysis)).toBe(0);
  });
});

describe('any waveforms can feed the tracker', () => {
  const { signals, rateBpm } = simulate({ signals: ['II', 'V2'], breathingBpm: step(12, 26, 150), noiseMv: 0.03 });
  const none = Object.fromEntries(Object.keys(loadConfig().methods).map((name) => [name, null]));
  const parts = { waveforms: { level: defineWaveform(({ beats }) => beats.baseline) } };
  const ratesFrom = async (types, leads = signals) => {
    const methods = { ...none, ...Object.fromEntries(types.map((type) => [`own-${type}`, { waveform: type }])) };
    return (await analyse(arrayRecording(leads), loadConfig({ overrides: { methods }, parts }), parts)).rateBpm;
  };

  test('in any order, with the same result', async () => {
    const types = ['band-pass', 'rs-amplitude', 'level', 'beat-interval'];
    const rateBpm = await ratesFrom(types);
    expect(answered({ rateBpm })).toBeGreaterThan(0.9);
    expect(await ratesFrom(types.toReversed(), signals.toReversed())).toEqual(rateBpm);
  });

  test('and the filtered ECG alone, whose noise looks like breathing, is right wherever it answers', async () => {
    const errorsFrom = async (leads) =>
      (await ratesFrom(['band-pass'], leads)).map((rate, i) => Math.abs(rate - rateBpm(8 * i, 8 * i + 32)));
    const plain = simulate({ signals: ['II', 'V2'], breathingBpm: step(12, 26, 150), baselineModulationMv: 0.2 });
    const [faint, strong] = [await errorsFrom(signals), await errorsFrom(plain.signals)];
    expect(shareOf([...faint, ...strong], (error) => error > 1.5)).toBe(0);
    expect(shareOf(strong, Number.isNaN)).toBeLessThan(0.6);
  });

  test.each([[['band-pass', 'rs-amplitude', 'beat-interval']], [['level']], [['beat-interval']]])(
    'such as %j',
    async (types) => {
      const errors = (await ratesFrom(types)).map((rate, i) => Math.abs(rate - rateBpm(8 * i, 8 * i + 32)));
      expect(shareOf(errors, (error) => error < 1)).toBeGreaterThan(0.85);
    },
  );
});

test('estimates.csv gives each method its configured quality index, as it does in any other preset', async () => {
  const qualityOf = async (overrides) =>
    (await analyseSimulation({ noiseMv: 0.05 }, { overrides })).estimates.find(
      ({ method }) => method === 'rs-amplitude',
    ).quality;
  const own = await qualityOf({});
  expect(own).toEqual(await qualityOf({ methods: { 'rs-amplitude': { estimator: 'spectral-peak' } } }));
  expect(mean(own)).toBeLessThan(1);
});

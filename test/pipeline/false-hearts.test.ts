// Sharp events that repeat, and are not the heart. None may be named as a heart rate, or fail a record.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { analyse } from '../../src/pipeline/analyse.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { openRecord } from '../../src/records/open-record.js';
import { readSamples } from '../../src/records/read-samples.js';
import { simulate } from '../../src/simulate/simulate.js';
import { alter, analyseSimulation, pick } from '../support/analyse-simulation.js';
import { projectRoot } from '../support/command-line.js';
import { hasRealData, realData, sharedFolder } from '../support/real-data.js';

const HZ = 250;
const RECORD = { durationS: 160, breathingBpm: 14 };
const USE = { II: ['ecg'], PLETH: ['pulse'] };

/** Analyses a spoilt simulation of one signal, or of `options.signals`, and holds that no heart rate is named. */
async function spoilt(name, spoil, options = {}) {
  const found = await analyseSimulation(
    { ...RECORD, signals: [name], ...options },
    { spoil, overrides: { use: USE[name] } },
  );
  expect(found.status).not.toContain('heart-rate');
  expect(found.warnings.join()).not.toMatch(/heart rate|sampling/);
  return { ...found, answered: found.errors.filter(Number.isFinite) };
}

/** The time since the last of events that come about every `everyS`. */
const sinceS = (i, everyS) => (i / HZ + 0.1 * Math.sin(i / HZ / 5)) % everyS;
const pops = (everyS, decayS) => {
  const random = seededRandom(1);
  return (_, i) => 2 * Math.exp(-sinceS(i, everyS) / decayS) + 0.005 * random.normal();
};
const scanner = (spikesHz, height) => (value, i) => {
  const afterS = (i / HZ) % (1 / spikesHz);
  return value + 1.7 * height * Math.exp(-afterS / 0.012) * Math.sin(2 * Math.PI * 40 * afterS);
};

describe('ectopic beats that tower over the others leave the rate right', () => {
  test.each([
    [2, 3, 'sinus'],
    [4, 4, 'sinus'],
    [10, 2.5, 'sinus'],
    [20, -5, 'sinus'],
    // As in record 221 of the MIT-BIH Arrhythmia Database.
    [6, 2.5, 'fibrillation'],
  ])('one in %d, of %d mV, in %s', async (every, heightMv, rhythm) => {
    const options = { rhythm, heartBpm: 78, breathingBpm: 9 };
    const { beatTimesS } = simulate({ ...RECORD, ...options });
    const spoil = (ecg) => {
      for (const atS of beatTimesS.filter((_, beat) => beat % every === 1)) {
        const wave = (timeS, widthS) => Math.exp(-0.5 * (timeS / widthS) ** 2);
        const first = Math.round((atS - 0.15) * HZ);
        const ectopic = (afterS) => heightMv * (wave(afterS, 0.03) - 0.35 * wave(afterS - 0.22, 0.06));
        alter(ecg.subarray(first, first + 0.6 * HZ), (value, i) => value + ectopic(i / HZ - 0.15));
      }
    };
    const { answered, errors } = await spoilt('II', spoil, options);
    expect(answered.length).toBeGreaterThan(0.7 * errors.length);
    expect(Math.max(...answered)).toBeLessThan(2);
  });
});

describe.each([
  [0.9, 0.3],
  [2.6, 0.1],
  [3.5, 0.3],
  [6, 1],
])('a lead that is off, and pops every %d s with a decay of %d s,', (everyS, decayS) => {
  test('gives nothing, and costs a clean lead nothing', async () => {
    const spoil = (off) => alter(off, pops(everyS, decayS));
    const { worstError, warnings } = await spoilt('II', spoil, { signals: ['V1', 'II'] });
    expect(worstError).toBeLessThan(1);
    expect(warnings).toEqual([expect.stringMatching(/^V1 has no usable window/)]);
  });

  test('keeps the windows from before it came off', async () => {
    const { errors, within } = await spoilt('II', (ecg) => alter(ecg.subarray(80 * HZ), pops(everyS, decayS)));
    expect(Math.max(...pick(errors, within(0, 80)))).toBeLessThan(1);
    expect(pick(errors, within(80, 160)).filter(Number.isFinite)).toEqual([]);
  });
});

test.each([
  ['pops', pops(3.5, 0.3)],
  ['a slow sine', (_, i) => Math.sin(i / HZ / 0.65 + Math.sin(i / HZ / 9))],
  ['a tremor', (_, i) => Math.sin(2 * Math.PI * 6 * (i / HZ) + Math.sin(i / HZ))],
])('a pulse signal of nothing but %s gives no rate', async (_, change) => {
  expect((await spoilt('PLETH', (pleth) => alter(pleth, change))).answered).toEqual([]);
});

test.each([103, 125])(
  'a heart of %d/min does not beat with the samples of a pulse signal at 10 Hz',
  async (heartBpm) => {
    const [even, uneven] = await Promise.all(
      [0, 0.1].map((breathVariability) => spoilt('PLETH', () => {}, { samplingHz: 10, heartBpm, breathVariability })),
    );
    expect(even.answered.filter((error) => error > 2)).toEqual([]);
    expect(uneven.worstError).toBeLessThan(2);
  },
);

test.each([{}, { PLETH: 'pulse' }])('a pulse signal at 5 Hz is refused by name, with the roles %o', async (roles) => {
  const recording = arrayRecording([{ name: 'PLETH', samplingHz: 5, samples: new Float64Array(600) }]);
  await expect(analyse(recording, loadConfig({ overrides: { use: ['pulse'], roles } }))).rejects.toThrow(
    'PLETH is sampled at 5 Hz, too slowly to measure pulses. Use a recording at 10 Hz or more.',
  );
});

describe.each(['II', 'PLETH'])('samples of %s that a logger lost and wrote as 0', (name) => {
  const dropouts = (lengthS, everyS, offset, lost) => (samples) =>
    alter(samples, (value, i) => (i > HZ && sinceS(i, everyS) < lengthS ? lost : value + offset));

  test.each([
    [0.02, 2, 3, 1],
    [0.04, 5, 2000, 1],
    [0.2, 25, -5, 1],
    [0.08, 3, 3, 0],
    [0.4, 1.5, 100, 0],
  ])('are missing: %d s in every %d, on an offset of %d', async (lengthS, everyS, offset, answeredShare) => {
    const [zeros, missing] = [
      await spoilt(name, dropouts(lengthS, everyS, offset, 0)),
      await spoilt(name, dropouts(lengthS, everyS, offset, NaN)),
    ];
    expect(zeros.status).toEqual(missing.status);
    expect(zeros.rateBpm).toEqual(missing.rateBpm);
    expect(zeros.answered.length / zeros.errors.length).toBeCloseTo(answeredShare, 0.5);
  });
});

test.each([
  ['a coarse converter', (value) => Math.round(20 * value)],
  ['a rail', (value) => Math.max(0, 0.5 - value)],
])('the zeros of %s are samples', async (_, change) => {
  expect((await spoilt('II', (ecg) => alter(ecg, change), { samplingHz: 125 })).worstError).toBeLessThan(1);
});

describe("a scanner's spikes", () => {
  test.each([6.5, 12.3, 15, 25].flatMap((spikesHz) => [0.7, 3].map((height) => [spikesHz, height])))(
    'give no wrong rate at %d a second and %d mV',
    async (spikesHz, height) => {
      const { answered } = await spoilt('II', (ecg) => alter(ecg, scanner(spikesHz, height)));
      expect(answered.filter((error) => error > 2)).toEqual([]);
    },
  );

  test.each([
    [2, 2, 250],
    [2.7, 4, 125],
    [3.3, 1.5, 250],
    [4, 3, 250],
    [4.2, 4, 250],
  ])('are not taken for a fast heart at %d a second and %d mV, at %d Hz', async (spikesHz, height, samplingHz) => {
    const spoil = (ecg) => alter(ecg, (value, i) => scanner(spikesHz, height)(value, (i * HZ) / samplingHz));
    const { status, warnings } = await spoilt('II', spoil, { samplingHz });
    expect(new Set(status)).toEqual(new Set(['artefact']));
    expect(warnings[0]).toMatch(/^II has spikes that keep a clock's time/);
  });

  test.each([{ heartBpm: 120 }, { heartBpm: 240 }, { heartBpm: 150, noiseMv: 0.03 }, { heartBpm: 130, ectopy: 0.2 }])(
    "are not seen in a heart that keeps a clock's time: %o",
    async (options) => {
      const { answered, status, warnings } = await spoilt('II', () => {}, { rhythm: 'paced', ...options });
      expect(warnings).toEqual([]);
      expect(status).not.toContain('artefact');
      expect(answered.filter((error) => error > 1)).toEqual([]);
      // A rhythm with the evenness of a metronome, in a paced heart, may be a machine's.
      const uneven = await spoilt('II', () => {}, { rhythm: 'paced', breathVariability: 0.1, ...options });
      expect(uneven.answered.filter((error) => error < 1).length).toBeGreaterThan(0.8 * status.length);
    },
  );

  test('cost nothing where they are small, or in another lead', async () => {
    expect((await spoilt('II', (ecg) => alter(ecg, scanner(15, 0.1)))).worstError).toBeLessThan(1);
    expect(
      (await spoilt('II', (ecg) => alter(ecg, scanner(15, 2)), { signals: ['V1', 'II'] })).worstError,
    ).toBeLessThan(1);
  });

  test.each([3, 5])('cost only the windows from their start, at %d a second', async (spikesHz) => {
    const { errors, within } = await spoilt('II', (ecg) => alter(ecg.subarray(80 * HZ), scanner(spikesHz, 3)));
    // The last beats before them may be aligned in one group with the spikes, and be lost.
    expect(Math.max(...pick(errors, within(0, 72)))).toBeLessThan(1);
    expect(pick(errors, within(80, 160)).filter(Number.isFinite)).toEqual([]);
  });
});

describe.skipIf(!hasRealData)('in real recordings', () => {
  test('every case of check-signals.mjs holds', () => {
    const check = spawnSync(process.execPath, [join(sharedFolder, 'check-signals.mjs')], {
      cwd: projectRoot,
      encoding: 'utf8',
    });
    expect(check.stdout + check.stderr).toBe('10 of 10 cases hold\n');
  });

  test('tall ventricular beats at 21/min are not taken for the heart', async () => {
    const recording = await openRecord(realData('bidmc', 'bidmc33'));
    const samples = await readSamples(
      recording,
      recording.signals.findIndex(({ name }) => name.startsWith('II')),
    );
    const lead = { name: 'II', samplingHz: 125, samples: samples.subarray(0, 120 * 125) };
    const { status, warnings } = await analyse(arrayRecording([lead]), loadConfig({}));
    expect(status.filter((word) => word === 'ok').length).toBeGreaterThan(0.7 * status.length);
    expect(warnings).toEqual([]);
  });

  test.each(['shirt004', 'shirt012'])('the hum and the rails of %s are no heart rate', async (name) => {
    const { status } = await analyse(await openRecord(realData('exercise', name)), loadConfig({}));
    expect(status).not.toContain('heart-rate');
    expect(status).toContain('artefact');
  });
});

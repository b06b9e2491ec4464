import { describe, expect, it } from 'vitest';
import { countKnown } from '../../src/dsp/finite-runs.js';
import { seededRandom } from '../../src/dsp/random.js';
import { windowsOf } from '../../src/rate/windows.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { assignRoles } from '../../src/records/roles.js';
import { findReference, referenceOptions } from '../../src/reference/find-reference.js';
import { tone, worstError } from '../support/test-waveforms.js';

const DURATION_S = 400;

/** The reference from one simulated channel, beside a heart that beats evenly. */
function referenceOf(name, valueAt, { heartBpm = 120, samplingHz = 250, rule } = {}) {
  const random = seededRandom(1);
  const samples = Float64Array.from({ length: samplingHz * DURATION_S }, (_, i) => valueAt(i / samplingHz, random));
  const recording = arrayRecording([{ name, samplingHz, samples }], 'rec');
  const timeS = Float64Array.from({ length: (DURATION_S * heartBpm) / 60 }, (_, beat) => (60 * beat) / heartBpm);
  const beats = [{ timeS, typical: new Uint8Array(timeS.length).fill(1) }];
  const windows = windowsOf(DURATION_S, 32, 8);
  return findReference(recording, assignRoles(recording), windows, referenceOptions.parse({ rule }), beats);
}

const phaseOf = (rateBpm, timeS) => ((timeS * rateBpm) / 60) % 1;
const square = (rateBpm) => (timeS, random) => (phaseOf(rateBpm, timeS) < 0.5 ? 0 : 1000) + random.normal();
const flutter = (timeS, random) => Math.round(1.3 * tone(88)(timeS) + random.normal());
const pulse = (rateBpm) => (timeS) => Math.exp(-(((phaseOf(rateBpm, timeS) - 0.3) / 0.15) ** 2));

describe.each(['CO2', 'RESP'])('a channel named %s', (name) => {
  it.each([
    ['flutter that is slower than the heart', flutter, {}, /noise, hum or flutter/],
    ['flutter on a drift', (t, random) => flutter(t, random) + Math.round(20 * Math.sin(t / 40)), {}, /shows/],
    ['slow flutter', (t, random) => Math.round(1.3 * tone(30)(t) + random.normal()), {}, /noise/],
    ['a converter that toggles its last bit', (t) => Math.round(0.7 * tone(15)(t)), {}, /steps|noise/],
    ['strong flutter that is faster than the heart', tone(95), { heartBpm: 72 }, /a rhythm as fast/],
    ['hum', (t, random) => 50 * tone(3003)(t) + random.normal(), {}, /noise, hum/],
    ['slow calibration steps', square(6), {}, /steps/],
    ['calibration steps at a usual rate of breathing', square(15), {}, /steps/],
    ['calibration steps at 1 Hz', square(60), {}, /steps/],
    ['calibration steps sampled at 25 Hz', square(15), { samplingHz: 25 }, /steps/],
    ['a staircase', (t, random) => 250 * Math.floor(5 * phaseOf(10, t)) + random.normal(), {}, /steps/],
    ['a slow pulse', pulse(45), { heartBpm: 45 }, /the heart's pulse/],
    ['a fast pulse', pulse(96), { heartBpm: 96 }, /the heart's pulse/],
    ['a pulse on a wandering baseline', (t) => pulse(54)(t) + 0.1 * tone(7)(t), { heartBpm: 54 }, /the heart's pulse/],
  ])('gives no reference from %s, and says what it shows', async (_, valueAt, options, shows) => {
    const { rateBpm, source, warnings } = await referenceOf(name, valueAt, options);
    expect([countKnown(rateBpm), source]).toEqual([0, undefined]);
    expect(warnings).toEqual([expect.stringMatching(`^It has no reference.* ${name} shows`)]);
    expect(warnings[0]).toMatch(shows);
  });

  it.each([
    ['an infant at 100/min', 100, tone(100), { heartBpm: 150 }],
    ['an infant sampled at 25 Hz', 100, tone(100), { heartBpm: 150, samplingHz: 25 }],
    ['an infant at half its heart rate', 75, tone(75), { heartBpm: 150 }],
    ['an athlete who breathes fast', 30, tone(30), { heartBpm: 48 }],
    ['breathing under 50 Hz hum', 15, (t) => tone(15)(t) + 3 * tone(3000)(t), {}],
    ['breathing under 60 Hz hum', 15, (t) => tone(15)(t) + 3 * tone(3600)(t), { samplingHz: 360 }],
    ['noisy breathing', 15, (t, random) => tone(15)(t) + 0.3 * random.normal(), {}],
    ['breathing that clips at both ends', 15, (t) => Math.max(-1, Math.min(1, 8 * tone(15)(t))), {}],
    ['a slow sensor whose samples are repeated', 15, (t) => tone(15)(Math.floor(5 * t) / 5), {}],
    ['breathing in ten steps of the converter', 15, (t) => Math.round(5 * tone(15)(t)), {}],
    ['a sensor sampled at 2 Hz', 15, tone(15), { samplingHz: 2 }],
  ])('keeps the reference of %s', async (_, trueBpm, valueAt, options) => {
    const { rateBpm, warnings } = await referenceOf(name, valueAt, options);
    expect(worstError(rateBpm, trueBpm)).toBeLessThan(0.5);
    expect(warnings).toEqual([]);
  });

  it('gives a rate, a waveform and breaths only once it is plugged in', async () => {
    const plugged = (timeS, random) => flutter(timeS, random) + (timeS < 280 ? 0 : 300 * tone(12)(timeS));
    const { rateBpm, waveform, breathTimesS, warnings } = await referenceOf(name, plugged);
    expect(countKnown(rateBpm.subarray(0, 34))).toBe(0);
    expect(worstError(rateBpm.subarray(35), 12)).toBeLessThan(0.3);
    expect([countKnown(waveform.subarray(0, 4 * 260)), countKnown(waveform.subarray(4 * 280))]).toEqual([0, 480]);
    expect(breathTimesS()[0]).toBeGreaterThan(270);
    expect(warnings).toEqual([
      expect.stringMatching(/noise, hum or flutter in 3\d of 47 windows.* no reference there/),
    ]);
  });

  it('gives no rate across a stretch on its rail', async () => {
    const railed = (timeS, random) => (timeS > 200 && timeS < 212 ? 4 : tone(15)(timeS)) + 0.002 * random.normal();
    const { rateBpm } = await referenceOf(name, railed);
    expect(countKnown(rateBpm.subarray(23, 26))).toBe(0);
    expect(worstError([...rateBpm.subarray(0, 21), ...rateBpm.subarray(28)], 15)).toBeLessThan(0.3);
  });

  it('keeps a pause of a minute in its waveform', async () => {
    const pausing = (timeS, random) => (timeS > 160 && timeS < 220 ? 0 : tone(15)(timeS)) + 0.002 * random.normal();
    expect(countKnown((await referenceOf(name, pausing)).waveform)).toBe(4 * DURATION_S);
  });
});

it.each(['ar-purity', 'ar-checked'])(
  "the papers' rule %s gives no rate from calibration steps either",
  async (rule) => {
    expect(countKnown((await referenceOf('RESP', square(15), { rule })).rateBpm)).toBe(0);
    expect(worstError((await referenceOf('RESP', tone(15), { rule })).rateBpm, 15)).toBeLessThan(1);
  },
);

it.each([60, 105])(
  'cardiogenic ripple at %d/min, as deep as a breath, is not counted on a capnogram',
  async (heartBpm) => {
    const co2 = (timeS) => {
      const phase = phaseOf(6, timeS);
      if (phase < 0.15) return 0;
      return phase < 0.45 ? 36 + 5 * phase : 38 - 35 * (phase - 0.45) + 14 * tone(heartBpm)(timeS);
    };
    expect(worstError((await referenceOf('CO2', co2, { heartBpm })).rateBpm, 6)).toBeLessThan(0.2);
  },
);

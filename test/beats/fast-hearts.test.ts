import { describe, expect, test } from 'vitest';
import { findBeats } from '../../src/beats/find-beats.js';
import { firstAtOrAfter } from '../../src/dsp/first-at-or-after.js';
import { seededRandom } from '../../src/dsp/random.js';
import { mean } from '../../src/dsp/statistics.js';
import { windowConditions } from '../../src/pipeline/window-conditions.js';
import { windowsOf } from '../../src/rate/windows.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { channelOf } from '../../src/records/channel.js';
import { simulate } from '../../src/simulate/simulate.js';

const [DURATION_S, HZ] = [96, 250];

/** Finds the beats of a simulated lead, with `added` at each time. `found` is the share of true beats among them. */
async function detect(options, added = (timeS) => 0 * timeS) {
  const { signals, beatTimesS } = simulate({ durationS: DURATION_S, signals: ['II'], ...options });
  const samples = signals[0].samples.map((value, i) => value + added(i / HZ));
  return { ...(await conditionsOf(samples, beatTimesS)), count: beatTimesS.length };
}

async function conditionsOf(samples, trueS = new Float64Array()) {
  const { beats, faults } = await findBeats(channelOf(arrayRecording([{ name: 'II', samplingHz: HZ, samples }]), 0));
  const found = mean(trueS.map((timeS) => +(beats.timeS[firstAtOrAfter(beats.timeS, timeS - 0.04)] < timeS + 0.04)));
  return { ...beats, found, usable: [...windowConditions(beats, faults, windowsOf(DURATION_S, 32, 8)).usable] };
}

/** A strap that loses contact about once in `everyS`, with a jolt several times as tall as the R wave. */
function jolts(everyS) {
  const random = seededRandom(3);
  const timesS = Array.from({ length: DURATION_S }, (_, i) => everyS * (i + 0.5 + 0.15 * random.normal()));
  return (timeS) => -6 * Math.exp(-0.5 * ((timeS - timesS[Math.floor(timeS / everyS)]) / 0.015) ** 2);
}

describe('a fast heart', () => {
  test.each([
    { heartBpm: 160, qrsWidthS: 0.045, breathingBpm: 60 },
    { heartBpm: 200, qrsWidthS: 0.045, breathingBpm: 60 },
    { heartBpm: 240, qrsWidthS: 0.045 },
    { heartBpm: 240, qrsWidthS: 0.12 },
  ])('has every beat found and typical: %o', async (options) => {
    const { found, timeS, count, typical } = await detect(options);
    expect(found).toBeGreaterThan(0.995);
    expect(Math.abs(timeS.length - count)).toBeLessThanOrEqual(1);
    expect(mean(typical)).toBeGreaterThan(0.99);
  });

  test.each([
    [150, 1.5],
    [190, 1],
    [240, 1.5],
  ])('is followed at %d/min through a jolt that dwarfs it every %d s', async (heartBpm, everyS) => {
    const { found, timeS, count, usable } = await detect({ heartBpm, sinusArrhythmia: 0.01 }, jolts(everyS));
    expect(found).toBeGreaterThan(0.75);
    expect(Math.abs(timeS.length / count - 1)).toBeLessThan(0.1);
    expect(usable).not.toContain(0);
  });

  test.each([180, 240])('is followed at %d/min in muscle noise, and its windows are kept', async (heartBpm) => {
    const { found, usable } = await detect({ heartBpm, sinusArrhythmia: 0.01, noiseMv: 0.3 });
    expect(found).toBeGreaterThan(0.95);
    expect(usable).not.toContain(0);
  });

  test('keeps its early beats in noise', async () => {
    expect((await detect({ heartBpm: 140, ectopy: 0.1, noiseMv: 0.15 })).found).toBeGreaterThan(0.97);
  });

  test.each([80, 100, 120])('is not made of the tall T waves of one at %d/min', async (heartBpm) => {
    const { timeS, count } = await detect({ heartBpm, tWaveScale: 8, noiseMv: 0.1 });
    expect(Math.abs(timeS.length / count - 1)).toBeLessThan(0.02);
  });

  test('is not made of noise, or of the ripple on hum', async () => {
    const random = seededRandom(1);
    const signal = (valueAt) => Float64Array.from({ length: DURATION_S * HZ }, (_, i) => valueAt(i / HZ));
    const hum = signal((timeS) => (1 + 0.08 * Math.sin(8 * Math.PI * timeS)) * Math.sin(2 * Math.PI * 32 * timeS));
    expect((await conditionsOf(hum)).usable).not.toContain(1);
    expect((await conditionsOf(signal(() => random.normal()))).usable).not.toContain(1);
  });
});

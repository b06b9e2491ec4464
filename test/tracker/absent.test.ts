// Simulated records with no breathing, or with rhythms that are not breathing. Each has a twin that must be answered.
import { describe, expect, test } from 'vitest';
import { mean } from '../../src/dsp/statistics.js';
import { alter, analyseSimulation, answered } from '../support/analyse-simulation.js';

const HZ = 250;

describe('with no breathing, next to no window has a rate and none is called an apnoea', () => {
  const people = Array.from({ length: 12 }, (_, i) => ({
    seed: 101 + i,
    heartBpm: 55 + 8 * i,
    breathVariability: 0.08,
    pressureWaves: i % 2 ? 0 : 0.04,
    wanderMv: i % 4 > 1 ? 0.1 : 0,
    noiseMv: 0.02,
  }));
  test.each([
    ['one lead', { signals: ['II'] }, {}],
    ['three leads', { signals: ['II', 'V2', 'aVL'] }, {}],
    ['fibrillation', { signals: ['II'], rhythm: 'fibrillation' }, {}],
    ['a pulse signal', { signals: ['PLETH'], pressureWaves: 0 }, { use: ['pulse'] }],
    ['beat intervals alone', { signals: ['II'], pressureWaves: 0 }, { use: ['intervals'] }],
  ])('in %s', async (_, options, overrides) => {
    const analysed = (some, breathDepth) =>
      Promise.all(some.map((person) => analyseSimulation({ ...person, ...options, breathDepth }, { overrides })));
    const without = await analysed(people, 0);
    expect(mean(without.map((analysis) => answered(analysis)))).toBeLessThan(0.03);
    expect(without.flatMap(({ status }) => status)).not.toContain('no-breathing');
    expect(mean((await analysed(people.slice(0, 4), 1)).map((analysis) => answered(analysis)))).toBeGreaterThan(0.95);
  });

  test('in a noiseless ECG', async () => {
    const options = { noiseMv: 0, heartVariability: 0, heartBpm: 60 };
    expect(new Set((await analyseSimulation({ ...options, breathDepth: 0 })).status)).toEqual(new Set(['no-estimate']));
    expect(answered(await analyseSimulation(options))).toBe(1);
  });

  test.each([
    [0, 0],
    [1, 1],
  ])('and a dead lead changes nothing, at a depth of %d', async (breathDepth, share) => {
    const options = { breathDepth, heartBpm: 60, durationS: 600, signals: ['II', 'V2'] };
    const alone = await analyseSimulation(options, { overrides: { signals: ['II'] } });
    const beside = await analyseSimulation(options, { spoil: (_, lead) => lead.fill(0) });
    expect(beside.status).toEqual(alone.status);
    expect(answered(beside)).toBe(share);
  });
});

describe('a rhythm of the heart is not taken for breathing, which is followed behind it', () => {
  /** Calls `change` with the samples from the end of one T wave to the end of the next, for every so many beats. */
  const everyBeat = (every, change) => (ecg, simulation) => {
    const at = (beat) => Math.round(HZ * (simulation.beatTimesS[beat] - 0.3));
    for (let beat = every; beat + 1 < simulation.beatTimesS.length; beat += every) {
      change(ecg.subarray(at(beat), at(beat + 1)));
    }
  };
  const blocked = (beat) => alter(beat, (_, i) => beat[0] + ((beat.at(-1) - beat[0]) * i) / beat.length);
  const early = (beat) => beat.copyWithin(0, 0.16 * HZ).fill(beat.at(-1), -0.16 * HZ);
  test.each([
    ['3:2 block', everyBeat(3, blocked)],
    ['4:3 block', everyBeat(4, blocked)],
    ['6:5 block', everyBeat(6, blocked)],
    ['atrial trigeminy', everyBeat(3, early)],
    ['atrial quadrigeminy', everyBeat(4, early)],
  ])('in %s', async (_, change) => {
    const options = { signals: ['II'], heartBpm: 72, breathingBpm: 8, breathVariability: 0.08, noiseMv: 0.02 };
    const analysed = async (breathDepth) => {
      const { simulation } = await analyseSimulation({ ...options, breathDepth });
      return analyseSimulation({ ...options, breathDepth }, { spoil: (ecg) => change(ecg, simulation) });
    };
    expect(answered(await analysed(0))).toBeLessThan(0.1);
    const { errors } = await analysed(1);
    expect(errors.filter((error) => error > 2)).toEqual([]);
    expect(errors.filter((error) => error < 2).length).toBeGreaterThan(0.8 * errors.length);
  });
});

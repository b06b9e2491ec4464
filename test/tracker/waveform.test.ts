// The fused waveform and its breaths, on simulated records. test/regression has real apnoeas.
import { describe, expect, test } from 'vitest';
import { correlation, mean, median, standardDeviation } from '../../src/dsp/statistics.js';
import { step } from '../../src/simulate/schedule.js';
import { analyseSimulation } from '../support/analyse-simulation.js';

const exported = (options) =>
  analyseSimulation(
    { breathVariability: 0.08, breathShape: 'natural', noiseMv: 0.02, wanderMv: 0.05, ...options },
    { overrides: { export: ['breaths', 'waveforms'] } },
  );
const sizeOf = ({ waveforms }, fromS, toS) => standardDeviation(waveforms.get('fused').subarray(4 * fromS, 4 * toS));
const between = (timesS, fromS, toS) => [...timesS].filter((timeS) => timeS > fromS && timeS < toS);
const dip = (depth, fromS, toS) => [...step(1, depth, fromS), ...step(depth, 1, toS)];

describe('a pause is flat and has no marks, and the breaths around it keep theirs', () => {
  test.each([
    [15, 120, {}],
    [30, 120, {}],
    [30, 120, { pressureWaves: 0.06, breathingBpm: 10 }],
    [30, 120, { rhythm: 'fibrillation', heartBpm: 95 }],
    [90, 100, {}],
  ])('for %d s from %d s, with %o', async (lengthS, fromS, options) => {
    const analysis = await exported({ ...options, breathDepth: dip(0, fromS, fromS + lengthS) });
    const { breathTimesS, simulation } = analysis;
    const [lastS, nextS] = [
      between(simulation.breathTimesS, 0, fromS + 5).at(-1),
      between(simulation.breathTimesS, fromS + 5, 300)[0],
    ];
    expect(between(breathTimesS, lastS + 1.5, nextS - 1.5)).toEqual([]);
    expect(sizeOf(analysis, Math.ceil(lastS + 4), Math.floor(nextS - 3))).toBeLessThan(0.3 * sizeOf(analysis, 20, 90));
    expect(breathTimesS.length).toBeGreaterThanOrEqual(0.92 * simulation.breathTimesS.length);
    const last = breathTimesS.findLastIndex((timeS) => timeS < lastS + 1.5);
    expect(Math.abs(analysis.breathLengthsS[last] - (nextS - lastS))).toBeLessThan(1);
  });

  test.each([14, 30, 60])('for the first %d s of a record', async (lengthS) => {
    const { breathTimesS, simulation } = await exported({ breathDepth: step(0, 1, lengthS), pressureWaves: 0.03 });
    expect(breathTimesS[0]).toBeGreaterThan(simulation.breathTimesS[0] - 1);
    expect(breathTimesS.length).toBeGreaterThanOrEqual(simulation.breathTimesS.length - 2);
  });
});

test('a sigh is tall, and the other breaths have a depth of about 1 and their own lengths', async () => {
  const { breathTimesS, breathDepths, breathLengthsS } = await exported({ breathDepth: dip(2.8, 150, 154) });
  const deepest = breathDepths.indexOf(Math.max(...breathDepths));
  expect(Math.abs(breathTimesS[deepest] - 152)).toBeLessThan(3);
  expect(breathDepths[deepest]).toBeGreaterThan(2);
  expect(breathDepths.filter((depth) => Math.abs(depth - 1) < 0.3).length).toBeGreaterThan(0.9 * breathDepths.length);
  expect(median(breathDepths)).toBeCloseTo(1, 6);
  expect([...breathLengthsS]).toEqual([...breathTimesS].map((timeS, i) => breathTimesS[i + 1] - timeS));
});

test('shallow breaths are shallow, and are no pause', async () => {
  const analysis = await exported({ breathDepth: dip(0.4, 120, 180), noiseMv: 0.01 });
  expect(sizeOf(analysis, 126, 174) / sizeOf(analysis, 20, 110)).toBeCloseTo(0.4, 0.6);
  expect(new Set(analysis.status)).toEqual(new Set(['ok']));
  expect(analysis.breathTimesS.length).toBeGreaterThanOrEqual(analysis.simulation.breathTimesS.length - 1);
});

test('the scale is one for a record of hours', async () => {
  const analysis = await exported({ durationS: 6400, samplingHz: 125, breathDepth: step(1.5, 0.6, 3000) });
  for (const fromS of [3500, 5800]) {
    expect(sizeOf(analysis, fromS, fromS + 500) / sizeOf(analysis, 500, 1000)).toBeCloseTo(0.4, 0.8);
  }
});

describe('breaths are marked at the end of inspiration, and the waveform rises with it', () => {
  test.each([
    ['lead II', { breathShape: 'sine' }],
    ['a lead whose complexes point down', { signals: ['aVR', 'RESP'], breathShape: 'sine' }],
    ['a lead whose complexes grow on breathing in', { signals: ['V2', 'RESP'], amplitudeModulation: 0 }],
    ['slow breaths', { breathingBpm: 7, breathShape: 'sine' }],
    ['a paced heart', { rhythm: 'paced' }],
  ])('for %s', async (_, options) => {
    const { waveforms, breathTimesS, simulation, signConfidence } = await exported(options);
    const [fused, reference] = ['fused', 'reference'].map((name) => waveforms.get(name).subarray(0, 1100));
    expect(correlation(fused, reference)).toBeGreaterThan(0.85);
    expect(signConfidence).toBeGreaterThan(0.7);
    expect(breathTimesS.length).toBeGreaterThanOrEqual(simulation.breathTimesS.length - 2);
    const misses = [...breathTimesS].map((timeS) =>
      Math.min(...simulation.breathTimesS.map((at) => Math.abs(at - timeS))),
    );
    expect(mean(misses) / (60 / (options.breathingBpm ?? 15))).toBeLessThan(0.1);
  });
});

test('a record that shows no breathing has no waveform, no breaths and no sign', async () => {
  const { waveforms, breathTimesS, signConfidence } = await exported({ breathDepth: 0 });
  expect(waveforms.get('fused').filter(Number.isFinite)).toHaveLength(0);
  expect(breathTimesS).toHaveLength(0);
  expect(signConfidence).toBeNaN();
});

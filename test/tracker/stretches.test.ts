import { expect, test } from 'vitest';
import { sourcesOf } from '../../scripts/training/sources.js';
import { withScratch } from '../../src/dsp/wasm.js';
import { tracker } from '../../src/fusion/tracker.js';
import { BreathingRecord } from '../../src/fusion/tracker/breathing-record.js';
import { gridOf } from '../../src/fusion/tracker/grid.js';
import { shippedModel } from '../../src/fusion/tracker/model.js';
import { seriesBySignal } from '../../src/fusion/tracker/series.js';
import { stretchesOf } from '../../src/fusion/tracker/stretches.js';
import { trackBreathing } from '../../src/fusion/tracker/track-breathing.js';
import { verdictOn } from '../../src/fusion/tracker/verdict.js';
import { arrayRecording } from '../../src/records/array-recording.js';
import { simulate } from '../../src/simulate/simulate.js';

const RANGE = { minBpm: 4, maxBpm: 100 };
const largestGap = (a, b) => a.reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);

test('a long record tracked in stretches gives what it would in one piece', async () => {
  const durationS = 6400;
  const { signals } = simulate({ durationS, samplingHz: 125, signals: ['II'], breathVariability: 0.12, noiseMv: 0.03 });
  const { sources, windows } = await sourcesOf(arrayRecording(signals));
  expect(stretchesOf(windows, sources.length)).toHaveLength(2);
  const { overall, breathing } = tracker.fuse(sources, windows, RANGE, true);

  withScratch(() => {
    const grid = gridOf(0, durationS);
    const whole = trackBreathing(seriesBySignal(sources, windows, grid), grid, RANGE, shippedModel());
    const verdicts = [...overall.rateBpm].map((_, i) =>
      verdictOn(whole, { startS: 8 * i, lengthS: 32 }, RANGE, shippedModel().calibration),
    );
    for (const key of ['rateBpm', 'lowBpm', 'highBpm']) {
      expect(
        largestGap(
          overall[key],
          verdicts.map((verdict) => verdict[key]),
        ),
      ).toBeLessThan(0.02);
    }
    const record = new BreathingRecord(durationS);
    record.add(whole, { grid, fromS: 0, toS: durationS });
    const { breaths, waveform } = record.finish();
    const timesOf = (own) => own.map(({ timeS }) => timeS);
    expect(breathing.breaths).toHaveLength(breaths.length);
    expect(largestGap(timesOf(breathing.breaths), timesOf(breaths))).toBeLessThan(0.02);
    expect(largestGap(breathing.waveform, waveform)).toBeLessThan(0.02);
  });
});

test('a record of very many leads is cut into shorter stretches, which answer for every window once', () => {
  const windows = { count: 1247, lengthS: 32, stepS: 8, durationS: 10_000 };
  const stretches = stretchesOf(windows, 11 * 100);
  expect(Math.max(...stretches.map(({ grid }) => grid.endS - grid.startS))).toBeLessThan(2000);
  expect(stretches.map(({ firstWindow }) => firstWindow)).toEqual([
    0,
    ...stretches.slice(0, -1).map(({ endWindow }) => endWindow),
  ]);
  expect(stretches.at(-1).endWindow).toBe(windows.count);
});

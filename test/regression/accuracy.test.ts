import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { scoreDetection } from '../../scripts/measure/score-detection.js';
import { DATABASES, scored, scoreRun } from '../../scripts/measure/score-run.js';
import { TEST_DATA } from '../../scripts/support/test-data.js';
import { mean, median, standardDeviation } from '../../src/dsp/statistics.js';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { presetNames } from '../../src/pipeline/presets.js';
import { edr, scratchFolder } from '../support/command-line.js';
import { hasRealData } from '../support/real-data.js';

const baseline = JSON.parse(readFileSync(join(import.meta.dirname, 'baseline.json'), 'utf8'));

/**
 * The floors that the default preset promises, whatever the baseline says. It was trained on all of these but capnobase,
 * so they guard against faults, and `npm run left-out` measures accuracy.
 */
const LARGEST_MAE = { bidmc: 0.35, capnobase: 0.32, fantasia: 0.42, 'mimic-perform': 0.5, marsh: 0.45 };
/** Smart Fusion declines windows by design. */
const LEAST_ANSWERED = { tracker: 0.96, johnson: 0.95, 'smart-fusion': 0.25 };

const readRows = (...path) => parse(readFileSync(join(...path)), { columns: true });

function expectNoWorse(score, before) {
  expect(score.mae).toBeLessThanOrEqual(1.03 * before.mae + 0.02);
  expect(score.rmse).toBeLessThanOrEqual(1.05 * before.rmse + 0.05);
  expect(score.answered).toBeGreaterThanOrEqual(before.answered - 0.01);
  expect(score.misleading).toBeLessThanOrEqual(before.misleading + 0.01);
}

describe.skipIf(!hasRealData)('on real recordings', () => {
  const cases = presetNames().flatMap((preset) =>
    DATABASES.filter((name) => name in LARGEST_MAE && (preset === 'tracker' || name !== 'marsh')).map((name) => [
      preset,
      name,
    ]),
  );
  test.each(cases)('%s on %s is no worse than its baseline', (preset, database) => {
    const score = scoreRun(database, scratchFolder(), ['--preset', preset, '--reference', 'none']);
    const before = baseline[preset][database];
    expectNoWorse(score, before);
    expect(score.answered).toBeGreaterThanOrEqual(LEAST_ANSWERED[preset] ?? 0.85);
    if (preset !== 'tracker') return;
    expect(score.mae).toBeLessThanOrEqual(LARGEST_MAE[database]);
    expect(score.misleading).toBeLessThanOrEqual(0.015);
    expect(score.calledNoBreathing).toBeLessThanOrEqual(0.01);
    expect(score.intervalHolds).toBeGreaterThanOrEqual(0.85);
    expect(Math.abs(score.intervalHolds - 0.9)).toBeLessThanOrEqual(Math.abs(before.intervalHolds - 0.9) + 0.01);
    expect(score.intervalWidth).toBeLessThanOrEqual(Math.min(3, 1.1 * before.intervalWidth));
    expect(score.maeSurest80).toBeLessThan(0.8 * score.mae);
  });

  test('the default preset is seldom confident and wrong on exercise, and answers where it can', () => {
    const score = scoreRun('exercise', scratchFolder(), ['--reference', 'none']);
    expect(score.misleading).toBeLessThanOrEqual(Math.min(0.05, baseline.tracker.exercise.misleading + 0.01));
    expect(score.within2).toBeGreaterThanOrEqual(baseline.tracker.exercise.within2 - 0.02);
  });

  test("the default preset follows marsh's ramps, and marks its ends of inspiration", () => {
    const out = scratchFolder();
    scoreRun('marsh', out, ['--reference', 'none', '--export', 'breaths']);
    expect(scored('score.mjs', out, 'marsh', '--above=20').within2).toBeGreaterThanOrEqual(0.85);
    expect(scored('score-events.mjs', out, 'marsh-breaths').f1).toBeGreaterThanOrEqual(0.92);
  });

  test('the default preset and the references hold in sleep, whose pauses are shallow and have few marks', () => {
    const out = scratchFolder();
    const score = scoreRun('sleep', out, ['--export', 'breaths,waveforms']);
    expectNoWorse(score, baseline.tracker.sleep);
    expect(score.referenceMae).toBeLessThanOrEqual(0.14);
    expect(score.referenceGiven).toBeGreaterThanOrEqual(0.96);

    const spans = readRows(TEST_DATA, 'truth/sleep-pauses.csv');
    const byRecord = [...new Set(spans.map(({ record }) => record))].map((record) => {
      const [samples, breaths] = ['waveforms.csv', 'breaths.csv'].map((file) => readRows(out, 'records', record, file));
      const [pause, breathing] = ['pause', 'breathing'].map((kind) => {
        const own = spans.filter((span) => span.record === record && span.kind === kind);
        const isInside = ({ time_s }) => own.some(({ start_s, end_s }) => +time_s >= +start_s && +time_s < +end_s);
        const fused = samples.filter(isInside).map((row) => parseFloat(row.fused));
        const size = standardDeviation(fused.filter(Number.isFinite));
        return { size, marksBpm: (240 * breaths.filter(isInside).length) / fused.length };
      });
      return { ratio: pause.size / breathing.size, pauseBpm: pause.marksBpm, breathingBpm: breathing.marksBpm };
    });
    expect(median(byRecord.map(({ ratio }) => ratio))).toBeLessThan(0.35);
    expect(mean(byRecord.map(({ pauseBpm }) => pauseBpm))).toBeLessThan(6);
    expect(mean(byRecord.map(({ breathingBpm }) => breathingBpm))).toBeGreaterThan(12);
  });

  test('the default preset finds next to no breathing in shuffled beats, though it finds the beats', () => {
    const out = scratchFolder();
    edr('run', join(TEST_DATA, 'data/shuffled'), '--out', out, '--export', 'breaths');
    const rowsOf = (file) =>
      readdirSync(join(out, 'records')).flatMap((record) => readRows(out, 'records', record, file));
    const statuses = rowsOf('rates.csv').map(({ status }) => status);
    const shareOf = (wanted) => statuses.filter((status) => status === wanted).length / statuses.length;
    expect(shareOf('ok')).toBeLessThan(0.02);
    expect(shareOf('no-breathing')).toBe(0);
    expect(shareOf('no-estimate')).toBeGreaterThan(0.7);
    // A window adds two breaths or more where there is breathing.
    expect(rowsOf('breaths.csv').length / statuses.length).toBeLessThan(0.1);
  });

  test('from beat intervals alone, the default preset follows young people and leaves fibrillation unanswered', () => {
    const score = scoreRun('marsh', scratchFolder(), ['--use', 'intervals', '--reference', 'none']);
    expect(score.answered).toBeGreaterThanOrEqual(0.88);
    expect(score.mae).toBeLessThanOrEqual(0.6);
    expect(score.misleading).toBeLessThanOrEqual(0.02);
    const out = scratchFolder();
    scoreRun('mimic-perform', out, ['--use', 'intervals', '--reference', 'none']);
    const fibrillating = readdirSync(join(out, 'records')).filter((record) => record.includes('perform_af'));
    const rows = fibrillating.flatMap((record) => readRows(out, 'records', record, 'rates.csv'));
    expect(rows.filter(({ status }) => status === 'ok').length / rows.length).toBeLessThan(0.05);
  });

  test('from beat intervals alone, the default preset is seldom confident and wrong in sport, and answers some', () => {
    const score = scoreRun('sport', scratchFolder(), ['--use', 'intervals', '--reference', 'none']);
    expect(score.misleading).toBeLessThanOrEqual(0.03);
    expect(score.within4).toBeGreaterThanOrEqual(0.06);
  });

  test('in theatre, the default preset holds, and dead sensors give no reference', async () => {
    const out = scratchFolder();
    const score = scoreRun('theatre', out, []);
    expectNoWorse(score, baseline.tracker.theatre);
    expect(score.referenceMae).toBeLessThanOrEqual(0.25);
    expect(score.referenceGiven).toBeGreaterThanOrEqual(0.93);
    const [{ overall, byRecord }] = (await evaluate(out)).runs;
    expect(score.misleading).toBeLessThanOrEqual(0.01);
    expect(overall.maeBpm).toBeLessThan(1.5);

    const referenced = (record) =>
      readRows(out, 'records', record, 'rates.csv')
        .filter((row) => row.reference_bpm !== '')
        .map((row) => ({ startS: Number(row.start_s), endS: Number(row.end_s), rateBpm: Number(row.reference_bpm) }));
    expect(
      Math.max(...byRecord.flatMap(({ record }) => referenced(record)).map(({ rateBpm }) => rateBpm)),
    ).toBeLessThan(35);
    expect(['mgh1019', 'mgh1043', 'mgh2296'].flatMap(referenced)).toEqual([]);
    // These two have a dead capnogram, and an impedance lead that works for a part of the record.
    for (const [record, fromS, toS, breathingBpm] of [
      ['mgh1036', 440, 600, 10],
      ['mgh1715', 24, 456, 18],
    ]) {
      const windows = referenced(record);
      expect(windows.filter(({ startS, endS }) => startS < fromS || endS > toS)).toEqual([]);
      expect(median(windows.map(({ rateBpm }) => rateBpm))).toBeCloseTo(breathingBpm, 0);
    }
  });

  test('the default preset follows infants', () => {
    const score = scoreRun('infants', scratchFolder(), ['--reference', 'none']);
    expectNoWorse(score, baseline.tracker.infants);
    expect(score.within4).toBeGreaterThanOrEqual(baseline.tracker.infants.within4 - 0.02);
    expect(score.misleading).toBeLessThanOrEqual(0.08);
  });

  test('the default preset is honest in sport, finds its fast beats, and takes no steps for breaths', () => {
    const out = scratchFolder();
    const score = scoreRun('sport', out, ['--reference', 'none', '--export', 'beats']);
    expectNoWorse(score, baseline.tracker.sport);
    expect(score.answered).toBeGreaterThanOrEqual(0.18);
    expect(score.within4 / score.answered).toBeGreaterThanOrEqual(0.6);
    expect(score.misleading).toBeLessThanOrEqual(0.06);
    expect(scored('score-events.mjs', out, 'sport-heart').agreesAbove140).toBeGreaterThanOrEqual(0.8);
    // These runners breathe at about 30/min and more. Their hearts beat against their steps at under 25/min.
    const rows = ['run_s5', 'run_s7', 'run_s10'].flatMap((record) => readRows(out, 'records', record, 'rates.csv'));
    const rates = rows.filter(({ status }) => status === 'ok').map((row) => Number(row.rate_bpm));
    expect(rates.length / rows.length).toBeGreaterThan(0.2);
    expect(rates.filter((rate) => rate < 25).length / rates.length).toBeLessThan(0.05);
  });

  test.each([
    ['bidmc', 0.6],
    ['capnobase', 0.6],
    ['mimic-perform', 2.59],
  ])('from the pulse signals of %s alone, the default preset is seldom confident and wrong', (database, largestMae) => {
    const score = scoreRun(database, scratchFolder(), ['--reference', 'none', '--use', 'pulse']);
    expect(score.mae).toBeLessThanOrEqual(largestMae);
    expect(score.answered).toBeGreaterThanOrEqual(0.55);
    expect(score.misleading).toBeLessThanOrEqual(0.05);
  });

  test('the default preset gives next to no rates for pure noise from moving electrodes', () => {
    const out = scratchFolder();
    edr('run', join(TEST_DATA, 'data/nstdb'), '--out', out, '--roles', 'noise1=ecg,noise2=ecg', '--reference', 'none');
    const rows = readRows(out, 'records/em/rates.csv');
    expect(rows.filter(({ status }) => ['ok', 'no-breathing'].includes(status)).length / rows.length).toBeLessThan(
      0.05,
    );
  });

  test.each([
    [Infinity, 0.994],
    [6, 0.96],
    [0, 0.84],
  ])('the beats of mitdb at a signal-to-noise ratio of %d dB have an F1 of at least %d', async (snrDb, least) => {
    expect((await scoreDetection(snrDb, scratchFolder())).f1).toBeGreaterThanOrEqual(least);
  });
});

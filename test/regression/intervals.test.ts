// Beat intervals from real recordings, through the command line.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { cleanIntervals, intervalsBetween } from '../../src/beats/clean-intervals.js';
import { spansS } from '../../src/dsp/spans.js';
import { mean } from '../../src/dsp/statistics.js';
import { annotatedBeats } from '../../src/pipeline/annotated-beats.js';
import { openRecord } from '../../src/records/open-record.js';
import { edr, scratchFolder } from '../support/command-line.js';
import { hasRealData, realData } from '../support/real-data.js';

function run(...args) {
  const out = scratchFolder();
  const { status, stderr } = edr('run', ...args, '--out', out);
  expect(status, stderr).toBe(0);
  const read = (record, file) => readFileSync(join(out, 'records', record, file), 'utf8');
  return {
    records: readdirSync(join(out, 'records')),
    rows: (record, file = 'rates.csv') => parse(read(record, file), { columns: true }),
    details: (record) => JSON.parse(read(record, 'record.json')),
  };
}

const known = (rows, column) => rows.map((row) => parseFloat(row[column])).filter(Number.isFinite);

describe.skipIf(!hasRealData)('real intervals', () => {
  // The heart rates are the devices' own means, where a file has one, and else 60 over its mean interval.
  test.each([
    ['garmin-fit/hrv-activity.fit', 156.0],
    ['suunto-fit/test2.fit', 153.2],
    ['polar-hrm/exercise_rri.hrm', 96.2],
    ['polar-ppi/Polar_Sense_PPI.txt', 52.3],
    ['rr-text/rest_rri.txt', 56.7],
    ['empatica/IBI.csv', 74.8],
  ])('%s runs with no flags, and has a heart rate of %d', (file, heartBpm) => {
    const { records, rows, details } = run(realData('devices', file));
    expect(Object.keys(rows(records[0])[0]).at(-1)).toBe('heart_bpm');
    expect(Math.abs(mean(known(rows(records[0]), 'heart_bpm')) / heartBpm - 1)).toBeLessThan(0.03);
    expect(details(records[0])).toMatchObject({
      signals: [{ role: 'intervals', samplingHz: null }],
      intervals: { leftOutShare: expect.toSatisfy((share) => share < 0.15) },
      warnings: [],
    });
  });

  test('a night of beat annotations runs without its signal file, as the error for that file says', () => {
    const night = realData('apnea-ecg', 'c03.hea');
    expect(edr('run', night, '--out', scratchFolder()).stderr).toContain('--use intervals --annotator qrs');
    const { rows, details } = run(night, '--use', 'intervals', '--annotator', 'qrs');
    const { windows, warnings } = details('c03');
    expect(windows.answered / windows.total).toBeGreaterThan(0.7);
    expect(warnings).toEqual([]);
    expect(mean(known(rows('c03'), 'rate_bpm').map((rate) => Number(rate > 10 && rate < 22)))).toBeGreaterThan(0.95);
  });

  test("an ECG's intervals, exported to text at 1 ms, give its rates within 0.2/min", () => {
    const direct = run(realData('marsh'), '--use', 'intervals', '--export', 'beats');
    const names = direct.records;
    const folder = scratchFolder();
    for (const name of names) {
      // From time 0, so that the windows are the same.
      const beatsMs = [0, ...known(direct.rows(name, 'beats.csv'), 'time_s')].map((timeS) => Math.round(1000 * timeS));
      writeFileSync(join(folder, `${name}.txt`), spansS(Float64Array.from(beatsMs)).join('\n'));
    }
    const exported = run(folder);
    const differences = names.flatMap((name) => {
      const before = direct.rows(name);
      return exported.rows(name).map((row, i) => Math.abs(parseFloat(row.rate_bpm) - parseFloat(before[i].rate_bpm)));
    });
    const both = differences.filter(Number.isFinite);
    expect(both.length / differences.length).toBeGreaterThan(0.9);
    expect(mean(both.map((difference) => Number(difference <= 0.2)))).toBeGreaterThan(0.98);
  });

  test('by timing alone, most intervals beside the ectopic beats of MIT-BIH are left out, and few others', async () => {
    const [beside, others] = [[], []];
    // Record 203 is in atrial fibrillation, where no interval is normal.
    for (const file of readdirSync(realData('mitdb')).filter((name) => /^(?!203).*\.hea$/.test(name))) {
      const { timeS, isEctopic } = await annotatedBeats(await openRecord(realData('mitdb', file)), 'atr');
      const { intervalS } = cleanIntervals(intervalsBetween('atr', timeS));
      intervalsBetween('atr', timeS, isEctopic).isFlagged.forEach((isBeside, i) =>
        (isBeside ? beside : others).push(Number(Number.isNaN(intervalS[i + 1]))),
      );
    }
    expect(mean(beside)).toBeGreaterThan(0.68);
    expect(mean(others)).toBeLessThan(0.01);
  });
});

import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findRecords } from '../../../src/batch/find-records.js';
import { openRecord } from '../../../src/records/open-record.js';
import { writeAnnotations } from '../../../src/records/wfdb/write-annotations.js';
import { edr } from '../../support/command-line.js';
import { folderWith, format16 } from '../../wfdb/support.js';
import { ecgAt, lines, series } from '../csv/exports.js';
import { activity, heartbeats, hrm, makeFit, polarPpi, table, timesOf } from './make-intervals.js';

const BEATS = heartbeats(300);
const ECG = lines('time,ECG', 9000, (i) => `${i / 250},${ecgAt(i)}`);
const RR = table('RR', BEATS, String);
const FIT = makeFit(activity(BEATS));

it.each([
  [
    { 'x.csv': ECG, 'x.txt': BEATS.join('\n') },
    { x: 'x.csv', 'x.txt': 'x.txt' },
  ],
  [
    { 'x.csv': table('RR', heartbeats(300_000), String), 'x.txt': ECG },
    { x: 'x.csv', 'x.txt': 'x.txt' },
  ],
  [
    { 'x.txt': ECG, 'x.fit': FIT },
    { x: 'x.txt', 'x.fit': 'x.fit' },
  ],
  [
    { 'x.acq': '', 'x.txt': RR },
    { x: 'x.acq', 'x.txt': 'x.txt' },
  ],
  [
    { 'x.hea': 'x 0', 'x.hrm': hrm(BEATS) },
    { x: 'x.hea', 'x.hrm': 'x.hrm' },
  ],
  [{ 'x.txt': RR, 'x.fit': FIT, 'x.hrm': hrm(BEATS) }, { x: 'x.txt' }],
  [
    { RECORDS: 'x\ny\n', 'x.txt': RR, 'y.fit': FIT },
    { x: 'x.txt', y: 'y.fit' },
  ],
])('intervals give way only to intervals, and never rename a waveform (%#)', async (files, expected) => {
  const records = await findRecords([folderWith(files)]);
  expect(Object.fromEntries(records.map(({ name, path }) => [name, basename(path)]))).toEqual(expected);
});

it('edr info says which record is the ECG and which the intervals', () => {
  const intervals = series(200, (i) => (i % 2 ? 790 : 810));
  const folder = folderWith({ 'a_ECG.txt': ECG, 'a_PPI.txt': polarPpi(intervals, (i) => `9;${Number(i < 2)};1;1`) });
  expect(edr('info', folder).stdout).toBe(`a_ECG: 36 s
  ecg          250 Hz    ECG

a_PPI: 3 min
  intervals    200 beats, 2 flagged, heart rate 75/min  PP-interval

2 records: 2 ready (3 min)
`);
  expect(JSON.parse(edr('info', folder, '--json').stdout).records).toMatchObject([
    { intervals: null },
    {
      signals: [],
      durationS: expect.closeTo(160),
      intervals: { name: 'PP-interval', count: 200, flagged: 2, heartBpm: 75 },
    },
  ]);
  expect(edr('info', folder, '--roles', 'PP-interval=ignored').stdout).toContain('1 ready');
});

describe('a WFDB record without its signal files', () => {
  const withBeats = async (files) => {
    const path = join(folderWith(files), 'r');
    await writeAnnotations(
      `${path}.apn`,
      series(4, (i) => ({ timeS: 60 * i, code: 1 })),
      1000,
    );
    await writeAnnotations(
      `${path}.qrs`,
      timesOf(BEATS).map((time) => ({ timeS: time / 1000, code: 1 })),
      1000,
    );
    return path;
  };

  it('names the annotator that has its beats, if one does', async () => {
    const files = { 'r.hea': 'r 1 100 30000\nr.dat 16' };
    await expect(openRecord(await withBeats(files))).rejects.toThrow(
      /r.dat is missing.*--use intervals --annotator qrs\.$/,
    );
    await expect(openRecord(join(folderWith(files), 'r'))).rejects.toThrow(/beside r.hea\.$/);
  });

  it.each([
    [{ 'r.hea': 'r 1 100 30000\nr.dat 16' }, 300],
    [{ 'r.hea': 'r 2 100 30000\nr.dat 16\ns.dat 16', 's.dat': format16(series(30_000, () => 0)) }, 300],
    [{ 'r.hea': 'r 0 128 0' }, 0],
  ])('opens with no warning where that is allowed (%#)', async (files, durationS) => {
    const recording = await openRecord(await withBeats(files), { allowMissingSignals: true });
    expect(recording).toMatchObject({ durationS, warnings: [], annotators: ['apn', 'qrs'] });
  });
});

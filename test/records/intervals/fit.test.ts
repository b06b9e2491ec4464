import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import { FitEncoder } from 'fit-file-parser/encoder';
import { readFitMessages } from 'fit-file-parser/raw';
import { expect, it } from 'vitest';
import { fitPieces } from '../../../src/records/fit/fit-pieces.js';
import { MOST_FIT_BYTES } from '../../../src/records/limits.js';
import { openRecord } from '../../../src/records/open-record.js';
import { scratchFile } from '../../support/scratch-records.js';
import { PERSON, series } from '../csv/exports.js';
import {
  activity,
  fitHrv,
  fitRecord,
  fitTimer,
  gapsOf,
  heartbeats,
  LATITUDE,
  makeFit,
  milliseconds,
  open,
  SERIAL,
  timesOf,
} from './make-intervals.js';

const BEATS = heartbeats(3000, 450);
const WHOLE = makeFit(activity(BEATS));

it('gives the intervals of any activity at their times, and nothing else of it', async () => {
  const gap = fc.integer({ min: 3000, max: 600_000 });
  const property = fc.asyncProperty(fc.integer({ min: 320, max: 1300 }), gap, gap, async (meanMs, first, second) => {
    const [intervals, gaps] = [heartbeats(1500, meanMs), { 400: first, 900: second }];
    const recording = await open('a.fit', makeFit(activity(intervals, gaps)));
    expect([milliseconds(recording.intervals.intervalS), gapsOf(recording.intervals)]).toEqual([intervals, [400, 900]]);
    const times = timesOf(intervals, gaps);
    expect(
      Math.max(...milliseconds(recording.intervals.timeS).map((time, i) => Math.abs(time - times[i]))),
    ).toBeLessThan(1000);
    expect(JSON.stringify({ ...recording, intervals: 0 })).not.toMatch(new RegExp(`${PERSON}|${SERIAL}|${LATITUDE}`));
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

it("intervals that are all at the file's end are parted by the timer's stops", async () => {
  const stopS = Math.floor(timesOf(BEATS)[999] / 1000);
  const endS = Math.ceil(timesOf(BEATS).at(-1) / 1000) + 100;
  const timer = [fitTimer(0, 'start'), fitTimer(stopS, 'stop'), fitTimer(stopS + 100, 'start'), fitTimer(endS, 'stop')];
  const recording = await open('a.fit', makeFit([...timer, ...series(600, (i) => fitHrv(BEATS.slice(5 * i)))]));
  expect(gapsOf(recording.intervals)).toEqual([expect.closeTo(1000, -1)]);
  expect(recording.durationS).toBeCloseTo(timesOf(BEATS).at(-1) / 1000 + 100);
});

it('pieces hold the same messages as their file, with compressed times and fields of developers', () => {
  const records = [0x40, 0, 1, 0, 20, 1, 253, 4, 0x86];
  const hrv = [0x61, 0, 1, 0, 78, 1, 0, 2, 0x84, 1, 0, 3, 0];
  const second = (i) => [...(i % 20 ? [0x80 | (i % 32)] : [0, 0, 0, i >> 8, i & 255]), 1, 3, i & 255, 7, 7, 7];
  const body = Buffer.from([...records, ...hrv, ...series(9000, second).flat()]);
  const bytes = Buffer.concat([WHOLE.subarray(0, 12), body, Buffer.alloc(2)]).fill(12, 0, 1);
  bytes.writeUInt32LE(body.length, 4);
  bytes.writeUInt16LE(FitEncoder.calculateCRC(bytes.subarray(0, -2)), bytes.length - 2);
  const contents = (file) =>
    readFitMessages(file).messages.map((message) => JSON.stringify({ ...message, messageIndex: 0 }));
  const pieces = [...fitPieces(bytes, 'a.fit', [])];
  expect(pieces.length).toBeGreaterThan(3);
  expect(pieces.flatMap(contents).join()).toBe(contents(bytes).join());
});

it('chained files are one recording', async () => {
  const messages = activity(BEATS);
  const { intervals } = await open('a.fit', Buffer.concat([messages.slice(0, 999), messages.slice(999)].map(makeFit)));
  expect([milliseconds(intervals.intervalS), gapsOf(intervals)]).toEqual([BEATS, []]);
});

it.each([
  ['is cut short', WHOLE.subarray(0, -5), 'cut short'],
  ['was never closed', Buffer.from(WHOLE.subarray(0, -2)).fill(0, 4, 8), 'cut short'],
  ['has a wrong checksum', Buffer.from(WHOLE).fill(1, WHOLE.length - 2), 'checksum'],
])('a file that %s is read with a warning', async (_, bytes, warning) => {
  const { intervals, warnings } = await open('a.fit', bytes);
  expect(milliseconds(intervals.intervalS).slice(0, 2995)).toEqual(BEATS.slice(0, 2995));
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

it.each([
  ['RecordSkipped', /no hrv messages.*averaged heart rate.*chest strap/, makeFit(series(100, fitRecord))],
  ['RecordSkipped', /does not start as a watch's FIT file/, 'SIMPLE  =                    T'],
  ['RecordError', /a.fit is damaged: a message has no definition/, Buffer.from(WHOLE).fill(9, 14, 15)],
])('%s: %s', async (name, cause, bytes) => {
  await expect(open('a.fit', bytes)).rejects.toMatchObject({ name, problem: expect.stringMatching(cause) });
});

it('a file past the limit is refused', async () => {
  const path = scratchFile('a.fit', WHOLE);
  truncateSync(path, MOST_FIT_BYTES + 1);
  await expect(openRecord(path)).rejects.toThrow('more than the limit of 128 MiB');
});

import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MOST_INTERVALS } from '../../../src/records/limits.js';
import { PERSON, withDecimalCommas } from '../csv/exports.js';
import {
  empaticaIbi,
  expectSoundIntervals,
  gapsOf,
  heartbeats,
  hrm,
  isoTime,
  milliseconds,
  open,
  polarPpi,
  table,
  timesOf,
} from './make-intervals.js';

const BEATS = heartbeats(300);
const TIMES = timesOf(BEATS);
const timed = (header, rowAt) => table(header, BEATS, (interval, i) => rowAt(TIMES[i], interval, i));

/** Each has the intervals `BEATS` at `TIMES`. */
const FILES = {
  'milliseconds.txt': BEATS.join('\n'),
  'seconds.txt': BEATS.map((interval) => interval / 1000).join('\n'),
  'under a second.csv': timed('RR [s]', (_, interval) => interval / 1000),
  'tenths.txt': BEATS.map((interval) => interval.toFixed(1)).join('\n'),
  'times and intervals.txt': timed('', (time, interval) => `${time / 1000}\t${interval / 1000}`),
  'whole times and intervals.csv': timed('', (time, interval) => `${time},${interval}`),
  'numbered.csv': timed(',0', (_, interval, i) => `${i},${interval}`),
  'with a rate.csv': timed('time,HR,RR', (time, interval) => `${time / 1000},66,${interval}`),
  'minutes.csv': timed('t,IBI', (time, interval) => `${(time / 60_000).toFixed(7)},${interval}`),
  'units in cells.csv': timed('NN', (_, interval) => `${interval} ms`),
  'beat times.csv': `R peak [ms]\n0\n${TIMES.join('\n')}`,
  'bare beat times.txt': [0, ...TIMES].map((time) => time / 1000).join('\n'),
  'dated beats.csv': ['timestamp', ...[0, ...TIMES].map(isoTime)].join('\n'),
  'Polar_PPI.txt': polarPpi(BEATS),
  'IBI.csv': empaticaIbi(BEATS),
  'watch.hrm': hrm(BEATS),
};

const delimiterOf = (text) => /[,;\t]/.exec(text)?.[0] ?? ',';
const SAVES = {
  'as it is': (text) => text,
  'with a byte-order mark and CRLF': (text) => `\ufeff${text.replace(/\r?\n/g, '\r\n')}`,
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'with decimal commas': (text) => withDecimalCommas(text.replaceAll(',', ';')),
  'in quotes': (text) => text.replaceAll('"', '').replace(/[^,;\t\r\n]+/g, '"$&"'),
  'with trailing blanks': (text) => `${text.replace(/(?=\r?\n)(?<!\r)/g, ' ')}\n\n  \n`,
  'with empty cells': (text) => `${text}\n\n\n`.replace(/\r?\n/g, `${delimiterOf(text).repeat(2)}\n`),
  gzipped: (text) => gzipSync(text),
};

describe.each(Object.entries(FILES))('%s', (name, text) => {
  it.each(Object.entries(SAVES))('is read %s', async (_, save) => {
    const recording = await open(name, save(text));
    expect(milliseconds(recording.intervals.intervalS)).toEqual(BEATS);
    expect(milliseconds(recording.intervals.timeS)).toEqual(TIMES);
    expect(recording).toMatchObject({ signals: [], warnings: [], durationS: expect.closeTo(TIMES.at(-1) / 1000, 3) });
    expect(JSON.stringify(recording)).not.toContain(PERSON);
  });
});

it.each([
  ...['RR', 'rr_ms', 'RRI', 'rri (ms)', 'R-R', 'RR-interval [ms]', 'rrInterval', 'RR_intervals_ms', 'rrMs', 'RtoR'],
  ...['IBI', 'Interbeat interval', 'NN', 'nni', 'PP-interval', 'PPI', 'ECG RR', 'RR-Intervall', 'Heart period'],
])('the heading %s names intervals, whatever rate is given', async (heading) => {
  const text = table(`${heading},speed`, BEATS, (interval, i) => `${interval},${i % 7}`);
  for (const options of [{}, { samplingHz: 250 }]) {
    expect(milliseconds((await open('a.csv', text, options)).intervals.intervalS)).toEqual(BEATS);
  }
});

it('a row of totals is left out, and row numbers that skip are no clock', async () => {
  const totalled = await open(
    'a.csv',
    `${timed('date,rr', (time, interval) => `${isoTime(time)},${interval}`)}Total,${TIMES.at(-1)}`,
  );
  expect(milliseconds(totalled.intervals.intervalS)).toEqual(BEATS);
  expect(totalled.warnings).toEqual([expect.stringContaining('no readable time')]);
  const numbered = await open(
    'a.csv',
    timed(',RR', (_, interval, i) => `${i + (i >> 5)},${interval}`),
  );
  expect(milliseconds(numbered.intervals.timeS)).toEqual(TIMES);
});

it('a day of intervals with no heading is read, however regular its rhythms', async () => {
  expect((await open('a.txt', heartbeats(100_000).join('\n'))).intervals.timeS).toHaveLength(100_000);
});

it('an unknown heading needs a role, and is not quoted', async () => {
  const text = table('Wilhelmina', BEATS, String);
  await expect(open('a.csv', text)).rejects.toThrow(/^(?!.*Wilhelmina).*--roles HEADING=intervals/);
});

it('a title above the numbers is not kept', async () => {
  const recording = await open('a.csv', table(`RR intervals of ${PERSON}`, BEATS, String));
  expect([recording.intervals.name, recording.intervals.intervalS.length]).toEqual(['RR', 300]);
});

it('any intervals, dirty or not, come back unchanged from any layout', async () => {
  const dirty = fc.oneof(
    { arbitrary: fc.integer({ min: 600, max: 1200 }), weight: 20 },
    fc.integer({ min: 50, max: 9000 }),
  );
  const property = fc.asyncProperty(
    fc.array(dirty, { minLength: 20, maxLength: 200 }),
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom(1, 1000),
    fc.dictionary(fc.integer({ min: 1, max: 200 }).map(String), fc.integer({ min: 300, max: 100_000 })),
    async (intervals, delimiter, divisor, gaps) => {
      const times = timesOf(intervals, gaps);
      const text = table(
        `time [ms]${delimiter}RR`,
        intervals,
        (value, i) => `${times[i]}${delimiter}${value / divisor}`,
      );
      const recording = await open('a.csv', text);
      expectSoundIntervals(recording);
      expect([recording.intervals.intervalS, recording.intervals.timeS].map(milliseconds)).toEqual([intervals, times]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

describe('flags', () => {
  const flagged = async (text) => {
    const { isFlagged } = (await open('a.txt', text)).intervals;
    return [...isFlagged.keys()].filter((i) => isFlagged[i]);
  };

  it("are Polar's blocker, lost contact and a large error estimate", async () => {
    const flags = { 3: '9;1;1;1', 5: '9;0;0;1', 7: '31;0;1;1', 9: '30;0;1;1' };
    expect(await flagged(polarPpi(BEATS, (i) => flags[i] ?? '9;0;1;1'))).toEqual([3, 5, 7]);
  });

  it('are not set by a sensor that cannot sense contact', async () => {
    expect(await flagged(polarPpi(BEATS, () => '9;0;0;0'))).toEqual([]);
  });

  it('may be words, and spoil both intervals of a beat', async () => {
    expect(
      await flagged(timed('RR,artifact', (_, interval, i) => `${interval},${i === 4 ? 'True' : 'False'}`)),
    ).toEqual([4]);
    expect(await flagged(timed('beat_time_ms,valid', (time, _, i) => `${time},${Number(i !== 4)}`))).toEqual([3, 4]);
  });
});

it('without a clock, a missing interval is a gap and a zero is nothing', async () => {
  const { intervals, warnings } = await open('a.csv', ['RR', ...BEATS.with(10, 'NaN').with(20, 0)].join('\n'));
  expect([intervals.timeS.length, gapsOf(intervals)]).toEqual([298, [10]]);
  expect(warnings).toEqual([expect.stringContaining('missing intervals (1)')]);
});

it('a dropout between the times of beats is a gap, and no interval', async () => {
  const times = timesOf(BEATS, { 100: 60_000 });
  const { intervals } = await open('a.csv', ['beat time [ms]', 0, ...times].join('\n'));
  expect([milliseconds(intervals.timeS), gapsOf(intervals)]).toEqual([times.toSpliced(100, 1), [100]]);
});

it.each([
  ['too many intervals', () => `RR\n${'801\n842\n'.repeat(MOST_INTERVALS / 2 + 1)}`, 'limit of 5,000,000. Split it'],
  ['a wild stamp', () => empaticaIbi(BEATS, { 200: 40 * 86_400_000 }), 'days in all, more than the limit of 31'],
  ['a wild interval', () => ['RR', ...BEATS, 1e13].join('\n'), 'more than the limit of 31'],
])('%s fail the record', async (_, make, cause) => {
  await expect(open('a.csv', make())).rejects.toMatchObject({
    name: 'RecordError',
    problem: expect.stringContaining(cause),
  });
});

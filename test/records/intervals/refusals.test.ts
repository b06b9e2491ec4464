import { describe, expect, it } from 'vitest';
import { TABLE_COLUMNS } from '../../../src/batch/run-folder.js';
import { simulate } from '../../../src/simulate/simulate.js';
import { lines, series } from '../csv/exports.js';
import { heartbeats, hrm, isoTime, milliseconds, open, scatter, table, timesOf } from './make-intervals.js';

const BEATS = heartbeats(300);
const rateAt = (second) => 72 + 9 * Math.sin(second / 25);
const RATES = series(1200, (second) => Math.round(rateAt(second)));
const fromRate = (rate) => Math.round(60_000 / rate);

const expectSkipped = (opening, cause) =>
  expect(opening).rejects.toMatchObject({ name: 'RecordSkipped', record: 'a', problem: expect.stringMatching(cause) });

it.each([
  ['a.csv', 'a heart rate, and no waveform', table('time,HR', RATES, (rate, i) => `${i},${rate}`)],
  ['a.csv', 'a heart rate, and no waveform', table('Heart rate (bpm)', RATES, String)],
  [
    'a.txt',
    'a heart rate, and no waveform',
    table('Phone timestamp;HR [bpm];HRV [ms]', RATES, (rate, i) => `${isoTime(1000 * i)};${rate};30`),
  ],
  ['a.hrm', 'Interval=5.*not in R-R mode', hrm(RATES, 5)],
  ['a.txt', 'a whole number of beats a minute', RATES.map(fromRate).join('\n')],
  ['a.csv', 'a whole number of beats a minute', table('time,HR,RR', RATES, (rate, i) => `${i},${rate},${60 / rate}`)],
  ['a.csv', 'even steps of time', lines('time,RR', 1200, (i) => `${i},${fromRate(rateAt(i))}`)],
  ['a.csv', 'even steps of time', lines('time,RR', 1200, (i) => `${i / 4},${fromRate(rateAt(i / 4))}`)],
])('an averaged heart rate in %s is skipped: %s', async (name, cause, text) => {
  await expectSkipped(open(name, text), `${cause}.*shows breathing. Export the R-R intervals`);
});

it.each([
  ['a fast and steady heart', series(600, (i) => 330 + Math.round(3 * scatter(i)))],
  ["a wristband's 64 Hz", heartbeats(600).map((interval) => Math.round(Math.round(interval * 0.064) / 0.064))],
  ['whole rates of single beats', heartbeats(600).map((interval) => fromRate(Math.round(60_000 / interval)))],
])('the intervals of %s are not taken for an average', async (_, intervals) => {
  expect(milliseconds((await open('a.csv', table('RR', intervals, String))).intervals.intervalS)).toEqual(intervals);
});

it.each(['time,RR', 'time,RR (br/min)', 'time,rr'])("a cart's %s is a breathing rate", async (header) => {
  const text = lines(header, 1200, (i) => `${3 * i},${14 + (i % 9)}`);
  await expectSkipped(open('a.csv', text), 'is a breathing rate.*--truth');
});

describe('a waveform in counts', () => {
  const [ecg, ppg] = simulate({ durationS: 40, signals: ['II', 'PLETH'] }).signals.map(({ samples }) =>
    Array.from(samples, (value) => Math.round(800 + 150 * value)),
  );

  it.each([[ecg], [ppg]])('with no rate still fails for that, and says how to read it as intervals', async (counts) => {
    await expect(open('a.csv', counts.join('\n'))).rejects.toMatchObject({
      name: 'RecordError',
      problem: expect.stringMatching(/--sampling-hz.*a waveform.*--roles "signal 1=intervals"/),
    });
  });

  it.each([
    ['a given rate', BEATS.join('\n'), { samplingHz: 250 }],
    ['a stated rate', `# fs = 250\n${BEATS.join('\n')}`, {}],
    ['its times', table('', BEATS, (value, i) => `${i / 250},${value}`), {}],
    ['a name', table('ECG,RR', BEATS, (value) => `${value},${value}`), { samplingHz: 250 }],
    [
      'intervals held beside it',
      table('t,ch1,RR', ecg, (value, i) => `${4 * i},${value},${BEATS[i >> 8]}`),
      { samplingHz: 250 },
    ],
    ['a role', table('RR', BEATS, String), { samplingHz: 250, roles: { RR: 'ecg' } }],
  ])('stays one by %s', async (_, text, options) => {
    const { signals, intervals } = await open('a.csv', text, options);
    expect([signals[0].samplingHz, intervals]).toEqual([250, undefined]);
  });

  it('is not taken for intervals because its rows, counted as seconds, keep their pace', async () => {
    const text = table('time,value', ecg, (value, i) => `${i},${value + 200}`);
    await expect(open('a.csv', text)).rejects.toThrow(/--sampling-hz.*may be a waveform/);
  });

  it("is suspected by its file's name", async () => {
    await expect(open('ecg_1.txt', BEATS.join('\n'))).rejects.toThrow('may be a waveform');
    expect((await open('ecg_1_rr.txt', BEATS.join('\n'))).intervals.timeS).toHaveLength(300);
  });
});

it.each([
  ['the times of breaths', timesOf(heartbeats(300, 1600)).map((time) => time / 1000)],
  ['sample numbers', timesOf(heartbeats(300, 400))],
  ['the ticks of a clock', series(300, (i) => i / 2)],
])('numbers that may be %s need a role', async (cause, numbers) => {
  await expectSkipped(open('a.txt', numbers.join('\n')), `${cause}.*--roles "signal 1=intervals"`);
  expect(
    (await open('a.txt', numbers.join('\n'), { roles: { 'signal 1': 'intervals' } })).intervals.timeS,
  ).toHaveLength(299);
});

it('a role settles it both ways', async () => {
  const text = table('speed,puls', BEATS, (interval, i) => `${i % 7},${interval}`);
  await expectSkipped(open('a.csv', text), 'no time column');
  const { intervals } = await open('a.csv', text, { roles: { PULS: 'intervals' }, samplingHz: 250 });
  expect([intervals.name, milliseconds(intervals.intervalS)]).toEqual(['puls', BEATS]);
  const averaged = await open('a.csv', table('RR', RATES, fromRate), { roles: { RR: 'intervals' } });
  expect(averaged.intervals.timeS).toHaveLength(1200);

  const ignored = { roles: { RR: 'ignored' } };
  await expectSkipped(open('a.csv', table('RR', BEATS, String), ignored), 'no time column');
  await expectSkipped(open('a.txt', BEATS.join('\n'), ignored), 'the role ignored');
  await expectSkipped(open('a.hrm', hrm(BEATS), ignored), 'the role ignored');
});

it.each(Object.entries(TABLE_COLUMNS))(
  "edr's own %s is no file of intervals, even of a panting infant",
  async (name, columns) => {
    const times = timesOf(BEATS);
    const cellOf = (column, i) =>
      /^(time|start|end)_s$/.test(column)
        ? times[i] / 1000
        : /^(record|signal|method|status)$/.test(column)
          ? 'RR'
          : BEATS[i] / 1000;
    const text = lines(columns.join(), 300, (i) => columns.map((column) => cellOf(column, i)).join());
    const outcome = await open(
      name,
      name === 'waveforms.csv' ? lines('time_s,RR', 300, (i) => `${i / 4},${BEATS[i] / 1000}`) : text,
    ).catch((error) => error);
    expect([outcome.intervals, outcome.name === 'RecordError']).toEqual([undefined, false]);
  },
);

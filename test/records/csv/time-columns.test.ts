import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../src/dsp/random.js';
import { openRecord } from '../../../src/records/open-record.js';
import { samplesOf, scratchFile } from '../../support/scratch-records.js';
import { ecgAt, lines, respAt, series } from './exports.js';

const ROWS = 3000;
const ECG = series(ROWS, ecgAt);
const open = (header, rowAt, options?) => openRecord(scratchFile('rec.csv', lines(header, ROWS, rowAt)), options);
const summary = ({ signals }) => signals.map(({ name, samplingHz, length }) => `${name} ${samplingHz} ${length}`);

it.each([
  ['time [s/256]', 256, (i) => 437643878400 + i],
  ['time (1/256 s)', 256, (i) => i],
  ['Timestamp [s/1000]', 250, (i) => 1.7e12 + 4 * i],
  ['time [100 us]', 250, (i) => 40 * i],
  ['ticks (32768 Hz)', 512, (i) => 64 * i],
  ['Ticks', 250, (i) => 638451432000000000n + 40000n * BigInt(i)],
  ['time', 250, (i) => 45355.4 + i / 250 / 86_400],
  ['X [s]', 250, (i) => i / 250],
  ['Time', 250, (i) => `${i / 250} sec`],
  ['time', 250, (i) => (i < 250 ? `${4 * i}ms` : `${i / 250} s`)],
  ['t', 250, (i) => `"${String(i / 250).replace('.', ',')} s"`],
  ['Time 2 [s]', 250, (i) => i / 250],
])('a time headed %s gives %d Hz (form %#)', async (heading, samplingHz, stamp) => {
  const recording = await open(`${heading},ECG`, (i) => `${stamp(i)},${ecgAt(i)}`);
  expect(recording).toMatchObject({ signals: [{ name: 'ECG', samplingHz, length: ROWS }], warnings: [] });
});

describe('a clock under another name', () => {
  it.each([
    ['timer', (i) => i / 250],
    ['Timer (ms)', (i) => 4 * i],
    ['hwTimer_us', (i) => 4000 * i],
    ['tstamp', (i) => 1.7e9 + i / 250],
    ['unix', (i) => 1.7e12 + 4 * i],
    ['epoch', (i) => 1.7e12 + 4 * i],
    ['epoch_ms', (i) => 1.7e12 + 4 * i],
    ['currentMillis', (i) => 4 * i],
    ['sensor [us]', (i) => 4000 * i],
    ['Zeitstempel', (i) => i / 250],
    ['时间', (i) => i / 250],
    ['timer_ms', (i) => 40 * Math.floor(i / 10)],
  ])('gives the rate: %s', async (heading, stamp) => {
    const recording = await open(`n,${heading},ECG`, (i) => `${i},${stamp(i)},${ecgAt(i)}`);
    expect([summary(recording), recording.warnings]).toEqual([['n 250 3000', 'ECG 250 3000'], []]);
  });

  it.each([
    ['a countdown', 'timer', (i) => 60_000 - 4 * i],
    ['intervals that grow', 'RR [ms]', (i) => 800 + 10 * Math.floor(i / 200)],
    ['the epochs of sleep', 'epoch', (i) => Math.floor(i / 300)],
  ])('is not seen in %s', async (_, heading, value) => {
    await expect(open(`${heading},ECG`, (i) => `${value(i)},${ecgAt(i)}`)).rejects.toThrow('there is no time column');
  });

  it.each([
    ['a stated rate', 'fs = 250\ntimer,ECG', ''],
    ['a time column', 'timer,ECG,time', ',T'],
  ])('gives way to %s', async (_, header, time) => {
    const recording = await open(header, (i) => `${(7 * i) % 16_384},${ecgAt(i)}${time.replace('T', i / 250)}`);
    expect([summary(recording), recording.warnings]).toEqual([['timer 250 3000', 'ECG 250 3000'], []]);
  });
});

describe('times with no unit', () => {
  it.each([
    ['minutes', (i) => i / 250 / 60],
    ['rounded minutes', (i) => (i / 250 / 60).toFixed(4)],
    ['hours', (i) => i / 250 / 3600],
    ['days', (i) => i / 250 / 86_400],
  ])('are %s if the rate that is given or stated says so', async (_, stamp) => {
    // One second is lost.
    const rowAt = (i) => `${stamp(i < 1500 ? i : i + 250)},${ecgAt(i)}`;
    for (const recording of [
      await open('time,ECG', rowAt, { samplingHz: 250 }),
      await open('fs=250\ntime,ECG', rowAt),
    ]) {
      expect([summary(recording), recording.warnings]).toEqual([['ECG 250 3250'], [expect.stringContaining('a gap')]]);
    }
  });

  it.each([
    [60, 256],
    [1, 1000],
  ])('in units of %d s correct a wrong rate to %d Hz, with a warning', async (unitS, samplingHz) => {
    const recording = await open('time,ECG', (i) => `${i / samplingHz / unitS},${ecgAt(i)}`, { samplingHz: 250 });
    expect(summary(recording)).toEqual([`ECG ${samplingHz} 3000`]);
    expect(recording.warnings).toEqual([expect.stringContaining('in place of the 250 Hz given')]);
  });
});

it.each([
  ['timer', 10, {}],
  ['timer', 328, { samplingHz: 100 }],
  ['time', 10, { samplingHz: 100 }],
])('a heart rate beside a PPG does not make seconds of a %s that rises by %d, with %j', async (name, step, options) => {
  const recording = await open(`${name},PPG,HR`, (i) => `${step * i},${ecgAt(i)},70`, options);
  expect(summary(recording)).toEqual(['PPG 100 3000', 'HR 100 3000']);
});

it('ticks of unknown length are never given a unit by guess', async () => {
  const rowAt = (i) => `${64 * i},${ecgAt(i)}`;
  await expect(open('ticks,ECG', rowAt)).rejects.toThrow(/rises by 64 a row and names no unit.*--sampling-hz/);
  expect(summary(await open('ticks,ECG', rowAt, { samplingHz: 512 }))).toEqual(['ECG 512 3000']);
});

it("Hexoskin's links are no part of its headings", async () => {
  const recording = await open('time [s/256],ECG_I [na](/api/datatype/4113/)', (i) => `${i},${ecgAt(i)}`);
  expect(summary(recording)).toEqual(['ECG_I 256 3000']);
});

it('a voltage may have its unit in each cell', async () => {
  const recording = await open('t,ECG', (i) => `${i / 250},${i % 2 ? `${ecgAt(i)} mV` : `${ecgAt(i) / 1000}V`}`);
  expect(recording.signals[0].units).toBe('mV');
  expect(await samplesOf(recording, 0)).toEqual(ECG.map((value) => expect.closeTo(value, 9)));
});

it.each(['ECG_T_Peaks', 'T wave', 'T'])('a marker named %s is not time', async (name) => {
  const rowAt = (i) => `${ecgAt(i)},${Number(i % 200 === 198)}`;
  await expect(open(`ECG_Raw,${name}`, rowAt)).rejects.toThrow(/there is no time column/);
  expect(await open(`ECG_Raw,${name}`, rowAt, { samplingHz: 250 })).toMatchObject({
    signals: [{}, { name }],
    warnings: [],
  });
});

describe('several time columns for the same rows', () => {
  const random = seededRandom(1);
  const phone = (i) => new Date(1.7e12 + 4 * i + 30 * random.normal()).toISOString();
  it.each([
    [
      'Phone timestamp,sensor timestamp [ns],timestamp [ms],ECG,RESP',
      (i) => `${phone(i)},${6e17 + 4e6 * i},${4 * i},E,R`,
    ],
    ['time,ECG,RESP,phone_time', (i) => `${i / 250},E,R,${phone(i)}`],
    ['time,ECG,unix_time,RESP', (i) => `${i / 250},E,${1.7e9 + i / 250},R`],
    ['time,ECG,timestamp,RESP', (i) => `${i / 250},E,${4 * i},R`],
    ['time,ECG,tick,RESP', (i) => `${i / 250},E,${i},R`],
    ['timestamp,time,ECG,RESP', (i) => `${i},${(i / 250).toFixed(2)},E,R`],
    ['time,ECG,event_time,RESP', (i) => `${i / 250},E,${i < 9 ? i * i : ''},R`],
    ['sensor time [ms],clock [s],ECG,RESP', (i) => `${(4 * i) % 10_000},${i / 250},E,R`],
  ])('are one time: %s', async (header, template) => {
    const recording = await open(header, (i) => template(i).replace('E', ecgAt(i)).replace('R', respAt(i)));
    expect([summary(recording), recording.warnings]).toEqual([['ECG 250 3000', 'RESP 250 3000'], []]);
  });
});

describe('a time column for each signal', () => {
  /** The ECG at 250 Hz and, in the first fifth of the rows, breathing at 50 Hz. */
  const table = (header, order, respTime = (i) => i / 50) =>
    open(header, (i) => {
      const cells = { t: i / 250, e: ecgAt(i), u: i < 600 ? respTime(i) : '', r: i < 600 ? respAt(i) : '' };
      return [...order].map((letter) => cells[letter]).join();
    });

  it.each([
    ['ecg_time,ECG,resp_time,RESP', 'teur'],
    ['Time,ECG,Time,RESP', 'teur'],
    ['X [s],ECG,X [s],RESP', 'teur'],
    ['ECG,time,RESP,time', 'etru'],
    ['t_resp,t_ecg,ECG,RESP', 'uter'],
    ['t1,t2,ECG,RESP', 'tuer'],
    ['time,RESP,time,ECG', 'urte'],
  ])('gives each its own rate: %s', async (header, order) => {
    const recording = await table(header, order);
    expect([summary(recording).sort(), recording.warnings]).toEqual([['ECG 250 3000', 'RESP 50 600'], []]);
    const resp = recording.signals.findIndex(({ name }) => name === 'RESP');
    expect(await samplesOf(recording, resp)).toEqual(series(600, respAt));
  });

  it('does so though both fill every row', async () => {
    const recording = await open('t,ECG,t,RESP', (i) => `${i / 250},${ecgAt(i)},${i / 4},${respAt(i)}`);
    expect(summary(recording)).toEqual(['ECG 250 3000', 'RESP 4 3000']);
  });

  it.each([
    [2, 1, 100],
    [-2, 0, 500],
  ])('keeps a start %d s apart', async (laterS, delayed, samples) => {
    const recording = await table('t,ECG,t,RESP', 'teur', (i) => laterS + i / 50);
    expect((await samplesOf(recording, delayed)).findIndex(Number.isFinite)).toBe(samples);
    expect((await samplesOf(recording, 1 - delayed)).findIndex(Number.isFinite)).toBe(0);
  });

  it('warns where the two share no span', async () => {
    const recording = await table('t,ECG,t,RESP', 'teur', (i) => 1.7e9 + i / 50);
    expect([summary(recording)[1], recording.warnings]).toEqual([
      'RESP 50 600',
      [expect.stringMatching(/start together/)],
    ]);
  });

  it('costs only its own signal if it is unusable', async () => {
    const recording = await table('t,ECG,t,RESP', 'teur', (i) => (i < 500 ? i : i - 100) / 50);
    expect([summary(recording), recording.warnings]).toEqual([
      ['ECG 250 3000'],
      [expect.stringMatching(/goes back.*left out: RESP/)],
    ]);
  });
});

describe('a stamp on one row of each packet', () => {
  const random = seededRandom(2);
  const lostFrom = 20 * 73;
  it.each([
    ['the first', 0, 0, 0],
    ['the last', 72, 0, 0],
    ['the first, as it arrives', 0, 0.02, 5],
  ])('gives the rate, and a lost packet as a gap: %s', async (_, stamped, jitterS, slack) => {
    const recording = await open('time,ecg,hr', (i) => {
      const timeS = (i < lostFrom ? i : i + 73) / 130 + jitterS * random.normal();
      return i % 73 === stamped ? `${timeS},${ecgAt(i)},70` : `,${ecgAt(i)}`;
    });
    const samples = await samplesOf(recording, 0);
    expect(recording.signals[0].samplingHz).toBe(130);
    expect(samples.filter(Number.isFinite)).toEqual(ECG);
    expect(samples.findIndex(Number.isNaN)).toBe(lostFrom);
    expect(Math.abs(samples.length - ROWS - 73)).toBeLessThanOrEqual(slack);
  });

  it('may be a clock time on every second row', async () => {
    const recording = await open('time,ECG', (i) => `${i % 2 ? '' : new Date(4 * i).toISOString()},${ecgAt(i)}`);
    expect([summary(recording), recording.warnings]).toEqual([['ECG 250 3000'], []]);
  });

  it('needs a second stamp, or a rate', async () => {
    const rowAt = (i) => `${i ? '' : '10:00:00'},${ecgAt(i)}`;
    await expect(open('time,ECG', rowAt)).rejects.toThrow(/fewer than two stamps.*--sampling-hz/);
    expect(summary(await open('fs: 250\ntime,ECG', rowAt))).toEqual(['ECG 250 3000']);
  });
});

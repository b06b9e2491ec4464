import { describe, expect, it } from 'vitest';
import { median } from '../../../src/dsp/statistics.js';
import { analyse } from '../../../src/pipeline/analyse.js';
import { loadConfig } from '../../../src/pipeline/load-config.js';
import { openRecord } from '../../../src/records/open-record.js';
import { assignRoles } from '../../../src/records/roles.js';
import { simulate } from '../../../src/simulate/simulate.js';
import { samplesOf, scratchFile } from '../../support/scratch-records.js';
import { ecgAt, empatica, lines, polarPpg, series, withDecimalCommas } from './exports.js';

const open = (name, text, options?) => openRecord(scratchFile(name, text), options);

describe("an Empatica's", () => {
  it.each([
    ['BVP.csv', 'as it is written', empatica(300)],
    ['left wrist.csv', 'under another name', empatica(300)],
    ['hr_study_bvp.csv', 'under the names of two sensors', empatica(300)],
    ['BVP.csv', 'with a date for its start', empatica(300, { start: '2013-02-20 17:55:19', rate: '64.0' })],
    ['BVP.csv', 'from a spreadsheet', empatica(300, { start: '1.64E+09', rate: '64' }).replaceAll('\n', '\r\n')],
    ['BVP.csv', 'with its start zeroed', empatica(300, { start: '0.00' })],
    ['BVP.csv', 'below a title', `sep=,\nSession 2\n\n${empatica(300)}`],
    ['BVP.csv', 'with decimal commas', withDecimalCommas(empatica(300))],
  ])('%s is a pulse signal %s', async (name, _, text) => {
    const recording = await open(name, text);
    expect(recording).toMatchObject({ signals: [{ name: 'BVP', samplingHz: 64, length: 300 }], warnings: [] });
    expect([assignRoles(recording), await samplesOf(recording, 0)]).toEqual([['pulse'], series(300, ecgAt)]);
  });

  it.each([
    ['ACC.csv', 'acceleration', empatica(2000, { rate: '32.000000', columns: 3 })],
    ['EDA.csv', 'skin conductance.', empatica(2000, { rate: '4.000000' })],
    ['EDA.csv', 'skin conductance.', empatica(2000)],
    ['S2_TEMP.csv', "Empatica's skin temperature", empatica(2000, { rate: '4.000000' })],
    ['renamed.csv', 'skin conductance or skin temperature', empatica(2000, { rate: '4.000000' })],
    ['HR.csv', 'heart rate', empatica(2000, { rate: '1.000000' })],
    ['HR.csv', 'heart rate', empatica(0, { rate: '1.000000' })],
    ['IBI.csv', 'found no beats', '1644231372.000000, IBI\n'],
    ['IBI.csv', 'it is empty', ''],
    ['tags.csv', 'event marks', '1644231400.12\n1644231500.50\n'],
    ['tags_S02.csv', 'it is empty', ''],
  ])('%s is skipped: %s', async (name, cause, text) => {
    for (const options of [{}, { samplingHz: 64 }]) {
      await expect(open(name, text, options)).rejects.toMatchObject({
        name: 'RecordSkipped',
        problem: expect.stringContaining(cause),
      });
    }
  });

  it.each([
    ['', 'is empty'],
    [empatica(0), 'no samples below its header'],
  ])('BVP.csv with no samples fails', async (text, cause) => {
    await expect(open('BVP.csv', text)).rejects.toMatchObject({
      name: 'RecordError',
      problem: expect.stringContaining(cause),
    });
  });

  it.each(['BVP.csv', 'ecg_hr.csv', 'tags.csv'])('name %s does not hide a table with times', async (name) => {
    const recording = await open(
      name,
      lines('time,ECG', 300, (i) => `${1.7e9 + i / 250},64`),
    );
    expect(recording.signals).toMatchObject([{ name: 'ECG', samplingHz: 250, length: 300 }]);
  });

  it("header is not seen in another logger's start and first sample", async () => {
    const recording = await open('log.csv', empatica(300, { rate: '512' }), { samplingHz: 250 });
    expect(recording.signals[0].samplingHz).toBe(250);
  });
});

describe("Polar Sensor Logger's PPG", () => {
  const ROLES = ['pulse', 'pulse', 'pulse', 'ignored'];

  it.each([28, 55, 135, 176])('at %d Hz is three pulse signals and the ambient light', async (samplingHz) => {
    const recording = await open('Polar_Sense_PPG.txt', polarPpg(3000, { samplingHz }));
    expect(recording.signals[0]).toMatchObject({ name: 'channel 0', samplingHz, length: 3000 });
    expect([assignRoles(recording), recording.warnings]).toEqual([ROLES, []]);
    expect(await samplesOf(recording, 0)).toEqual(series(3000, ecgAt));
  });

  it('may have spaces between its cells', async () => {
    expect(assignRoles(await open('PPG.txt', polarPpg(3000).replaceAll(';', ' ')))).toEqual(ROLES);
  });

  it('gives the breathing rate, though more blood is less light', async () => {
    const { signals, breathTimesS } = simulate({ durationS: 96, signals: ['PLETH'] });
    const [{ samples, samplingHz }] = signals;
    const text = polarPpg(samples.length, { samplingHz, valueAt: (i) => Math.round(300_000 - 5000 * samples[i]) });
    const { rateBpm } = await analyse(await open('PPG.txt', text), loadConfig({ overrides: { use: ['pulse'] } }));
    const trueBpm = (60 * (breathTimesS.length - 1)) / (breathTimesS.at(-1) - breathTimesS[0]);
    expect(Math.abs(median([...rateBpm]) - trueBpm)).toBeLessThan(1);
  });
});

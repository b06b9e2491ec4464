import { describe, expect, it } from 'vitest';
import { RecordSkipped } from '../../../src/errors.js';
import { openRecord } from '../../../src/records/open-record.js';
import { assignRoles } from '../../../src/records/roles.js';
import { hasRealData, realData } from '../../support/real-data.js';
import { samplesOf, scratchFile } from '../../support/scratch-records.js';
import { clock, makeEdf } from './make-edf.js';

const openBytes = (bytes) => openRecord(scratchFile('night.edf', bytes));
const open = (options) => openBytes(makeEdf({ signals: [{}], ...options }));
const ramp = (length, from = 0) => Array.from({ length }, (_, i) => (from + i) % 1000);
const gap = (length) => Array(length).fill(NaN);

describe('EDF and BDF signals', () => {
  it.each([
    ['EDF', false, 2 ** 15],
    ['BDF', true, 2 ** 23],
  ])('are scaled over the whole range of %s', async (_, bdf, half) => {
    const ranges = { digitalMin: -half, digitalMax: half - 1, physicalMin: 30, physicalMax: -10 };
    const digital = (i) => [-half, half - 1, -1][i];
    const recording = await open({ bdf, records: 1, signals: [{ perRecord: 3, digital, ...ranges }] });
    expect(await samplesOf(recording, 0)).toEqual(
      [30, -10, 10 + 20 / (2 * half - 1)].map((value) => expect.closeTo(value, 9)),
    );
  });

  it("each have their own rate, and a sleep lab's names their roles", async () => {
    const labels = [
      'EKG',
      'ECG2',
      'Airflow',
      'Thor',
      'Abdo',
      'Nasal pressure',
      'Resp rate',
      'HR',
      'EtCO2',
      'EEG C3-A2',
    ];
    const recording = await open({ signals: labels.map((label, i) => ({ label, perRecord: 200 - 10 * i })) });
    expect(assignRoles(recording).join(' ')).toBe(
      'ecg ecg respiration respiration respiration respiration ignored ignored ignored ignored',
    );
    expect(recording.signals[3]).toEqual({ name: 'Thor', units: 'uV', samplingHz: 170, length: 680 });
    expect(await samplesOf(recording, 3)).toEqual(ramp(680));
    expect(recording).toMatchObject({ durationS: 4, warnings: [], annotators: [] });
  });

  it.each([
    [0.03, 3, 200_000],
    ['0,5', 50, 7],
    [30, 3000, 150],
    [5000, 500_000, 2],
  ])('come whole from data records of %s s', async (recordS, perRecord, records) => {
    const recording = await open({ recordS, records, signals: [{ label: 'EMG', perRecord: 1 }, { perRecord }] });
    expect(recording.signals[1].samplingHz).toBe(100);
    expect(recording.durationS).toBe((perRecord * records) / 100);
    const samples = await samplesOf(recording, 1);
    expect([samples.length, samples.findIndex((value, i) => value !== i % 1000)]).toEqual([perRecord * records, -1]);
  });

  it.each([
    [-1, []],
    [9, [expect.stringMatching(/holds 4 whole data records, but its header declares 9.*download/)]],
    [2, [expect.stringMatching(/holds 4 .* declares 2/)]],
    ['', [expect.stringMatching(/declares no number/)]],
  ])('are read to the last whole data record when the header declares %j', async (declared, warnings) => {
    const recording = await openBytes(Buffer.concat([makeEdf({ signals: [{}], declared }), Buffer.alloc(31)]));
    expect(await samplesOf(recording, 0)).toEqual(ramp(400));
    expect(recording.warnings).toEqual(warnings);
  });

  it('survive empty and degenerate neighbours', async () => {
    const odd = [
      { label: 'Empty', perRecord: 0 },
      { label: 'Stuck', digitalMax: -1000 },
      { label: '', physicalMax: 'n/a' },
    ];
    const recording = await open({ signals: [...odd, {}, {}] });
    expect(recording.signals.map(({ name }) => name)).toEqual(['Stuck', 'signal 2', 'EKG', 'EKG (2)']);
    for (const index of [0, 1, 2]) expect(await samplesOf(recording, index)).toEqual(ramp(400));
    expect(recording.warnings.join()).toMatch(/"Empty" has no samples.*"Stuck" give no scale/);
  });

  it('are read from a header with zeros for padding, Latin-1 and a wrong size', async () => {
    const recording = await open({ padding: '\0', headerBytes: 256, signals: [{ units: 'µV' }] });
    expect(recording.signals[0]).toMatchObject({ name: 'EKG', units: 'µV' });
    expect(await samplesOf(recording, 0)).toEqual(ramp(400));
    expect(recording.warnings).toEqual([expect.stringMatching(/misstates its own size/)]);
  });
});

describe('EDF+', () => {
  it.each([
    ['EDF+D', false],
    ['BDF+D', true],
    ['EDF+C', false],
  ])('turns the pauses of %s into gaps', async (reserved, bdf) => {
    const recording = await open({ reserved, bdf, signals: [clock([0.25, 1.25, 4.75, 5.75]), {}] });
    expect(await samplesOf(recording, 0)).toEqual([...ramp(200), ...gap(250), ...ramp(200, 200)]);
    expect(recording).toMatchObject({ durationS: 6.5, signals: [{ length: 650 }] });
    expect(recording.warnings.at(-1)).toMatch(/pauses once/);
  });

  it('takes no rounded onset for a pause', async () => {
    const recording = await open({ reserved: 'EDF+D', recordS: 0.333333, signals: [{}, clock([0, 0.333, 0.667, 1])] });
    expect(await samplesOf(recording, 0)).toEqual(ramp(400));
  });

  it('gives the annotations of every annotation signal, timed from the first sample', async () => {
    const first = clock([0.5, 1.5, 2.5, 3.5], {
      0: '+3\x1530\x14Sleep stage R\x14Réveil\x14\0',
      2: '+1.5\x14QRS\x14\0',
    });
    const second = { lists: (record) => (record === 3 ? '+2\x14Breath\x14\0' : '') };
    const recording = await open({ reserved: 'EDF+C', signals: [{}, first, second] });
    expect(recording).toMatchObject({ annotators: ['edf'], signals: [{ name: 'EKG' }], warnings: [] });
    expect(await recording.readAnnotations('edf')).toMatchObject({
      timeS: Float64Array.of(1, 1.5, 2.5, 2.5),
      code: Uint8Array.of(1, 22, 22, 22),
      aux: ['QRS', 'Breath', 'Sleep stage R', 'Réveil'],
    });
    await expect(recording.readAnnotations('atr')).rejects.toThrow(/no annotator "atr".*Choose from edf/);
  });

  it.each([
    ['A-1 M 03-MAY-1951 Some_Name', { ageYears: 50, sex: 'male' }],
    ['X F 02-MAR-1951 X', { ageYears: 51, sex: 'female' }],
    ['X F X Female_33yr', { ageYears: 33, sex: 'female' }],
    ['Free text', {}],
  ])('keeps the age and sex of "%s", and nothing else', async (patient, metadata) => {
    const recording = await open({ patient, recording: 'Startdate 02-MAR-2002 X X X' });
    expect(recording.metadata).toEqual({ ...metadata, comments: [] });
  });

  it.each([
    ['01-JAN-1900', '02-MAR-2019', undefined],
    ['01-JAN-1900', '02-MAR-1995', undefined],
    ['30-DEC-1899', '02-MAR-2005', undefined],
    ['01-JAN-1904', '02-MAR-2005', undefined],
    ['02-FEB-1902', '02-MAR-2019', undefined],
    ['01-Jan-1970', '02-MAR-2019', undefined],
    ['01-JAN-0001', '02-MAR-2019', undefined],
    ['01-JAN-2000', '01-JAN-2000', undefined],
    ['03-MAY-1951', '01-JAN-1985', undefined],
    ['01-JAN-1951', '02-MAR-2019', 68],
    ['01-JAN-2000', '02-MAR-2019', 19],
    ['03-MAY-1915', '02-MAR-2019', 103],
    ['02-MAR-2019', '02-MAR-2019', 0],
    ['03-MAY-1961', '01-JAN-2000', 38],
    ['03-MAY-1880', '02-MAR-1920', 39],
  ])('takes no placeholder for a date: born %s and recorded %s gives the age %s', async (born, day, ageYears) => {
    const { metadata } = await open({ patient: `X F ${born} X`, recording: `Startdate ${day} X X X` });
    expect(metadata).toEqual({ ageYears, sex: 'female', comments: [] });
  });

  it('skips a file of annotations alone', async () => {
    await expect(open({ reserved: 'EDF+C', recordS: 0, records: 1, signals: [clock([0])] })).rejects.toThrow(
      RecordSkipped,
    );
  });
});

describe('a broken EDF file', () => {
  const paused = (onsetsS) => ({ reserved: 'EDF+D', signals: [{}, clock(onsetsS)] });
  it.each([
    [{ version: 'GDF 2.20' }, /does not start as an EDF or BDF file/],
    [{ count: 9999 }, /"9999" as its number of signals.*4,096/],
    [{ count: 4000 }, /ends inside its header/],
    [{ recordS: 'abc' }, /"abc" as the duration/],
    [{ recordS: 0 }, /last 0 s/],
    [{ recordS: 99999999 }, /days, more than the limit of 366/],
    [{ recordS: '1e-9' }, /Hz, more than the limit/],
    [{ records: 0 }, /no whole data record/],
    [{ signals: [{ claimed: 99999999 }] }, /no whole data record/],
    [{ signals: [{ claimed: -5 }] }, /"-5" as the samples of "EKG"/],
    [{ reserved: 'EDF+D' }, /no annotation signal/],
    [paused([0, 1, 1.5, 3]), /data record 3 starts at 1.5 s, before/],
    [paused([0, 1, 'x', 3]), /data record 3 .* no start time/],
    [paused([0, 1, 2, 9e6]), /gaps of 105 days/],
  ])('with %j is refused by name', async (options, cause) => {
    const error = await open(options).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: 'RecordError', record: 'night', problem: expect.stringMatching(cause) });
  });

  it.each([
    ['', /ends inside its header/],
    ['version https://git-lfs.github.com/spec/v1\n', /Git LFS pointer/],
    ['<!DOCTYPE html><title>404</title>', /HTML/],
  ])('that holds %j is named for what it is', (text, cause) => expect(openBytes(text)).rejects.toThrow(cause));
});

it.skipIf(!hasRealData)('reads real EDF and BDF twins alike', async () => {
  const [edf, bdf] = await Promise.all(['edf', 'bdf'].map((type) => openRecord(realData('edf', `short_psg.${type}`))));
  expect(edf.signals.map(({ samplingHz }) => samplingHz)).toEqual([100, 100, 100, 1, 1, 1, 1]);
  expect(edf).toMatchObject({ durationS: 300, warnings: [], metadata: { ageYears: 33, sex: 'female' } });
  expect(bdf.signals).toEqual(edf.signals);
  for (const index of edf.signals.keys()) expect(await samplesOf(bdf, index)).toEqual(await samplesOf(edf, index));
});

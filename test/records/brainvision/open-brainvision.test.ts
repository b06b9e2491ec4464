import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { findRecords } from '../../../src/batch/find-records.js';
import { RecordSkipped } from '../../../src/errors.js';
import { openRecord } from '../../../src/records/open-record.js';
import { assignRoles } from '../../../src/records/roles.js';
import { hasRealData, realData } from '../../support/real-data.js';
import { samplesOf } from '../../support/scratch-records.js';
import { allSamples, folderWith, openAmong } from '../../wfdb/support.js';
import { makeBrainVision } from './make-brainvision.js';

const TAKING_TURNS = [1, 20, 2, 40, 3, 60, 4, 80];
const EACH_WHOLE = [1, 2, 3, 4, 20, 40, 60, 80];
const SHORTS = Int16Array.from(TAKING_TURNS);
const VECTORIZED = { DataOrientation: 'VECTORIZED' };
const open = (data, entries) => openAmong(makeBrainVision(data, entries));

it.each([
  ['16-bit numbers', SHORTS, {}],
  ['floats', Float32Array.from(TAKING_TURNS), { binary: { BinaryFormat: 'IEEE_FLOAT_32' } }],
  [
    'whole channels',
    Int32Array.from(EACH_WHOLE),
    { common: { ...VECTORIZED, DataPoints: 4 }, binary: { BinaryFormat: 'INT_32' } },
  ],
  ['big-endian numbers', Buffer.from(SHORTS.slice().buffer).swap16(), { binary: { UseBigEndianOrder: 'YES' } }],
  ['bytes around them', Int16Array.of(9, ...TAKING_TURNS, 9, 9), { binary: { DataOffset: 2, TrailerSize: 4 } }],
  [
    'text',
    'Cz ECG\r\n1,0 20\r\n2 40,0\r\n\r\n3\t60\r\n4 80',
    { common: { DataFormat: 'ASCII' }, ascii: { SkipLines: 1, DecimalSymbol: ',' } },
  ],
  [
    'text with a line a channel',
    'Cz  1 2 3 4\nECG 20 40 60 80\n',
    { common: { DataFormat: 'ASCII', ...VECTORIZED }, ascii: { SkipColumns: 1 } },
  ],
])('reads %s', async (_, data, entries) => {
  const recording = await open(data, entries);
  expect(recording.signals).toEqual([
    { name: 'Cz', units: 'µV', samplingHz: 2, length: 4 },
    { name: 'ECG, chest', units: 'mV', samplingHz: 2, length: 4 },
  ]);
  expect([await allSamples(recording), recording.warnings]).toEqual([[EACH_WHOLE.slice(0, 4), [10, 20, 30, 40]], []]);
});

it.each([
  ['by its time, past midnight', '20240305000000500000', [10, 20, NaN, NaN, NaN, 30, 40]],
  ['with no time behind a missing sample', '', [10, 20, NaN, 40]],
])('places a new segment %s', async (_, stamp, samples) => {
  const recording = await open(SHORTS, { markers: ['Stimulus,S 1,2,1,0', `New Segment,,3,1,0,${stamp}`] });
  expect([await samplesOf(recording, 1), recording.warnings]).toEqual([
    samples,
    [expect.stringContaining('2 segments')],
  ]);
});

it.each([
  ['no time', ['New Segment,,2,1,0'], [10, NaN, 30, NaN, NaN, NaN, 40]],
  ['a zeroed time', ['New Segment,,2,1,0,00000000000000000000'], [10, NaN, 30, NaN, NaN, NaN, 40]],
  ['no time, twice', ['New Segment,,2,1,0', 'New Segment,,3,1,0,'], [10, NaN, NaN, NaN, NaN, NaN, 40]],
  ['no time, on the first sample', ['New Segment,,1,1,0'], [10, 20, 30, NaN, NaN, NaN, 40]],
  ['no time, on the sample after the pause', ['New Segment,,4,1,0'], [10, 20, 30, NaN, NaN, NaN, 40]],
])('keeps a pause though another segment has %s', async (_, untimed, samples) => {
  const recording = await open(SHORTS, { markers: ['New Segment,,4,1,0,20240305000001000000', ...untimed] });
  expect(await samplesOf(recording, 1)).toEqual(samples);
});

it('warns that a segment with no time may be early', async () => {
  const { warnings } = await open(SHORTS, { markers: ['New Segment,,3,1,0'] });
  expect(warnings).toEqual([expect.stringContaining('no time for 1 of them')]);
});

it('finds files that were renamed, and never repeats the names that they had', async () => {
  const files = makeBrainVision(SHORTS, { common: { DataFile: 'Some_Body.eeg', MarkerFile: 'Some_Body.vmrk' } });
  const [record, ...others] = await findRecords([folderWith(files)]);
  expect([record.name, record.files.map((file) => basename(file)), others]).toEqual([
    'r',
    ['r.vhdr', 'r.eeg', 'r.vmrk'],
    [],
  ]);
  const withoutMarkers = await openAmong({ 'r.vhdr': files['r.vhdr'], 'r.eeg': files['r.eeg'] });
  expect(withoutMarkers.warnings).toEqual(['r.vmrk is missing, so pauses cannot be seen.']);
  await expect(openAmong({ 'r.vhdr': files['r.vhdr'] })).rejects.toThrow(
    /^r: the data file that r.vhdr names is missing. Put it beside it, as r.eeg.$/,
  );
});

it('reads no data file outside the database folder', async () => {
  const files = makeBrainVision(SHORTS, { common: { DataFile: '../other.eeg' } });
  await expect(openAmong({ 'db/r.vhdr': files['r.vhdr'], 'other.eeg': files['r.eeg'] }, 'db/r')).rejects.toThrow(
    'is missing',
  );
});

it('warns of markers past the end', async () => {
  expect((await open(SHORTS, { markers: ['Stimulus,S 1,900,1,0'] })).warnings).toEqual([
    expect.stringContaining('cut short'),
  ]);
});

it.each([
  [SHORTS.subarray(1), {}, 'r.eeg is damaged: it is cut short'],
  [SHORTS, { common: { DataPoints: 6 } }, 'holds 4 samples a channel, but its header declares 6'],
  [SHORTS, { common: { SamplingInterval: '' } }, 'as SamplingInterval'],
  [SHORTS, { common: { SamplingInterval: '2,000' } }, 'gives "2,000" as SamplingInterval'],
  [SHORTS, { common: { NumberOfChannels: 1 } }, 'the number of channels that it lists'],
  [SHORTS, { common: { NumberOfChannels: 4 } }, 'gives no Ch3'],
  [SHORTS, { binary: { BinaryFormat: 'INT_24' } }, 'gives "INT_24" as BinaryFormat'],
  ['1 2\n3\n4\n', { common: { DataFormat: 'ASCII' } }, 'line 2 has 1 values, not 2'],
  ['1 2\n3 x\n', { common: { DataFormat: 'ASCII' } }, 'line 2 has text where a number is due'],
])('refuses inconsistent files, case %#', async (data, entries, cause) => {
  await expect(open(data, entries)).rejects.toThrow(cause);
});

it.each([{ Averaged: 'YES' }, { DataType: 'FREQUENCYDOMAIN' }])('skips an export with %j', async (common) => {
  await expect(open(SHORTS, { common })).rejects.toThrow(RecordSkipped);
});

it.skipIf(!hasRealData)("finds the one ECG among the 69 channels of the Recorder's own file", async () => {
  const stem = realData('devices/brainvision/sub-01_ses-eeg_task-rest_eeg');
  const recording = await openRecord(stem);
  expect(assignRoles(recording).flatMap((role, index) => (role === 'ignored' ? [] : [role, index]))).toEqual([
    'ecg',
    64,
  ]);
  expect([recording.signals[64], recording.warnings]).toEqual([
    { name: 'ECG', units: 'µV', samplingHz: 5000, length: 10_000 },
    [],
  ]);
  const bytes = readFileSync(`${stem}.eeg`);
  expect(await samplesOf(recording, 64)).toEqual(
    Array.from({ length: 10_000 }, (_, i) => 0.1 * bytes.readInt16LE(138 * i + 128)),
  );
});

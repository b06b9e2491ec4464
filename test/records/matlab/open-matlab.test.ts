import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { findRecords } from '../../../src/batch/find-records.js';
import { run } from '../../../src/batch/run.js';
import { RecordError, RecordSkipped } from '../../../src/errors.js';
import { annotatedBreaths } from '../../../src/reference/annotated-breaths.js';
import { Hdf5Library } from '../../../src/records/matlab/hdf5-library.js';
import { openRecord } from '../../../src/records/open-record.js';
import { assignRoles } from '../../../src/records/roles.js';
import { projectRoot, scratchFolder } from '../../support/command-line.js';
import { samplesOf, scratchFile } from '../../support/scratch-records.js';
import { allSamples, folderWith } from '../../wfdb/support.js';
import { cell, level4, level5, matrix, matrixOfRows, structs, TABLE, texts, version73 } from './make-mat.js';

const wave = (length, seed = 1) => Array.from({ length }, (_, i) => ((i * 37 * seed) % 201) - 100);
const times = (length, step, start = 0) => Array.from({ length }, (_, i) => start + i * step);
const [A, B, SLOW] = [wave(1000), wave(1000, 2), wave(200, 3)];

const open = (variables, options) => openRecord(scratchFile('r.mat', level5(variables)), options);
const summary = ({ signals }) => signals.map(({ name, samplingHz }) => `${name} ${samplingHz}`);

const WITH_STRUCTS = [
  ['version 6', (variables) => level5(variables)],
  ['version 7', (variables) => level5(variables, { packed: true })],
  ['version 7, big-endian', (variables) => level5(variables, { packed: true, bigEndian: true })],
  ['version 7.3', version73],
];

describe.each([
  ['version 4', (variables) => level4(variables)],
  ['version 4, big-endian', (variables) => level4(variables, { bigEndian: true })],
  ...WITH_STRUCTS,
])('%s', (_, write) => {
  it('gives vectors, columns and rows of any type, by their labels or paths', async () => {
    const variables = {
      a: matrixOfRows([A], 'int16'),
      b: matrix([A, B], 'single'),
      c: matrixOfRows([B, A, B], 'int32'),
      fs: 250,
      labels: texts('ECG', 'Resp', 'EDA'),
    };
    const recording = await openRecord(scratchFile('r.mat', await write(variables)));
    expect(summary(recording)).toEqual(['a 250', 'b.1 250', 'b.2 250', 'ECG 250', 'Resp 250', 'EDA 250']);
    expect(await allSamples(recording)).toEqual([A, A, B, B, A, B]);
    expect(recording.durationS).toBe(4);
  });

  it('fails when it is cut short', async () => {
    const bytes = await write({ fs: 250, ecg: A });
    await expect(openRecord(scratchFile('r.mat', bytes.subarray(0, -50)))).rejects.toThrow(/r: r.mat is .*cut short/);
  });
});

describe.each(WITH_STRUCTS)('%s', (_, write) => {
  it("makes a record of each subject in BIDMC's layout, with both annotators' breaths", async () => {
    const subject = (ecg, firstBreath) => ({
      ekg: { v: ecg, fs: 125, method: 'monitor' },
      fix: { id: 's00001', name: 'Some Body' },
      ref: {
        breaths: { ann1: [firstBreath, 501], ann2: [251, 626] },
        params: { rr: { t: times(100, 1), v: wave(100) } },
        resp_sig: { imp: { v: B, fs: 125 } },
      },
    });
    const folder = folderWith({ 'all.mat': await write({ data: structs(subject(A, 1), subject(B, 126)) }) });
    const records = await findRecords([folder]);
    expect(records.map(({ name, member }) => [name, member])).toEqual([
      ['all/1', '1'],
      ['all/2', '2'],
    ]);
    const second = await openRecord(records[1].path, records[1]);
    expect(summary(second)).toEqual(['data.ekg.v 125', 'data.ref.resp_sig.imp.v 125']);
    expect(assignRoles(second)).toEqual(['ecg', 'respiration']);
    expect([await samplesOf(second, 0), second.warnings]).toEqual([B, []]);
    expect((await annotatedBreaths(second, 'breath')).map((series) => [...series])).toEqual([
      [1, 4],
      [2, 5],
    ]);
    await expect(openRecord(records[0].path)).rejects.toThrow('holds 2 recordings. Choose one with the option member');
  });

  it("reads FieldTrip's cells, and keeps age and sex and nothing else of the subject", async () => {
    const data = { fsample: 500, label: cell('Cz', 'ECG'), trial: cell(matrixOfRows([A, B])) };
    const subject = { name: 'Some Body', born: '1970-01-01', age: 54, sex: 'F' };
    const recording = await openRecord(scratchFile('r.mat', await write({ data, subject })));
    expect(summary(recording)).toEqual(['Cz 500', 'ECG 500']);
    expect(recording.metadata).toEqual({ ageYears: 54, sex: 'female', comments: [] });
  });

  it('skips a file that holds only a table, and says what to do', async () => {
    const opening = openRecord(scratchFile('r.mat', await write({ T: TABLE })));
    await expect(opening).rejects.toThrow(RecordSkipped);
    await expect(opening).rejects.toThrow(/T is a table.*writetable/);
  });
});

describe('the sampling rate', () => {
  it.each([
    ['beside the signal', { ecg: A, Fs: 250 }, ['ecg 250']],
    ['as text', { ecg: A, samplingRate: '256 Hz' }, ['ecg 256']],
    ['that is nearest', { fs: 50, a: { ecg: A, fs: 250 }, resp: SLOW }, ['a.ecg 250', 'resp 50']],
    ['named for the signal', { ecg: A, resp: SLOW, fs: 250, fs_resp: 50 }, ['ecg 250', 'resp 50']],
    ['named for its kind', { EKG: A, pleth: SLOW, ecgFs: 250, PPG_sample_rate: 50 }, ['EKG 250', 'pleth 50']],
    ['in a description', { d: { ecg: A }, info: { srate: 250 }, filter: { fs: 4 } }, ['d.ecg 250']],
    ['of each channel', { hdr: { samplingrate: { ecg: 250, co2: 50 } }, ecg: A, co2: SLOW }, ['ecg 250', 'co2 50']],
    ['before a vague one', { ecg: A, rate: 72, fs: 250 }, ['ecg 250']],
    ['of an array as long', { ecg: A, fs_ecg: 250, resp: B }, ['ecg 250', 'resp 250']],
    ['in times', { t: times(1000, 0.004), ecg: A }, ['ecg 250']],
    ['in times with a unit', { time_ms: times(1000, 2), ecg: A }, ['ecg 500']],
    ["in a signal's own times", { fs: 250, ecg: A, resp: SLOW, t_resp: times(200, 0.02) }, ['ecg 250', 'resp 50']],
    ['in Unix milliseconds', { time: times(1000, 4, 1.7e12), ecg: A }, ['ecg 250']],
    ['in date numbers', { time: times(1000, 1 / 86_400 / 20, 739_000), ecg: A }, ['ecg 20']],
    ['named in one word', { ecg: A, resp: SLOW, ecgfs: 250, fsresp: 50 }, ['ecg 250', 'resp 50']],
    ['in a first column', { data: matrix([times(1000, 0.004), A]) }, ['data.2 250']],
    ['beside times with no unit', { t: times(1000, 4), ecg: A, fs: 250 }, ['ecg 250']],
    ['beside times in minutes', { t: times(1000, 1 / 125 / 60), ecg: A, fs: 125 }, ['ecg 125']],
    ['in a timer', { timer: times(1000, 0.004), ecg: A }, ['ecg 250']],
    ['as an interval', { Ch1: { title: 'ECG', values: A, interval: 0.001 } }, ['ECG 1000']],
  ])('is the one %s', async (_, variables, signals) => {
    const recording = await open(variables);
    expect([summary(recording), recording.warnings]).toEqual([signals, []]);
  });

  it.each([
    ['absent', { ecg: A }, 'nothing gives the sampling rate of ecg'],
    ["another signal's", { ecg: { v: A }, ppg: { v: B, fs: 64 } }, 'nothing gives the sampling rate of ecg.v'],
    ['not said to be its own', { ecg: A, fs_original: 1000 }, 'nothing gives'],
    ['given twice', { ecg: A, fs: 250, srate: 500 }, 'may be fs (250 Hz) or srate (500 Hz)'],
    ['at odds with the times', { ecg: A, fs: 250, t: times(1000, 0.002) }, '250 Hz by fs, but at 500 Hz by t'],
    ['in steps of no unit', { ecg: A, t: times(1000, 4) }, 'steps of 4 have no unit'],
    ['in times that change pace', { ecg: A, t: times(1000, 0.002).map((time) => time + time ** 2) }, 'uneven steps'],
  ])('is never guessed when it is %s, and the flag gives it', async (_, variables, cause) => {
    const error = await open(variables).catch((error) => error);
    expect([error.name, error.message]).toEqual(['RecordError', expect.stringContaining(cause)]);
    expect(error.message).toContain('--sampling-hz');
    expect((await open(variables, { samplingHz: 200 })).signals[0].samplingHz).toBe(200);
  });

  it('of the file wins over the flag', async () => {
    const recording = await open({ ecg: A, fs: 250 }, { samplingHz: 500 });
    expect([summary(recording), recording.warnings]).toEqual([['ecg 250'], [expect.stringContaining('in place of')]]);
  });

  it('that is given tells that bare times are minutes', async () => {
    const recording = await open({ ecg: A, t: times(1000, 1 / 125 / 60) }, { samplingHz: 125 });
    expect([summary(recording), recording.warnings]).toEqual([['ecg 125'], []]);
  });

  it('is not lent to an array of another length', async () => {
    const recording = await open({ resp: SLOW, ecg: A, RR: wave(150), fs: 250 });
    expect(summary(recording)).toEqual(['ecg 250']);
    expect(recording.warnings).toEqual([
      expect.stringContaining('resp is left out, as it has 200 samples to the 1,000'),
    ]);
  });

  it.each([{}, { fs: 250 }])('leaves a pause in the times as a gap, beside %j', async (rate) => {
    const recording = await open({ ecg: A, t: [...times(500, 0.004), ...times(500, 0.004, 9)], ...rate });
    expect(summary(recording)).toEqual(['ecg 250']);
    expect(await samplesOf(recording, 0)).toEqual(A.toSpliced(500, 0, ...Array(1750).fill(NaN)));
    expect(recording.warnings).toEqual(['The recording jumps over a gap, 7 s in all.']);
  });

  it('may be one of a vector, with a rate for each cell', async () => {
    expect(summary(await open({ ecg: cell(A, B), fs: [250, 125] }, { member: '2' }))).toEqual(['ecg 125']);
  });

  it('places signals by the starts of their times', async () => {
    const recording = await open({
      ecg: { t: times(1000, 0.004, 10), v: A },
      resp: { t: times(200, 0.02, 11), v: SLOW },
    });
    expect(await allSamples(recording)).toEqual([A, [...Array(50).fill(NaN), ...SLOW]]);
  });
});

describe('records in a file', () => {
  const person = (ecg) => ({ ecg, name: 'Some Body' });
  const channel = (name, data) => ({ name, data, samples_per_second: 250 });
  it.each([
    ['a cell of structs', { fs: 250, all: cell(person(A), person(B)) }, ['r/1', 'r/2']],
    ['a struct array in a struct', { fs: 250, study: { who: structs(person(A), person(B)) } }, ['r/1', 'r/2']],
    ['numbered fields', { fs: 250, d: { S01: person(A), S07: person(B) } }, ['r/S01', 'r/S07']],
    ['cells side by side', { ecg: cell(A, B), resp: cell(B, A), fs: cell(250, 250) }, ['r/1', 'r/2']],
    [
      'two groups',
      { fs: 250, ill: structs(person(A), person(B)), well: structs(person(A), person(B)) },
      ['r/ill-1', 'r/ill-2', 'r/well-1', 'r/well-2'],
    ],
    ['trials of a subject', { fs: 250, s: structs({ trial: cell(person(A), person(B)) }) }, ['r/1', 'r/2']],
    ['conditions', { fs: 250, exercise: person(A), rest: person(B) }, ['r/exercise', 'r/rest']],
    [
      'subjects whose leads have labels, and of whom one lacks a signal',
      { fs: 250, d: structs({ ekg: { v: A, label: 'II' }, abp: { v: A } }, { ekg: { v: B, label: 'II' }, abp: 0 }) },
      ['r/1', 'r/2'],
    ],
    ['channels', { channels: cell(channel('Resp', A), channel('ECG', B)) }, ['r']],
    ['segments of an ECG', { fs: 250, ecg: B, part: structs(person(A), person(A)) }, ['r']],
  ])('%s', async (_, variables, names) => {
    const records = await findRecords([folderWith({ 'r.mat': level5(variables, { packed: true }) })]);
    expect(records.map(({ name }) => name)).toEqual(names);
    const last = await openRecord(records.at(-1).path, records.at(-1));
    const roles = assignRoles(last);
    expect(roles.filter((role) => role === 'ecg')).toHaveLength(1);
    expect(await samplesOf(last, roles.indexOf('ecg'))).toEqual(B);
    expect(JSON.stringify([records, last])).not.toContain('Some Body');
  });

  it('are not made of leads that each have a struct', async () => {
    expect(summary(await open({ fs: 250, ecg1: { v: A }, ecg2: { v: B } }))).toEqual(['ecg1.v 250', 'ecg2.v 250']);
  });

  it('are not made of a wide matrix, whose columns may be leads or people', async () => {
    await expect(open({ fs: 250, ecg: matrix(Array(20).fill(A)) })).rejects.toThrow('ecg holds 20 ECGs with no labels');
  });
});

describe("programs' exports", () => {
  it('AcqKnowledge', async () => {
    const labels = { labels: texts('RSP100C', 'ECG100C'), units: texts('Volts', 'mV') };
    const recording = await open({ data: matrix([A, B]), ...labels, isi: 0.5, isi_units: 'ms', start_sample: 0 });
    expect(recording.signals[1]).toEqual({
      name: 'ECG100C',
      variable: 'data.2',
      units: 'mV',
      samplingHz: 2000,
      length: 1000,
    });
    expect(await samplesOf(recording, 1)).toEqual(B);
  });

  it.each([
    ['the WFDB toolbox', { signal: matrix([A, B]), siginfo: structs({ Description: 'II' }, { Description: 'RESP' }) }],
    ['a cell of channels', { data: cell(A, B), labels: cell('II', 'RESP') }],
    ['a list of names', { data: matrix([A, B]), names: cell('II', 'RESP') }],
  ])('%s', async (_, variables) => {
    expect(summary(await open({ ...variables, Fs: 250 }))).toEqual(['II 250', 'RESP 250']);
  });

  it('a list of people gives no labels', async () => {
    const recording = await open({ data: matrix([A, B]), names: cell('Pat', 'Some Body'), Fs: 250 });
    expect(summary(recording)).toEqual(['data.1 250', 'data.2 250']);
  });

  it('EEGLAB', async () => {
    const chanlocs = structs({ labels: 'Fp1', X: 1 }, { labels: 'EKG', X: 2 });
    const EEG = { data: matrixOfRows([A, B], 'single'), srate: 250, times: times(1000, 4), chanlocs };
    expect(summary(await open({ EEG }))).toEqual(['Fp1 250', 'EKG 250']);
  });

  const labChart = {
    data: matrixOfRows([[1, 2, 3, 4, 10, 20, 5, 6]], 'int16'),
    datastart: matrix([
      [1, 5],
      [7, -1],
    ]),
    dataend: matrix([
      [4, 6],
      [8, -1],
    ]),
    samplerate: matrix([
      [2, 1],
      [2, 0],
    ]),
    scaleunits: matrix([
      [1, 0.5],
      [2, 0],
    ]),
    scaleoffset: matrix([
      [0, 4],
      [0, 0],
    ]),
    blocktimes: matrixOfRows([[739_000.5, 739_000.5 + 3 / 86_400]]),
    titles: texts('ECG', 'Belt'),
    unittext: texts('V', 'N'),
    unittextmap: matrix([
      [1, 2],
      [1, -1],
    ]),
  };

  it('LabChart, whose blocks are placed by their start times', async () => {
    const recording = await openRecord(scratchFile('r.mat', level4(labChart)));
    expect(recording.signals).toEqual([
      { name: 'ECG', units: 'V', samplingHz: 2, length: 8 },
      { name: 'Belt', units: 'N', samplingHz: 1, length: 2 },
    ]);
    expect(await allSamples(recording)).toEqual([
      [1, 2, 3, 4, NaN, NaN, 10, 12],
      [7, 12],
    ]);
  });

  it.each([
    [{ data: [1, 2, 3] }, 'no valid place or rate'],
    [{ blocktimes: [739_000.5, 739_000.4] }, 'starts block 2 before block 1 ends'],
    [{ blocktimes: [739_000.5, 739_100] }, 'has gaps of 100 days'],
  ])('LabChart with %j is refused', async (change, cause) => {
    await expect(open({ ...labChart, ...change })).rejects.toThrow(cause);
  });
});

describe('other files', () => {
  it("a .mat that a header names is WFDB's", async () => {
    const header = 'r 1 360 1000\nr.mat 16+24 100/mV 16 0 0 0 0 MLII\n';
    const folder = folderWith({ 'r.hea': header, 'r.mat': level4({ val: matrixOfRows([A], 'int16') }) });
    const notices = [];
    expect((await findRecords([folder], (notice) => notices.push(notice))).map(({ name }) => name)).toEqual(['r']);
    expect([summary(await openRecord(join(folder, 'r.mat'))), notices]).toEqual([['MLII 360'], []]);
  });

  it.each([
    ['results', level5({ spectrum: A, alpha: 0.05 })],
    ['settings', level5({ fs: 250 })],
    ["another program's matrix", '1 0 0\n0 1 0\n0 0 1\n0 0 0\n'],
  ])('%s are skipped', async (_, content) => {
    await expect(openRecord(scratchFile('r.mat', content))).rejects.toThrow(RecordSkipped);
  });

  it('one that changes is read anew', async () => {
    const path = scratchFile('r.mat', level5({ ecg: A, fs: 250 }, { packed: true }));
    await openRecord(path);
    writeFileSync(path, level5({ ecg: SLOW, fs: 250 }, { packed: true }));
    expect(await samplesOf(await openRecord(path), 0)).toEqual(SLOW);
  });

  it('many broken ones of version 7.3 do not wear the reader out', async () => {
    const bytes = await version73({ ecg: A, fs: 250 });
    const [broken, sound] = [bytes.subarray(0, -50), bytes].map((content) => scratchFile('r.mat', content));
    const library = await Hdf5Library.load();
    for (let i = 0; i < 100; i++) await expect(openRecord(broken)).rejects.toThrow('cut short');
    expect(await Hdf5Library.load()).not.toBe(library);
    expect(await samplesOf(await openRecord(sound), 0)).toEqual(A);
  });

  it('one too large for memory is unpacked on disk', async () => {
    const long = {
      $: 'numbers',
      size: [4_500_000, 1],
      values: new Float64Array(4_500_000).fill(7, -1),
      type: 'double',
    };
    const recording = await openRecord(scratchFile('r.mat', level5({ fs: 250, ecg: long }, { packed: true })));
    let [count, sum] = [0, 0];
    for await (const block of recording.readSignal(0)) [count, sum] = [count + block.length, sum + block.at(-1)];
    expect([count, sum]).toEqual([4_500_000, 7]);
  });

  it.each([
    [100, 'packed bytes cannot hold'],
    [5e6, 'would unpack to 4,000,000,008 bytes, more than the limit of 2,147,483,648'],
  ])('%d packed bytes that declare 4 GB are refused unread', async (packedBytes, cause) => {
    const stream = Buffer.alloc(packedBytes);
    deflateSync(Uint32Array.of(14, 4e9)).copy(stream);
    const bytes = Buffer.concat([level5({}), Buffer.from(Uint32Array.of(15, packedBytes).buffer), stream]);
    const opening = openRecord(scratchFile('r.mat', bytes));
    await expect(opening).rejects.toThrow(RecordError);
    await expect(opening).rejects.toThrow(cause);
  });
});

it('the subjects of a file are run, resumed and seen to change like any records, and no name reaches the run folder', async () => {
  const [ecg] = await allSamples(await openRecord(join(projectRoot, 'data-samples/young-rest')));
  const study = (firstS) => {
    const person = (fromS) => ({ name: 'Some Body', age: 30, ecg: ecg.slice(250 * fromS, 250 * (fromS + 40)) });
    return level5({ fs: 250, people: structs(person(firstS), person(100)) });
  };
  const [path, out] = [scratchFile('study.mat', study(0)), scratchFolder()];
  const outcomes = ['study/1', 'study/2'].map((record) => ({ record, state: 'done' }));
  expect(await run(path, { out, parts: {} })).toEqual(outcomes);
  const written = readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const text = written.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8')).join('');
  expect([text.includes('"ageYears": 30'), text.includes('Some Body')]).toEqual([true, false]);

  writeFileSync(path, study(0));
  expect(await run(path, { out })).toEqual(outcomes);
  writeFileSync(path, study(1));
  await expect(run(path, { out })).rejects.toThrow('the files of study/1, study/2 have changed');
});

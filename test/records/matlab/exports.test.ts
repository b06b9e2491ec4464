import { describe, expect, it } from 'vitest';
import { findRecords } from '../../../src/batch/find-records.js';
import { openRecord } from '../../../src/records/open-record.js';
import { assignRoles } from '../../../src/records/roles.js';
import { scratchFile } from '../../support/scratch-records.js';
import { allSamples, folderWith } from '../../wfdb/support.js';
import { cell, level4, level5, matrix, matrixOfRows, structs, texts, version73, wfdb2matInfo } from './make-mat.js';

const wave = (seed) => Array.from({ length: 1000 }, (_, i) => ((i * 37 * seed) % 201) - 100);
const [A, B] = [wave(1), wave(2)];
const row = (values) => matrixOfRows([values]);
const times = (length, step, start = 0) => row(Array.from({ length }, (_, i) => start + i * step));
const open = (variables, options?) => openRecord(scratchFile('r.mat', level5(variables)), options);
const summary = ({ signals }) => signals.map(({ name, units, samplingHz }) => `${name} [${units}] ${samplingHz}`);

describe.each([
  ['version 5', level5],
  ['version 7.3', version73],
])('in %s, a single channel keeps its label', (_, write) => {
  const acqKnowledge = { data: A, units: 'mV', isi: 4, isi_units: 'ms', start_sample: 0 };
  const chanlocs = structs({ labels: 'EKG', type: 'MISC', urchan: 33 });
  const eegLab = { setname: 'Some Body', data: row(A), srate: 250, times: times(1000, 4), chanlocs };
  const fieldTrip = {
    label: cell('ECG'),
    fsample: 250,
    hdr: { label: cell('Cz', 'ECG'), Fs: 1000 },
    cfg: { trl: matrix([B.slice(0, 100)]) },
  };

  it.each([
    ['AcqKnowledge', { ...acqKnowledge, labels: 'ECG - ECG100C' }, 'ECG - ECG100C [mV] 250'],
    ['AcqKnowledge, as a lead that needs its units', { ...acqKnowledge, labels: 'D2' }, 'D2 [mV] 250'],
    ['EEGLAB', { EEG: eegLab }, 'EKG [] 250'],
    ['EEGLAB, with its fields as variables', eegLab, 'EKG [] 250'],
    ['FieldTrip', { data: { ...fieldTrip, trial: cell(row(A)), time: cell(times(1000, 0.004)) } }, 'ECG [] 250'],
    ['the WFDB toolbox', { signal: A, tm: times(1000, 0.004), siginfo: { Description: 'MLII' } }, 'MLII [] 250'],
    ['a script', { recorded: A, t: times(1000, 0.004), channel_names: cell('II') }, 'II [] 250'],
  ])('from %s', async (_, variables, signal) => {
    const recording = await openRecord(scratchFile('r.mat', await write(variables)));
    expect([summary(recording), assignRoles(recording), recording.warnings]).toEqual([[signal], ['ecg'], []]);
    expect(await allSamples(recording)).toEqual([A]);
  });

  it("in each of FieldTrip's trials", async () => {
    const time = cell(times(1000, 0.004), times(1000, 0.004));
    const data = { ...fieldTrip, trial: cell(row(A), row(B)), time };
    const records = await findRecords([folderWith({ 'r.mat': await write({ data }) })]);
    expect(records.map(({ name }) => name)).toEqual(['r/1', 'r/2']);
    const second = await openRecord(records[1].path, records[1]);
    expect([summary(second), await allSamples(second)]).toEqual([['ECG [] 250'], [B]]);
  });
});

it.each([
  ['data', { data: A, labels: 'Resp', isi: 4, isi_units: 'ms' }, ['ecg']],
  ['data_block1.2', { data_block1: matrixOfRows([A, B]), titles_block1: texts('Ch 1', 'Ch 2') }, ['ignored', 'ecg']],
])('a labelled signal can also be named by its variable, %s', async (name, variables, roles) => {
  expect(assignRoles(await open(variables, { samplingHz: 250 }), { [name]: 'ecg' })).toEqual(roles);
});

it.each([
  ['a person', { data: A, labels: 'Some Body' }, ['data']],
  ['a vector that has a name', { ecg: A, labels: 'II' }, ['ecg']],
  ['another vector', { ecg: A, data: B, labels: 'II' }, ['ecg', 'data']],
  ['one of two vectors', { left: A, right: B, labels: 'ECG' }, ['left', 'right']],
  ['a signal of another kind', { eda: A, labels: 'ECG' }, ['eda']],
])('a lone label that may be meant for %s renames nothing', async (_, variables, names) => {
  expect((await open({ ...variables, fs: 250 })).signals.map(({ name }) => name)).toEqual(names);
});

describe("LabChart's matrix for each block", () => {
  const block = (number, rows, { startS = 0, stepS = 0.004, titles = ['ECG', 'Belt'] } = {}) => ({
    [`data_block${number}`]: matrixOfRows(rows),
    [`ticktimes_block${number}`]: times(rows[0].length, stepS, startS),
    [`titles_block${number}`]: texts(...titles),
    [`units_block${number}`]: texts(...titles.map((title) => (title === 'ECG' ? 'mV' : 'N'))),
    [`comtext_block${number}`]: 'Some Body sits',
  });
  const BOTH = ['ECG [mV] 250', 'Belt [N] 250'];
  const missing = (count) => Array(count).fill(NaN);

  it.each([
    ['version 4', level4],
    ['version 5', level5],
    ['version 7.3', version73],
  ])('is read in %s, with one channel or several', async (_, write) => {
    const [one, two] = [block(1, [A], { titles: ['ECG'] }), block(1, [A, B])];
    const single = await openRecord(scratchFile('r.mat', await write(one)));
    expect([summary(single), await allSamples(single), single.warnings]).toEqual([[BOTH[0]], [A], []]);
    const both = await openRecord(scratchFile('r.mat', await write(two)));
    expect([summary(both), await allSamples(both), both.warnings]).toEqual([BOTH, [A, B], []]);
  });

  it.each([0, 1_709_546_400.123])('is placed by times from %d, in the order of its number', async (startS) => {
    const recording = await open({
      ...block(10, [[7, 8, 9]], { startS: startS + 20, titles: ['Belt'] }),
      ...block(2, [B, A], { startS: startS + 10 }),
      ...block(1, [A, B], { startS }),
    });
    expect([summary(recording), recording.warnings]).toEqual([BOTH, [expect.stringMatching(/3 blocks.*are gaps/)]]);
    expect(await allSamples(recording)).toEqual([
      [...A, ...missing(1500), ...B],
      [...B, ...missing(1500), ...A, ...missing(1500), 7, 8, 9],
    ]);
  });

  it('follows the last after a missing sample, if its times start anew', async () => {
    const recording = await open({ ...block(1, [A, B]), ...block(2, [B, A]) });
    expect((await allSamples(recording))[0]).toEqual([...A, NaN, ...B]);
    expect(recording.warnings).toEqual([expect.stringContaining('does not say how long the pauses were')]);
  });

  it('keeps its own rate', async () => {
    const recording = await open({
      ...block(1, [A, B]),
      ...block(2, [B], { startS: 5, stepS: 0.001, titles: ['ECG'] }),
    });
    expect(summary(recording)).toEqual(['ECG [mV] 250', 'ECG (2) [mV] 1000', 'Belt [N] 250']);
  });

  it('is shifted and then scaled', async () => {
    const scale_block1 = matrixOfRows([
      [2, 1],
      [0.5, -4],
    ]);
    expect(await allSamples(await open({ ...block(1, [A, B]), scale_block1 }))).toEqual([
      A.map((value) => 2 * (value + 1)),
      B.map((value) => 0.5 * (value - 4)),
    ]);
  });

  it('needs the flag only if it has no times', async () => {
    const untimed = block(1, [A, B]);
    delete untimed.ticktimes_block1;
    await expect(open(untimed)).rejects.toThrow('no times for block 1. Give the rate with --sampling-hz');
    expect(summary(await open(untimed, { samplingHz: 250 }))).toEqual(BOTH);
    const timed = await open(block(1, [A, B]), { samplingHz: 500 });
    expect([summary(timed), timed.warnings]).toEqual([BOTH, [expect.stringContaining('in place of --sampling-hz')]]);
  });

  it('may have been transposed', async () => {
    expect(await allSamples(await open({ ...block(1, [A, B]), data_block1: matrix([A, B]) }))).toEqual([A, B]);
  });

  it.each([
    ['too few', times(500, 0.004)],
    ['uneven', row(A.map((_, i) => i / 250 + Number(i > 700)))],
  ])('is refused if its times are %s', async (_, ticktimes_block1) => {
    await expect(open({ ...block(1, [A, B]), ticktimes_block1 })).rejects.toThrow(
      'has no evenly rising time for each sample of block 1',
    );
  });
});

describe("wfdb2mat's export with its summary and no header", () => {
  const files = (rows, info) => ({ 'rm.mat': level4({ val: matrixOfRows(rows, 'int16') }), 'rm.info': info });
  const openFirst = async (contents) => {
    const [record] = await findRecords([folderWith(contents)]);
    expect(record.files).toHaveLength(2);
    return openRecord(record.path, record);
  };

  it('gives a single channel in physical units', async () => {
    const recording = await openFirst(files([[1024, 1280, -32768, 768]], wfdb2matInfo('MLII\t256\t1024\tmV')));
    expect([summary(recording), await allSamples(recording)]).toEqual([['MLII [mV] 360'], [[0, 1, NaN, -1]]]);
  });

  it('gives several, whose names may hold spaces and numbers', async () => {
    const recording = await openFirst(files([A, B], wfdb2matInfo('ECG lead 2\t1\t0\tmV', 'Resp 1\t0.5\t-3\tl')));
    expect(assignRoles(recording, { 'val.2': 'pulse' })).toEqual(['ecg', 'pulse']);
    expect(summary(recording)).toEqual(['ECG lead 2 [mV] 360', 'Resp 1 [l] 360']);
    expect(await allSamples(recording)).toEqual([A, B.map((value) => 2 * (value + 3))]);
  });

  it('is refused if the two do not belong together', async () => {
    await expect(openFirst(files([A, B], wfdb2matInfo('MLII\t200\t0\tmV')))).rejects.toThrow(
      'rm.info lists 1 signals, but val has 2',
    );
  });
});

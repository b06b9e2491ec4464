import { expect, it } from 'vitest';
import { rolesHint } from '../../src/pipeline/roles-hint.js';
import { openRecord } from '../../src/records/open-record.js';
import { assignRoles } from '../../src/records/roles.js';
import { lines, series } from '../records/csv/exports.js';
import { level5, matrix } from '../records/matlab/make-mat.js';
import { scratchFile } from '../support/scratch-records.js';

const waveAt = (i) => Math.round(500 * Math.sin(i / 20));
const hintOf = (recording, use = ['ecg']) => rolesHint(recording.signals, assignRoles(recording), use);
const named = (names, samplingHz = 250) => ({
  signals: names.map((heading) => {
    const [name, units = ''] = heading.split('/');
    return { name, units, samplingHz, length: 1000 };
  }),
});

it.each([
  ['rows', 'a,b', (i) => i, 'b'],
  ['rows, with no heading', '', (i) => i, 'signal 2'],
  ['rows, and wraps', 'a,b', (i) => i % 16, 'b'],
  ['packets', 'a,b', (i) => Math.floor(i / 73), 'b'],
  ['uneven ticks', 'a,b', (i) => 4 * i + (i % 3), 'b'],
  ['nothing', 'a,b', () => 7, 'b'],
])('proposes no column that counts %s', async (_, header, countAt, name) => {
  const path = scratchFile(
    'r.csv',
    lines(header, 1000, (i) => `${countAt(i)},${waveAt(i)}`),
  );
  expect(hintOf(await openRecord(path, { samplingHz: 250 }))).toBe(` If one is an ECG, say so: --roles "${name}=ecg".`);
});

it("proposes no counter in a MAT-file's matrix", async () => {
  const path = scratchFile(
    'r.mat',
    level5({ fs: 250, data: matrix([series(1000, (i) => i + 1), series(1000, waveAt)]) }),
  );
  expect(hintOf(await openRecord(path))).toContain('"data.2=ecg"');
});

it.each([
  [['Counter', 'Sample No.', '#', 'nSeq', 'ch1'], 'ch1'],
  [['temperature/°C', 'ch1/mV'], 'ch1'],
  [['A1/uV', 'B1/uV', 'D1/uV', 'Erg1/uV'], 'Erg1'],
  [['Fp1/uV', 'Cz/uV', 'EXG1/uV'], 'EXG1'],
  [['Counter'], 'NAME'],
])('of %j proposes %s', (names, name) => {
  expect(hintOf(named(names))).toBe(` If one is an ECG, say so: --roles "${name}=ecg".`);
});

it.each([
  [['pulse'], 250, ' If one is a pulse signal, say so: --roles "ch1=pulse".'],
  [['pulse'], 25, ' If one is a pulse signal, say so: --roles "ch1=pulse".'],
  [['ecg'], 25, ' If one is a pulse signal, say so: --use pulse --roles "ch1=pulse".'],
  [
    ['ecg', 'pulse'],
    250,
    ' If one is an ECG, say so: --roles "ch1=ecg". If one is a pulse signal, say so: --roles "ch1=pulse".',
  ],
  [['pulse'], 1, ''],
])('with --use %j at %d Hz proposes the role that can serve', (use, samplingHz, hint) => {
  expect(hintOf(named(['index', 'rr', 'ch1'], samplingHz), use)).toBe(hint);
});

it('points to an ECG where a pulse was asked for', () => {
  expect(hintOf(named(['II']), ['pulse'])).toBe(' To estimate from its ECG, give --use ecg.');
});

import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findRecords } from '../../src/batch/find-records.js';
import { RecordError } from '../../src/errors.js';
import { openRecord } from '../../src/records/open-record.js';
import { folderWith } from '../wfdb/support.js';
import { makeAcq } from './biopac/make-acq.js';
import { makeBrainVision } from './brainvision/make-brainvision.js';
import { activity, expectSoundIntervals, heartbeats, makeFit } from './intervals/make-intervals.js';
import { makeIshne } from './ishne/make-ishne.js';
import {
  cell,
  level4,
  level5,
  matrix,
  matrixOfRows,
  structs,
  texts,
  version73,
  wfdb2matInfo,
} from './matlab/make-mat.js';

const WORDS = [0, 1, 2, 8, 14, 15, 0xff, 0x7fff, 0x10000, 0x7fffffff, 0x7ff80000, 0xfffffff8, 0xffffffff];
const edit = fc.record({
  file: fc.nat(2),
  place: fc.nat(1e6),
  kind: fc.constantFrom('cut', 'drop', 'byte', 'byte', 'word', 'word', 'word', 'digits'),
  byte: fc.nat(255),
  word: fc.constantFrom(...WORDS),
});

/** Edits fall on or just before a byte that is not 0, so that few are lost on padding. */
function damaged(original, { place, kind, byte, word }) {
  const used = [...original.keys()].filter((i) => original[i] !== 0);
  const at = used[place % used.length] ?? 0;
  const bytes = Buffer.from(original);
  if (kind === 'cut') return bytes.subarray(0, at);
  if (kind === 'drop') return Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + (byte % 8))]);
  if (kind === 'digits') return Buffer.concat([bytes.subarray(0, at), Buffer.from(String(word)), bytes.subarray(at)]);
  if (kind === 'byte') bytes[at] = byte;
  else Buffer.from(Uint32Array.of(word).buffer).copy(bytes, at - (at % 2));
  return bytes;
}

/** Finding records never fails, and whatever opens must keep the promises of a `Recording`. */
async function readAll(folder, onError) {
  for (const record of await findRecords([folder])) {
    try {
      const recording = await openRecord(record.path, record);
      if (recording.intervals) expectSoundIntervals(recording);
      for (const [index, { samplingHz, length }] of recording.signals.entries()) {
        expect(samplingHz > 0 && samplingHz <= 1e6 && Number.isInteger(length)).toBe(true);
        if (length > 1e6) continue;
        let count = 0;
        for await (const block of recording.readSignal(index)) count += block.length;
        expect(count).toBe(length);
      }
      for (const annotator of recording.annotators) {
        expect((await recording.readAnnotations(annotator)).timeS.every(Number.isFinite)).toBe(true);
      }
    } catch (error) {
      onError(error);
    }
  }
}

/** Mostly zeros, so that edits fall on the headers. */
const pulses = (length) => Array.from({ length }, (_, i) => (i % 100 === 50 ? 7 : 0));
const subject = {
  ekg: { v: matrix([pulses(1000)], 'int16'), fs: 125 },
  ref: { breaths: { ann1: [1, 400] } },
  sex: 'F',
};
const subjects = { data: structs(subject, subject), notes: cell('a', 1) };
const labChart = {
  data: matrixOfRows([pulses(20)], 'int16'),
  datastart: matrixOfRows([[1, 11]]),
  dataend: matrixOfRows([[10, 20]]),
  samplerate: matrixOfRows([[10, 10]]),
  blocktimes: [1, 1.0001],
  titles: texts('ECG'),
};
const labChartBlocks = Object.fromEntries(
  [1, 2].flatMap((block) => [
    [`data_block${block}`, matrixOfRows([pulses(3), [1, 2, 3]], 'int16')],
    [`ticktimes_block${block}`, matrixOfRows([[block, block + 0.1, block + 0.2]])],
    [`titles_block${block}`, texts('ECG', 'RSP')],
    [
      `scale_block${block}`,
      matrix([
        [1, 2],
        [3, 4],
      ]),
    ],
  ]),
);
const eegLab = { EEG: { data: matrixOfRows([pulses(200)], 'int16'), srate: 125, chanlocs: { labels: 'ECG' } } };
const wfdb2mat = {
  'r.mat': level4({ val: matrixOfRows([pulses(60)], 'int16') }),
  'r.info': wfdb2matInfo('II\t200\t5\tmV'),
};
const channels = [
  { name: 'ECG', values: pulses(200) },
  { name: 'RSP', values: pulses(60), divider: 4, isDouble: true },
];
const leads = [5, 6].map((code) => ({ code, values: pulses(60) }));
const markers = ['New Segment,,3,1,0,20240305000000500000'];

it.each([
  ['MATLAB 4', () => ({ 'r.mat': level4(labChart) })],
  ["LabChart's blocks", () => ({ 'r.mat': level4(labChartBlocks) })],
  ["EEGLAB's single channel", () => ({ 'r.mat': level5(eegLab) })],
  ['wfdb2mat', () => wfdb2mat],
  ['MATLAB 6', () => ({ 'r.mat': level5(subjects) })],
  ['MATLAB 7', () => ({ 'r.mat': level5(subjects, { packed: true }) })],
  ['MATLAB 7.3', async () => ({ 'r.mat': await version73(subjects) })],
  ['AcqKnowledge 3', () => ({ 'r.acq': makeAcq({ channels, revision: 41 }) })],
  ['packed AcqKnowledge 5', () => ({ 'r.acq': makeAcq({ channels, packed: true }) })],
  ['ISHNE', () => ({ 'r.ecg': makeIshne({ leads }), 'r.ann': makeIshne({ leads, marks: [['N', 20]] }) })],
  ['FIT', () => ({ 'r.fit': makeFit(activity(heartbeats(30))) })],
  ['BrainVision', () => makeBrainVision(Int16Array.from(pulses(200)), { markers })],
  ['BrainVision in text', () => makeBrainVision('1 2\n3 4\n5 6\n7 8\n', { common: { DataFormat: 'ASCII' }, markers })],
])('damage to %s gives a result or a RecordError', { timeout: 600_000 }, async (_, make) => {
  const originals = Object.entries(await make()).map(([name, content]) => [name, Buffer.from(content)]);
  const folder = folderWith({});
  const write = (edits) =>
    originals.forEach(([name, bytes], index) => {
      const own = edits.filter(({ file }) => file % originals.length === index);
      // A new file each time, as HDF5 may remember a broken one.
      rmSync(join(folder, name), { force: true });
      writeFileSync(join(folder, name), own.reduce(damaged, bytes));
    });
  const readSound = () => (write([]), readAll(folder, (error) => expect.unreachable(error.message)));
  await readSound();
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    write(edits);
    await readAll(folder, (error) => {
      if (!(error instanceof RecordError)) throw error;
    });
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.EDR_FUZZ_RUNS ?? 200) });
  // No broken file may spoil the reader for the next.
  await readSound();
});

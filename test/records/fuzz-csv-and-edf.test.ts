import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RecordError, UsageError } from '../../src/errors.js';
import { readTable } from '../../src/records/table/read-table.js';
import { openRecord } from '../../src/records/open-record.js';
import { scratchFile } from '../support/scratch-records.js';
import { acqKnowledge, appleHealth, empatica, keyValue, labChartBlock, openSignals, polarPpg } from './csv/exports.js';
import { clock, makeEdf } from './edf/make-edf.js';
import { empaticaIbi, expectSoundIntervals, heartbeats, hrm, polarPpi, timesOf } from './intervals/make-intervals.js';

const TOKENS = [
  '',
  ' ',
  '0',
  '-1',
  '9999',
  '99999999',
  '1e308',
  '1e-300',
  'NaN',
  '.',
  ',',
  ';',
  '\t',
  '"',
  "'",
  '\n',
  '\r',
  '\0',
  '\x14',
  '\xff\xfe',
  ':',
  '+5',
  'time',
  '#',
  '=',
  'null',
];
const edit = fc.record({
  place: fc.nat(1e6),
  cut: fc.constantFrom(0, 1, 3, 40, 1e6),
  text: fc.oneof(fc.constantFrom(...TOKENS), fc.string({ unit: 'binary-ascii', maxLength: 4 })),
  overwrite: fc.boolean(),
});

function damaged(original, edits) {
  return edits.reduce((bytes, { place, cut, text, overwrite }) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([
      bytes.subarray(0, at),
      Buffer.from(text, 'latin1'),
      bytes.subarray(at + (overwrite ? text.length : cut)),
    ]);
  }, Buffer.from(original));
}

/** Whatever opens must keep the promises of a `Recording`. */
async function readAll(path) {
  const recording = await openRecord(path);
  expect(recording.durationS).toBeGreaterThan(0);
  if (recording.intervals) expectSoundIntervals(recording);
  for (const [index, { samplingHz, length }] of recording.signals.entries()) {
    expect(samplingHz > 0 && samplingHz <= 1e6).toBe(true);
    if (length > 1e7) continue;
    let count = 0;
    for await (const block of recording.readSignal(index)) count += block.length;
    expect(count).toBe(length);
  }
  for (const annotator of recording.annotators) {
    expect((await recording.readAnnotations(annotator)).timeS.every(Number.isFinite)).toBe(true);
  }
}

/** Reads the BIDS table beside a sidecar. */
async function readBeside(sidecar) {
  const table = join(dirname(sidecar), 'sub-1_physio.tsv.gz');
  writeFileSync(table, gzipSync(rows((i) => `${i}\t1`)));
  await readAll(table);
}

const rows = (rowAt) => Array.from({ length: 24 }, (_, i) => rowAt(i)).join('\r\n');
const signals = [{ perRecord: 9 }, clock([0, 1, 5, 6], { 1: '+1.5\x152\x14Breath\x14\0' })];

it.each([
  ['a.csv', `Title\ntime,II,note\ns,mV,\n${rows((i) => `${i / 250},${i - 9.5},"a"`)}`, readAll, RecordError],
  ['b.csv', `date;ECG\n${rows((i) => `31.12.2023 23:59:59,${100 + 4 * i};${i},5`)}`, readAll, RecordError],
  ['c.edf', makeEdf({ reserved: 'EDF+D', signals }), readAll, RecordError],
  ['d.bdf', makeEdf({ bdf: true, signals }), readAll, RecordError],
  ['labchart.txt', labChartBlock(12) + labChartBlock(12, { startS: 1 }), readAll, RecordError],
  ['acqknowledge.txt', acqKnowledge(24), readAll, RecordError],
  ['opensignals.txt', openSignals(24), readAll, RecordError],
  ['apple.csv', appleHealth(24), readAll, RecordError],
  ['BVP.csv', empatica(24), readAll, RecordError],
  ['polar-ppg.txt', polarPpg(24), readAll, RecordError],
  ['rr.txt', heartbeats(24).join('\r\n'), readAll, RecordError],
  ['beats.csv', `beat time [ms]\n${timesOf(heartbeats(24)).join('\n')}`, readAll, RecordError],
  ['stamped.csv', `t,RR,artefact\n${rows((i) => `${i - (i % 3)},${1000 + 9 * (i % 5)},false`)}`, readAll, RecordError],
  ['polar-ppi.txt', polarPpi(heartbeats(24)), readAll, RecordError],
  ['IBI.csv', empaticaIbi(heartbeats(24)), readAll, RecordError],
  ['watch.hrm', hrm(heartbeats(24)), readAll, RecordError],
  ['timer.csv', `n,timer,ECG\n${rows((i) => `${i},${4 * i},${i % 3}`)}`, readAll, RecordError],
  ['key-value.txt', keyValue(24), readAll, RecordError],
  ['packed.csv.gz', gzipSync(keyValue(24)), readAll, RecordError],
  [
    'two-times.csv',
    `t,ECG,t,RESP\n${rows((i) => `${4 * i} ms,${i},${i < 12 ? `${i / 125},1` : ','}`)}`,
    readAll,
    RecordError,
  ],
  ['packets.csv', `time [s/256],ECG\n${rows((i) => `${i % 4 ? '' : i},${i}`)}`, readAll, RecordError],
  [
    'physio.json',
    '{"SamplingFrequency":250,"Columns":["cardiac","b"],"cardiac":{"Units":"mV"}}',
    readBeside,
    RecordError,
  ],
  ['groups.csv', `record,group\n${rows((i) => `r${i},"a, b"`)}`, readTable, UsageError],
])('damage to %s gives a result or a clear error', async (name, original, read, ClearError) => {
  const path = scratchFile(name, original);
  await read(path);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
    writeFileSync(path, damaged(original, edits));
    await read(path).catch((error) => {
      if (!(error instanceof ClearError)) throw error;
    });
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.EDR_FUZZ_RUNS ?? 400) });
});

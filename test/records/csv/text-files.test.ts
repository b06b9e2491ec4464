import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { openRecord } from '../../../src/records/open-record.js';
import { samplesOf, scratchFile } from '../../support/scratch-records.js';
import { ecgAt, labChartBlock, lines, respAt, series, withDecimalCommas } from './exports.js';

const ROWS = 1200;
const open = (content, name = 'rec.txt') => openRecord(scratchFile(name, content));
const spaced = (header, rowAt = (i) => `${i / 250} ${ecgAt(i)} ${respAt(i)}`) => lines(header, ROWS, rowAt);
const tabbed = (header) => spaced(header, (i) => `${i / 250}\t${ecgAt(i)}\t${respAt(i)}`);

async function expectBoth(recording) {
  const signal = { samplingHz: 250, length: ROWS };
  const signals = recording.signals.slice(-2);
  expect(signals).toMatchObject([
    { name: expect.stringMatching(/II$/), ...signal },
    { name: 'RESP', ...signal },
  ]);
  expect(recording.warnings).toEqual([]);
  expect(await samplesOf(recording, recording.signals.length - 2)).toEqual(series(ROWS, ecgAt));
}

it.each(
  Object.entries({
    'single spaces': spaced('time II RESP'),
    'aligned columns': spaced(
      '     time    Lead II     RESP ',
      (i) => `${[i / 250, ecgAt(i), respAt(i)].map((value) => String(value).padStart(10)).join('')} `,
    ),
    'spaces and decimal commas': withDecimalCommas(spaced('time II RESP')),
    "NumPy's heading": spaced('# made on day 2\n# time II RESP'),
    'units among spaced headings': spaced('#time [s] Lead II (mV) RESP'),
    'a spaced row of units': spaced('# time II RESP\n# s mV V'),
    'commas in the heading only': spaced('# time, II, RESP'),
    'spaces in the heading only': tabbed('# time II RESP'),
    'a # in a cell of its own': tabbed('#\ttime\tII\tRESP'),
    'a time of two words': spaced('Elapsed time II RESP'),
    'comments after the numbers': tabbed('time\tII\tRESP').replaceAll('7\n', '7\t#* stands up\n'),
    "R's write.table": spaced('"time" "Lead II" "RESP"', (i) => `"${i + 1}" ${i / 250} ${ecgAt(i)} ${respAt(i)}`),
    'a date and a time under one heading': spaced(
      'time II RESP',
      (i) => `${new Date(4 * i).toISOString().replace('T', ' ')} ${ecgAt(i)} ${respAt(i)}`,
    ),
  }),
)('a text file with %s is read', async (_, content) => expectBoth(await open(content)));

it('a comment between rows is no sample', async () => {
  const recording = await open(
    lines('# fs: 250\nII RESP', ROWS, (i) => `${i === 600 ? '# 2 laps\n' : ''}${ecgAt(i)} 1`),
  );
  expect(await samplesOf(recording, 0)).toEqual(series(ROWS, ecgAt));
  expect(recording.warnings).toEqual([expect.stringMatching(/hold no samples are left out \(line 603\)/)]);
});

it('a summary with a column named after the ECG is skipped, though its times are unusable', async () => {
  const summary = lines('time [s],HR,ECG', 90, (i) => `${i % 60},70,0.3`);
  await expect(open(summary, 'summary.csv')).rejects.toMatchObject({ name: 'RecordSkipped' });
});

describe('a gzipped table', () => {
  const text = tabbed('time\tII\tRESP');
  const packed = gzipSync(text);

  it.each([
    ['rec.tsv.gz', packed],
    ['rec.txt.gz', gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le'))],
    ['rec.csv.gz', Buffer.concat([gzipSync(text.slice(0, 999)), gzipSync(text.slice(999))])],
    ['unpacked.csv.gz', text],
    ['packed.csv', packed],
  ])('named %s is read', async (name, content) => expectBoth(await open(content, name)));

  it("may be a program's export of several pieces", async () => {
    const samples = await samplesOf(await open(gzipSync(labChartBlock(50_000)), 'rec.txt.gz'), 0);
    expect([samples.length, samples.findIndex((value, i) => value !== ecgAt(i))]).toEqual([50_000, -1]);
  });

  const zeros = gzipSync(Buffer.alloc(2 ** 22, '0\n'));
  it.each([
    ['is cut short', packed.subarray(0, -20), /rec.csv.gz is cut short/],
    ['fails its checksum', Buffer.from(packed).fill(0, packed.length - 8, packed.length - 4), /is damaged/],
    ['unpacks to 2 GiB', Buffer.concat(Array(512).fill(zeros)), /more than 256 MiB, the limit/],
  ])('is refused if it %s', async (_, content, cause) => {
    await expect(open(content, 'rec.csv.gz')).rejects.toMatchObject({
      name: 'RecordError',
      problem: expect.stringMatching(cause),
    });
  });
});

it.each(
  Object.entries({
    nothing: '',
    prose: '"Sampling rate: 250 Hz\n\nThe ECG of 12 people, 3 of them twice.\n',
    'a small table in prose': 'Leads used\n\nrecord ECG age\n100 2 69\n101 2 75\n102 1 84\n',
    checksums: lines('', 2000, (i) => `${i.toString(16).padStart(32, 'a')}  rec${i}.dat`),
    'intervals between breaths': series(2000, (i) => 3.8 + (i % 7) / 10).join('\n'),
    'a page': '<html><body>Notes',
    bytes: Buffer.from([1, 2, 3, 4, 0, 0, 5]),
  }),
)('a text file of %s is skipped in one line', async (_, content) => {
  await expect(open(content)).rejects.toMatchObject({
    name: 'RecordSkipped',
    problem: expect.stringMatching(/^rec.txt is not taken for a recording: .+$/),
  });
});

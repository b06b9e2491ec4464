import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { UsageError } from '../../../src/errors.js';
import { ColumnStore } from '../../../src/records/csv/column-store.js';
import { parseCell, parsePlainDecimal } from '../../../src/records/csv/parse-cell.js';
import { readTable } from '../../../src/records/table/read-table.js';
import { RowScanner } from '../../../src/records/csv/row-scanner.js';
import { scratchFolder } from '../../support/command-line.js';
import { scratchFile } from '../../support/scratch-records.js';

it('RowScanner gives back what csv-stringify wrote, however the bytes are cut up', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1é,;" \r\n'), maxLength: 6 });
  const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(table, fc.integer({ min: 1, max: 9 }), (rows, pieceBytes) => {
    const bytes = Buffer.from(stringify(rows, { record_delimiter: '\r\n', quoted_match: /[\r\n]/ }));
    const scanner = new RowScanner(',');
    const read = [];
    for (let at = 0; at < bytes.length; at += pieceBytes) {
      scanner.feed(bytes.subarray(at, at + pieceBytes), at + pieceBytes >= bytes.length);
      while (scanner.next()) read.push(Array.from({ length: scanner.count }, (_, i) => scanner.text(i)));
    }
    expect(read).toEqual(rows.map((cells) => cells.map((text) => text.trim())));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it('parsePlainDecimal rounds exactly as Number does', () => {
  const property = fc.property(fc.stringMatching(/^[+-]?\d{1,7}\.\d{0,8}$/), (text) => {
    expect(parsePlainDecimal(Buffer.from(text), 0, text.length, 0x2e)).toBe(Number(text));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it.each([
  ['1,234', ',', 1.234],
  ['1,234', '.', 1234],
  ['0,234', '.', 0.234],
  ['1.234,5', ',', 1234.5],
  ['1,234,567.5', '.', 1234567.5],
  ['1\u00a0234,5', ',', 1234.5],
  ['−1,5E-3', ',', -0.0015],
  ['(1.5)', '.', -1.5],
  ['１.５-', '.', -1.5],
  ['0x10', '.', undefined],
  ['1.2.3', '.', undefined],
])('parseCell reads %s with the mark %s as %s', (cell, mark, value) => expect(parseCell(cell, mark)).toBe(value));

describe('ColumnStore', () => {
  function fillUsing(folder) {
    vi.stubEnv('TMPDIR', folder);
    onTestFinished(() => vi.unstubAllEnvs());
    const store = new ColumnStore(3, 3 * 2 ** 20);
    for (let row = 0; row < 400_000; row++) store.add(Float64Array.of(-row, row + 0.5, NaN));
    return store;
  }

  it('reads back what outgrew its memory, and leaves no file to be found', () => {
    const folder = scratchFolder();
    let row = 0;
    for (const block of fillUsing(folder).read(1)) for (const value of block) if (value === row + 0.5) row++;
    expect(row).toBe(400_000);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('says what to do when it has nowhere to write', () => {
    expect(() => fillUsing(join(scratchFolder(), 'absent'))).toThrow(/Set TMPDIR/);
  });
});

describe('readTable', () => {
  const clean = 'record,group\n007,âgé\nb,young\nc,\n';
  it.each(
    Object.entries({
      plain: clean,
      'a byte-order mark and CRLF': `\ufeff${clean.replaceAll('\n', '\r\n')}`,
      'UTF-16 and tabs': Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le'),
      'Windows-1252 and semicolons': Buffer.from(`sep=;\n${clean.replaceAll(',', ';')}`, 'latin1'),
      'quotes and padding': clean.replace(/[^,\n]+/g, ' "$&" '),
      'titles, comments and blank rows': `Groups,\n\n# by age, roughly\n${clean.replaceAll('\n', '\n,\n')}`,
    }),
  )('reads a table with %s', async (_, content) => {
    const [{ rows }] = await readTable(scratchFile('groups.csv', content));
    expect(rows.map((cells) => cells.join('|'))).toEqual(['record|group', '007|âgé', 'b|young', 'c|']);
  });

  it('names a file that is missing or broken', async () => {
    await expect(readTable(join(scratchFolder(), 'absent.csv'))).rejects.toThrow(UsageError);
    await expect(readTable(scratchFile('groups.csv', 'a,b\n"c,d\n'))).rejects.toThrow(
      /groups.csv: line 2 opens a quote/,
    );
  });
});

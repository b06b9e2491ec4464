import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UsageError } from '../../src/errors.js';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { openRecord } from '../../src/records/open-record.js';
import { series } from '../support/made-run.js';
import { excelTime, workbook } from '../support/made-workbook.js';
import { scratchFile } from '../support/scratch-records.js';
import { folderWith } from '../wfdb/support.js';
import { clock, readings, RISING, runOf, truthOf } from './made-truth.js';

const plain = (time = excelTime) => [['t', 'Rf'], ...readings((t, rate) => [time(t), rate])];
const steady = (rate) => [['t', 'Rf'], ...readings((t) => [excelTime(t), rate])];
const maesOf = async (run, options) => (await evaluate(run, options)).runs[0].byRecord.map((row) => row.maeBpm);

describe("a cart's workbook", () => {
  it.each(['Rf', 'Af'])('is read with the subject to the left, and the rate under %s', async (heading) => {
    const notes = [
      ['ID', 17],
      ['Name', 'Body'],
      ['Sex', 'M'],
      ['Time', excelTime(36_000)],
      ['Duration', excelTime(120)],
    ];
    const table = [
      ['t', heading, 'VE', 'BR', 'RR'],
      ['s', '1/min', 'L/min', '%', 'ms'],
      [],
      ...readings((t, rate) => [excelTime(t), rate, 9, 95, 800]),
      [excelTime(0), 0, 0, 0, 0],
    ];
    const Data = table.map((cells, row) => [...(notes[row] ?? ['', '']), '', ...cells]);
    const Results = [
      ['Parameter', 'Um', 'Rest'],
      ['t', 's', excelTime(60)],
      ['Rf', '1/min', 40],
    ];
    expect(await truthOf(workbook({ Results, Data, Empty: [] }))).toEqual(RISING);
  });

  it('is read with the subject and a summary above, and numbers as text', async () => {
    const rows = [
      ['Name', 'Start time', 'End time'],
      ['Body', '10:00', '10:02'],
      ...series(100, (i) => [`Feld ${i}`, '', 'x']),
      ['Stufe', 't', 'AF'],
      ['Ruhe', '0:00:30', 40],
      ['t', 'Phase', 'HF', 'AF', 'RR'],
      ['h:mm:ss,ms', '', '/min', '/min', 'mmHg'],
      ...readings((t, rate) => [`0:0${clock(t)},000`, 'Ruhe', 70, String(rate).replace('.', ','), 120]),
    ];
    expect(await truthOf(workbook({ Messung: rows }))).toEqual(RISING);
  });

  it('is read with headings on three rows, and a summary and events below', async () => {
    const rows = [
      ['TIME', 'VE', 'RR'],
      ['', 'BTPS'],
      ['min', 'L/min', 'BPM'],
      ['----------'],
      ...readings((t, rate) => [t / 60, 9, rate]),
      ['Max VO2', 3.1, 'L/min'],
      ['Mean', 9, 16],
      ['Events'],
      [0.5, 'Warm-up'],
      [0.6, 'Load'],
    ];
    const content = workbook({ Report: rows });
    expect(await truthOf(content)).toEqual(RISING);
    const { notices } = await evaluate(runOf('a'), { truth: scratchFile('a.xlsx', content) });
    expect(notices[0]).toMatch(/1 rate with no time, left out\. See row 31\./);
  });

  it.each([
    ['days from 1904', plain(), { date1904: true }, 0],
    ['dates, across midnight', plain((t) => excelTime(86_340 + t, 45_000)), {}, -86_340],
    ['fractions of a day with no format', plain((t) => t / 86_400), {}, 0],
    ['dates with no format', plain((t) => 45_000.5 + t / 86_400), {}, -43_200],
    ['ISO 8601', plain((t) => ({ attributes: 't="d"', xml: `<v>00:0${clock(t)}</v>` })), {}, 0],
    ['a count down', plain((t) => excelTime(t - 60)), { date1904: true }, 60],
    ['formulas', plain((t) => ({ xml: `<f>A1+5</f><v>${t}</v>` })), {}, 0],
  ])('may hold its times as %s', async (_, rows, settings, truthOffsetS) => {
    expect(await truthOf(workbook({ rows }, settings), { truthOffsetS })).toEqual(RISING);
  });

  it('may have cells without addresses, errors, and styles to its last row', async () => {
    const text = (word) => `<c t="inlineStr"><is><t>${word}</t></is></c>`;
    const rows = readings((t, rate) => `<row><c><v>${t}</v></c><c/><c><v>${rate}</v></c></row>`);
    const error = '<row><c><v>125</v></c><c/><c t="e"><v>#DIV/0!</v></c></row>';
    const styled = '<row r="1048576"><c r="XFD1048576" s="1"/></row>';
    const xml = `<row>${['t', 'VT', 'Rf'].map(text).join('')}</row>${rows.join('')}${error}${styled}`;
    expect(await truthOf(workbook({ xml }))).toEqual(RISING);
  });

  it('names the sheet and row of a formula that was never calculated', async () => {
    const rows = plain().with(3, [excelTime(10), { xml: '<f>60/C4</f><v/>' }]);
    await expect(truthOf(workbook({ Data: rows }))).rejects.toThrow(/sheet "Data": row 4 has "=60\/C4".*save it again/);
  });
});

describe('several sheets', () => {
  it('raise a question if two could be the truth, but not for a summary or a list of events', async () => {
    const both = workbook({ Breaths: plain(), Means: steady(9) });
    await expect(truthOf(both)).rejects.toThrow(/which sheet.*"Breaths", "Means".*--truth-sheet/);
    expect(await truthOf(both, { truthSheet: 'means' })).toEqual(series(4, 9));
    await expect(truthOf(both, { truthSheet: 'Data' })).rejects.toThrow(/no sheet "Data". Choose from "Breaths"/);
    const Events = [
      ['Time', 'Note'],
      [3, 'mask on'],
      [9, 'load'],
    ];
    expect(await truthOf(workbook({ Events, Summary: steady(9).slice(0, 4), Data: plain() }))).toEqual(RISING);
    const Data = [['t', 'BF', 'Rf'], ...readings((t) => [t, 10, 20])];
    await expect(truthOf(workbook({ Events, Data }))).rejects.toThrow(/sheet "Data": which column/);
  });

  it('may each be of one record', async () => {
    const truth = scratchFile('study.xlsx', workbook({ b: steady(13), a: steady(12) }));
    expect(await maesOf(runOf('a', 'b'), { truth })).toEqual([3, 2]);
  });

  it("may hold the truth, the groups and another tool's rates", async () => {
    const spans = (rate) => [
      ['record', 'start_s', 'end_s', 'rate_bpm'],
      [7, excelTime(0), excelTime(30), rate],
    ];
    const study = scratchFile(
      'study.xlsx',
      workbook({ Pace: spans(12), People: [['Trial'], ['Group', 'Record'], ['treated', 7]] }),
    );
    const tool = scratchFile('tool.xlsx', workbook({ Notes: [['Version', 2]], Rates: spans(13) }));
    const { runs, inputs } = await evaluate([runOf('7'), tool], { truth: study, groups: study });
    expect(runs.map(({ label, byRecord: [{ group, maeBpm }] }) => [label, group, maeBpm])).toEqual([
      ['made', 'treated', 3],
      ['tool', 'treated', 1],
    ]);
    expect(inputs.map(({ role, sheet }) => `${role} ${sheet}`)).toEqual(['truth Pace', 'rates Rates', 'groups People']);
  });
});

describe("Excel's other forms", () => {
  const xml = '<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n<Workbook/>';

  it.each([
    ['cart.xml', xml],
    ['cart.csv', Buffer.from(`\ufeff${xml}`, 'utf16le')],
    ['cart.xls', Buffer.from('d0cf11e0a1b11ae100000000', 'hex')],
    ['old.xls', Buffer.from('09000400020010000000', 'hex')],
    ['page.xls', '<html><table></table></html>'],
    ['cart.ods', zipSync({ 'content.xml': new Uint8Array(9) })],
  ])('such as %s are to be saved as .xlsx', async (name, content) => {
    await expect(evaluate(runOf('a'), { truth: scratchFile(name, content) })).rejects.toThrow(/save it as \.xlsx/);
  });

  it('are not called a login form in place of a recording', async () => {
    await expect(openRecord(scratchFile('ecg.csv', xml))).rejects.toThrow(/is a spreadsheet.*Save a recording as CSV/);
  });

  it('may lie in a folder beside what was saved from them', async () => {
    const files = {
      'a_cart.xml': xml,
      'a_cart.xlsx': workbook({ a: steady(12) }),
      '~$a_cart.xlsx': 'lock',
      'b.xml': xml,
    };
    const more = { 'b.xlsx': workbook({ b: steady(9) }), 'b.csv': 'start,end,rate\n0,120,13' };
    const truth = folderWith({ ...files, ...more });
    expect(await maesOf(runOf('b'), { truth })).toEqual([2]);
    const { 'b.xml': unsaved, ...saved } = files;
    const { runs, notices } = await evaluate(runOf('a'), { truth: folderWith(saved) });
    expect([runs[0].overall.maeBpm, notices.length]).toEqual([3, 1]);
    await expect(evaluate(runOf('b'), { truth: folderWith({ 'b.xml': unsaved }) })).rejects.toThrow(/b\.xml.*\.xlsx/);
  });
});

describe('the limits', () => {
  const packed = (line, mebibytes) => Buffer.concat(Array(mebibytes / 4).fill(gzipSync(Buffer.alloc(2 ** 22, line))));
  const far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';
  /** A workbook whose directory gives its last sheet another size than it has. */
  const declaring = (bytes) => {
    const zip = workbook({ a: ' '.repeat(2 ** 22) });
    zip.writeUInt32LE(bytes, zip.lastIndexOf('PK\x01\x02') + 24);
    return zip;
  };

  it.each([
    ['4 GiB of short lines', () => packed('1,12\n', 4096), /limit of [\d,]+ lines/],
    ['4 GiB of long lines', () => packed(`1,${'x'.repeat(1000)}\n`, 4096), /limit of \d+ MiB/],
    ['a sheet of 3 GB', () => declaring(3e9), /unpacks to more than 64 MiB/],
    ['a sheet that is larger than it says', () => declaring(100), /cannot be read as a workbook \(too many bytes/],
    ['a cell in the far corner', () => workbook({ far }), /row 1,048,576 and column 16,384.*10,000,000 cells/],
    ['a row past the last', () => workbook({ a: '<row r="2000000000"/>' }), /no workbook can have/],
  ])('refuse %s in every kind of table', async (_, content, message) => {
    const [run, path] = [runOf('a'), scratchFile('table', content())];
    await expect(evaluate(run, { truth: path })).rejects.toThrow(message);
    await expect(evaluate(run, { groups: path })).rejects.toThrow(message);
    await expect(evaluate([run, path])).rejects.toThrow(message);
  });
});

it('damage to a workbook gives the right rates or a clear error', async () => {
  const [run, original] = [runOf('a'), workbook({ Data: plain() })];
  const property = fc.asyncProperty(fc.nat(original.length - 1), fc.nat(255), fc.boolean(), async (at, byte, isCut) => {
    const content = isCut ? original.subarray(0, at) : Buffer.from(original).fill(byte, at, at + 1);
    const outcome = await truthOf(content, {}, run).catch((error) => error);
    if (!(outcome instanceof UsageError)) expect(outcome).toEqual(RISING);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.EDR_FUZZ_RUNS ?? 400) });
});

import { describe, expect, it } from 'vitest';
import { UsageError } from '../../src/errors.js';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { matchNames } from '../../src/evaluate/imported/names.js';
import { series } from '../support/made-run.js';
import { scratchFile } from '../support/scratch-records.js';
import { folderWith } from '../wfdb/support.js';
import { clock, lines, runOf, truthOf } from './made-truth.js';

describe('spans', () => {
  const HEAD = 'record,start_s,end_s,rate_bpm';

  it('give a window the mean over time of the stages that cover it', async () => {
    expect(await truthOf(lines(HEAD, 'a,40,100,24', 'a,0,40,12'))).toEqual([12, 20, 24, NaN]);
    expect(await truthOf(lines(HEAD, 'a,0,40,12', 'a,41,100,24', 'a,100,120,'))).toEqual([12, NaN, 24, NaN]);
    expect(await truthOf(lines('onset\tduration\tpace (bpm)', '0\t40\t12', '40\t80\t24'))).toEqual([12, 20, 24, 24]);
  });

  it('serve only the very same window once any overlap, and say so', async () => {
    const overlapping = lines(HEAD, 'b,0,30,10', 'b,10,40,11', 'a,0,30,12', 'a,30,120,13');
    expect(await truthOf(overlapping, {}, runOf('b', 'a'))).toEqual([12, NaN, NaN, NaN]);
    const { notices } = await evaluate(runOf('a'), {
      truth: scratchFile('t.csv', lines(HEAD, 'a,0,61,9', 'a,60,120,9')),
    });
    expect(notices.join()).toMatch(/spans overlap \(lines 2 and 3 of .*t\.csv\)/);
  });

  it('may be typed with their units', async () => {
    expect(await truthOf(lines('From,To,Rate', '0 s,1 min,12/min', '1:00,2:00,20 bpm'))).toEqual([12, 12, 20, 20]);
  });

  it('may have a row of units, not all of them known', async () => {
    expect(await truthOf(lines('start,end,rate', 'min,min,Atemzüge', '0,2,12'))).toEqual(series(4, 12));
  });

  it('move with the offset', async () => {
    expect(await truthOf(lines(HEAD, 'a,0,60,12'), { truthOffsetS: 30 })).toEqual([NaN, 12, 12, NaN]);
  });

  it('replace the references in every figure', async () => {
    const truth = scratchFile('pace.csv', lines(HEAD, 'a,0,120,12'));
    const { runs, comparison, ...rest } = await evaluate([runOf('a', 'b'), runOf('a', 'b')], { truth });
    for (const scores of [runs[1].overall, runs[0].bySource[0], runs[0].byBand[0], ...comparison]) {
      expect(scores).toMatchObject({ referencedWindows: 4, maeBpm: 3 });
    }
    expect(runs[0].byRecord.map((row) => row.referenceSource)).toEqual(['spans in pace.csv', null]);
    expect(rest.truth).toEqual({ path: truth, offsetS: 0 });
  });
});

describe('breaths', () => {
  const every = (stepS, cells = (time) => time) => series(120 / stepS, (i) => cells(1 + i * stepS));

  it('are counted as annotations are', async () => {
    expect(await truthOf(lines('time_s', 20, 2, 5, 5, 31, 60, 66))).toEqual([6.667, NaN, 10, NaN]);
    expect(await truthOf(lines('Breath times', 'time_s', '2,5', '6,5'))).toEqual([15, NaN, NaN, NaN]);
  });

  it('count once where both phases are marked, or several raters agree', async () => {
    const phases = every(4, (time) => [`${time},inspiration`, `${time + 1.5},expiration`]).flat();
    expect(await truthOf(lines('time_s,phase', phases))).toEqual([15, 15, 15, 15]);
    const second = every(4, (time) => `${time + 0.2},B`).filter((_, i) => i < 24 || i % 2);
    expect(
      await truthOf(
        lines(
          'time_s,rater',
          every(4, (time) => `${time},A`),
          second,
        ),
      ),
    ).toEqual([15, 15, 15, NaN]);
  });

  it('are all kept where a label does not take turns', async () => {
    const stages = every(4, (time) => `${time},${time < 40 ? 'rest' : 'walk'}`);
    expect(await truthOf(lines('time_s,phase', stages))).toEqual([15, 15, 15, 15]);
    expect(
      await truthOf(
        lines(
          'time_s,label',
          every(4, (time) => `${time},b${time}`),
        ),
      ),
    ).toEqual([15, 15, 15, 15]);
  });

  it('are not taken from readings whose heading is unknown', async () => {
    const table = lines(
      'time_s,AtemF',
      every(5, (time) => `${time},20`),
    );
    await expect(truthOf(table)).rejects.toThrow(/every 5 s, as a device's readings do.*"AtemF".*--truth-column/);
    expect(await truthOf(table, { truthColumn: 'atemf' })).toEqual([20, 20, 20, 20]);
    expect(
      await truthOf(
        lines(
          'breath,time_s',
          every(4, (time) => `${(time + 3) / 4},${time}`),
        ),
      ),
    ).toEqual(series(4, 15));
    await expect(truthOf(lines('time', 1000, 5000, 9200))).rejects.toThrow(/cannot be breaths.*time_ms/);
  });
});

describe('readings', () => {
  const HEAD = 'time_s,rate_bpm';

  it.each([
    ['end', (start) => [`${start + 8},7.5`, `${start + 10},30`]],
    ['start', (start) => [`${start},7.5`, `${start + 8},30`]],
  ])("are weighed by time, when stamped at each breath's %s", async (_, pair) => {
    // Two breaths in 10 s are 12/min, though the readings' plain mean is 18.75.
    const rates = await truthOf(lines(HEAD, series(14, (i) => pair(10 * i - 10)).flat()));
    expect(rates).toEqual([12, 12, 12, 12]);
  });

  it('give no rate where they leave a gap', async () => {
    const ramp = series(121, (time) => `${time},${time > 40 && time < 55 ? '' : 10 + time / 10}`);
    expect(await truthOf(lines(HEAD, ramp))).toEqual([11.5, NaN, 17.5, 20.5]);
    const slow = series(9, (i) => `${10 * (i + 1)},20`).filter((row) => row !== '50,20');
    expect(await truthOf(lines(HEAD, slow))).toEqual([20, NaN, 20, NaN]);
    expect(await truthOf(lines(HEAD, '0,20', '600,20', '1200,20'))).toEqual(series(4, NaN));
  });

  const rows = (cells) => series(25, (i) => cells(5 * i));
  it.each([
    [
      'BF, m:ss and decimal commas',
      lines(
        'Test 3;;',
        '',
        'Time;HR;BF',
        'min;1/min;1/min',
        rows((t) => `${clock(t)};80;14,5`),
      ),
    ],
    [
      'spaces between cells',
      lines(
        '# Time (s) BF HR',
        rows((t) => `${t}  14.5 80`),
      ),
    ],
    [
      'RR',
      lines(
        'Time,RR',
        rows((t) => `${t},14.5`),
      ),
    ],
    [
      'Rf beside beat intervals',
      lines(
        't\tRR (ms)\tRf (b/min)',
        rows((t) => `00:0${clock(t)}\t800\t14.5`),
      ),
    ],
    [
      'notes on the subject to the left',
      lines(
        'ID1,17,t,Rf',
        'Age,31,s,1/min',
        'Sex,F,,',
        rows((t) => `,,${t},14.5`),
      ),
    ],
    [
      'milliseconds and hertz',
      lines(
        'time_ms,Breathing frequency [Hz]',
        rows((t) => `${1000 * t},${14.5 / 60}`),
      ),
    ],
    [
      'UTF-16',
      Buffer.from(
        `\ufeff${lines(
          'Zeit [s];Atemfrequenz',
          rows((t) => `${t};14,5`),
        )}`,
        'utf16le',
      ),
    ],
    [
      'a repeated heading',
      lines(
        'time,RSP_Rate',
        rows((t) => `${t},14.5${t === 50 ? '\ntime,RSP_Rate' : ''}`),
      ),
    ],
  ])('are read with %s', async (_, content) => {
    expect(await truthOf(content)).toEqual(series(4, 14.5));
  });

  it.each([
    ['RR', 812],
    ['RR', 0.81],
    ['RR (ms)', 812],
    ['rr_interval', 812],
  ])('ask whether %s of %d holds beat intervals', async (heading, value) => {
    const table = lines(
      `time_s,${heading}`,
      rows((t) => `${t},${value}`),
    );
    await expect(truthOf(table)).rejects.toThrow(/hold the intervals between heartbeats\?/);
  });

  it('are refused where a space in a heading would shift the columns', async () => {
    const table = lines(
      'Time Tidal volume BF HR',
      rows((t) => `${t} 0.5 14.5 80`),
    );
    await expect(truthOf(table)).rejects.toThrow(/5 headings between spaces, but the rows have 4 cells/);
  });

  it('ask which of two columns of rates is meant', async () => {
    const table = lines(
      'time_s,BF,Rf',
      rows((t) => `${t},10,20`),
    );
    await expect(truthOf(table)).rejects.toThrow(/which column holds the breathing rates, "BF" or "Rf"\?/);
    expect(await truthOf(table, { truthColumn: 'Rf' })).toEqual(series(4, 20));
  });

  it('say when they lie outside the record, or hold zeros', async () => {
    const truth = scratchFile('t.csv', lines('time,BF', '14:00:00,12', '14:00:05,0'));
    const { notices } = await evaluate(runOf('a'), { truth });
    expect(notices.join()).toMatch(/1 reading of 0.*runs from 50400 s to 50405 s.*--truth-offset/);
  });
});

describe('records', () => {
  const steady = (rate) => `start_s,end_s,rate_bpm\n0,120,${rate}`;

  it.each([
    [['ward/a', 'b'], ['B.hea', 'data\\ward\\a.edf'], { 'ward/a': 1, b: 0 }],
    [['007', '-x'], ["'-x", '7'], { '007': 1, '-x': 0 }],
    [['s1/ecg', 's2/ecg'], ['ecg', 's2'], { 's2/ecg': 1 }],
    [['day2/s1', 'A', 'a'], ['day1/s1', 'a'], { a: 1 }],
  ])('%j are found in %j only where that is sure', (records, names, places) => {
    expect(Object.fromEntries(matchNames(records, names))).toEqual(places);
  });

  it('may have a table each, of any shape', async () => {
    const truth = folderWith({
      'a.csv': steady(12),
      'ward/b.tsv': 'time_s\n1\n7',
      'c.csv': 'time_s',
      'README.txt': 'Notes.',
    });
    const { runs, notices } = await evaluate(runOf('a', 'ward/b', 'c'), { truth });
    expect(runs[0].byRecord.map((row) => row.maeBpm)).toEqual([3, 5, NaN]);
    expect(notices.join()).toMatch(
      /1 name that no record of the run has: README\.txt.*nothing for 1 record of .*: c\./,
    );
    const suffixed = folderWith({ 'a_cart.csv': steady(12), 'b_cart.csv': steady(13) });
    expect((await evaluate(runOf('a', 'b'), { truth: suffixed })).runs[0].overall.maeBpm).toBe(2.5);
  });

  it('must match, and be named if there are several', async () => {
    await expect(truthOf('record,time_s\nP01,1', {}, runOf('s01'))).rejects.toThrow(/has "P01", and the run has "s01"/);
    await expect(evaluate(runOf('s01'), { truth: folderWith({ 'P01.csv': steady(1) }) })).rejects.toThrow(
      /"P01.csv".*"s01"/,
    );
    await expect(truthOf(steady(12), {}, runOf('a', 'b'))).rejects.toThrow(/no column record, and the run has 2/);
  });
});

it.each([
  ['a,30,60,fast', /line 4 has "fast" under "rate_bpm"/],
  ['a,30,60,-1', /line 4 has "-1" under "rate_bpm"/],
  ['a,soon,60,12', /line 4 has "soon" under "start_s"/],
  ['a,30,,12', /line 4 has nothing under "end_s"/],
  [',30,60,12', /line 4 has nothing under "record"/],
  ['a,60,30,12', /line 4 runs from 60 s to 30 s/],
  ['a,30,60,12,5', /line 4 has 5 cells/],
  ['a,0,30,13', /line 4 gives another rate for the span of line 2/],
])('gives the line of the bad row %s', async (row, message) => {
  const refusal = truthOf(lines('record,start_s,end_s,rate_bpm', 'a,0,30,12', '', row));
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toBeInstanceOf(UsageError);
});

it('refuses what is no truth', async () => {
  await expect(truthOf('')).rejects.toThrow(/empty/);
  await expect(truthOf('record,time_s')).rejects.toThrow(/no row below its headings/);
  await expect(truthOf('record,start_s,end_s,heart_bpm\na,0,30,70')).rejects.toThrow(/no column is headed as the rate/);
  await expect(truthOf('start,end,rate\n0,30,0.25')).rejects.toThrow(/cannot be breathing. If it is in Hz/);
  await expect(evaluate(runOf('a'), { truth: 'absent.csv' })).rejects.toThrow(/absent.csv cannot be read/);
  await expect(evaluate(runOf('a'), { truthOffsetS: 3 })).rejects.toThrow(/no truth/);
});

describe('tables as they come', () => {
  it.each([
    ['breath_phase', 'in', 'out'],
    ['code', '1', '-1'],
  ])('count one of two marks that take turns under %s', async (heading, first, second) => {
    const rows = Array.from({ length: 30 }, (_, i) => [`${4 * i},${first}`, `${4 * i + 1.5},${second}`]).flat();
    expect(await truthOf(lines(`time_s,${heading}`, rows))).toEqual(series(4, 15));
  });

  it("may have a cart's rules, stages and summary among their readings", async () => {
    const rows = Array.from({ length: 25 }, (_, i) => `${(i / 12).toFixed(4)},0.3,15`).toSpliced(9, 0, 'Warm-up');
    const head = ['Name,Some Body', 'TIME,VO2,RR', ',STPD,', 'min,L/min,BPM', '------,---,---'];
    expect(await truthOf(lines(head, rows, 'Max VO2,3.1'))).toEqual(series(4, 15));
  });
});

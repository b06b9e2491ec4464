import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { edr, projectRoot, scratchFolder } from '../support/command-line.js';
import { series } from '../support/made-run.js';
import { hasRealData, sharedFolder } from '../support/real-data.js';
import { scratchFile } from '../support/scratch-records.js';
import { folderWith } from '../wfdb/support.js';
import { clock, lines, readings, RISING, runOf, truthOf } from './made-truth.js';

/** Readings under `headings`, in which `*` stands for the rising rate. */
const table = (headings, cells) =>
  lines(
    headings,
    readings((t, rate) => `${t},${cells.replaceAll('*', rate)}`),
  );
const noticesOf = async (content) =>
  (await evaluate(runOf('a'), { truth: scratchFile('t.csv', content) })).notices.join();

describe('the column of rates', () => {
  it.each([
    ['Time,BR,RR\n,%,', '30,*'],
    ['Time,BR%,RR', '30,*'],
    ['Time,BR (L/min),RR', '30,*'],
    ['Time,BR,RR', '95,*'],
    ['Time,BR,RR (br/min)', '30,*'],
    ['Time,BR,BF', '30,*'],
    ['Time,BR,RR', '*,812'],
    ['Zeit,RR,AF', '120,*'],
    ['Time,AF,RR', '1,*'],
    ['Time,BF [%],Rf', '22,*'],
    ['Time,BF,RR', ',*'],
    ['Time,RPM,RR (rpm)', '70,*'],
    ['Time,HR (bpm),RPM', '70,*'],
    ['Temps,RPM,Fréquence respiratoire', '70,*'],
    ['Tiempo,Frec. resp.', '*'],
    ['Tijd,Ademfrequentie', '*'],
  ])('is found in %j over %s', async (headings, cells) => {
    expect(await truthOf(table(headings, cells))).toEqual(RISING);
  });

  it.each([
    ['Time,BR', '95', /"BR" is usually 95, so it may be the breathing reserve/],
    ['Time,VO2,BR', '1.2,55', /may be the breathing reserve/],
    ['Time,BR,RR', '30,*', /"BR" or "RR"/],
    ['Time,BPM', '72', /"BPM" does not say what it counts/],
    ['Time,RPM,HR,Heng.\nmin,1/min,1/min,1/min', '70,90,*', /It could be "Heng. \(1\/min\)"\./],
    ['Time,RPM,Heng.\ns,1/min,1/min', '30,*', /"RPM \(1\/min\)" does not say/],
    ['Time,BR (%),RPM', '30,70', /no column is headed as a breathing rate/],
  ])('is asked for in %j over %s', async (headings, cells, question) => {
    const refusal = truthOf(table(headings, cells));
    await expect(refusal).rejects.toThrow(question);
    await expect(refusal).rejects.toThrow(/--truth-column/);
  });

  it('may be named, with its unit if need be, unless it is in per cent', async () => {
    expect(await truthOf(table('Time,BR', '95'), { truthColumn: 'BR' })).toEqual(series(4, 95));
    expect(await truthOf(table('Time,f,f\ns,Hz,1/min', '1,*'), { truthColumn: 'f (1/min)' })).toEqual(RISING);
    await expect(truthOf(table('Time,BR [%]', '30'), { truthColumn: 'BR' })).rejects.toThrow(/in per cent/);
  });

  it("may hold a newborn's rates", async () => {
    expect(await truthOf(table('Time,RR', '85'))).toEqual(series(4, 85));
    expect(await truthOf(table('Time,BR (1/min)', '85'))).toEqual(series(4, 85));
  });

  it("is missed in a cart's means, which are no breaths", async () => {
    const means = lines(
      'Time,VE (L/min)',
      series(8, (i) => `${15 * i + (i % 3)},${9 + i / 10}`),
    );
    await expect(truthOf(means)).rejects.toThrow(/as a device's readings do/);
  });
});

describe('impossible rates', () => {
  it.each([255, 6553.5, -1])('such as %d are missing, with a warning', async (code) => {
    const content = lines(
      'Time,BR',
      readings((t) => `${t},${t === 10 || t > 60 ? code : 12}`),
    );
    expect(await truthOf(content)).toEqual([12, 12, NaN, NaN]);
    expect(await noticesOf(content)).toContain(`13 impossible rates (${code}), taken as missing. See line 4.`);
  });

  it("are missing in true spans, but count as another tool's answer", async () => {
    const spans = lines('start,end,rate', '0,30,255', '30,60,12');
    expect(await truthOf(spans)).toEqual([NaN, 12, NaN, NaN]);
    const { runs } = await evaluate([runOf('a'), scratchFile('tool.csv', spans)]);
    expect(runs[1].overall.maeBpm).toBe((156 + 87) / 2);
  });
});

describe('a clock', () => {
  const phase = (fromS, toS, cells) => series((toS - fromS) / 5, (i) => `${clock(fromS + 5 * i)},${cells}`);

  it.each([
    ['readings', lines('Time,BF', phase(5, 60, 12), phase(5, 60, 20)), 'line 13, from 55 s to 5 s'],
    ['readings of 40 minutes', lines('Time,BF', phase(0, 2400, 12), phase(0, 60, 20)), 'line 482, from 2395 s to 0 s'],
    ['breaths', lines('Time,Phase', phase(5, 60, 'rest'), phase(7, 62, 'exercise')), 'line 13, from 55 s to 7 s'],
  ])('that starts again among %s is refused', async (_, content, where) => {
    await expect(truthOf(content)).rejects.toThrow(`the clock starts again at ${where}`);
  });

  it.each([
    ['newest first', (rows) => rows.toReversed()],
    ['in two parts that are swapped', (rows) => [...rows.slice(12), ...rows.slice(0, 12)]],
    ['in two parts that share some', (rows) => [...rows.slice(0, 15), ...rows.slice(10)]],
    ['added afterwards', (rows) => [...rows.filter((_, i) => i % 6 !== 1), ...rows.filter((_, i) => i % 6 === 1)]],
  ])('does not start again where rows are %s', async (_, arrange) => {
    expect(await truthOf(lines('Time,BF', arrange(readings((t, rate) => `${t},${rate}`))))).toEqual(RISING);
  });

  it('does not start again at the hour, or with the other phase of the breaths', async () => {
    const pastHour = lines(
      'Time,BF',
      readings((t, rate) => `${clock((3540 + t) % 3600)},${rate}`),
    );
    expect(await truthOf(pastHour, { truthOffsetS: -3540 })).toEqual(RISING);
    const marks = lines('Time,Phase', phase(0, 120, 'inspiration'), phase(2, 122, 'expiration'));
    expect(await truthOf(marks)).toEqual(series(4, 12));
  });

  it('may be named, and is not taken for a record', async () => {
    const content = lines(
      'ID,Time,Kello,BF',
      readings((t, rate) => `${t + 1},14:0${clock(t)},${t},${rate}`),
    );
    expect(await truthOf(content, { truthTimeColumn: 'kello' })).toEqual(RISING);
    await expect(truthOf(content, { truthTimeColumn: 'Uhr' })).rejects.toThrow(/no column "Uhr"/);
  });
});

describe('times with no unit', () => {
  it.each([
    ['minutes', 'min', (t) => t / 60],
    ['hours', 'h', (t) => t / 3600],
    ['milliseconds', 'ms', (t) => 1000 * t],
  ])('that fit the record as %s are refused until their unit is given', async (words, unit, time) => {
    const content = lines(
      'time,rr',
      readings((t, rate) => `${time(t)},${rate}`),
    );
    await expect(truthOf(content)).rejects.toThrow(`probably in ${words}. If they are, give --truth-time-unit ${unit}`);
    expect(await truthOf(content, { truthTimeUnit: unit })).toEqual(RISING);
  });

  it('may be minutes that a spreadsheet took for hours', async () => {
    const content = lines('start,end,rate', '0:00:00,1:00:00,12', '1:00:00,2:00:00,20');
    await expect(truthOf(content)).rejects.toThrow(/60 times as much as its record.*--truth-time-unit m:ss/);
    expect(await truthOf(content, { truthTimeUnit: 'm:ss' })).toEqual([12, 12, 20, 20]);
    expect(await truthOf(content, { truthTimeUnit: 'h:mm' })).toEqual(series(4, 12));
  });

  it('get only a warning if a unit is stated, or they fit less well', async () => {
    const warning = /may be in minutes\. If they are, give --truth-time-unit min\./;
    expect(await noticesOf('start_s,end_s,rate\n0,2,12')).toMatch(warning);
    expect(await noticesOf('start,end,rate\n0,8,12')).toMatch(warning);
    expect(await noticesOf('start,end,rate\n0,40,12')).not.toMatch(/minutes/);
  });
});

describe('edr evaluate', () => {
  it('says which file, columns and units it took, as text', () => {
    const truth = scratchFile(
      'cart.csv',
      lines(
        't,Rf (\x1b[2J)\nmin,Hz',
        readings((t) => `${t / 60},0.25`),
      ),
    );
    const groups = scratchFile('groups.csv', 'a,treated');
    const { stdout, stderr } = edr(
      'evaluate',
      runOf('a'),
      '--truth',
      truth,
      '--groups',
      groups,
      '--truth-offset',
      '1',
      '--json',
    );
    expect(stderr.split('\n').slice(0, 2)).toEqual([
      `Truth: readings in ${truth}: time from "t (min)" as min, rate from "Rf (\\x1b[2J) (Hz)" as Hz; times shifted by 1 s.`,
      `Groups: ${groups}: record from "column 1", group from "column 2".`,
    ]);
    expect(JSON.parse(stdout).inputs[0]).toMatchObject({
      role: 'truth',
      path: truth,
      sheet: null,
      shape: 'readings',
      columns: [
        { field: 'time', heading: 't (min)', unit: 'min' },
        { field: 'rate', unit: 'Hz' },
      ],
    });
  });

  it('keeps that short for a folder', () => {
    const headings = [...series(20, 'BF'), 'Rf', 'RR', 'AF', 'fR'];
    const truth = folderWith(Object.fromEntries(headings.map((rate, i) => [`r${i}.csv`, table(`t,${rate}`, '*')])));
    const { stderr } = edr('evaluate', runOf(...headings.map((_, i) => `r${i}`)), '--truth', truth);
    expect(stderr.match(/^Truth: .*/gm)).toEqual([
      expect.stringMatching(/r0\.csv and 19 tables like it: time from "t" as s, rate from "BF"/),
      expect.stringContaining('"Rf"'),
      expect.stringContaining('"RR"'),
      'Truth: 2 more tables with other columns, which the report lists.',
    ]);
  });

  it('fails if nothing was scored against the truth, and stores no baseline', () => {
    const [truth, baseline] = [scratchFile('t.csv', 'start,end,rate\n500,600,12'), join(scratchFolder(), 'b.json')];
    const { status, stderr } = edr('evaluate', runOf('a'), '--truth', truth, '--write-baseline', baseline);
    expect(stderr).toMatch(/runs from 500 s to 600 s.*\nerror: Nothing was scored against .*t\.csv/s);
    expect([status, existsSync(baseline)]).toEqual([1, false]);
  });

  it.skipIf(!hasRealData)("scores one recording alike against each cart's export", { timeout: 300_000 }, () => {
    const check = spawnSync(process.execPath, [join(sharedFolder, 'check-truths.mjs')], {
      cwd: projectRoot,
      encoding: 'utf8',
    });
    expect(check.stdout + check.stderr).toMatch(/^(\d+) of \1 cases hold\n$/);
  });
});

import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readRun } from '../../src/batch/read-run.js';
import { startProgress } from '../../src/cli/run-progress.js';
import { analyse } from '../../src/pipeline/analyse.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { openRecord } from '../../src/records/open-record.js';
import { writeRecord } from '../../src/records/wfdb/write-record.js';
import { simulate } from '../../src/simulate/simulate.js';
import { edr, projectRoot } from '../support/command-line.js';
import { readLog, readResults, readTable, setUp } from './runs.js';

function expectColumn(rows, column, values, tolerance) {
  expect(rows).toHaveLength(values.length);
  rows.forEach((row, index) => {
    if (Number.isNaN(values[index])) expect(row[column]).toBe('');
    else expect(Math.abs(parseFloat(row[column]) - values[index])).toBeLessThanOrEqual(tolerance);
  });
}

describe('edr run', () => {
  it('writes every part of the analysis, with empty cells over a gap', async () => {
    const { database, out } = await setUp({});
    const { signals } = simulate({ durationS: 150, signals: ['II', 'V1', 'RESP'] });
    for (const { samples } of signals) samples.fill(NaN, 100 * 250);
    await writeRecord(join(database, 'a'), signals, ['Age: 71 Sex: F']);
    const exports = ['beats', 'breaths', 'waveforms'];
    expect(edr('run', database, '--out', out, '--export', exports.join()).status).toBe(0);
    const config = loadConfig({ overrides: { export: exports } });
    const analysis = await analyse(await openRecord(join(database, 'a')), config);

    const rates = readTable(out, 'a/rates.csv');
    expect(Object.keys(rates[0]).join()).toBe(
      'record,start_s,end_s,rate_bpm,low_bpm,high_bpm,reference_bpm,status,heart_bpm',
    );
    expect(rates[1]).toMatchObject({ record: 'a', start_s: '8', end_s: '40', status: 'ok' });
    expect(rates.at(-1)).toMatchObject({ start_s: '112', rate_bpm: '', status: 'gap' });
    for (const kind of ['rate', 'low', 'high', 'reference']) {
      expectColumn(rates, `${kind}_bpm`, analysis[`${kind}Bpm`], 5.01e-4);
    }
    const estimates = readTable(out, 'a/estimates.csv');
    expect(estimates).toHaveLength(rates.length * analysis.estimates.length);
    for (const { signal, method, rateBpm, quality } of analysis.estimates) {
      const rows = estimates.filter((row) => row.signal === signal && row.method === method);
      expectColumn(rows, 'rate_bpm', rateBpm, 5.01e-4);
      if (quality) expectColumn(rows, 'quality', quality, 5e-4);
    }
    const beats = readTable(out, 'a/beats.csv').filter(({ signal }) => signal === 'V1');
    expectColumn(beats, 'time_s', analysis.beats[1].timeS, 1e-5);
    expectColumn(beats, 'typical', analysis.beats[1].typical, 0);
    const breaths = readTable(out, 'a/breaths.csv');
    expect(Object.keys(breaths[0])).toEqual(['time_s', 'length_s', 'depth']);
    expectColumn(breaths, 'time_s', analysis.breathTimesS, 1e-5);
    expectColumn(breaths, 'length_s', analysis.breathLengthsS, 1e-5);
    expectColumn(breaths, 'depth', analysis.breathDepths, 1e-3);
    expect(readRun(out).records[0].details.signConfidence).toBeCloseTo(analysis.signConfidence, 2);
    const waveforms = readTable(out, 'a/waveforms.csv');
    expect(Object.keys(waveforms[0])).toEqual(['time_s', 'fused', 'reference']);
    for (const [name, values] of analysis.waveforms) expectColumn(waveforms, name, values, 1e-2);
    expect(readRun(out)).toMatchObject({
      formatVersion: 1,
      config,
      records: [{ details: { durationS: 150, ageYears: 71, sex: 'female', windows: { total: 15 } } }],
    });
  });

  it('goes on past a broken record, lists it with its cause, and does it once it is mended', async () => {
    const { database, out } = await setUp({ broken: 90, good: 60, short: 5 });
    const whole = readFileSync(join(database, 'broken.dat'));
    truncateSync(join(database, 'broken.dat'), 1000);
    const { status, stdout, stderr } = edr('run', database, '--out', out, '--jobs', '1');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^Analysed 1 of 3 records[^]*Skipped 1:\n {2}short: [^]*Failed 1:\n {2}broken: broken.dat/);
    expect(stderr).toMatch(/^error: broken: broken.dat/m);
    expect(readRun(out).records).toMatchObject([
      { state: 'failed', cause: expect.stringContaining('broken.dat') },
      { state: 'done' },
      { state: 'skipped', cause: expect.stringContaining('less than one window') },
    ]);
    expect(readLog(out)).toContainEqual(expect.objectContaining({ level: 50, record: 'broken', msg: 'failed' }));

    writeFileSync(join(database, 'broken.dat'), whole);
    expect(edr('run', database, '--out', out, '--jobs', '1')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('1 already done'),
    });
    expect(readRun(out).records.map(({ state }) => state)).toEqual(['done', 'done', 'skipped']);
  });

  it('exits with 1 if nothing could be analysed, or nothing was found', async () => {
    const { scratch, database, out } = await setUp({ short: 5 });
    expect(edr('run', database, '--out', out).status).toBe(1);
    mkdirSync(join(scratch, 'empty'));
    const { status, stderr } = edr('run', join(scratch, 'empty'), '--out', out);
    expect([status, stderr]).toEqual([1, expect.stringContaining('No records in')]);
  });

  it('passes its flags to the configuration, and keeps odd names text', async () => {
    const { database, out } = await setUp({});
    const { signals } = simulate({ durationS: 60, signals: ['II', 'V1', 'RESP'] });
    const names = ['+ch1, left', 'flat', 'ch3'];
    signals[1].samples.fill(0);
    await writeRecord(
      join(database, '@é'),
      signals.map((signal, index) => ({ ...signal, name: names[index] })),
    );
    const flags = ['--window', '20', '--step', '2.5', '--reference', 'ch3', '--sampling-hz', '100', '--use', 'ECG'];
    const roles = ['--roles', '+ch1, left=ecg,flat=ECG', '--roles', 'ch3=respiration'];
    const { status, stderr } = edr('run', database, '--out', out, ...flags, ...roles);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: @é: flat has no usable window/m)]);
    expect(readRun(out).config).toMatchObject({
      samplingHz: 100,
      reference: { signal: 'ch3' },
      roles: { '+ch1, left': 'ecg', flat: 'ecg', ch3: 'respiration' },
    });
    expect(readTable(out, '@é/rates.csv')[1]).toMatchObject({ record: "'@é", start_s: '2.5', end_s: '22.5' });
    expect(readTable(out, '@é/estimates.csv').map(({ signal }) => signal)).toContain("'+ch1, left");
  });

  it('gives the same bytes wherever the input lies, even around its own run folder', async () => {
    const durationsS = { a: 60, 'a/b': 70, c: 80 };
    const [one, other] = [await setUp(durationsS), await setUp(durationsS)];
    edr('run', one.database, '--out', one.out, '--jobs', '3');
    const inside = join(other.database, 'out');
    edr('run', other.database, '--out', inside, '--jobs', '1');
    expect(edr('run', other.database, '--out', inside).stdout).toMatch(/3 of 3 records.*3 already done/);
    expect(readResults(inside)).toEqual(readResults(one.out));
    expect(readRun(inside).records.map(({ name }) => name)).toEqual(['a', 'a/b', 'c']);
  });
});

it('starts its own workers, not copies of the caller, from a script given to node --eval', async () => {
  const { database, out } = await setUp({ a: 40 });
  const script = `
    if (process.send) process.exit(9);
    const { main } = await import('./dist/cli/main.js');
    await main(${JSON.stringify(['run', database, '--out', out])});`;
  const { status } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: projectRoot });
  expect([status, readRun(out).records[0].state]).toEqual([0, 'done']);
});

describe('progress', () => {
  async function shown(isTTY) {
    vi.useFakeTimers();
    vi.stubEnv('TERM', 'xterm');
    onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
    const stream = Object.assign(new PassThrough({ encoding: 'utf8' }), { isTTY, columns: 80 });
    const records = [{ bytes: 3e9 }, { bytes: 1e9 }];
    const progress = await startProgress(records, stream);
    vi.advanceTimersByTime(900_000);
    stream.read();
    progress.advance(records[0]);
    vi.advanceTimersByTime(1000);
    progress.say('a\x1b[31m');
    progress.stop();
    let text = '';
    for await (const piece of stream.end()) text += piece;
    return text;
  }

  it('is a bar on a terminal, with the time left by the size of the records', async () => {
    expect(await shown(true)).toMatch(/\[=+-+\] 1 of 2 records, about 5 min left/);
  });

  it('is plain lines elsewhere', async () => {
    expect(await shown(false)).toBe('1 of 2 records, about 5 min left\na\\x1b[31m\n');
  });
});

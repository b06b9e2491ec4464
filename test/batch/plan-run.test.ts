import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findRecords } from '../../src/batch/find-records.js';
import { nameCall, openPartialFolder } from '../../src/batch/partial-folder.js';
import { planRun } from '../../src/batch/plan-run.js';
import { processRecord } from '../../src/batch/process-record.js';
import { readRun } from '../../src/batch/read-run.js';
import { CallLog } from '../../src/batch/call-log.js';
import { WHOLE_RUN } from '../../src/batch/shard.js';
import { UsageError } from '../../src/errors.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { edr } from '../support/command-line.js';
import { readResults, readTree, setUp } from './runs.js';

const namesOf = (records) => records.map(({ name }) => name);

/** A finished run, made in this process, and a way to plan another call on its folder. */
async function finishedRun(durationsS = { a: 40, b: 60, 'deep/c': 50 }) {
  const folders = await setUp(durationsS);
  const { database, out } = folders;
  const plan = async ({ input = database, overrides = {}, ...more } = {}) => {
    const config = loadConfig({ overrides: { export: ['beats'], ...overrides } });
    const records = await findRecords([input]);
    return planRun({ folder: out, records, config, shard: WHOLE_RUN, overwrite: false, ...more });
  };
  const first = await plan();
  const call = nameCall(WHOLE_RUN);
  const partialFolder = openPartialFolder(out, call);
  const log = new CallLog(out, call);
  const task = { config: first.config, runFolder: out, partialFolder };
  for (const record of first.pending) {
    const { state, cause, inputStamp } = await processRecord({ record, ...task });
    log.addOutcome({ record: record.name, state, cause, inputStamp });
  }
  log.close();
  const expectRefusal = async (options, message) => {
    const before = readTree(out);
    await expect(plan(options)).rejects.toThrow(UsageError);
    await expect(plan(options)).rejects.toThrow(message);
    expect(readTree(out)).toEqual(before);
  };
  return { ...folders, first, task, plan, expectRefusal };
}

function editJson(path, changes) {
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ...changes }));
}

describe('planning a run', () => {
  it('puts long records first, and has nothing to do or to read the second time', async () => {
    const { first, plan } = await finishedRun();
    expect(namesOf(first.pending)).toEqual(['b', 'deep/c', 'a']);
    const { pending, kept } = await plan();
    expect(pending).toEqual([]);
    expect(kept.map(({ newStamp }) => newStamp)).toEqual([undefined, undefined, undefined]);
  });

  it('takes input that was touched, moved or copied for the same', async () => {
    const { scratch, database, plan } = await finishedRun();
    utimesSync(join(database, 'a.dat'), 1000, 1000);
    renameSync(database, join(scratch, 'moved'));
    cpSync(join(scratch, 'moved'), join(scratch, 'copy'), { recursive: true });
    for (const input of ['moved', 'copy']) expect((await plan({ input: join(scratch, input) })).kept).toHaveLength(3);
  });

  it('refuses input with one bit changed', async () => {
    const { database, plan, expectRefusal } = await finishedRun();
    const path = join(database, 'b.dat');
    const bytes = readFileSync(path);
    bytes[12_345] ^= 1;
    writeFileSync(path, bytes);
    await expectRefusal({}, /files of b have changed.*--overwrite/);
    expect((await plan({ overwrite: true })).pending).toHaveLength(3);
  });

  it('refuses a record that has gained annotations', async () => {
    const { database, expectRefusal } = await finishedRun();
    writeFileSync(join(database, 'a.breath'), Buffer.from([1, 4, 0, 0]));
    await expectRefusal({}, /files of a have changed/);
  });

  it('refuses another configuration, input or release, and says what differs', async () => {
    const { database, out, expectRefusal } = await finishedRun();
    await expectRefusal({ overrides: { windowS: 20 } }, /windowS was 32 and is now 20.*--overwrite/);
    await expectRefusal({ overrides: { reference: { signal: 'none' } } }, /reference.signal was "auto"/);
    await expectRefusal({ input: join(database, 'deep') }, /results for a, b, deep\/c, which this input lacks/);
    editJson(join(out, 'run.json'), { weightsHash: '0' });
    await expectRefusal({}, /made with other weights/);
    editJson(join(out, 'run.json'), { edrVersion: '0.0.1' });
    await expectRefusal({}, /made by edr 0.0.1/);
    rmSync(join(out, 'run.json'));
    await expectRefusal({}, /has results for a, b, deep\/c, but no run.json/);
  });

  it('leaves a newer format and a foreign run.json alone, even with --overwrite', async () => {
    const { out, expectRefusal } = await finishedRun({ a: 40 });
    editJson(join(out, 'run.json'), { formatVersion: 2, edrVersion: '9.0.0' });
    await expectRefusal({ overwrite: true }, /format version 2, written by edr 9.0.0/);
    writeFileSync(join(out, 'run.json'), '{ "distanceKm": 5 }');
    await expectRefusal({ overwrite: true }, /not written by edr/);
  });

  it('takes on added records with a notice, and forgets removed ones that had no results', async () => {
    const { database, out, plan } = await finishedRun({ a: 40, short: 5 });
    rmSync(join(database, 'short.hea'));
    cpSync(join(database, 'a.hea'), join(database, 'twin.hea'));
    const { pending, notices } = await plan();
    expect(namesOf(pending)).toEqual(['twin']);
    expect(notices).toEqual([expect.stringContaining('Added: twin')]);
    expect(namesOf(readRun(out).records)).toEqual(['a', 'twin']);
  });

  it('lets a run that analysed nothing be repeated with other flags', async () => {
    const { out, plan } = await finishedRun({ short: 25 });
    expect(namesOf((await plan({ overrides: { windowS: 20 } })).pending)).toEqual(['short']);
    expect(readRun(out).config.windowS).toBe(20);
  });

  it('does a record again if a table is cut short or gone', async () => {
    const { out, plan } = await finishedRun();
    writeFileSync(join(out, 'records/a/rates.csv'), '');
    rmSync(join(out, 'records/b/beats.csv'));
    const { pending, notices } = await plan();
    expect(namesOf(pending)).toEqual(['b', 'a']);
    expect(notices).toEqual([expect.stringContaining('a, b')]);
  });
});

it('fails a record whose files change while it is analysed', async () => {
  const { database, out, first, task } = await finishedRun({ a: 40 });
  const reply = processRecord({ record: { ...first.pending[0], name: 'growing' }, ...task });
  appendFileSync(join(database, 'a.hea'), '# A late comment\n');
  expect(await reply).toMatchObject({ state: 'failed', cause: expect.stringContaining('changed while') });
  expect(existsSync(join(out, 'records/growing'))).toBe(false);
});

describe('--overwrite', () => {
  it("removes what edr wrote, and none of the user's files", async () => {
    const { database, out, plan } = await finishedRun();
    const own = ['notes.txt', 'records/a/plot.png', 'records/mine/rates.csv', 'logs/lab.log', 'report/figure.csv'];
    expect(edr('evaluate', out).status).toBe(0);
    mkdirSync(join(out, 'records/mine'));
    for (const path of own) writeFileSync(join(out, path), 'mine');
    await plan({ input: join(database, 'a'), overrides: { windowS: 20 }, overwrite: true });
    expect(Object.keys(readTree(out)).sort()).toEqual([...own, 'run.json'].sort());
    expect(existsSync(join(out, 'records/deep'))).toBe(false);
  });

  it('follows no name in run.json out of the folder', async () => {
    const { scratch, out, plan } = await finishedRun({ a: 40 });
    writeFileSync(join(scratch, 'rates.csv'), 'mine');
    editJson(join(out, 'run.json'), { records: ['../..', 'a'] });
    await plan({ overwrite: true });
    expect(readFileSync(join(scratch, 'rates.csv'), 'utf8')).toBe('mine');
  });

  it('keeps a call that is still running from adding to the new run', async () => {
    const { out, first, task, plan } = await finishedRun({ a: 40 });
    await plan({ overrides: { windowS: 20 }, overwrite: true });
    expect(await processRecord({ record: first.pending[0], ...task })).toMatchObject({ state: 'unwritable' });
    expect(readResults(out)).toEqual({});
  });

  it("in a shard touches only that shard's records, and cannot change the configuration", async () => {
    const { out, plan, expectRefusal } = await finishedRun();
    const shard = { index: 2, count: 3 };
    await expectRefusal({ shard, overwrite: true, overrides: { windowS: 20 } }, /without --shard/);
    const { pending } = await plan({ shard, overwrite: true });
    expect(pending).toHaveLength(1);
    expect(namesOf(readRun(out).records.filter(({ state }) => state !== 'done'))).toEqual(namesOf(pending));
  });
});

describe("a record's name", () => {
  it.each(['../outside', '/outside', 'a/../../outside', 'a/rates.csv', '.'])('cannot be %s', async (name) => {
    const { scratch, first, task } = await finishedRun({ a: 40 });
    const before = readTree(scratch);
    const reply = await processRecord({ record: { ...first.pending[0], name }, ...task });
    expect(reply).toMatchObject({ state: 'failed', cause: expect.stringContaining('Rename') });
    expect(readTree(scratch)).toEqual(before);
  });

  it('may lie inside that of another record, whichever is finished first', async () => {
    const { out, first, task } = await finishedRun({ a: 40 });
    for (const name of ['a/inner', 'z/inner', 'z']) {
      expect(await processRecord({ record: { ...first.pending[0], name }, ...task })).toMatchObject({ state: 'done' });
    }
    const results = readResults(out);
    for (const name of ['a', 'a/inner', 'z', 'z/inner']) {
      expect(results[`${name}/rates.csv`]).toContain(`\n${name},0,32,`);
      expect(JSON.parse(results[`${name}/record.json`]).record).toBe(name);
    }
  });
});

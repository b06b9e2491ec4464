import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot, scratchFolder } from '../support/command-line.js';

/** A copy of the built package that has never been called. */
function install() {
  const root = scratchFolder();
  const filter = (path) => path !== join(projectRoot, 'dist/program/cache');
  for (const part of ['bin', 'configs', 'dist', 'package.json']) {
    cpSync(join(projectRoot, part), join(root, part), { recursive: true, filter });
  }
  symlinkSync(join(projectRoot, 'node_modules'), join(root, 'node_modules'));
  const cache = join(root, 'dist/program/cache');
  return {
    root,
    cache,
    edr: (...args) => spawnSync(process.execPath, [join(root, 'bin/edr.js'), ...args], { encoding: 'utf8' }),
    entries: (use) => readdirSync(join(cache, use)).map((name) => join(cache, use, name)),
  };
}

const identity = (path) => `${statSync(path).ino} ${statSync(path).mtimeMs}`;

describe('the bytecode cache', () => {
  it('is written by the first run and left alone by the second, which gives the same results', () => {
    const { root, edr, entries } = install();
    const run = (out) => {
      expect(edr('run', join(projectRoot, 'data-samples'), '--out', join(root, out), '--jobs', '2').status).toBe(0);
      const records = join(root, out, 'records');
      const tables = readdirSync(records, { recursive: true }).filter((path) => path.endsWith('.csv'));
      return tables.sort().map((table) => readFileSync(join(records, table), 'utf8'));
    };
    const cold = run('cold');
    const written = [...entries('run'), ...entries('worker')];
    const before = written.map(identity);
    expect(cold.length).toBeGreaterThan(1);
    expect(run('warm')).toEqual(cold);
    expect(written.map(identity)).toEqual(before);
  });

  it('is not used for code that has changed and kept its length', () => {
    const { root, edr } = install();
    expect(edr('--help').stdout).toContain('Breathing rate from');
    const main = join(root, 'dist/program/cli-main.js');
    writeFileSync(main, readFileSync(main, 'utf8').replace('Breathing rate from', 'Breathing pace from'));
    expect(edr('--help').stdout).toContain('Breathing pace from');
  });

  it.each([0, 100, 1000])('replaces an entry that was cut to %i bytes', (length) => {
    const { edr, entries } = install();
    const help = edr('--help').stdout;
    const [entry] = entries('help');
    truncateSync(entry, length);
    expect(edr('--help')).toMatchObject({ status: 0, stdout: help, stderr: '' });
    expect(statSync(entry).size).toBeGreaterThan(1000);
  });

  it('is done without where it cannot be written', () => {
    const { cache, edr } = install();
    // Permissions do not stop root, and a file in the way does.
    writeFileSync(cache, '');
    expect(edr('presets')).toMatchObject({ status: 0, stdout: expect.stringContaining('tracker'), stderr: '' });
  });

  it('keeps nothing of a wrong call', () => {
    const { cache, edr } = install();
    expect(edr('nonsense').status).toBe(2);
    expect(existsSync(cache)).toBe(false);
  });
});

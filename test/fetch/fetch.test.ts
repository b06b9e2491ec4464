import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { findRecords } from '../../src/batch/find-records.js';
import { UsageError } from '../../src/errors.js';
import { fetchDatabase } from '../../src/fetch/fetch-database.js';
import { findDatabase } from '../../src/fetch/find-database.js';
import { isFile, sizeOfFile } from '../../src/records/folder-listing.js';
import { edr, edrBin, projectRoot, scratchFolder } from '../support/command-line.js';
import { runNode, startMirror } from './mirror.js';

const DATA = Buffer.from(Array.from({ length: 9000 }, (_, i) => i % 251));
const FILES = {
  RECORDS: 'a1\na10\nlong/whole\np/\nnight 1#.edf\n',
  'LICENSE.txt': 'terms',
  'a1.hea': 'a1 1 100\na1.dat 16',
  'a1.dat': DATA,
  'a1.atr': '',
  'a10.hea': 'a10 0',
  'long/whole.hea': 'whole/1 1 100\npiece 2',
  'long/piece.hea': 'piece 1 100\nraw.dat 16',
  'long/raw.dat': 'abcd',
  'p/RECORDS': 'q',
  'p/q.hea': 'q 0',
  'night 1#.edf': 'edf',
  'csv/a1.csv': 'a copy',
};
const PERSISTENCE = { retries: 2, firstWaitMs: 1, idleMs: 60_000 };

async function fetchFrom(mirror, folder, { name = 'db', ...changes } = {}) {
  const options = {
    ...PERSISTENCE,
    folder,
    records: [],
    allFiles: false,
    connections: 3,
    onProgress() {},
    onNotice() {},
    ...changes,
  };
  return fetchDatabase(await findDatabase(name, mirror.url, options), options);
}
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => isFile(join(folder, path)))
    .sort();
const requestsFor = (mirror, path) => mirror.requests.filter((request) => request.path === path);
const withSums = (...paths) => [...paths, 'SHA256SUMS.txt'].sort();

/** Fetches `a1` from a mirror that interferes with its signal file alone. */
async function fetchTroubled(interfere, changes = {}, folder = scratchFolder()) {
  const mirror = await startMirror('db/2.1', FILES, (path, ...rest) => path === 'a1.dat' && interfere(...rest, folder));
  const tally = await fetchFrom(mirror, folder, { records: ['a1'], ...changes });
  const isWhole = existsSync(join(folder, 'a1.dat')) && readFileSync(join(folder, 'a1.dat')).equals(DATA);
  return { tally, isWhole, folder, requests: requestsFor(mirror, 'a1.dat') };
}

/** Promises the rest of the signal file, and hangs up once so many bytes of it have reached the folder. */
function dropAfter(bytes, response, from, folder) {
  const range = from > 0 ? { 'content-range': `bytes ${from}-8999/9000` } : {};
  response.writeHead(from > 0 ? 206 : 200, { 'content-length': DATA.length - from, ...range });
  response.write(DATA.subarray(from, from + bytes));
  const hasArrived = () => sizeOfFile(join(folder, 'a1.dat.part')) === from + bytes;
  return vi.waitUntil(hasArrived, { timeout: 60_000, interval: 2 }).finally(() => response.destroy());
}

describe('what is fetched', () => {
  test('the latest version of every record, with what its headers name; a rerun downloads nothing', async () => {
    const [mirror, folder] = [await startMirror('db/2.1', FILES), scratchFolder()];
    expect(await fetchFrom(mirror, folder)).toMatchObject({ downloadedFiles: 11, keptFiles: 0, failures: [] });
    const wanted = Object.keys(FILES).filter((path) => !path.startsWith('csv/'));
    expect(filesIn(folder)).toEqual(withSums(...wanted));
    for (const path of wanted) expect(readFileSync(join(folder, path)).equals(Buffer.from(FILES[path]))).toBe(true);
    expect(await fetchFrom(mirror, folder)).toMatchObject({ downloadedFiles: 0, keptFiles: 11, receivedBytes: 0 });
    expect(await fetchFrom(mirror, folder, { allFiles: true })).toMatchObject({ downloadedFiles: 1 });
  });

  test('a choice of records, which RECORDS then lists and a later choice adds to', async () => {
    const [mirror, folder] = [await startMirror('db/2.1', FILES), scratchFolder()];
    await fetchFrom(mirror, folder, { name: 'db/2.1', records: ['whole'] });
    expect(filesIn(folder)).toEqual(
      withSums('LICENSE.txt', 'RECORDS', 'long/piece.hea', 'long/raw.dat', 'long/whole.hea'),
    );
    await fetchFrom(mirror, folder, { records: ['a*0', 'p', 'night 1#'] });
    expect(readFileSync(join(folder, 'RECORDS'), 'utf8')).toBe('a10\nlong/whole\np/\nnight 1#.edf\n');
    await expect(fetchFrom(mirror, folder, { records: ['b*'] })).rejects.toThrow(
      'No record matches "b*". The database has a1,',
    );
  });

  test.each([{}, { RECORDS: '\n' }])('everything, where RECORDS lists nothing: %j', async (list) => {
    const folder = scratchFolder();
    await fetchFrom(await startMirror('db/1', { ...list, 'x/a.csv': '1', 'notes.pdf': '2' }), folder);
    expect(filesIn(folder)).toEqual(withSums('notes.pdf', 'x/a.csv'));
  });

  test('only headers and annotations, whatever the signal files are called; the rest can follow', async () => {
    const files = { ...FILES, 'a10.hea': 'a10 1 100\na10.sig 16', 'a10.sig': DATA, 'a10.qrs': 'beats' };
    const [mirror, folder] = [await startMirror('db/1', files), scratchFolder()];
    const flags = ['--out', folder, '--base-url', mirror.url, '--annotations-only'];
    expect(await runNode(edrBin, 'fetch', 'db', ...flags)).toMatchObject({ status: 0 });
    const headers = ['a1.hea', 'a10.hea', 'long/piece.hea', 'long/whole.hea', 'p/q.hea'];
    expect(filesIn(folder)).toEqual(withSums('LICENSE.txt', 'RECORDS', 'p/RECORDS', 'a1.atr', 'a10.qrs', ...headers));
    expect(await fetchFrom(mirror, folder)).toMatchObject({ downloadedFiles: 4, failures: [] });
    await expect(fetchFrom(mirror, folder, { records: ['night 1#'], annotationsOnly: true })).rejects.toThrow(
      'have no WFDB headers. Fetch them without --annotations-only.',
    );
  });

  test('a few files at a time', async () => {
    const files = Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`${i}.csv`, 'x']));
    const waiting = [];
    const mirror = await startMirror('db/1', files, (path, _, response) => {
      if (!path.endsWith('.csv')) return false;
      if (waiting.push(response) % 3 === 0) setTimeout(() => waiting.splice(0).forEach((held) => held.end('x')), 30);
      return true;
    });
    await fetchFrom(mirror, scratchFolder());
    expect(mirror.mostOpen).toBe(3);
  });
});

describe('lists within lists, as in MIMIC', () => {
  const NESTED = {
    RECORDS: 'p00/p01/\np00/p02/\np00/p03\n',
    'p00/p01/RECORDS': 'p01-day1\np01-day1n\np01-day2\n',
    'p00/p01/p01-day1.hea': 'p01-day1/3 1 100\n31_layout 0\n~ 5\n31_0001 2',
    'p00/p01/31_layout.hea': '31_layout 1 100 0\n~ 0',
    'p00/p01/31_0001.hea': '31_0001 1 100\n31_0001.dat 16',
    'p00/p01/31_0001.dat': 'abcd',
    'p00/p01/p01-day1n.hea': 'p01-day1n 0',
    'p00/p01/p01-day2.hea': 'p01-day2 0',
    'p00/p02/RECORDS': '\ufeff# stays\r\n./\r\n../p02/\r\n./stay/\r\n',
    'p00/p02/stay/RECORDS': 'p02-day1\n',
    'p00/p02/stay/p02-day1.hea': 'p02-day1 0',
    'p00/p03/p03-day2.hea': 'p03-day2 0',
  };

  test.each(['p01-day1', 'p00/p01/p01-day1'])('%s brings that record alone, and reads no other list', async (name) => {
    const [mirror, folder] = [await startMirror('db/1', NESTED), scratchFolder()];
    expect(await fetchFrom(mirror, folder, { records: [name] })).toMatchObject({ failures: [], absences: [] });
    const own = ['p01-day1.hea', '31_layout.hea', '31_0001.hea', '31_0001.dat'].map((file) => `p00/p01/${file}`);
    expect(filesIn(folder)).toEqual(withSums('RECORDS', ...own));
    expect((await findRecords([folder])).map((record) => record.name)).toEqual(['p00/p01/p01-day1']);
    expect(requestsFor(mirror, 'p00/p02/RECORDS')).toEqual([]);
  });

  test.each([
    [['*-day1'], ['p00/p01/p01-day1', 'p00/p02/stay/p02-day1']],
    [['*-day2'], ['p00/p01/p01-day2', 'p00/p03/p03-day2']],
    [['p02', 'p02-day1'], ['p00/p02/stay/p02-day1']],
  ])('%j are found at any depth, with or without a list', async (records, names) => {
    const folder = scratchFolder();
    expect((await fetchFrom(await startMirror('db/1', NESTED), folder, { records })).absences).toEqual([]);
    expect((await findRecords([folder])).map((record) => record.name)).toEqual(names);
  });

  test('a segment that no list names is no record', async () => {
    const fetching = fetchFrom(await startMirror('db/1', NESTED), scratchFolder(), { records: ['31_0001'] });
    await expect(fetching).rejects.toThrow('No record matches "31_0001"');
  });
});

test('what a database names but does not hold is reported, and the rest still comes', async () => {
  const files = { ...FILES, RECORDS: `${FILES.RECORDS}a\ngone/\n`, 'p/RECORDS': 'q\nr' };
  delete files['long/raw.dat'];
  expect(await fetchFrom(await startMirror('db/1', files), scratchFolder())).toMatchObject({
    downloadedFiles: 10,
    failures: [],
    absences: [
      'a: RECORDS lists it, but the database has no files for it',
      'gone/: RECORDS lists it, but the database has no files for it',
      'long/raw.dat: long/piece.hea names it, but the database has no such file',
      'p/r: p/RECORDS lists it, but the database has no files for it',
    ],
  });
});

describe('a bad connection', () => {
  test('that keeps dropping is resumed, for as long as each attempt gains', async () => {
    const { isWhole, requests } = await fetchTroubled(
      (_, response, from, folder) => from < 8000 && dropAfter(2000, response, from, folder),
    );
    expect([isWhole, [...new Set(requests.map(({ from }) => from))]]).toEqual([true, [0, 2000, 4000, 6000, 8000]]);
  });

  test('to a server that ignores ranges starts the file again', async () => {
    const { isWhole, requests } = await fetchTroubled((count, response, _, folder) =>
      count === 0 ? dropAfter(2000, response, 0, folder) : response.end(DATA),
    );
    expect([isWhole, requests.length]).toEqual([true, 2]);
  });

  test('that falls silent is dropped and tried again', async () => {
    expect((await fetchTroubled((count) => count === 0, { idleMs: 700, retries: 5 })).isWhole).toBe(true);
  });

  test('waits longer after each error, and as long as Retry-After asks', async () => {
    const replies = [[500], [503], [429, { 'retry-after': '1' }]];
    const interfere = (count, response) => count < 3 && response.writeHead(...replies[count]).end();
    const { isWhole, requests } = await fetchTroubled(interfere, { retries: 3, firstWaitMs: 50 });
    expect(isWhole).toBe(true);
    for (const [i, leastMs] of [45, 95, 995].entries())
      expect(requests[i + 1].timeMs - requests[i].timeMs).toBeGreaterThan(leastMs);
  });

  test('that stays bad ends the download, which the same call later resumes', async () => {
    const folder = scratchFolder();
    const failing = fetchTroubled(
      (count, response) => (count === 0 ? dropAfter(5000, response, 0, folder) : response.writeHead(502).end()),
      {},
      folder,
    );
    await expect(failing).rejects.toThrow(/HTTP 502.*the same command resumes/);
    expect(filesIn(folder)).not.toContain('a1.dat');
    const { isWhole, requests } = await fetchTroubled(() => false, {}, folder);
    expect([isWhole, requests[0].from, filesIn(folder).includes('a1.dat.part')]).toEqual([true, 5000, false]);
  });
});

describe('checksums', () => {
  test.each([
    ['wrong', Buffer.alloc(100)],
    ['too long', Buffer.alloc(10_000)],
    ['complete', DATA],
  ])('a leftover part that is %s ends as the right file', async (_, part) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a1.dat.part'), part);
    expect((await fetchTroubled(() => false, {}, folder)).isWhole).toBe(true);
  });

  test.each([
    ['always wrong', (_, response) => response.end('<html>Sorry</html>'), 3, 'does not match SHA256SUMS.txt'],
    ['absent', (_, response) => response.writeHead(404).end(), 1, 'HTTP 404'],
  ])('a file that is %s is reported, and the others still come', async (_, interfere, attempts, cause) => {
    const { tally, folder, requests } = await fetchTroubled(interfere);
    expect([tally.failures, requests.length]).toEqual([[expect.stringContaining(cause)], attempts]);
    expect(filesIn(folder)).toEqual(withSums('LICENSE.txt', 'RECORDS', 'a1.atr', 'a1.hea'));
  });

  test('a local file that differs is replaced, and kept beside it', async () => {
    const [folder, notices] = [scratchFolder(), []];
    writeFileSync(join(folder, 'a1.dat'), 'edited');
    expect((await fetchTroubled(() => false, { onNotice: (notice) => notices.push(notice) }, folder)).isWhole).toBe(
      true,
    );
    expect([readFileSync(join(folder, 'a1.dat.bak'), 'utf8'), notices.length]).toEqual(['edited', 1]);
  });
});

describe('refusals', () => {
  test.each([
    ['403', (response) => response.writeHead(403).end()],
    ['401', (response) => response.writeHead(401).end()],
    ['a login page', (response) => response.writeHead(302, { location: '/login/?next=x' }).end()],
  ])('a database that answers with %s needs credentials', async (_, answer) => {
    const mirror = await startMirror('db/2.1', FILES, (path, count, response) => answer(response));
    await expect(fetchFrom(mirror, scratchFolder())).rejects.toThrow(
      /db\/2.1 needs credentials.*\/content\/db\/2.1\/.*wget/,
    );
    expect(mirror.requests).toHaveLength(1);
  });

  test.each([
    ['other', 'There is no database at'],
    ['db/9', 'Check the name and version'],
    ['../db', 'is not a database'],
  ])('the name %s', async (name, message) => {
    await expect(fetchFrom(await startMirror('db/2.1', FILES), scratchFolder(), { name })).rejects.toThrow(message);
  });

  test.each([
    ['RECORDS', FILES],
    ['a page', { 'a.csv': '1' }],
  ])('a database with %s but no checksums is not called a wrong name', async (_, files) => {
    const hideSums = (path, _, response) => path === 'SHA256SUMS.txt' && response.writeHead(404).end();
    await expect(fetchFrom(await startMirror('db/2.1', files, hideSums), scratchFolder())).rejects.toThrow(
      /^db\/2.1 exists, but has no SHA256SUMS.txt.*wget .*\/files\/db\/2.1\/"/,
    );
  });

  test.each(['../escaped', 'a/../../escaped', '..\\escaped', 'C:escaped', '/escaped'])(
    'a list that names %s',
    async (path) => {
      const parent = scratchFolder();
      const fetching = fetchFrom(
        await startMirror('db/1', { [path.replace(/^\//, `${parent}/`)]: 'x' }),
        join(parent, 'db'),
      );
      await expect(fetching).rejects.toThrow('could lead outside the download folder');
      expect(readdirSync(parent)).toEqual([]);
    },
  );

  test.each([
    ['long', ''],
    ['a1.dat.part', 'file'],
    ['RECORDS', 'file'],
  ])('a symbolic link at %s', async (name, target) => {
    const [folder, elsewhere] = [scratchFolder(), scratchFolder()];
    symlinkSync(join(elsewhere, target), join(folder, name));
    await expect(fetchFrom(await startMirror('db/2.1', FILES), folder)).rejects.toThrow('is a symbolic link');
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  test('a folder that holds another database', async () => {
    const folder = scratchFolder();
    await fetchFrom(await startMirror('db/1', { 'a.csv': '1' }), folder);
    await expect(fetchFrom(await startMirror('db/2', { 'a.csv': '2' }), folder)).rejects.toThrow(UsageError);
    expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toBe('1');
  });
});

describe('from the command line', () => {
  /** Two simulated records under Fantasia's names. */
  const fantasia = { RECORDS: 'f1o01\nf1y01\n' };
  for (const [name, sample] of Object.entries({ f1o01: 'elderly-ectopy', f1y01: 'young-rest' })) {
    const read = (extension) => readFileSync(join(projectRoot, 'data-samples', sample + extension));
    fantasia[`${name}.hea`] = String(read('.hea')).replaceAll(sample, name);
    fantasia[`${name}.dat`] = read('.dat');
  }

  test('edr fetch makes a folder that edr run takes, and its status tells of a failed file', async () => {
    const { url } = await startMirror(
      'fantasia/1.0.0',
      fantasia,
      (path, _, response) => path === 'f1o01.dat' && response.writeHead(404).end(),
    );
    const folder = scratchFolder();
    const fetch = (...flags) =>
      runNode(edrBin, 'fetch', 'fantasia', '--base-url', `${url}/files/`, '--out', folder, ...flags);
    expect(await fetch('--records', 'f1y*')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('2 files downloaded'),
    });
    expect(edr('run', folder, '--out', join(folder, 'run')).status).toBe(0);
    expect(readdirSync(join(folder, 'run/records'))).toEqual(['f1y01']);
    expect(await fetch()).toMatchObject({ status: 1, stderr: expect.stringContaining('error: f1o01.dat: HTTP 404') });
  });

  test('a record with no files on the server is an error', async () => {
    const { url } = await startMirror('db/1', { ...FILES, RECORDS: 'a1\nghost\n' });
    const flags = ['--base-url', url, '--out', scratchFolder(), '--records', 'ghost'];
    expect(await runNode(edrBin, 'fetch', 'db', ...flags)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('1 missing from the database'),
      stderr: expect.stringContaining('error: ghost: RECORDS lists it'),
    });
  });

  test("npm run reproduce goes from nothing to Pimentel's table", async () => {
    const { url } = await startMirror('fantasia/1.0.0', fantasia);
    const script = join(projectRoot, 'scripts/papers/reproduce.ts');
    const { status, stdout } = await runNode('--import', 'tsx', script, '--base-url', url, '--out', scratchFolder());
    expect(stdout).toContain("2 of Fantasia's 40 records (1 young, 1 elderly");
    expect(status).toBe(0);
  });
});

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { correlation, median } from '../../../src/dsp/statistics.js';
import { analyse } from '../../../src/pipeline/analyse.js';
import { loadConfig } from '../../../src/pipeline/load-config.js';
import { openRecord } from '../../../src/records/open-record.js';
import { assignRoles } from '../../../src/records/roles.js';
import { edr, projectRoot, scratchFolder } from '../../support/command-line.js';
import { hasRealData, realData, sharedFolder } from '../../support/real-data.js';
import { samplesOf } from '../../support/scratch-records.js';
import { acqKnowledge, appleHealth, BIRTH_YEAR, keyValue, labChartBlock, openSignals, PERSON } from './exports.js';

describe.skipIf(!hasRealData)("devices' own text files", () => {
  it('from OpenSignals give the samples and rates of their EDF twin', async () => {
    const [text, edf] = await Promise.all(
      ['txt', 'edf'].map((kind) => openRecord(realData('devices', 'opensignals', `supine_1min.${kind}`))),
    );
    expect(text.signals).toEqual([{ ...edf.signals[0], units: 'adu' }]);
    expect(text.warnings).toEqual([]);
    expect(correlation(await samplesOf(text, 0), await samplesOf(edf, 0))).toBeGreaterThan(0.9999);
    const [ours, twins] = await Promise.all([text, edf].map((recording) => analyse(recording, loadConfig({}))));
    expect(twins.status).toContain('ok');
    expect(ours.status).toEqual(twins.status);
    ours.rateBpm.forEach((rate, i) => expect(rate || 0).toBeCloseTo(twins.rateBpm[i] || 0, 1));
  });

  it('in BIDS give every sample, under an inherited sidecar', async () => {
    const path = realData('devices', 'bids', 'sub-01_task-rest_run-01_physio.tsv.gz');
    const rows = gunzipSync(readFileSync(path)).toString().trim().split('\n');
    const recording = await openRecord(path);
    expect(assignRoles(recording)).toEqual(['pulse', 'respiration']);
    for (const index of [0, 1]) {
      expect(recording.signals[index].samplingHz).toBe(50);
      expect(await samplesOf(recording, index)).toEqual(rows.map((row) => Number(row.split('\t')[index])));
    }
  });

  it("from an Empatica give every sample, and the pulses of the device's own intervals", async () => {
    const [bvp, ibi] = ['BVP', 'IBI'].map((name) => realData('devices', 'empatica', `${name}.csv`));
    const rowsOf = (path) => readFileSync(path, 'utf8').trim().split('\n');
    const recording = await openRecord(bvp);
    expect(await samplesOf(recording, 0)).toEqual(rowsOf(bvp).slice(2).map(Number));
    const [{ timeS }] = (await analyse(recording, loadConfig({ overrides: { use: ['pulse'] } }))).beats;
    const errorsS = rowsOf(ibi)
      .slice(1)
      .map((row) => {
        const [endS, intervalS] = row.split(',').map(Number);
        const beat = timeS.findIndex((beatS) => beatS > endS - intervalS / 2);
        return Math.abs(timeS[beat] - timeS[beat - 1] - intervalS);
      });
    // The device counts its intervals in samples.
    expect(median(errorsS)).toBeLessThan(1 / 64);
    expect((await openRecord(ibi)).intervals.name).toBe('IBI');
  });

  it.each(['cases', 'more-cases'])('in every layout of %s give the same rates', { timeout: 300_000 }, (cases) => {
    const check = spawnSync(process.execPath, [join(sharedFolder, 'check-cases.mjs'), join(sharedFolder, cases)], {
      cwd: projectRoot,
      encoding: 'utf8',
    });
    expect(check.stdout + check.stderr).toMatch(/^(\d+) of \1 cases hold\n$/);
  });
});

it("keeps a header's name and birth date out of the run folder, the log and the terminal", () => {
  const [study, out] = [scratchFolder(), join(scratchFolder(), 'run')];
  for (const write of [acqKnowledge, appleHealth, keyValue, labChartBlock, openSignals]) {
    const text = write(2000);
    writeFileSync(join(study, `${write.name}.txt`), text);
    writeFileSync(join(study, `${write.name}-twice.txt`), text + text);
    writeFileSync(join(study, `${write.name}-cut.txt`), text.slice(0, 110));
  }
  const { stdout, stderr } = edr('run', study, '--out', out, '--window', '6', '--jobs', '1');
  expect(stdout + stderr).toMatch(/Analysed [5-9] of 15/);
  const files = readdirSync(out, { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile() && !/^(beats|waveforms)\.csv$/.test(entry.name),
  );
  const written = files.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
  expect([stdout, stderr, ...written].join()).not.toMatch(
    new RegExp(`${PERSON.replace(' ', '|')}|(Jan|Born:?) ${BIRTH_YEAR}`),
  );
});

// Tracks examples with the two networks in each folder, and writes what fit_calibration.py learns from.
// usage: tsx write-evidence.ts MANIFEST MODEL_FOLDER...
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withScratch } from '../../src/dsp/wasm.js';
import { CALIBRATION_INPUTS, evidenceIn } from '../../src/fusion/tracker/evidence.js';
import { gridOf } from '../../src/fusion/tracker/grid.js';
import { type Model, readNetwork } from '../../src/fusion/tracker/model.js';
import { seriesBySignal } from '../../src/fusion/tracker/series.js';
import { trackBreathing } from '../../src/fusion/tracker/track-breathing.js';
import { APNOEA_SHARE } from '../../src/fusion/tracker/verdict.js';
import { Draws } from './draws.js';
import { type Example, PLAIN, SIMULATED, trueRate } from './example.js';
import { leftOutOf } from './left-out.js';
import { type Manifest, readManifest } from './manifest.js';
import { byKindOfSignal, variedExamples, wholeRecords } from './real/examples.js';
import { plainExample } from './simulate/plain-example.js';
import { simulatedExample } from './simulate/simulated-example.js';
import { recordedNoises } from './spoil.js';
import { FULL_RANGE } from './targets.js';

/** The networks have met none of the examples from this seed on. */
const FIRST_SEED = 1_000_000;
const SIMULATED_EXAMPLES = 2000;
const PLAIN_EXAMPLES = 300;
const VARIATIONS_A_SHARE = 20;
const WINDOWS_S = [6, 10, 16, 20, 32, 32, 32, 32, 32, 32, 60, 120];

/** Examples that make up so much of what is learned, together. */
interface Group {
  readonly name: string;
  readonly share: number;
}

async function* allExamples(manifest: Manifest): AsyncGenerator<[Example, Group, windowS: number]> {
  const draws = new Draws(FIRST_SEED);
  // A weak truth's errors would be taken for the tracker's.
  const dataSets = manifest.dataSets.filter(({ isWeak }) => !isWeak);
  for await (const [{ name, share }, records] of wholeRecords({ ...manifest, dataSets })) {
    for (const example of records.flatMap(({ clean }) => byKindOfSignal(clean))) {
      yield [example, { name, share: 0.6 * share }, example.windows.lengthS];
    }
    for (const example of variedExamples(draws, records, share * VARIATIONS_A_SHARE)) {
      yield [example, { name: `varied ${name}`, share: 0.6 * share }, draws.pick(WINDOWS_S)];
    }
  }
  const noises = await recordedNoises(manifest);
  for (let i = 0; i < SIMULATED_EXAMPLES; i++) {
    yield [await simulatedExample(FIRST_SEED + i, noises), { name: SIMULATED, share: 36 }, draws.pick(WINDOWS_S)];
  }
  for (let i = 0; i < PLAIN_EXAMPLES; i++) {
    yield [await plainExample(2 * FIRST_SEED + i), { name: PLAIN, share: 8 }, draws.pick(WINDOWS_S)];
  }
}

/** Each row holds the true rate, which is NaN if no breathing shows, the candidates and the features. */
function rowsOf({ sources, windows, labels }: Example, lengthS: number, model: Omit<Model, 'calibration'>): number[][] {
  const grid = gridOf(0, windows.durationS);
  const signals = seriesBySignal(sources, windows, grid);
  if (signals.length === 0) return [];
  const breathing = trackBreathing(signals, grid, FULL_RANGE, model);
  const rows: number[][] = [];
  for (let startS = 0; startS + lengthS <= grid.endS; startS += windows.stepS) {
    const rateBpm = labels ? trueRate(labels, startS, startS + lengthS) : NaN;
    if (labels && Number.isNaN(rateBpm)) continue;
    const { candidatesBpm, features, pausedShare, trust } = evidenceIn(breathing, startS, lengthS);
    if (pausedShare < APNOEA_SHARE && trust > 0) rows.push([rateBpm, ...candidatesBpm, ...features]);
  }
  return rows;
}

const [manifestPath, ...folders] = process.argv.slice(2);
const fits = folders.map((folder) => ({
  folder,
  leftOut: new Set(leftOutOf(folder)),
  model: {
    rateNetwork: readNetwork(folder, 'rate-network.json'),
    waveformNetwork: readNetwork(folder, 'waveform-network.json'),
  },
  groups: new Map<string, Group & { rows: Float32Array[] }>(),
}));
for await (const [example, group, windowS] of allExamples(readManifest(manifestPath))) {
  for (const { leftOut, model, groups } of fits) {
    if (leftOut.has(example.person)) continue;
    if (!groups.has(group.name)) groups.set(group.name, { ...group, rows: [] });
    const rows = withScratch(() => rowsOf(example, windowS, model));
    for (const row of rows) groups.get(group.name)!.rows.push(new Float32Array(row));
  }
}
for (const { folder, groups } of fits) {
  const all = [...groups.values()];
  const index = { inputs: CALIBRATION_INPUTS, groups: all.map((group) => ({ ...group, rows: group.rows.length })) };
  writeFileSync(join(folder, 'evidence.json'), JSON.stringify(index));
  const bytes = all.flatMap(({ rows }) => rows.map(({ buffer }) => new Uint8Array(buffer)));
  writeFileSync(join(folder, 'evidence'), Buffer.concat(bytes));
}

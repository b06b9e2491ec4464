// Trains everything in model/ anew, with fixed seeds. docs/training.md says what it needs.
// usage: npm run train -- [MANIFEST]
import { copyFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { RecordError, UsageError } from '../../src/errors.js';
import { MODEL_FILES, MODEL_FOLDER } from '../../src/fusion/tracker/model.js';
import { requireTestData } from '../support/test-data.js';
import { describeDataSets } from './describe.js';
import { EVERYONE, peopleFolds } from './folds.js';
import { readManifest, SHIPPED_MANIFEST } from './manifest.js';
import { calibrate, pretrain, python, tune, writeEvidence, writeExamples } from './steps.js';

// npm runs a script from the project's root, and keeps the caller's folder in INIT_CWD.
const manifest = resolve(process.env.INIT_CWD ?? '.', process.argv.at(2) ?? SHIPPED_MANIFEST);
if (manifest === SHIPPED_MANIFEST) requireTestData();
try {
  for await (const line of describeDataSets(readManifest(manifest))) console.log(line);
} catch (error) {
  if (!(error instanceof UsageError || error instanceof RecordError)) throw error;
  console.error(error.message);
  process.exit(2);
}
await python('-c', 'import torch, numpy');

for (const network of ['rate', 'waveform'] as const) {
  await Promise.all([writeExamples(manifest, network, 'simulated'), writeExamples(manifest, network, 'plain')]);
  await Promise.all([pretrain(network), writeExamples(manifest, network, 'real')]);
}
// The calibration learns from networks that have not met the people whom they track.
await tune([EVERYONE, ...(await peopleFolds(readManifest(manifest).dataSets))]);
await writeEvidence(manifest);
await calibrate([EVERYONE]);

for (const file of Object.keys(MODEL_FILES)) copyFileSync(join(EVERYONE.folder, file), join(MODEL_FOLDER, file));
await python('write_outputs.py', MODEL_FOLDER, join(import.meta.dirname, '../../test/tracker/pytorch-outputs.json'));

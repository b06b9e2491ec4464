import { mkdirSync, rmSync } from 'node:fs';
import { recordFolder } from '../../src/batch/run-folder.js';
import { writeTables } from '../../src/batch/write-tables.js';
import { RecordError, RecordSkipped } from '../../src/errors.js';
import { trackerWith } from '../../src/fusion/tracker.js';
import type { Model } from '../../src/fusion/tracker/model.js';
import { analyse } from '../../src/pipeline/analyse.js';
import type { USES } from '../../src/pipeline/config.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import type { Recording } from '../../src/records/recording.js';

/** Runs the default preset on recordings, each with a model of its own, into a folder that can be scored. */
export async function runWith(
  recordings: readonly (readonly [Recording, Model])[],
  use: (typeof USES)[number],
  out: string,
): Promise<void> {
  rmSync(out, { recursive: true, force: true });
  const exports = ['breaths', 'waveforms'];
  const config = loadConfig({ overrides: { use: [use], reference: { signal: 'none' }, export: exports } });
  for (const [recording, model] of recordings) {
    try {
      const analysis = await analyse(recording, config, { fusionRules: { tracker: trackerWith(() => model) } });
      mkdirSync(recordFolder(out, recording.name), { recursive: true });
      writeTables(recordFolder(out, recording.name), analysis, exports);
    } catch (error) {
      if (!(error instanceof RecordError || error instanceof RecordSkipped)) throw error;
      console.error(error.message);
    }
  }
}

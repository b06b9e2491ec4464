import type { OpenOptions } from '../records/recording.js';
import type { Config } from './config.js';

/** What a configuration says about how to open a record. */
export function openOptions({ samplingHz, roles, use, annotator }: Config): OpenOptions {
  const needsNoSignal = annotator !== undefined && use.every((kind) => kind === 'intervals');
  return { samplingHz, roles, allowMissingSignals: needsNoSignal };
}

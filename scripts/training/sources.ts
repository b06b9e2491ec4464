import { RecordError } from '../../src/errors.js';
import type { Source } from '../../src/fusion/fusion-rule.js';
import { tracker } from '../../src/fusion/tracker.js';
import { analyse } from '../../src/pipeline/analyse.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { type Windows, windowsOf } from '../../src/rate/windows.js';
import type { Recording } from '../../src/records/recording.js';

/** What the default preset hands to the tracker, from every ECG lead and pulse signal, with any `overrides`. */
export async function sourcesOf(
  recording: Recording,
  overrides: object = {},
): Promise<{ sources: readonly Source[]; windows: Windows }> {
  let sources: readonly Source[] = [];
  const listener: typeof tracker = {
    ...tracker,
    fuse(given, { count }) {
      sources = given;
      return { overall: { rateBpm: new Float64Array(count).fill(NaN) } };
    },
  };
  const config = loadConfig({ overrides: { use: ['ecg', 'pulse'], ...overrides, reference: { signal: 'none' } } });
  // A heart that seems to be outside edr's range gives no sources.
  await analyse(recording, config, { fusionRules: { tracker: listener } }).catch((error: unknown) => {
    if (!(error instanceof RecordError)) throw error;
  });
  return { sources, windows: windowsOf(recording.durationS, config.windowS, config.stepS) };
}

export function isPulse({ signal }: Source, sources: readonly Source[]): boolean {
  return sources.some((other) => other.signal === signal && other.waveform.measures === 'pulse-amplitude');
}

/** The beat intervals of the first signal that has any. A file of intervals says nothing of the beats' quality. */
export function intervalsAlone(sources: readonly Source[]): Source[] {
  const source = sources.find(({ waveform }) => waveform.measures === 'interval');
  return source ? [{ ...source, quality: source.quality.map(() => 1) }] : [];
}

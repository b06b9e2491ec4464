import type { Recording } from '../records/recording.js';
import { assignRoles } from '../records/roles.js';
import { findReference } from '../reference/find-reference.js';
import type { Analysis, Status } from './analysis.js';
import { checkHeartRate } from './check-heart-rate.js';
import { chooseSignals } from './choose-signals.js';
import type { Config } from './config.js';
import { exportBreathing } from './export-breathing.js';
import { exportReference } from './export-reference.js';
import { allParts, type Parts } from './parts.js';
import { type Input, prepareInputs } from './prepare-inputs.js';
import { requireWindows } from './require-windows.js';
import { type FusionResults, runFusions } from './run-fusions.js';
import { runMethods, type Setting } from './run-methods.js';

/** When signals fail in different ways, the one that came nearest to an answer speaks for the window. */
const NEAREST_FIRST: readonly Status[] = ['ok', 'heart-rate', 'artefact', 'saturated', 'no-beats', 'gap', 'flat'];

/**
 * Estimates the breathing rate of every window of a recording, and finds its reference. Throws `RecordSkipped` if it
 * holds nothing to analyse, and `RecordError` if it is broken. `parts` are your own, as given to `loadConfig`.
 */
export async function analyse(recording: Recording, config: Config, parts?: Partial<Parts>): Promise<Analysis> {
  const { name, durationS } = recording;
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const roles = assignRoles(recording, config.roles);
  const chosen = chooseSignals(recording, roles, config, warn);
  const windows = requireWindows(recording, config);

  const setting: Setting = { config, parts: allParts(parts), windows, durationS, warn };
  const inputs = await prepareInputs(recording, { chosen, roles, annotator: config.annotator }, windows);
  checkHeartRate(name, inputs, warn);
  const beats = inputs.map((input) => input.beats);
  const reference = await findReference(recording, roles, windows, config.reference, beats);
  const results = await runMethods(inputs, reference?.waveform, setting);
  const fusions = await runFusions(results, setting);
  const unknown = (): Float64Array => new Float64Array(windows.count).fill(NaN);
  const { rateBpm, lowBpm = unknown(), highBpm = unknown() } = fusions.final.overall;

  for (const { signal, condition } of inputs) {
    if (!condition.usable.includes(1)) warn(`${signal.name} has no usable window (${condition.status[0]}).`);
  }
  return {
    record: name,
    windows,
    rateBpm,
    lowBpm,
    highBpm,
    status: statusesOf(inputs, fusions, setting),
    referenceBpm: reference?.rateBpm ?? unknown(),
    referenceSource: reference?.source,
    signals: inputs.map(({ kind, signal }) => ({ name: signal.name, role: kind, samplingHz: signal.samplingHz })),
    estimates: fusions.estimates,
    beats,
    ...exportBreathing(fusions, reference?.waveform, setting),
    ...exportReference(reference, results, setting),
    warnings: [...new Set([...recording.warnings, ...warnings, ...(reference?.warnings ?? [])])],
  };
}

function statusesOf(inputs: readonly Input[], fusions: FusionResults, setting: Setting): Status[] {
  const { rateBpm } = fusions.final.overall;
  const statuses = new Array<Status>(rateBpm.length).fill('ok');
  for (let index = 0; index < rateBpm.length; index++) {
    if (Number.isNaN(rateBpm[index])) statuses[index] = whyUnanswered(index, inputs, fusions, setting);
  }
  return statuses;
}

function whyUnanswered(index: number, inputs: readonly Input[], fusions: FusionResults, { windows }: Setting): Status {
  const { final, finalSources } = fusions;
  if (finalSources.length > 0 && finalSources.every(({ trainingS }) => index * windows.stepS < trainingS)) {
    return 'training';
  }
  const status = NEAREST_FIRST.find((status) => inputs.some(({ condition }) => condition.status[index] === status));
  return status === undefined || status === 'ok' ? (final.refusals?.[index] ?? 'no-estimate') : status;
}

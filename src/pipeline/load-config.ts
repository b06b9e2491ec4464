import { UsageError } from '../errors.js';
import { type Config, EXPORTS, type FusionConfig, type MethodConfig, USES } from './config.js';
import { type Layer, mergeLayers, readLayers } from './config-layers.js';
import { configSchema } from './config-schema.js';
import { explainIssue } from './explain-issue.js';
import { allParts, type Parts } from './parts.js';
import { DEFAULT_PRESET, presetPath } from './presets.js';

export interface LoadConfigOptions {
  /** A preset's name. Default: `tracker`, unless `file` is given. */
  readonly preset?: string;
  /** The path of a YAML file. */
  readonly file?: string;
  /** Keys as in a file, laid over the preset or the file. */
  readonly overrides?: Layer;
  /** Parts of your own, which the configuration may then name. Give the same to `analyse`. */
  readonly parts?: Partial<Parts>;
}

/** Reads, merges and checks a configuration. Throws a `UsageError` that names each wrong key and its valid choices. */
export function loadConfig({ preset, file, overrides = {}, parts: custom }: LoadConfigOptions = {}): Config {
  if (preset !== undefined && file !== undefined) {
    throw new UsageError(`Give a preset or a configuration file, not both. The file can say "extends: ${preset}".`);
  }
  const refuse = (problems: readonly string[]): never => {
    throw new UsageError(
      problems.map((problem) => `${file ?? 'the configuration, with its flags'}: ${problem}`).join('\n'),
    );
  };
  const parts = allParts(custom);
  const layers = mergeLayers(readLayers(file ?? presetPath(preset ?? DEFAULT_PRESET)), overrides);
  const parsed = configSchema(parts).safeParse(layers, { error: explainIssue, jitless: true });
  if (!parsed.success) {
    return refuse(parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'the top level'} ${message}`));
  }

  const { estimator, quality, ...written } = parsed.data;
  const methods = mapValues(written.methods, (method): MethodConfig => ({
    waveform: method.waveform,
    estimator: method.estimator ?? estimator,
    quality: method.quality ?? quality,
  }));
  const fusions = mapValues(written.fusions, (fusion): FusionConfig => ({
    ...fusion,
    methods: fusion.methods ?? Object.keys(methods),
  }));
  // Lists that are sets get one order, so that equal configurations compare equal.
  const use = USES.filter((kind) => written.use.includes(kind));
  const exports = EXPORTS.filter((kind) => written.export.includes(kind));
  const config = JSON.parse(JSON.stringify({ ...written, use, export: exports, methods, fusions })) as Config;
  const problems = brokenLinks(config, parts);
  return problems.length > 0 ? refuse(problems) : config;
}

/** The places where one key names another that is not there. */
function brokenLinks({ methods, fusions, final, use }: Config, parts: Parts): string[] {
  const problems: string[] = [];
  const require = (key: string, name: string | undefined, among: object): void => {
    if (name === undefined || Object.hasOwn(among, name)) return;
    problems.push(`${key} names "${name}". Choose from ${Object.keys(among).join(', ') || 'those that you add'}.`);
  };
  const requirePartner = (key: string, quality: MethodConfig['quality']): void =>
    require(`${key}.partner`, quality && parts.qualityIndices[quality.type].partner?.(quality), methods);

  for (const [name, method] of Object.entries(methods)) requirePartner(`methods.${name}.quality`, method.quality);
  for (const [name, fusion] of Object.entries(fusions)) {
    if (Object.hasOwn(methods, name)) problems.push(`fusions.${name} has the name of a method. Rename one of them.`);
    for (const method of fusion.methods) require(`fusions.${name}.methods`, method, methods);
    const named = parts.fusionRules[fusion.rule.type].namedMethods?.(fusion.rule) ?? [];
    for (const method of named) require(`fusions.${name}.rule`, method.split('.')[0], methods);
    requirePartner(`fusions.${name}.quality`, fusion.quality);
    requirePartner(`fusions.${name}.pulseQuality`, fusion.pulseQuality);
  }
  require('final', final, fusions);
  if (problems.length > 0) return problems;

  for (const [name, method] of Object.entries(methods)) {
    const rules = Object.values(fusions).flatMap((fusion) => (fusion.methods.includes(name) ? [fusion.rule.type] : []));
    if (method.estimator || (rules.length > 0 && rules.every((rule) => parts.fusionRules[rule].readsWaveforms)))
      continue;
    problems.push(`methods.${name}.estimator is missing. Choose from ${Object.keys(parts.estimators).join(', ')}.`);
  }
  const inputsOf = (fusion: FusionConfig): string[] =>
    fusion.methods.map((name) => parts.waveforms[methods[name].waveform.type].input);
  // On beat intervals, another fusion can stand in for the final one.
  const canRun = use.every((kind) => kind === 'intervals')
    ? Object.values(fusions).flatMap(inputsOf).includes('intervals')
    : inputsOf(fusions[final]).some((input) => use.includes(input === 'pulse' ? 'pulse' : 'ecg'));
  if (!canRun) {
    const need = inputsOf(fusions[final]).includes('pulse') ? 'a pulse signal' : 'an ECG';
    problems.push(
      `use is ${use.join(', ')}, but no method of "${final}" takes such a signal. Add one, or change use: it needs ${need}.`,
    );
  }
  return problems;
}

function mapValues<From, To>(
  entries: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(entries).map(([key, value]) => [key, change(value, key)]));
}

import { z } from 'zod';
import type { Part } from '../part.js';
import { ROLES } from '../records/roles.js';
import { referenceOptions } from '../reference/find-reference.js';
import { type Config, EXPORTS, type FusionConfig, type MethodConfig, type Selection, USES } from './config.js';
import type { Parts } from './parts.js';

export const SHORTEST_WINDOW_S = 5;

/** A configuration as it is written: `estimator` and `quality` stand for every method that names none. */
export interface WrittenConfig extends Omit<Config, 'methods' | 'fusions'> {
  readonly estimator?: Selection;
  readonly quality?: Selection;
  readonly methods: Readonly<Record<string, Pick<MethodConfig, 'waveform'> & Partial<MethodConfig>>>;
  readonly fusions: Readonly<Record<string, Pick<FusionConfig, 'rule'> & Partial<FusionConfig>>>;
}

/** Every key of a configuration once `extends` is resolved and bare part names are spelled out as `{ type }`. */
export function configSchema(parts: Parts): z.ZodType<WrittenConfig> {
  const waveform = selection(parts.waveforms).describe('How a respiratory waveform is derived');
  const estimator = selection(parts.estimators).describe('How a waveform becomes a rate');
  const quality = selection(parts.qualityIndices).describe('How far each rate is trusted');
  const label = z.string().regex(/^[A-Za-z][\w-]*$/, 'must start with a letter and hold only letters, digits, - and _');
  const method = z.strictObject({ waveform, estimator: estimator.optional(), quality: quality.optional() });
  const fusion = z.strictObject({
    rule: selection(parts.fusionRules).describe('How the methods are combined'),
    methods: z.array(z.string()).min(1).optional().describe('The methods to combine. Default: all'),
    quality: quality.optional().describe("Replaces the methods' own quality index in this fusion"),
    pulseQuality: quality.optional().describe('The same, for methods on pulse signals or beat intervals only'),
  });
  return z.strictObject({
    name: z.string().min(1).describe("The run's name in tables. Default: the file's name"),
    description: z.string().default('').describe('One line about the configuration'),
    windowS: z.number().min(SHORTEST_WINDOW_S).max(600).default(32).describe('The length of a window, in seconds'),
    stepS: z.number().min(0.25).max(86_400).default(8).describe('From the start of one window to the next, in seconds'),
    use: z.array(z.enum(USES)).min(1).default(['ecg']).describe('The kinds of signal to estimate from'),
    signals: z.array(z.coerce.string<string>().min(1)).default([]).describe('Only these signals. Default: all'),
    roles: z.record(z.string(), z.enum(ROLES)).default({}).describe('Roles for signals whose names say nothing'),
    samplingHz: z.number().positive().optional().describe('The sampling rate of text and MATLAB files that give none'),
    annotator: z.string().min(1).optional().describe('Take the beats from this annotation file, such as atr'),
    reference: referenceOptions.prefault({}),
    export: z.array(z.enum(EXPORTS)).default([]).describe('Further files to write for each record'),
    estimator: estimator.optional(),
    quality: quality.optional(),
    methods: z.record(label, method).describe('The methods, under the names that estimates.csv gives them'),
    fusions: z.record(label, fusion).describe('The fusions, under the names that estimates.csv gives them'),
    final: z.string().describe('The fusion whose rates go to rates.csv'),
  });
}

function selection(table: Readonly<Record<string, Part<unknown>>>): z.ZodType<Selection> {
  const [first, ...rest] = Object.entries(table).map(([name, part]) =>
    part.options.safeExtend({ type: z.literal(name) }).describe(part.summary),
  );
  return z.discriminatedUnion('type', [first, ...rest]) as unknown as z.ZodType<Selection>;
}

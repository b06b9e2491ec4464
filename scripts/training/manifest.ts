import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { UsageError } from '../../src/errors.js';
import { TIME_UNIT_NAMES } from '../../src/evaluate/imported/time-units.js';
import { TEST_DATA } from '../support/test-data.js';

export const SHIPPED_MANIFEST = join(import.meta.dirname, 'datasets.yaml');

const text = z.string().min(1);
const pattern = text.refine(isPattern, 'must be a regular expression');
const credited = z.strictObject({ folder: text, source: text, terms: text });

const dataSet = credited.extend({
  truth: text.optional(),
  truthColumn: text.optional(),
  truthTimeColumn: text.optional(),
  truthTimeUnit: z.enum(TIME_UNIT_NAMES).optional(),
  truthSheet: text.optional(),
  truthOffsetS: z.number().optional(),
  config: z.record(text, z.unknown()).default({}),
  people: z.array(pattern).default([]),
  cohort: text.optional(),
  belts: z.array(pattern).optional(),
  isUpright: z.boolean().default(false),
  isWeak: z.boolean().default(false),
  share: z.number().positive().default(10),
});

const manifest = z.strictObject({
  root: text.default('.'),
  dataSets: z
    .record(z.string().regex(/^(?!simulated)\w[\w-]*$/), dataSet)
    .refine((sets) => Object.keys(sets).length > 0, 'must name a data set'),
  noise: credited.extend({ wander: text, motion: text, muscle: text }).optional(),
});

export type DataSet = z.output<typeof dataSet> & { readonly name: string };

/** What a training learns from, as docs/training.md describes it. Its paths are absolute, and its shares add up to 1. */
export interface Manifest {
  readonly dataSets: readonly DataSet[];
  readonly noise: z.output<typeof manifest>['noise'];
}

/** Throws `UsageError`. */
export function readManifest(path: string): Manifest {
  const parsed = manifest.safeParse(readYaml(path));
  if (!parsed.success) throw new UsageError(`${path}:\n${z.prettifyError(parsed.error)}\nSee docs/training.md.`);
  const { root, dataSets, noise } = parsed.data;
  const inRoot = (own: string): string => resolve(dirname(path), root === '$EDR_TEST_DATA' ? TEST_DATA : root, own);
  const allShares = Object.values(dataSets).reduce((sum, { share }) => sum + share, 0);
  return {
    dataSets: Object.entries(dataSets).map(([name, set]) => ({
      ...set,
      name,
      share: set.share / allShares,
      folder: inRoot(set.folder),
      truth: set.truth && inRoot(set.truth),
    })),
    noise: noise && { ...noise, folder: inRoot(noise.folder) },
  };
}

/** A name that no other data set's people have. A record that fits no pattern is a person of its own. */
export function personOf({ name, people }: Pick<DataSet, 'name' | 'people'>, record: string): string {
  for (const own of people) {
    const match = new RegExp(`^(?:${own})$`).exec(record);
    if (match) return `${name}/${match.at(1) ?? own}`;
  }
  return `${name}/${record}`;
}

function readYaml(path: string): unknown {
  try {
    return parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new UsageError(`${path} cannot be read as a manifest. ${(error as Error).message}`);
  }
}

function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

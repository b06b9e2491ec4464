import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { EDR_BIN, TEST_DATA } from '../support/test-data.js';

/** The databases of the test data that have a truth table. */
export const DATABASES = [
  'bidmc',
  'capnobase',
  'fantasia',
  'mimic-perform',
  'marsh',
  'sleep',
  'theatre',
  'infants',
  'sport',
  'exercise',
] as const;

/** What the test data's scorer, which shares no code with edr, says of a run. A figure that has no value is null. */
export type Score = Record<
  | 'answered'
  | 'mae'
  | 'rmse'
  | 'within2'
  | 'within4'
  | 'calledNoBreathing'
  | 'maeSurest80'
  | 'intervalHolds'
  | 'intervalWidth'
  | 'misleading'
  | 'referenceGiven'
  | 'referenceMae',
  number | null
>;

const node = (...args: string[]): string => execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });

/** Runs edr with these flags on one database, in the truth table's windows, and scores the run. */
export function scoreRun(database: string, out: string, flags: readonly string[]): Score {
  node(EDR_BIN, 'run', join(TEST_DATA, 'data', database), '--out', out, '--window', '32', '--step', '8', ...flags);
  return scored('score.mjs', out, database) as Score;
}

/** The figures that one of the test data's scorers gives a run against one of its truth tables. */
export function scored(scorer: string, run: string, truth: string, ...flags: string[]): Record<string, number | null> {
  const printed = node(join(TEST_DATA, scorer), run, join(TEST_DATA, `truth/${truth}.csv`), '--json', ...flags);
  return JSON.parse(printed) as Record<string, number | null>;
}

import { posix } from 'node:path';
import type { DoneRecord } from '../batch/read-run.js';
import { UsageError } from '../errors.js';
import { quoted } from '../records/fault.js';
import { readTable, type SmallTable } from '../records/table/read-table.js';
import type { EvaluateOptions } from './evaluation.js';
import { plainName, recordKey } from './imported/names.js';
import type { Input } from './inputs.js';

/** Each group and the age at which it ends. Fantasia's young are 21 to 34 and its elderly 68 to 85. */
const AGE_GROUPS = [
  ['child', 18],
  ['young', 40],
  ['middle-aged', 65],
  ['elderly', Infinity],
] as const;

export interface Groups {
  /** In the order of the tables. */
  readonly names: readonly string[];
  /** What was taken from a table. */
  readonly input?: Input;
  groupOf(record: DoneRecord): string | null;
}

interface Pairs {
  readonly pairs: readonly (readonly [record: string, group: string])[];
  readonly input?: Input;
}

/** The user's groups, or else those by age. `records` are the names in the runs. */
export async function loadGroups(given: EvaluateOptions['groups'], records: readonly string[]): Promise<Groups> {
  if (given === undefined) {
    return {
      names: AGE_GROUPS.map(([name]) => name),
      groupOf: ({ details: { ageYears } }) => AGE_GROUPS.find(([, end]) => (ageYears ?? NaN) < end)?.[0] ?? null,
    };
  }
  const source = typeof given === 'string' ? given : 'The table of groups';
  const { pairs, input }: Pairs =
    typeof given === 'string' ? await readPairs(given, records) : { pairs: Object.entries(given) };
  const byRecord = new Map<string, string>();
  for (const [record, written] of pairs) {
    const group = plainName(written);
    const earlier = byRecord.get(recordKey(record)) ?? group;
    if (earlier !== group)
      throw new UsageError(`${source} puts ${record} in both "${earlier}" and "${group}". Keep one.`);
    byRecord.set(recordKey(record), group);
  }
  const find = (record: string): string | null =>
    byRecord.get(recordKey(record)) ?? byRecord.get(posix.basename(recordKey(record))) ?? null;
  if (records.length > 0 && !records.some(find)) {
    throw new UsageError(
      `${source} gives a group to none of the run's records, such as ${records[0]}. It needs the columns record and group.`,
    );
  }
  return { names: [...new Set(byRecord.values())], input, groupOf: ({ name }) => find(name) };
}

/** Of a workbook's sheets that name a record, the one with the heading `group`, or else the only one. */
async function readPairs(path: string, records: readonly string[]): Promise<Pairs> {
  const known = new Set(records.map(recordKey).flatMap((key) => [key, posix.basename(key)]));
  const isKnown = (cell: string): boolean => known.has(recordKey(cell));
  const tables = await readTable(path);
  const naming = tables.filter(({ rows }) => rows.some((row) => row.some(isKnown)));
  const headed = naming.filter(({ rows }) => rows.some((row) => row.some((cell) => /^group$/i.test(cell))));
  const likeliest = headed.length > 0 ? headed : naming;
  if (likeliest.length > 1) {
    const names = likeliest.map(({ sheet = '' }) => quoted(sheet)).join(' or ');
    throw new UsageError(`${path}: which sheet holds the groups, ${names}? Give only that one the heading group.`);
  }
  const table = likeliest.at(0) ?? tables.at(0);
  return table ? pairsIn(path, table, isKnown) : { pairs: [] };
}

/** The columns `record` and `group`. Without those names: the first column that holds a record, and the next. */
function pairsIn(path: string, { sheet, rows }: SmallTable, isKnown: (cell: string) => boolean): Pairs {
  const firstRecordRow = rows.findIndex((row) => row.some(isKnown));
  const headerRow = rows.findIndex(
    (row, i) => i < firstRecordRow && row.some((cell) => /^(record|group)$/i.test(cell)),
  );
  const header = rows[headerRow]?.map((cell) => cell.toLowerCase()) ?? [];
  const recordAt = header.includes('record')
    ? header.indexOf('record')
    : (rows[firstRecordRow]?.findIndex(isKnown) ?? 0);
  const groupAt = header.includes('group') ? header.indexOf('group') : recordAt + 1;
  const pairs = rows
    .slice(headerRow + 1)
    .map((row): [string, string] => [row[recordAt] ?? '', row[groupAt] ?? ''])
    .filter(([record, group]) => record !== '' && group !== '');
  const headings = rows[headerRow < 0 ? firstRecordRow - 1 : headerRow] as string[] | undefined;
  const columns = Object.entries({ record: recordAt, group: groupAt }).map(([field, at]) => ({
    field,
    heading: headings?.[at] || `column ${at + 1}`,
    unit: null,
  }));
  return { pairs, input: { role: 'groups', path, sheet: sheet ?? null, shape: null, columns } };
}

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FILE = 'left-out.json';

/** The people that the model in a folder must not learn from. */
export function leftOutOf(folder: string): string[] {
  return existsSync(join(folder, FILE)) ? (JSON.parse(readFileSync(join(folder, FILE), 'utf8')) as string[]) : [];
}

export function noteLeftOut(folder: string, names: readonly string[]): void {
  writeFileSync(join(folder, FILE), JSON.stringify(names));
}

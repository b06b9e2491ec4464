import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { recordKey } from '../imported/names.js';

/** The files in and below a folder, by their paths from it. Hidden files and Excel's lock files are left out. */
export function filesIn(folder: string, below = ''): string[] {
  return readdirSync(join(folder, below), { withFileTypes: true })
    .filter(({ name }) => !/^(\.|~\$|__MACOSX$)/.test(name))
    .flatMap((entry) => {
      const path = below + entry.name;
      return entry.isDirectory() ? filesIn(folder, `${path}/`) : [path];
    })
    .sort();
}

/** The names without a last word that all of them share, as in `s01_cart` and `s02_cart`. */
export function withoutSharedWord(names: readonly string[]): string[] {
  const keys = names.map(recordKey);
  const word = /[-_. ]\p{L}+$/u.exec(keys.at(0) ?? '')?.[0];
  return word && keys.every((key) => key.endsWith(word)) ? keys.map((key) => key.slice(0, -word.length)) : keys;
}

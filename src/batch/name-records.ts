import { basename, dirname, relative, sep } from 'node:path';
import { foldName } from '../records/folder-listing.js';
import { isSecondary, withoutExtension } from '../records/record-formats.js';

interface Located {
  readonly path: string;
  readonly root: string;
  /** For intervals beside a waveform of the same name, which keeps the name that it has without them. */
  readonly isNamedLast?: boolean;
}

interface Draft extends Located {
  /** The folder from which the name starts. */
  base: string;
  withExtension: boolean;
  suffix: string;
}

/**
 * Names each record by its path below its root, without the extension. Names become folders, perhaps on a file system
 * that ignores case, so none may equal another. Those that would are told apart by the folders above their roots,
 * then by their extensions, and last by a number. Records in primary formats are named first, as if they were alone.
 */
export function nameRecords(records: readonly Located[]): string[] {
  const drafts = records.map((record): Draft => ({ ...record, base: record.root, withExtension: false, suffix: '' }));
  const primary = drafts.filter(({ path }) => !isSecondary(path));
  const secondary = drafts.filter(({ path, isNamedLast }) => isSecondary(path) && !isNamedLast);
  let settled: Draft[] = [];
  for (const turn of [primary, secondary, drafts.filter(({ isNamedLast }) => isNamedLast)]) {
    const bases = new Map(settled.map(({ root, base }) => [root, base]));
    for (const draft of turn) draft.base = bases.get(draft.root) ?? draft.root;
    tellApart(turn, settled);
    settled = [...settled, ...turn];
  }
  return drafts.map(nameOf);
}

function nameOf({ path, base, withExtension, suffix }: Draft): string {
  const route = relative(base, path)
    .split(sep)
    .map((part) => (part === '..' ? '_outside' : part))
    .join('/');
  const stem = withoutExtension(route);
  return (withExtension || /^\.*$/.test(basename(stem)) ? route : stem) + suffix;
}

/** Changes the drafts until their names differ from each other's, and from those that are settled. */
function tellApart(drafts: readonly Draft[], settled: readonly Draft[]): void {
  const open = new Set(drafts);
  while (open.size > 0) {
    const holders = new Map<string, Draft[]>();
    for (const draft of [...settled, ...drafts]) {
      const name = foldName(nameOf(draft));
      if (!holders.get(name)?.push(draft)) holders.set(name, [draft]);
    }
    const clashes = [...holders.values()].filter((group) => group.length > 1);
    if (clashes.length === 0) return;

    // Every record of an input gets the same prefix, so that its records stay together.
    const ofSeveralInputs = clashes.filter((group) => group.some(({ base }) => base !== group[0].base)).flat();
    const raised = new Set(
      ofSeveralInputs.filter((draft) => open.has(draft) && draft.base !== dirname(draft.base)).map(({ base }) => base),
    );
    for (const draft of drafts) if (raised.has(draft.base)) draft.base = dirname(draft.base);
    if (raised.size > 0) continue;

    for (const group of clashes) {
      const header = group.find(({ path }) => /\.hea$/i.test(path));
      const plain = group.filter((draft) => open.has(draft) && draft !== header && !draft.withExtension);
      for (const draft of plain) draft.withExtension = true;
      if (plain.length > 0) continue;
      group.forEach((draft, index) => {
        if (index > 0) draft.suffix += `-${index + 1}`;
      });
    }
  }
}

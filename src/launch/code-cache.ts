import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

/**
 * Keeps the bytecode that V8 compiled in one call for the next, as Python's `__pycache__` does. It lies beside the code,
 * so whoever can change the one could change the other. Where it cannot be read or written, the code is compiled anew.
 */
export class CodeCache {
  private readonly unsaved: { script: Script; entry: string; stamp: Buffer }[] = [];
  private readonly node = stampOf(process.execPath);

  /** `folder` should be one for each use of the code, since only the functions that ran are kept. */
  constructor(private readonly folder: string) {}

  compile(path: string, wrap: (source: string) => string): Script {
    // V8 checks little more than the source's length and its own version, which two builds of Node can share.
    const stamp = Buffer.from(`${this.node} ${stampOf(path)}`.padEnd(128));
    const entry = join(this.folder, `${basename(path)}.${process.version}-${process.arch}`);
    const cachedData = readEntry(entry, stamp);
    const script = new Script(wrap(readFileSync(path, 'utf8')), { filename: path, cachedData });
    if (!cachedData || script.cachedDataRejected) this.unsaved.push({ script, entry, stamp });
    return script;
  }

  /** Call it once the code has done its work. */
  save(): void {
    try {
      for (const { script, entry, stamp } of this.unsaved.splice(0)) {
        writeEntry(entry, () => Buffer.concat([stamp, script.createCachedData()]));
      }
    } catch {
      // A read-only installation or a full disk costs the next call a tenth of a second, and nothing else.
    }
  }
}

function stampOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path);
    return `${size} ${mtimeMs}`;
  } catch {
    // Node was replaced while it ran. No entry may then match.
    return String(Math.random());
  }
}

function readEntry(entry: string, stamp: Buffer): Buffer | undefined {
  try {
    const bytes = readFileSync(entry);
    return stamp.equals(bytes.subarray(0, stamp.length)) ? bytes.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** V8 has no checksum, so an entry gets its name only when it is whole on the disk. Many processes may try at once. */
function writeEntry(entry: string, contents: () => Buffer): void {
  mkdirSync(dirname(entry), { recursive: true });
  const staged = `${entry}.${Math.random().toString(36).slice(2)}`;
  const file = openSync(staged, 'wx');
  try {
    try {
      writeFileSync(file, contents());
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(staged, entry);
  } finally {
    rmSync(staged, { force: true });
  }
}

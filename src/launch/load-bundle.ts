import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { CodeCache } from './code-cache.js';

/** `importLibrary` stands for `import()`, which cached code cannot use in Node 20. See scripts/build-program.ts. */
const PARAMETERS = 'exports, require, module, __filename, importLibrary';

type Chunk = (...args: unknown[]) => void;

/**
 * Runs a CommonJS bundle, whose chunks lie in one folder, and returns its exports. Node's own loaders would parse it anew
 * in every process. Its bytecode is kept under the name `use`, if the process ends well.
 */
export function loadBundle(entry: string, use: string): unknown {
  const folder = dirname(entry);
  const cache = new CodeCache(join(folder, 'cache', use));
  const requireLibrary = createRequire(entry);
  const loaded = new Map<string, { exports: unknown }>();
  const require = (name: string): unknown => (name.startsWith('./') ? load(join(folder, name)) : requireLibrary(name));
  const load = (path: string): unknown => {
    let module = loaded.get(path);
    if (!module) {
      loaded.set(path, (module = { exports: {} }));
      const chunk = cache
        .compile(path, (source) => `(function (${PARAMETERS}) {${source}\n})`)
        .runInThisContext() as Chunk;
      chunk(module.exports, require, module, path, (name: string) => import(name));
    }
    return module.exports;
  };
  process.once('exit', (status) => status === 0 && cache.save());
  return load(entry);
}

// Joins the compiled command line and its worker into a few files under dist/program. Finding and linking hundreds of
// modules in each process otherwise costs as much as analysing many hours of ECG. The library stays as tsc wrote it.
// Rolldown does this and not esbuild, which turns top-level constants into variables that V8 cannot fold in the kernels.
// The files are CommonJS, since Node 20 can keep the bytecode of scripts alone: see src/launch.
import { rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, relative, sep } from 'node:path';
import { build, type Plugin } from 'rolldown';
import { licenceNotices } from './licence-notices.js';

const compiled = join(import.meta.dirname, '../dist');
const program = join(compiled, 'program');

/** What every run loads. Other libraries are loaded from node_modules, if and when they are needed. */
const BUNDLED_LIBRARIES = /^(commander|csv-stringify|ml-matrix|p-limit|pino|yaml|zod)(\/|$)/;

/** Modules find the presets and other files from their own place. Only the worker is to be the bundled one. */
const keepPlaces: Plugin = {
  name: 'keep-places',
  transform(code, path) {
    if (!path.startsWith(compiled) || path.endsWith('worker-process.js')) return null;
    const place = relative(program, path).split(sep).join('/');
    return code.replaceAll('import.meta.url', `new URL('${place}', import.meta.url).href`);
  },
};

/** A library that is not bundled may be a module, which `require` cannot load. */
const importLibraries: Plugin = {
  name: 'import-libraries',
  transform(code, path) {
    if (!path.startsWith(compiled)) return null;
    return code.replace(/\bimport\('([^.][^']*)'\)/g, (call, name: string) =>
      BUNDLED_LIBRARIES.test(name) ? call : `importLibrary('${name}')`,
    );
  },
};

/** Bundles one of the programs as `name`.js, which starts `name`-main.js. Returns the files that went into it. */
async function bundle(name: string, main: string): Promise<string[]> {
  const output = { dir: program, format: 'cjs', strict: true, comments: false } as const;
  await build({ input: join(compiled, `launch/${name}.js`), platform: 'node', output });
  const built = await build({
    input: { [`${name}-main`]: join(compiled, main) },
    platform: 'node',
    external: (library, importer, isResolved) =>
      isBuiltin(library) ||
      (!isResolved && !!importer?.startsWith(compiled) && !/^\./.test(library) && !BUNDLED_LIBRARIES.test(library)),
    plugins: [keepPlaces, importLibraries],
    preserveEntrySignatures: 'allow-extension',
    output: { ...output, chunkFileNames: `${name}-[name].js`, dynamicImportInCjs: false },
  });
  return built.output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
}

rmSync(program, { recursive: true, force: true });
const bundledFiles = [...(await bundle('cli', 'cli/main.js')), ...(await bundle('worker', 'batch/worker.js'))];
writeFileSync(join(program, 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(
  join(program, 'LICENCES.txt'),
  `${licenceNotices(bundledFiles.filter((path) => !path.startsWith(compiled)))}\n`,
);

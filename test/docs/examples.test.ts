// Runs what README.md and docs/ show. Each page gets a folder that holds data-samples/, and its blocks run in order:
//
//   sh     Lines that call edr are run. For `npm run`, the script must exist. Other lines are left alone.
//   js     Run as a module that can import 'edr'.
//   yaml   Must load as a configuration, and becomes the file that the next `--config` names.
//   csv    Becomes the file that the next `--groups` or `--truth` names.
//
// A block that cannot run here follows a comment such as <!-- not run: needs a network -->. Its flags are still checked,
// as are those in a `console` block, which is a transcript.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readManifest } from '../../scripts/training/manifest.js';
import { loadConfig } from '../../src/pipeline/load-config.js';
import { edr, edrBin, projectRoot, scratchFolder } from '../support/command-line.js';

const PAGES = [
  ...readdirSync(projectRoot),
  ...readdirSync(join(projectRoot, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md'));
const BLOCK = /(<!-- not run\b.*-->\s*)?^ *```(\w*).*\n([^]*?)^ *```$/gm;
const EDR_CALL = /^(?:npx edr|node bin\/edr\.js|edr) /;
const { scripts } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));

const textOf = (page) => readFileSync(join(projectRoot, page), 'utf8');

function commandsOf(code) {
  return code
    .replaceAll('\\\n', ' ')
    .split(/\n|&&/)
    .map((line) =>
      line
        .trim()
        .replace(/^\$ /, '')
        .replace(/\s+#.*/, ''),
    );
}

const helpTexts = new Map();
function expectKnownFlags(call) {
  const [subcommand] = call.split(' ');
  if (!helpTexts.has(subcommand)) helpTexts.set(subcommand, edr(subcommand, '--help').stdout);
  const help = helpTexts.get(subcommand);
  expect(help).toContain(`edr ${subcommand} [options]`);
  expect(help.match(/--[\w-]+/g), call).toEqual(expect.arrayContaining(call.match(/--[\w-]+/g) ?? []));
}

function expectSuccess(folder, example, program, ...args) {
  // One granted core: starting a second worker costs more than the samples do.
  const env = { ...process.env, SLURM_CPUS_PER_TASK: '1' };
  const { status, stderr } = spawnSync(program, args, { cwd: folder, env, encoding: 'utf8', maxBuffer: 1 << 28 });
  expect(status, `${example}\n${stderr}`).toBe(0);
}

function runCall(call, folder, latest) {
  expect(call, 'A download must be marked as not run.').not.toMatch(/^fetch\b(?! --help)/);
  for (const [flag, language] of Object.entries({ config: 'yaml', groups: 'csv', truth: 'csv' })) {
    const name = new RegExp(`--${flag} (\\S+)`).exec(call)?.[1];
    if (!name || latest[language] === undefined) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), latest[language]);
    delete latest[language];
  }
  expectSuccess(folder, `edr ${call}`, 'sh', '-c', `"$0" "$1" ${call}`, process.execPath, edrBin);
}

describe.each(PAGES)('%s', (page) => {
  const blocks = [...textOf(page).matchAll(BLOCK)].filter(([, , language]) =>
    /^(sh|bash|console|js|yaml|csv)$/.test(language),
  );

  test.runIf(blocks.length > 0)('its examples work', () => {
    const folder = scratchFolder();
    cpSync(join(projectRoot, 'data-samples'), join(folder, 'data-samples'), { recursive: true });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(projectRoot, join(folder, 'node_modules/edr'));
    const latest = {};
    for (const [, mark, language, code] of blocks) {
      const notRun = mark !== undefined || language === 'console';
      for (const command of /sh|console/.test(language) ? commandsOf(code) : []) {
        const script = /^npm run (?:-\S+ )*(\S+)/.exec(command)?.[1];
        if (script) expect(Object.keys(scripts)).toContain(script);
        if (!EDR_CALL.test(command)) continue;
        if (notRun) expectKnownFlags(command.replace(EDR_CALL, ''));
        else runCall(command.replace(EDR_CALL, ''), folder, latest);
      }
      if (notRun) continue;
      latest[language] = code;
      const file = join(folder, language === 'js' ? 'example.mjs' : `example.${language}`);
      writeFileSync(file, code);
      if (language === 'js') expectSuccess(folder, code, process.execPath, file);
      const read = () => (/^dataSets:/m.test(code) ? readManifest(file) : loadConfig({ file }));
      if (language === 'yaml') expect(read, code).not.toThrow();
    }
  });

  test('its links lead somewhere', () => {
    const proseOf = (text) => text.replace(BLOCK, '');
    const anchorsOf = (text) => [
      ...Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\p{L}\d _-]/gu, '')
          .replaceAll(' ', '-'),
      ),
      ...Array.from(text.matchAll(/<a (?:id|name)="(.*?)"/g), ([, id]) => id),
    ];
    const broken = [...proseOf(textOf(page)).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        if (!existsSync(join(projectRoot, target))) return true;
        return anchor !== undefined && !anchorsOf(proseOf(textOf(target))).includes(decodeURIComponent(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

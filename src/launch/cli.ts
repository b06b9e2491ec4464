// What bin/edr.js starts.
import { fileURLToPath } from 'node:url';
import type * as Cli from '../cli/main.js';
import { loadBundle } from './load-bundle.js';

const args = process.argv.slice(2);
const isWork = /^[a-z]+$/.test(args[0] ?? '') && !args.some((arg) => arg === '--help' || arg === '-h');
const { main } = loadBundle(
  fileURLToPath(new URL('./cli-main.js', import.meta.url)),
  isWork ? args[0] : 'help',
) as typeof Cli;
void main(args);

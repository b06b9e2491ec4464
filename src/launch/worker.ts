// What the bundled command line forks.
import { fileURLToPath } from 'node:url';
import { loadBundle } from './load-bundle.js';

loadBundle(fileURLToPath(new URL('./worker-main.js', import.meta.url)), 'worker');

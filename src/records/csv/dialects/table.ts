import { acqKnowledge } from './acqknowledge.js';
import { appleHealth } from './apple-health.js';
import { bids } from './bids.js';
import type { Dialect, IntervalsDialect } from './dialect.js';
import { empatica, empaticaIntervals } from './empatica.js';
import { labChart } from './labchart.js';
import { openSignals } from './opensignals.js';
import { polarHrm } from './polar-hrm.js';

const DIALECTS: readonly Dialect[] = [bids, labChart, acqKnowledge, openSignals, appleHealth, empatica];

/** The header of whichever known program wrote a file. Any other file is a plain table, perhaps with `key-value.ts` lines. */
export const programHeader: Dialect = (lines, path, options) => {
  for (const dialect of DIALECTS) {
    const header = dialect(lines, path, options);
    if (header) return header;
  }
  return undefined;
};

/** The header of whichever known device wrote a file of beat intervals. */
export const intervalsHeader: IntervalsDialect = (lines, path) =>
  polarHrm(lines, path) ?? empaticaIntervals(lines, path);

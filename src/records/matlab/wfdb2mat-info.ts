import { basename, dirname, join, parse } from 'node:path';
import type { PiecedSignal } from '../binary/assemble-recording.js';
import { inBlocks } from '../binary/stored-numbers.js';
import { decodeText } from '../decode-text.js';
import { Fault, withCommas } from '../fault.js';
import { findFile } from '../folder-listing.js';
import { MOST_HEADER_BYTES } from '../limits.js';
import { readWhole } from '../read-file.js';
import type { Fields } from './mat-value.js';

// wfdb2mat saves raw samples as the rows of `val`, and prints what they are. PhysioNet's ATM offered that text as a
// .info file, and many keep it in place of the WFDB header.

const RATE = /^Sampling frequency:\s*(\d+(?:\.\d+)?)\s/;
const TABLE_HEAD = /^Row\s+Signal\s+Gain\s+Base\s+Units/;
const ROW = /^\d+\s+(\S.*?)\s+(-?[\d.]+(?:e[+-]?\d+)?)\s+(-?\d+)(?:\s+(\D.*))?$/;
const MOST_ROW_CHARACTERS = 256;
/** WFDB's values for a missing sample, and for the gain of an uncalibrated signal. */
const INVALID_SAMPLE = -32_768;
const DEFAULT_GAIN = 200;

export function infoFile(path: string): string | undefined {
  return findFile(join(dirname(path), `${parse(path).name}.info`));
}

/** The signals of a MAT-file that wfdb2mat's summary describes. Undefined if there is none beside it. */
export function wfdb2matSignals(path: string, variables: Fields): PiecedSignal[] | undefined {
  const val = variables.get('val');
  const info = val?.kind === 'numbers' && infoFile(path);
  if (!info) return undefined;
  const lines = decodeText(readWhole(info, "wfdb2mat's summary", MOST_HEADER_BYTES))
    .split(/[\r\n]+/)
    .map((line) => line.slice(0, MOST_ROW_CHARACTERS).trim());
  const headAt = lines.findIndex((line) => TABLE_HEAD.test(line));
  if (headAt < 0) return undefined;
  const samplingHz = Number(lines.map((line) => RATE.exec(line)?.[1]).find(Boolean));
  const rows = lines.slice(headAt + 1).flatMap((line) => {
    const [, name, gain, base, units = ''] = ROW.exec(line) ?? [];
    return name === undefined ? [] : [{ name, gain: 1 / (Number(gain) || DEFAULT_GAIN), base: Number(base), units }];
  });
  if (!(samplingHz > 0) || rows.length !== val.rows) {
    const cause =
      samplingHz > 0 ? `lists ${rows.length} signals, but val has ${withCommas(val.rows)}` : 'states no sampling rate';
    throw new Fault(`${basename(info)} ${cause}. Export or download both files again.`);
  }
  return rows.map(({ name, gain, base, units }, row) => {
    const stretch = (from: number, count: number): Float64Array =>
      val.read('row', row, from, count).map((value) => (value === INVALID_SAMPLE ? NaN : value));
    const read = (): Iterable<Float64Array> => inBlocks(val.columns, stretch, val.tile?.row);
    const variable = rows.length > 1 ? `val.${row + 1}` : 'val';
    return {
      name,
      variable,
      units,
      samplingHz,
      pieces: [{ startS: 0, length: val.columns, read, gain, offset: -base * gain }],
    };
  });
}

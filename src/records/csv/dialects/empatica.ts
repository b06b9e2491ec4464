// An Empatica E4 session has a file for each sensor. Line 1 is its start and line 2 its rate, once for each column.
import { basename } from 'node:path';
import { wordsOf } from '../../name-words.js';
import { parseCell } from '../parse-cell.js';
import { isClockTime } from '../parse-clock.js';
import type { Dialect } from './dialect.js';

interface Sensor {
  /** Its file's name, in lower case. */
  readonly name: string;
  readonly columns: number;
  readonly samplingHz: number;
  readonly holds: string;
}

const BVP: Sensor = { name: 'bvp', columns: 1, samplingHz: 64, holds: 'pulse signal' };
const SENSORS: readonly Sensor[] = [
  BVP,
  { name: 'acc', columns: 3, samplingHz: 32, holds: 'acceleration' },
  { name: 'hr', columns: 1, samplingHz: 1, holds: 'heart rate' },
  { name: 'eda', columns: 1, samplingHz: 4, holds: 'skin conductance' },
  { name: 'temp', columns: 1, samplingHz: 4, holds: 'skin temperature' },
];
const MOST_LINE_CHARACTERS = 256;

export const empatica: Dialect = (lines, path) => {
  const header = headerOf(lines, basename(path));
  if (header?.sensors[0] !== BVP) return undefined;
  const { firstDataLine, samplingHz } = header;
  return { firstDataLine, samplingHz, signals: [{ name: 'BVP', units: '', cell: 0 }], width: 1 };
};

/** Why a file of a session is no recording, if it is one of those beside the pulse signal. They may be empty. */
export function besideEmpaticaPulse(lines: readonly string[], file: string): string | undefined {
  const filled = lines.filter(isFilled);
  const words = nameWords(file);
  const [start = '', heading] = cellsOf(filled[0] ?? '', /[,;\t]/).filter((cell) => !/^0+$/.test(cell));
  let holds = headerOf(lines, file)
    ?.sensors.filter((sensor) => sensor !== BVP)
    .map((sensor) => sensor.holds);
  if (heading === 'IBI' && isStart(start)) holds = ['beat intervals'];
  else if (words.includes('tags') && filled.every((line) => isStart(cellsOf(line, /[;\t]/)[0])))
    holds = ['event marks'];
  else if (filled.length === 0 && ['ibi', 'hr'].includes(words.at(-1) ?? ''))
    return 'it is empty, as where an Empatica found no beats.';
  return holds?.length ? `it holds an Empatica's ${holds.join(' or ')}. The pulse signal is in BVP.csv.` : undefined;
}

/** The sensors that may have written a file: the one that its name tells, or else those that have its width and rate. */
function headerOf(
  lines: readonly string[],
  file: string,
): { sensors: Sensor[]; samplingHz: number; firstDataLine: number } | undefined {
  const startAt = lines.findIndex(isFilled);
  const rateAt = lines.findIndex((line, at) => at > startAt && isFilled(line));
  if (rateAt < 0) return undefined;
  // A comma parts the cells only if it is no decimal mark.
  for (const separator of [/[;\t|]/, /,/]) {
    const [starts, rates] = [startAt, rateAt].map((at) => cellsOf(lines[at], separator));
    const samplingHz = parseCell(rates[0], '.') ?? NaN;
    if (!starts.every(isStart) || isStart(rates[0]) || !(samplingHz > 0) || new Set(rates).size > 1) continue;
    const wide = SENSORS.filter(({ columns }) => columns === starts.length && columns === rates.length);
    const named = wide.filter(({ name }) => nameWords(file).includes(name));
    const fitting = (named.length > 0 ? named : wide).filter((sensor) => sensor.samplingHz === samplingHz);
    const sensors = fitting.length > 0 ? fitting : named;
    if (sensors.length > 0) return { sensors, samplingHz, firstDataLine: rateAt + 2 };
  }
  return undefined;
}

/** Unix time, or the date and time that some data sets put in its place. */
function isStart(cell: string): boolean {
  const unixS = parseCell(cell, '.') ?? NaN;
  return (unixS > 1e8 && unixS < 4e9) || isClockTime(cell);
}

function isFilled(line: string): boolean {
  return /[^\s,;]/.test(line);
}

function cellsOf(line: string, separator: RegExp): string[] {
  const text = line.slice(0, MOST_LINE_CHARACTERS).replace(/[\s,;]+$/, '');
  return text.split(separator).map((cell) => cell.replaceAll('"', '').trim());
}

function nameWords(file: string): string[] {
  return wordsOf(file.replace(/\.\w+(\.gz)?$/, '').replace(/[\d,]/g, ' ')).split(' ');
}

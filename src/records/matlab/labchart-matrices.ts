import { inBlocks } from '../binary/stored-numbers.js';
import { roundRate } from '../csv/stated-rate.js';
import { Fault } from '../fault.js';
import { type Block, type BlockChannel, inconsistent } from './labchart-blocks.js';
import { fewNumbersOf } from './leaves.js';
import { extentOf, type Fields, linesOf, type MatValue, streamOf } from './mat-value.js';
import { ratesAgree } from './signal-timing.js';

// The "Matrix Per Block" layout of LabChart's Export MATLAB extension, as ADInstruments' labchart.m reads it. Block 1 is
// data_block1, with a row for each channel that was on, and perhaps ticktimes_, titles_, units_ and scale_block1.

/** How far a time may be off, in seconds if it is Unix time, or as a share of itself in single precision. */
const ROUNDING = 1e-6;
/** LabChart has no more channels. A taller matrix was transposed before it was saved again. */
const MOST_CHANNELS = 32;

/** The blocks of an export with a matrix for each. Undefined for any other file. */
export function blocksOfMatrices(
  variables: Fields,
  givenHz: number | undefined,
  warnings: string[],
): Block[] | undefined {
  const numbers = [...variables.keys()].flatMap((name) => /^data_block(\d+)$/.exec(name)?.[1] ?? []);
  if (!numbers.some((n) => variables.has(`ticktimes_block${n}`) || variables.has(`titles_block${n}`))) return undefined;
  // A channel that was off has no row, so the same one may have another row in each block.
  const channelNumbers = new Map<string, number>();
  const blocks = numbers
    .sort((a, b) => Number(a) - Number(b))
    .flatMap((number): Block[] => {
      const part = (name: string): MatValue | undefined => variables.get(`${name}_block${number}`);
      const data = part('data');
      if (data?.kind !== 'numbers') return [];
      const line = data.rows > Math.max(data.columns, MOST_CHANNELS) ? 'column' : 'row';
      const [rows, length] = line === 'row' ? [data.rows, data.columns] : [data.columns, data.rows];
      if (length < 2) return [];
      const { startS, samplingHz = givenHz } = timingOf(part('ticktimes'), length, number);
      if (samplingHz === undefined) {
        throw new Fault(`its LabChart export has no times for block ${number}. Give the rate with --sampling-hz.`);
      }
      const [titles, units, scale] = [linesOf(part('titles')), linesOf(part('units')), fewNumbersOf(part('scale'))];
      if (scale.length > 0 && scale.length !== 2 * rows) throw inconsistent(`has no valid scale for block ${number}`);
      const channels = Array.from({ length: rows }, (_, row): BlockChannel => {
        const title = titles.at(row);
        const key = `${title} ${title ? titles.slice(0, row).filter((other) => other === title).length : row}`;
        const channel = channelNumbers.get(key) ?? channelNumbers.size;
        channelNumbers.set(key, channel);
        const read = (): Iterable<Float64Array> =>
          inBlocks(length, (from, count) => data.read(line, row, from, count), data.tile?.[line]);
        return {
          channel,
          title,
          variable: `data_block${number}${rows > 1 ? `.${row + 1}` : ''}`,
          units: units[row],
          samplingHz,
          length,
          read,
          gain: scale[row],
          shift: scale[rows + row],
        };
      });
      return [{ startS, channels }];
    });
  if (blocks.length === 0) throw inconsistent('has no block with samples');
  const [{ samplingHz }] = blocks[0].channels;
  if (givenHz !== undefined && !ratesAgree(samplingHz, givenHz)) {
    warnings.push(`The file's times give ${samplingHz} Hz, which is used in place of --sampling-hz.`);
  }
  // Times that start anew in each block say nothing of the pauses.
  const shareClock = blocks.every(
    (block, i) => i === 0 || (block.startS >= endOf(blocks[i - 1]) - 1 && block.startS > blocks[i - 1].startS),
  );
  return shareClock ? blocks : blocks.map((block) => ({ ...block, startS: NaN }));
}

function endOf({ startS, channels: [{ length, samplingHz }] }: Block): number {
  return startS + length / samplingHz;
}

/** From a block's times in seconds, of which some programs keep only the first. */
function timingOf(
  ticks: MatValue | undefined,
  length: number,
  number: string,
): { startS: number; samplingHz?: number } {
  if (ticks?.kind !== 'numbers') return { startS: NaN };
  const count = extentOf(ticks).length;
  const middle = count >> 1;
  const [[startS], [middleS], [lastS]] = [0, middle, count - 1].map((at) => [...streamOf(ticks, 0, at, 1)][0]);
  if (count === 1) return { startS };
  const spanS = lastS - startS;
  const isEven = spanS > 0 && Math.abs(((middleS - startS) / spanS) * (count - 1) - middle) <= 1 + ROUNDING * count;
  if (count !== length || !isEven) throw inconsistent(`has no evenly rising time for each sample of block ${number}`);
  return { startS, samplingHz: roundRate((length - 1) / spanS, ROUNDING + ROUNDING / spanS) };
}

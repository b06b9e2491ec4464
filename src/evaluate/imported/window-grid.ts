import type { Rates } from '../read-results.js';
import { findSpan, type Spans } from '../truth/span-rates.js';
import type { RateTable, RecordRows } from './rate-table.js';
import { roundTime } from './time-reader.js';

/** The commonest length of a table's windows, and the commonest step between them. */
export interface Grid {
  readonly windowS: number;
  readonly stepS: number;
}

export function gridOf(table: RateTable): Grid {
  const [lengths, steps] = [new Map<number, number>(), new Map<number, number>()];
  const count = (counts: Map<number, number>, timeS: number): unknown =>
    counts.set(roundTime(timeS), (counts.get(roundTime(timeS)) ?? 0) + 1);
  table.records.forEach((_, index) => {
    const { timeS, endS } = table.rowsOf(index);
    timeS.forEach((startS, row) => {
      count(lengths, endS[row] - startS);
      if (startS > timeS[row - 1]) count(steps, startS - timeS[row - 1]);
    });
  });
  const commonest = (counts: Map<number, number>): number | undefined =>
    [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]).at(0)?.[0];
  const windowS = commonest(lengths) ?? NaN;
  return { windowS, stepS: commonest(steps) ?? windowS };
}

/**
 * A record's rows, and with no rate those of the `known` windows that its own length and step would have given. A tool
 * that writes no row where it fails must not seem to have answered every window.
 */
export function withOmittedWindows(rows: RecordRows, grid: Grid, known: Spans | undefined): Spans & Rates {
  const given = { startS: rows.timeS, endS: rows.endS };
  const isOmitted = (startS: number, endS: number): boolean => {
    const steps = (startS - given.startS[0]) / grid.stepS;
    const isOnGrid = Math.abs(steps - Math.round(steps)) < 1e-6 && roundTime(endS - startS) === grid.windowS;
    return isOnGrid && findSpan(given, startS, endS) < 0;
  };
  const omitted = known ? [...known.startS.keys()].filter((i) => isOmitted(known.startS[i], known.endS[i])) : [];
  const joined = (column: keyof Spans): number[] => [
    ...given[column],
    ...omitted.map((i) => known?.[column][i] ?? NaN),
  ];
  const [startS, endS] = [joined('startS'), joined('endS')];
  const order = [...startS.keys()].sort((a, b) => startS[a] - startS[b] || endS[a] - endS[b]);
  const inOrder = (values: ArrayLike<number>): Float64Array =>
    new Float64Array(order.length).map((_, i) => values[order[i]] ?? NaN);
  return {
    startS: inOrder(startS),
    endS: inOrder(endS),
    rateBpm: inOrder(rows.rateBpm),
    lowBpm: inOrder(rows.lowBpm),
    highBpm: inOrder(rows.highBpm),
  };
}

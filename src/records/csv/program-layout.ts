import { Fault } from '../fault.js';
import { describeColumns } from './columns.js';
import type { ProgramHeader } from './dialects/dialect.js';
import { checkWidth, type TableLayout } from './table-layout.js';
import { commonest, type Head } from './text-rows.js';

/** The layout of a program's export, from its header and from the first rows below it. */
export function programLayout(program: ProgramHeader, head: Head): TableLayout {
  const { firstDataLine, signals, width } = program;
  checkWidth(signals.length);
  if (!(program.samplingHz > 0)) throw new Fault('its header states no usable sampling rate. Export it again.');
  if (signals.length === 0)
    throw new Fault('its header names no signal. Export it again, with the titles of its channels.');
  if (head.rows.length === 0) throw new Fault('it has no samples below its header. Export or copy it again.');
  // Where a row is one number, a comma can only be its decimal mark.
  const isOneNumber = width === 1 && head.delimiter === ',';
  const hasCommas = isOneNumber && head.rows.some(({ cells }) => cells.length === 2);
  const delimiter = hasCommas ? ';' : head.delimiter;
  const rows = hasCommas ? head.rows.map(({ line, cells }) => ({ line, cells: [cells.join()] })) : head.rows;

  const found = commonest(rows.map(({ cells }) => cells.length));
  if (width !== undefined && (found > width || rows.every(({ cells }) => cells.length < width))) {
    throw new Fault(
      `its rows have ${found} cells, but its header names ${width} columns. Correct the header, or export it again.`,
    );
  }
  const columns = describeColumns(signals, rows, delimiter).map((column) => ({ ...column, kind: 'number' as const }));
  const parts = [{ times: [], signals: columns }];
  return {
    delimiter,
    firstDataLine,
    hasOwnHeader: true,
    width: width ?? Infinity,
    columns,
    parts,
    program,
    statedHz: [],
  };
}

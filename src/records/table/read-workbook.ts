import readXlsxFile from 'read-excel-file/node';
import { filledCells, HEAD_ROWS, type Row, type TextRow } from '../csv/text-rows.js';
import { quoted } from '../fault.js';
import { cellText } from './cell-text.js';
import { checkedWorkbook, damagedWorkbook } from './checked-workbook.js';
import type { Sheet } from './sheet.js';

/** The sheets of an .xlsx file. A formula gives the value that was saved with it. Throws a `Fault`. */
export async function readWorkbook(path: string): Promise<Sheet[]> {
  const sheets = await readXlsxFile(await checkedWorkbook(path)).catch((error: unknown) => {
    throw damagedWorkbook(error);
  });
  // A sheet that is only a chart has no data.
  return sheets.map(({ sheet: name, data = [] }) => {
    const rowAt = (index: number): Row => ({
      line: index + 1,
      count: data[index].length,
      text: (cell) => cellText(data[index][cell]),
    });
    const firstRows: TextRow[] = [];
    for (let index = 0; index < data.length && firstRows.length < HEAD_ROWS; index++) {
      const cells = filledCells(rowAt(index));
      if (cells.length > 0) firstRows.push({ line: index + 1, cells });
    }
    const scan: Sheet['scan'] = (visit) => data.forEach((_, index) => visit(rowAt(index)));
    return { name, title: `${path}, sheet ${quoted(name)}`, lineWord: 'row', firstRows, scan };
  });
}

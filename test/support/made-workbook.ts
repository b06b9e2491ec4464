import { strToU8, zipSync } from 'fflate';
import { escapeHtml } from '../../src/escape.js';

const SCHEMAS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** A cell that shows `h:mm:ss`, `daysBefore` after Excel's first day. */
export const excelTime = (timeS, daysBefore = 0) => ({
  attributes: 's="1"',
  xml: `<v>${daysBefore + timeS / 86_400}</v>`,
});

/**
 * The bytes of an .xlsx file. A sheet is its rows, or the XML of its rows. A cell is a number, a text, nothing, or
 * `{ attributes, xml }`.
 */
export function workbook(sheets, { date1904 = false } = {}) {
  const names = Object.keys(sheets);
  const each = (write) => names.map(write).join('');
  const parts = {
    'xl/workbook.xml':
      `<workbook xmlns:r="${SCHEMAS}"><workbookPr date1904="${Number(date1904)}"/><sheets>` +
      `${each((name, i) => `<sheet name="${escapeHtml(name)}" sheetId="${i + 1}" r:id="s${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels':
      `<Relationships><Relationship Id="styles" Type="${SCHEMAS}/styles" Target="styles.xml"/>` +
      `${each((_, i) => `<Relationship Id="s${i}" Type="${SCHEMAS}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="21"/></cellXfs></styleSheet>',
  };
  Object.values(sheets).forEach((rows, i) => {
    const xml = typeof rows === 'string' ? rows : rows.map(rowXml).join('');
    parts[`xl/worksheets/sheet${i}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  });
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}

function rowXml(cells, row) {
  const written = cells.map((cell, column) => {
    if (cell === undefined || cell === '') return '';
    const { attributes = '', xml } = partsOf(cell);
    return `<c r="${String.fromCharCode(65 + column)}${row + 1}" ${attributes}>${xml}</c>`;
  });
  return `<row r="${row + 1}">${written.join('')}</row>`;
}

function partsOf(cell) {
  if (typeof cell === 'string') return { attributes: 't="inlineStr"', xml: `<is><t>${escapeHtml(cell)}</t></is>` };
  return typeof cell === 'number' ? { xml: `<v>${cell}</v>` } : cell;
}

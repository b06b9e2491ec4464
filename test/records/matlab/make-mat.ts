import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { scratchFile } from '../../support/scratch-records.js';

// Writers of MAT-files. A number is a scalar, an array of numbers a column, a string a text and a plain object a struct.

export const matrix = (columns, type = 'double') => ({
  $: 'numbers',
  size: [columns[0].length, columns.length],
  values: columns.flat(),
  type,
});
export const matrixOfRows = (rows, type = 'double') =>
  matrix(
    rows[0].map((_, i) => rows.map((row) => row[i])),
    type,
  );
export const cell = (...items) => ({ $: 'cell', items });
export const structs = (...items) => ({ $: 'structs', items });
export const TABLE = { $: 'object' };

export function texts(...lines) {
  const width = Math.max(...lines.map((line) => line.length));
  const codes = lines.map((line) => [...line.padEnd(width)].map((character) => character.charCodeAt(0)));
  return { ...matrixOfRows(codes, 'uint16'), $: 'text' };
}

function tagged(value) {
  if (typeof value === 'number') return matrix([[value]]);
  if (typeof value === 'string') return texts(value);
  if (Array.isArray(value)) return matrix([value]);
  return value.$ ? value : structs(value);
}

const TYPES = {
  double: { Values: Float64Array, level4: 0, level5: 9, arrayClass: 6 },
  single: { Values: Float32Array, level4: 1, level5: 7, arrayClass: 7 },
  int32: { Values: Int32Array, level4: 2, level5: 5, arrayClass: 12 },
  int16: { Values: Int16Array, level4: 3, level5: 3, arrayClass: 10 },
  uint16: { Values: Uint16Array, level4: 4, level5: 4, arrayClass: 11 },
};

function bytesOf(type, values, bigEndian) {
  const typed = TYPES[type].Values.from(values);
  const bytes = Buffer.from(typed.buffer);
  return bigEndian ? bytes[`swap${8 * typed.BYTES_PER_ELEMENT}`]() : bytes;
}

export function level4(variables, { bigEndian = false } = {}) {
  return Buffer.concat(
    Object.entries(variables).flatMap(([name, value]) => {
      const { $, size, values, type } = tagged(value);
      const code = 1000 * Number(bigEndian) + 10 * TYPES[type].level4 + Number($ === 'text');
      const header = bytesOf('int32', [code, ...size, 0, name.length + 1], bigEndian);
      return [header, Buffer.from(`${name}\0`), bytesOf(type, values, bigEndian)];
    }),
  );
}

function fileHeader(text, version, bigEndian = false) {
  return Buffer.concat([Buffer.from(text.padEnd(124)), bytesOf('uint16', [version, 0x4d49], bigEndian)]);
}

export function level5(variables, { packed = false, bigEndian = false } = {}) {
  const words = (...values) => bytesOf('int32', values, bigEndian);
  const element = (type, bytes) => {
    const isSmall = bytes.length > 0 && bytes.length <= 4;
    const tag = isSmall ? words((bytes.length << 16) | type) : words(type, bytes.length);
    return Buffer.concat([tag, bytes, Buffer.alloc(-(tag.length + bytes.length) & 7)]);
  };
  const array = (value, name = '') => {
    const { $, size, values, type, items } = tagged(value);
    const head = (arrayClass, dimensions) => [
      element(6, words(arrayClass, 0)),
      ...(dimensions ? [element(5, words(...dimensions))] : []),
      element(1, Buffer.from(name)),
    ];
    let parts;
    if ($ === 'object') parts = [...head(17), element(1, Buffer.from('MCOS')), element(1, Buffer.from('table'))];
    else if ($ === 'cell') parts = [...head(1, [1, items.length]), ...items.map((item) => array(item))];
    else if ($ === 'structs') {
      const names = Object.keys(items[0]);
      const nameBytes = Buffer.from(names.map((field) => field.padEnd(32, '\0')).join(''));
      const fields = items.flatMap((item) => names.map((field) => array(item[field])));
      parts = [...head(2, [1, items.length]), element(5, words(32)), element(1, nameBytes), ...fields];
    } else {
      const data = element(TYPES[type].level5, bytesOf(type, values, bigEndian));
      parts = [...head($ === 'text' ? 4 : TYPES[type].arrayClass, size), data];
    }
    return element(14, Buffer.concat(parts));
  };
  const stored = Object.entries(variables).flatMap(([name, value]) => {
    if (!packed) return [array(value, name)];
    const stream = deflateSync(array(value, name));
    return [words(15, stream.length), stream];
  });
  return Buffer.concat([fileHeader('MATLAB 5.0 MAT-file', 0x100, bigEndian), ...stored]);
}

export async function version73(variables) {
  const h5 = await import('h5wasm/node');
  await h5.ready;
  const path = scratchFile('plain.h5', '');
  const file = new h5.File(path, 'w');
  const pool = file.create_group('#refs#');
  let pooled = 0;
  const references = (group, name, items) => {
    const data = items.map((item) => write(pool, `r${pooled++}`, item).create_reference());
    return group.create_dataset({ name, data, shape: [items.length, 1] });
  };
  const write = (group, name, value) => {
    const { $, size, values, type, items } = tagged(value);
    let made;
    if ($ === 'cell') made = references(group, name, items);
    else if ($ === 'structs') {
      made = group.create_group(name);
      for (const field of Object.keys(items[0])) {
        const column = items.map((item) => item[field]);
        if (items.length > 1) references(made, field, column);
        else write(made, field, column[0]);
      }
    } else if ($ === 'object') {
      made = group.create_dataset({ name, data: new Uint32Array(6), shape: [1, 6] });
      made.create_attribute('MATLAB_object_decode', 3);
    } else {
      const shape = size.toReversed();
      const packing = values.length > 64 && { chunks: shape.map((side) => Math.min(side, 300)), compression: 'gzip' };
      made = group.create_dataset({ name, data: TYPES[type].Values.from(values), shape, ...packing });
    }
    const arrayClass = { cell: 'cell', structs: 'struct', object: 'table', text: 'char' }[$] ?? type;
    made.create_attribute('MATLAB_class', arrayClass, null, `A${arrayClass.length}`);
    return made;
  };
  for (const [name, value] of Object.entries(variables)) write(file, name, value);
  file.close();
  return Buffer.concat([fileHeader('MATLAB 7.3 MAT-file', 0x200), Buffer.alloc(384), readFileSync(path)]);
}

/** What wfdb2mat prints about signals at 360 Hz, each given as its name, gain, base and units between tabs. */
export function wfdb2matInfo(...signals) {
  const rows = signals.map((signal, i) => `${i + 1}\t${signal}`);
  const rate = 'Sampling frequency: 360 Hz  Sampling interval: 0.002777777778 sec';
  return ['Source: record db/r', 'Duration:     0:10', rate, 'Row\tSignal\tGain\tBase\tUnits', ...rows, ''].join('\n');
}

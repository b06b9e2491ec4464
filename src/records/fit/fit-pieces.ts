import { FitEncoder } from 'fit-file-parser/encoder';
import { damaged } from '../binary/byte-source.js';

/** Small enough that a piece's messages are collected while they are young. */
const PIECE_BYTES = 2 ** 14;
const [SHORT_HEADER_BYTES, CRC_BYTES] = [12, 2];
/** The bits of a message's first byte. */
const [IS_COMPRESSED, IS_DEFINITION, HAS_DEVELOPER_FIELDS] = [0x80, 0x40, 0x20];
const TIMESTAMP_FIELD = 253;

interface Definition {
  readonly bytes: Buffer;
  readonly dataBytes: number;
  readonly hasTimestamp: boolean;
}

export function isFit(bytes: Buffer): boolean {
  return bytes[0] >= SHORT_HEADER_BYTES && bytes.toString('latin1', 8, 12) === '.FIT';
}

/**
 * Cuts a FIT file, or several that are chained, into small whole ones. The parser holds every field of every message
 * as objects, which for a day's file would be hundreds of megabytes. Only the messages' lengths are read here.
 */
export function* fitPieces(whole: Buffer, file: string, warnings: string[]): Generator<Buffer> {
  for (let bytes = whole; isFit(bytes);) {
    // A watch writes the length last, so it is 0 if the battery ran out.
    const declaredEnd = bytes[0] + (bytes.readUInt32LE(4) || Infinity);
    const isWhole = declaredEnd + CRC_BYTES <= bytes.length;
    if (!isWhole) warnings.push(`${file} is cut short, and is read as far as it goes.`);
    else if (FitEncoder.calculateCRC(bytes.subarray(0, declaredEnd + CRC_BYTES)) !== 0) {
      warnings.push(`${file} fails its checksum, so it may be damaged.`);
    }
    const leftOver = yield* piecesOf(bytes.subarray(bytes[0], declaredEnd), file);
    if (leftOver > 0 && isWhole) throw damaged(file, 'its last message runs past its end');
    bytes = bytes.subarray(declaredEnd + CRC_BYTES);
  }
}

/** Returns the number of bytes that are left after the last whole message. */
function* piecesOf(messages: Buffer, file: string): Generator<Buffer, number> {
  const definitions = new Map<number, Definition>();
  let inForce: Buffer[] = [];
  let [from, at] = [0, 0];
  while (at < messages.length) {
    const first = messages[at];
    const kind = first & IS_COMPRESSED ? IS_COMPRESSED : first & IS_DEFINITION;
    const slot = kind === IS_COMPRESSED ? (first >> 5) & 3 : first & 15;
    const definition = kind === IS_DEFINITION ? definitionAt(messages, at) : definitions.get(slot);
    if (!definition && kind !== IS_DEFINITION) throw damaged(file, 'a message has no definition');
    if (!definition) break;
    // A compressed time counts from the last full one, which must be in the same piece.
    if (kind === 0 && definition.hasTimestamp && at - from >= PIECE_BYTES) {
      yield asFile([...inForce, messages.subarray(from, at)]);
      [from, inForce] = [at, Array.from(definitions.values(), ({ bytes }) => bytes)];
    }
    const timeBytes = kind === IS_COMPRESSED && definition.hasTimestamp ? 4 : 0;
    const length = kind === IS_DEFINITION ? definition.bytes.length : 1 + definition.dataBytes - timeBytes;
    if (length < 1) throw damaged(file, 'a time stamp has the wrong size');
    if (at + length > messages.length) break;
    if (kind === IS_DEFINITION) definitions.set(slot, definition);
    at += length;
  }
  yield asFile([...inForce, messages.subarray(from, at)]);
  return messages.length - at;
}

/** Five bytes, then one or two lists of fields: a count, and three bytes for each. Undefined if it is cut short. */
function definitionAt(messages: Buffer, start: number): Definition | undefined {
  let at = start + 5;
  let dataBytes = 0;
  let hasTimestamp = false;
  for (let list = 0; list < (messages[start] & HAS_DEVELOPER_FIELDS ? 2 : 1); list++) {
    const end = at + 1 + 3 * messages[at];
    if (!(end <= messages.length)) return undefined;
    for (at++; at < end; at += 3) {
      hasTimestamp ||= list === 0 && messages[at] === TIMESTAMP_FIELD;
      dataBytes += messages[at + 1];
    }
  }
  return { bytes: messages.subarray(start, at), dataBytes, hasTimestamp };
}

function asFile(parts: readonly Buffer[]): Buffer {
  const header = Buffer.from('\x0c\x20\0\0\0\0\0\0.FIT', 'latin1');
  const bytes = Buffer.concat([header, ...parts, Buffer.alloc(CRC_BYTES)]);
  const end = bytes.length - CRC_BYTES;
  bytes.writeUInt32LE(end - SHORT_HEADER_BYTES, 4);
  bytes.writeUInt16LE(FitEncoder.calculateCRC(bytes.subarray(0, end)), end);
  return bytes;
}

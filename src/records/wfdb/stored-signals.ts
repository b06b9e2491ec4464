import { basename } from 'node:path';
import { foldName } from '../folder-listing.js';
import { IMPOSTOR_BYTES } from '../impostor.js';
import { Fault, withCommas } from '../fault.js';
import { flacFrames } from './flac-frames.js';
import { samplesInBytes } from './formats.js';
import type { Header, SignalLine } from './header.js';
import { locateSignalFile, notFound } from './locate-file.js';
import { readPart, refuseImpostor } from '../read-file.js';

/** A signal line, and where its samples lie. */
export interface StoredSignal extends SignalLine {
  /** Undefined for a signal that has no samples. */
  readonly path: string | undefined;
  /** The samples in each frame of the file, and how many of them come before this signal's. */
  readonly frameSamples: number;
  readonly position: number;
  /** The few frames at the end that its file lacks. They are missing samples. */
  readonly lackingFrames?: number;
  /** What is wrong with its file. */
  readonly fault?: Fault;
}

export interface StoredRecord {
  readonly signals: readonly StoredSignal[];
  readonly frames: number;
  readonly warnings: readonly string[];
  /** Set if no signal file can be read. Where only some cannot, their signals have the fault. */
  readonly fault: Fault | undefined;
}

/** Finds the signal files of an ordinary record or a segment, and checks that they hold its frames. */
export function storedSignals(header: Header, headerPath: string, root: string, frames = header.frames): StoredRecord {
  const signals = header.signals.map((line): StoredSignal => ({
    ...line,
    path: undefined,
    frameSamples: 0,
    position: 0,
  }));
  const warnings: string[] = [];
  const lengths: number[] = [];
  const faults: Fault[] = [];
  const paths = new Set<string>();
  for (const [name, members] of signalFiles(header)) {
    try {
      const path = locateSignalFile(name, headerPath, root);
      if (!path || paths.has(path)) throw notFound('signal file', name, headerPath, root);
      paths.add(path);
      if (!foldName(name).endsWith(foldName(basename(path)))) {
        warnings.push(`${basename(headerPath)} names ${name}, which is missing, so ${basename(path)} is read instead.`);
      }
      const lines = members.map((index) => header.signals[index]);
      const frameSamples = lines.reduce((sum, line) => sum + line.samplesAFrame, 0);
      let position = 0;
      for (const index of members) {
        signals[index] = { ...signals[index], byteOffset: lines[0].byteOffset, path, frameSamples, position };
        position += signals[index].samplesAFrame;
      }
      const held = framesInFile(path, lines, frameSamples) ?? frames;
      if (held === undefined) {
        throw new Fault(`neither ${basename(path)} nor its header states a length. Add it to the header's first line.`);
      }
      if (frames !== undefined && held < frames) {
        warnings.push(excuseShortfall(path, held, frames, header.frameHz));
        for (const index of members) signals[index] = { ...signals[index], lackingFrames: frames - held };
      }
      lengths.push(held);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      faults.push(error);
      for (const index of members) signals[index] = { ...signals[index], fault: error };
    }
  }
  const fault = lengths.length === 0 ? faults.at(0) : undefined;
  const shortest = lengths.length > 0 ? Math.min(...lengths) : 0;
  if (frames === undefined && Math.max(...lengths) > shortest + 2) {
    warnings.push(`The signal files differ in length, so only their first ${withCommas(shortest)} frames are read.`);
  }
  return { signals, frames: frames ?? shortest, warnings, fault };
}

/** The indices of the signals in each file that a header names. */
export function signalFiles(header: Header): Map<string, number[]> {
  const files = new Map<string, number[]>();
  header.signals.forEach(({ fileName, format }, index) => {
    if (format.kind === 'none' || fileName === '~') return;
    files.set(fileName, [...(files.get(fileName) ?? []), index]);
  });
  return files;
}

export function tooShort(path: string, held: number, declared: number): Fault {
  return new Fault(`${shortfall(path, held, declared)} Download it again.`);
}

/** Some published files lack their last few frames. One that lacks a second, or holds less, is a broken download. */
function excuseShortfall(path: string, held: number, declared: number, frameHz: number): string {
  if (declared - held >= frameHz || held < frameHz) throw tooShort(path, held, declared);
  return `${shortfall(path, held, declared)} The rest, under a second, is taken as missing.`;
}

function shortfall(path: string, held: number, declared: number): string {
  return `${basename(path)} holds ${withCommas(held)} of the ${withCommas(declared)} frames that its header declares.`;
}

function framesInFile(path: string, lines: readonly SignalLine[], frameSamples: number): number | undefined {
  const { format, byteOffset } = lines[0];
  if (lines.some((line) => line.format !== format)) {
    throw new Fault(
      `the signals in ${basename(path)} differ in storage format, which WFDB forbids. Correct the header.`,
    );
  }
  const { bytes, size } = readPart(path, 0, IMPOSTOR_BYTES);
  refuseImpostor(path, bytes);
  if (!('decode' in format)) return flacFrames(path, bytes, lines);
  return Math.floor(samplesInBytes(format, Math.max(0, size - byteOffset)) / frameSamples);
}

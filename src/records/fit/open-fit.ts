import { basename, parse } from 'node:path';
import { RecordSkipped } from '../../errors.js';
import { forRecord } from '../fault.js';
import { IMPOSTOR_BYTES } from '../impostor.js';
import { assembleIntervals } from '../intervals/assemble-intervals.js';
import { AVERAGED_RATE, NotIntervals } from '../intervals/written-intervals.js';
import { MOST_FIT_BYTES } from '../limits.js';
import { readPart, readWhole, refuseImpostor } from '../read-file.js';
import type { OpenOptions, Recording } from '../recording.js';
import { assignedRole } from '../roles.js';
import { fitIntervals } from './fit-intervals.js';
import { fitPieces, isFit } from './fit-pieces.js';

/** Opens the beat intervals of a sports watch's FIT file. Throws `RecordSkipped` if it holds none. */
export function openFit(path: string, options: OpenOptions = {}): Recording {
  const record = options.name ?? parse(path).name;
  const file = basename(path);
  try {
    const { bytes: start } = readPart(path, 0, IMPOSTOR_BYTES);
    refuseImpostor(path, start);
    if (!isFit(start)) throw new NotIntervals("it does not start as a watch's FIT file does. Export it again.");
    const warnings: string[] = [];
    const written = fitIntervals(fitPieces(readWhole(path, 'a FIT file', MOST_FIT_BYTES), file, warnings), file);
    if (written.intervalS.length === 0) {
      throw new NotIntervals(
        `it has no hrv messages, so at most an averaged heart rate. ${AVERAGED_RATE} ` +
          'Most watches need a chest strap for that, and a setting such as "Log HRV".',
      );
    }
    const role = assignedRole(written.name, options.roles);
    return assembleIntervals(written, { record, file, role, roleName: written.name, warnings });
  } catch (error) {
    if (!(error instanceof NotIntervals)) throw forRecord(record, error);
    throw new RecordSkipped(record, `${file} is not taken for a recording: ${error.message}`);
  }
}

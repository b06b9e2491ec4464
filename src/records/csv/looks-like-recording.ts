import { guessRoles } from '../channel-sets.js';
import { asWaveform, isNumeric } from '../guess-role.js';
import { hasRole, roleOf } from './column-names.js';
import type { Column } from './columns.js';
import type { TableLayout } from './table-layout.js';
import type { Head } from './text-rows.js';

/** A table with fewer rows than this and no ECG is a list of something, not a recording. */
const LEAST_WAVEFORM_ROWS = 1000;
export const LONGEST_WAVEFORM_STEP_S = 0.1;
const NAME_THAT_SAYS_NOTHING = /^((ch(an(nel)?)?|col(umn)?|sig(nal)?|val(ue)?|data|ai?)[ _]?\d*)?$/i;
/** Other text files are often notes or results, and must show more before a fault in them fails a run. */
export const isNamedAsTable = (file: string): boolean => /\.[ct]sv$/i.test(file);

export const saysNothing = (name: string): boolean => NAME_THAT_SAYS_NOTHING.test(name);

export const signalsOf = ({ parts }: TableLayout): Column[] => parts.flatMap(({ signals }) => signals);

/** Whether a plain table is meant as a recording, going by as much of it as could be read. */
export function looksLikeRecording(file: string, head?: Head, layout?: TableLayout): boolean {
  const isTable = isNamedAsTable(file);
  const isLong = !head || head.rows.length >= LEAST_WAVEFORM_ROWS;
  if (!layout) return isTable && isLong;
  const time = layout.parts[0].times.at(0);
  const isSummary = time?.unitS !== undefined && !time.isSparse && time.step * time.unitS > LONGEST_WAVEFORM_STEP_S;
  const signals = signalsOf(layout);
  const roles = guessRoles(signals.map(asWaveform));
  // Rows far apart in a long table may be a waveform with a long gap; in a short one they are a summary.
  if (roles.includes('ecg')) return isLong || (isTable && !isSummary);
  const isUnnamed = signals.some(({ name }) => saysNothing(name));
  const mayBeWaveform = roles.includes('pulse') || (isUnnamed && (isTable || layout.statedHz.length > 0));
  return isLong && mayBeWaveform && !holdsNumerics(layout);
}

/** Whether the numbers in a text file are only those that any page of notes has. */
export function isScrap(file: string, head: Head, layout: TableLayout): boolean {
  if (isNamedAsTable(file) || layout.program || head.rows.length >= LEAST_WAVEFORM_ROWS) return false;
  return layout.parts[0].times.length === 0 && !signalsOf(layout).some(hasRole);
}

export function holdsNumerics(layout: TableLayout): boolean {
  const signals = signalsOf(layout);
  return !signals.map(roleOf).includes('ecg') && signals.map(asWaveform).some(isNumeric);
}

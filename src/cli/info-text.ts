import type { RecordDescription } from '../batch/describe-record.js';
import { escapeTerminal } from '../escape.js';
import { formatDuration } from './format-duration.js';

/** A record as lines for a terminal. Names come last in their rows, since some run to a sentence. */
export function formatDescription(description: RecordDescription): string {
  const { record, durationS, ageYears, sex, signals, intervals, annotations, warnings, state, cause } = description;
  const facts = [
    durationS === null ? '' : formatDuration(durationS),
    ageYears === null ? '' : `age ${Number(ageYears.toFixed(2))}`,
    sex,
  ].filter(Boolean);
  const rates = signals.map(({ samplingHz }) => `${Number(samplingHz.toPrecision(6))} Hz`);
  const rateWidth = Math.max(...rates.map((rate) => rate.length));
  const unitsWidth = Math.max(...signals.map(({ units }) => units.length));
  const details = signals.map(
    ({ role, units, name }, i) =>
      `${role.padEnd(11)}  ${rates[i].padStart(rateWidth)}  ${units.padEnd(unitsWidth)}  ${name}`,
  );
  if (intervals) {
    const { count, flagged, heartBpm, name } = intervals;
    const figures = [
      `${count} beats`,
      flagged > 0 && `${flagged} flagged`,
      heartBpm !== null && `heart rate ${Math.round(heartBpm)}/min`,
    ];
    details.push(`${'intervals'.padEnd(11)}  ${figures.filter(Boolean).join(', ')}  ${name}`);
  }
  if (annotations.length > 0) {
    const counts = annotations.map(({ annotator, count }) => `${annotator} (${count ?? 'unreadable'})`);
    details.push(`annotations: ${counts.join(', ')}`);
  }
  details.push(...warnings.map((warning) => `warning: ${warning}`));
  if (cause !== null) details.push(`${state}: ${cause}`);
  const title = facts.length > 0 ? `${record}: ${facts.join(', ')}` : record;
  return [title, ...details.map((line) => `  ${line}`)].map((line) => `${escapeTerminal(line)}\n`).join('');
}

export function formatTotals(records: readonly RecordDescription[]): string {
  const inState = (wanted: string): RecordDescription[] => records.filter(({ state }) => state === wanted);
  const readyS = inState('ready').reduce((sum, { durationS }) => sum + (durationS ?? 0), 0);
  const others = ['skipped', 'broken'].map((state) =>
    inState(state).length > 0 ? `, ${inState(state).length} ${state}` : '',
  );
  return `${records.length} records: ${inState('ready').length} ready (${formatDuration(readyS)})${others.join('')}\n`;
}

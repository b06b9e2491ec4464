import type { Command } from 'commander';
import { escapeTerminal } from '../escape.js';
import { examples } from './examples.js';
import { parseRoles, positiveNumber } from './parse-options.js';

interface InfoFlags {
  readonly config?: string;
  readonly roles?: Record<string, string>;
  readonly samplingHz?: number;
  readonly json?: boolean;
}

export function addInfoCommand(program: Command): void {
  program
    .command('info')
    .description("show each record's signals, their roles, its duration and its annotations")
    .argument(
      '<input...>',
      'database folders or single records (WFDB, EDF, text, MATLAB, BIOPAC, ISHNE, BrainVision, FIT, HRM)',
    )
    .option('--roles <pairs>', 'say what signals are, such as ch1=ecg,ch2=respiration', parseRoles)
    .option('--sampling-hz <rate>', 'the sampling rate of text and MATLAB files that give none', positiveNumber)
    .option('--config <file>', 'take the roles and the choice of signals from a YAML configuration')
    .option('--json', 'print JSON instead of text')
    .addHelpText('after', examples('edr info data-samples', 'edr info data-samples --json'))
    .action(showInfo);
}

async function showInfo(inputs: string[], { config: file, roles, samplingHz, json }: InfoFlags): Promise<void> {
  const { describeRecord } = await import('../batch/describe-record.js');
  const { requireRecords } = await import('../batch/find-records.js');
  const { loadConfig } = await import('../pipeline/load-config.js');
  const { formatDescription, formatTotals } = await import('./info-text.js');

  const config = loadConfig({ file, overrides: { ...(roles && { roles }), ...(samplingHz && { samplingHz }) } });
  const found = await requireRecords(inputs, (notice) => process.stderr.write(`note: ${escapeTerminal(notice)}\n`));
  const records = [];
  for (const record of found) {
    const description = await describeRecord(record, config);
    if (!json) process.stdout.write(`${records.length > 0 ? '\n' : ''}${formatDescription(description)}`);
    records.push(description);
  }
  if (json) process.stdout.write(`${JSON.stringify({ records }, null, 2)}\n`);
  else if (records.length > 1) process.stdout.write(`\n${formatTotals(records)}`);
  if (records.some(({ state, signals }) => state === 'broken' && signals.length === 0)) process.exitCode = 1;
}

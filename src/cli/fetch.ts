import type { Command } from 'commander';
import { examples } from './examples.js';
import type { FetchFlags } from './fetch-action.js';
import { commaList, positiveInteger } from './parse-options.js';

export function addFetchCommand(program: Command): void {
  const command = program.command('fetch');
  command
    .summary('download an open PhysioNet database')
    .description('Download an open PhysioNet database and verify its checksums. The same command resumes.')
    .argument('<database>', 'its short name, with a version if you like: fantasia, bidmc, mitdb/1.0.0')
    .option('-o, --out <folder>', "where it goes (default: a folder with the database's name)")
    .option('--records <names>', 'only these records; * stands for any text', commaList)
    .addOption(command.createOption('--all-files', 'also the files that belong to no record').conflicts('records'))
    .addOption(
      command
        .createOption('--annotations-only', 'only headers and annotations, for edr run --use intervals')
        .conflicts('allFiles'),
    )
    .option('--base-url <url>', 'PhysioNet, or a mirror of it', 'https://physionet.org')
    .option('--connections <count>', 'downloads at once', positiveInteger, 4)
    .option('--attempts <count>', 'give up after so many failures in a row', positiveInteger, 6)
    .addHelpText('after', examples('edr fetch fantasia', "edr fetch bidmc --records 'bidmc0*' --out data/bidmc"))
    .action(async (database: string, flags: FetchFlags) => {
      const { fetchAction } = await import('./fetch-action.js');
      process.exitCode = await fetchAction(database, flags);
    });
}

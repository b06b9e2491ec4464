import { escapeTerminal } from '../escape.js';
import { fetchDatabase, type FetchTally } from '../fetch/fetch-database.js';
import { findDatabase, parseDatabaseName } from '../fetch/find-database.js';
import { startBar } from './progress-bar.js';

export interface FetchFlags {
  readonly out?: string;
  readonly records?: string[];
  readonly allFiles?: boolean;
  readonly annotationsOnly?: boolean;
  readonly baseUrl: string;
  readonly connections: number;
  readonly attempts: number;
}

/** Off a terminal, a line of progress comes this often. */
const LINE_EVERY_MS = 30_000;

/** Does the work of `edr fetch`, and returns its exit status. */
export async function fetchAction(name: string, flags: FetchFlags): Promise<number> {
  const {
    out: folder = parseDatabaseName(name).slug,
    records = [],
    allFiles = false,
    annotationsOnly,
    connections,
  } = flags;
  const persistence = { retries: flags.attempts - 1, firstWaitMs: 500, idleMs: 60_000 };
  const database = await findDatabase(name, flags.baseUrl, persistence);
  tell(`Fetching ${database.filesUrl} into ${folder}`);

  let progress = 'starting';
  const bar = await startBar(process.stderr, 1, () => progress);
  const ticker = bar ? undefined : setInterval(() => tell(progress), LINE_EVERY_MS);
  const onProgress = ({ wantedFiles, downloadedFiles, keptFiles, failures, receivedBytes }: FetchTally): void => {
    const done = downloadedFiles + keptFiles + failures.length;
    progress = `${done} of ${wantedFiles} files, ${megabytes(receivedBytes)}`;
    bar?.update(done / wantedFiles);
  };
  const notices: string[] = [];
  const onNotice = (notice: string): void => void notices.push(notice);
  const options = { ...persistence, folder, records, allFiles, annotationsOnly, connections, onProgress, onNotice };
  const tally = await fetchDatabase(database, options).finally(() => {
    bar?.stop();
    clearInterval(ticker);
    for (const notice of notices) tell(`note: ${notice}`);
  });

  const { downloadedFiles, keptFiles, receivedBytes, failures, absences } = tally;
  for (const problem of [...failures, ...absences]) tell(`error: ${problem}`);
  const counts = [`${downloadedFiles} files downloaded (${megabytes(receivedBytes)})`, `${keptFiles} already there`];
  if (failures.length > 0) counts.push(`${failures.length} failed`);
  if (absences.length > 0) counts.push(`${absences.length} missing from the database`);
  process.stdout.write(`${escapeTerminal(`${database.name} in ${folder}: ${counts.join(', ')}.`)}\n`);
  if (failures.length > 0) tell('The same command tries the failed files again.');
  if (absences.length > 0) tell('What the database lacks cannot be fetched. Try another version, or other --records.');
  tell(`Its licence and what to cite: ${database.pageUrl}`);
  return failures.length + absences.length > 0 ? 1 : 0;
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

function tell(line: string): void {
  process.stderr.write(`${escapeTerminal(line)}\n`);
}

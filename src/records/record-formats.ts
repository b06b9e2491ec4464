import { basename, extname } from 'node:path';
import { bidsSiblings, bidsSidecars, isBidsPhysio } from './csv/dialects/bids-sidecars.js';
import type { OpenOptions, Recording } from './recording.js';
import { edfAnnotationFiles } from './wfdb/annotation-files.js';
import { openWfdb } from './wfdb/open-wfdb.js';
import { recordFiles } from './wfdb/record-files.js';

export interface RecordFormat {
  /** Of the file that stands for a record, in lower case. */
  readonly extensions: readonly string[];
  /**
   * A file of a secondary format gives way to a recording of the same name in a format above it, and never changes the
   * name of a record in a primary format. Every format that is added must be secondary, since record names are stable.
   */
  readonly rank: 'primary' | 'secondary';
  /** Whether files with these extensions often hold something else, such as notes or results. */
  readonly isGeneralPurpose?: boolean;
  /** Whether a file holds beat intervals, as far as a glance tells. It may throw at a broken one. Default: none does. */
  readonly holdsIntervals?: (path: string) => Promise<boolean>;
  /** Every file that a record reads, its own first, as far as they can be found. Default: its own alone. */
  readonly files?: (path: string, root: string) => string[] | Promise<string[]>;
  /** What tells apart the recordings of a file that holds several. Empty if it holds one. */
  readonly members?: (path: string) => Promise<string[]>;
  readonly open: (path: string, options: OpenOptions) => Promise<Recording>;
}

const tableFiles: RecordFormat['files'] = (path, root) => [
  ...new Set([path, ...bidsSiblings(path)].flatMap((table) => [table, ...bidsSidecars(table, root)])),
];
const openTable: RecordFormat['open'] = async (path, options) =>
  isBidsPhysio(path)
    ? (await import('./csv/bids-breathing.js')).openWithBreathing(path, options)
    : (await import('./csv/open-csv.js')).openCsv(path, options);

const TABLE = {
  isGeneralPurpose: true,
  files: tableFiles,
  holdsIntervals: async (path: string) => (await import('./csv/holds-intervals.js')).holdsIntervals(path),
  open: openTable,
};
const INTERVALS = { rank: 'secondary', isGeneralPurpose: true, holdsIntervals: () => Promise.resolve(true) } as const;

/** In order of preference. A reader is loaded only when a file needs it. */
const RECORD_FORMATS: readonly RecordFormat[] = [
  { extensions: ['.hea'], rank: 'primary', files: recordFiles, open: openWfdb },
  {
    extensions: ['.edf', '.bdf', '.rec'],
    rank: 'primary',
    files: (path) => [path, ...edfAnnotationFiles(path).values()],
    open: async (path, options) => (await import('./edf/open-edf.js')).openEdf(path, options),
  },
  { extensions: ['.csv', '.tsv'], rank: 'primary', ...TABLE },
  {
    extensions: ['.acq'],
    rank: 'secondary',
    open: async (path, options) => (await import('./biopac/open-acq.js')).openAcq(path, options),
  },
  {
    extensions: ['.vhdr'],
    rank: 'secondary',
    files: async (path, root) => (await import('./brainvision/open-brainvision.js')).brainVisionFiles(path, root),
    open: async (path, options) => (await import('./brainvision/open-brainvision.js')).openBrainVision(path, options),
  },
  {
    extensions: ['.ecg', '.ishne'],
    rank: 'secondary',
    isGeneralPurpose: true,
    files: async (path) => (await import('./ishne/open-ishne.js')).ishneFiles(path),
    open: async (path, options) => (await import('./ishne/open-ishne.js')).openIshne(path, options),
  },
  {
    extensions: ['.mat'],
    rank: 'secondary',
    isGeneralPurpose: true,
    files: async (path) => (await import('./matlab/open-matlab.js')).matlabFiles(path),
    members: async (path) => (await import('./matlab/open-matlab.js')).matlabMembers(path),
    open: async (path, options) => (await import('./matlab/open-matlab.js')).openMatlab(path, options),
  },
  { extensions: ['.txt', '.csv.gz', '.tsv.gz', '.txt.gz'], rank: 'secondary', ...TABLE },
  {
    extensions: ['.fit'],
    ...INTERVALS,
    open: async (path, options) => (await import('./fit/open-fit.js')).openFit(path, options),
  },
  { extensions: ['.hrm'], ...INTERVALS, open: openTable },
];

/** The extensions of the files that stand for a record, in order of preference. */
export const RECORD_EXTENSIONS = RECORD_FORMATS.flatMap(({ extensions }) => extensions);

/** In lower case, and with both parts of one such as `.tsv.gz`. */
export function extensionOf(path: string): string {
  const name = basename(path).toLowerCase();
  return RECORD_EXTENSIONS.find((extension) => name.endsWith(extension) && name !== extension) ?? extname(name);
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

export function formatOf(path: string): RecordFormat | undefined {
  const extension = extensionOf(path);
  return RECORD_FORMATS.find(({ extensions }) => extensions.includes(extension));
}

export function isSecondary(path: string): boolean {
  return formatOf(path)?.rank === 'secondary';
}

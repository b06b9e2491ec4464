import type { Row, TextRow } from '../csv/text-rows.js';

/** A text table or a sheet of a workbook, as rows of text. */
export interface Sheet {
  /** Undefined for text. */
  readonly name?: string;
  /** Undefined in a workbook. */
  readonly delimiter?: string;
  /** Names it at the start of a message. */
  readonly title: string;
  /** What its user calls a row. */
  readonly lineWord: 'line' | 'row';
  /** Without the blank ones. */
  readonly firstRows: readonly TextRow[];
  /** Calls `visit` at every row. Text may be parted at another delimiter than the one that was guessed. */
  scan(visit: (row: Row) => void, delimiter?: string): Promise<void> | void;
}

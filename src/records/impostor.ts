/** The first bytes of a file that `describeImpostor` needs. */
export const IMPOSTOR_BYTES = 256;

/**
 * What a failed download or the wrong export left in a file's place, and the way out, as words that follow the file's name.
 * Undefined if the file's first bytes look like none of these.
 */
export function describeImpostor(start: Uint8Array): string | undefined {
  const text = Buffer.from(start.subarray(0, IMPOSTOR_BYTES)).toString('latin1');
  if (text.startsWith('version https://git-lfs')) {
    return 'is a Git LFS pointer, not the file itself. Run "git lfs pull" in its repository.';
  }
  if (/^(\.\.\/|\.git|\/)*annex\/objects\//.test(text)) {
    return 'is a git-annex pointer, not the file itself. Run "git annex get" in its repository.';
  }
  if (isOtherSpreadsheet(start)) {
    return 'is a spreadsheet in a form that edr cannot read. Save a recording as CSV, and any other table as .xlsx.';
  }
  if (/^(\xef\xbb\xbf)?\s*<(!doctype\s+html|html[\s>]|head>|body[\s>]|\?xml\s)/i.test(text)) {
    return 'is an HTML or XML page, probably an error or a login form saved by a failed download. Download it again.';
  }
  return undefined;
}

/** Excel's forms other than .xlsx. An .xlsx with a password is wrapped as an .xls is. */
export function isOtherSpreadsheet(start: Uint8Array): boolean {
  const bytes = Buffer.from(start.subarray(0, IMPOSTOR_BYTES));
  // The container of Excel 97, or the bare first record of an older sheet.
  if (/^(d0cf11e0a1b11ae1|09(0004|0[24]06|080[68]|0810)00.{4}1000)/.test(bytes.toString('hex', 0, 8))) return true;
  // The XML of Excel 2003, which Cortex writes, and Excel's web pages. Without its zeros, UTF-16 reads as ASCII.
  const text = bytes.toString('latin1').replaceAll('\0', '');
  return /^[^<]{0,8}<.*(progid=.Excel\.Sheet|schemas-microsoft-com:office:(spreadsheet|excel))/is.test(text);
}

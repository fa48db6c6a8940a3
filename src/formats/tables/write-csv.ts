import { stringify } from 'csv-stringify/sync';

// A spreadsheet would run the first kind as a formula, round the second, and strip the third's zeros.
const NEEDS_GUARD = /^'*(?:[=+\-@\t\r＝＋－＠]|\d{12,}$|0\d+$)/;

/** Text that starts with guards of its own gets one more, so that `unguard` is an exact inverse. */
export const guard = (text: string): string => (NEEDS_GUARD.test(text) ? `'${text}` : text);

export const unguard = (text: string): string =>
  text.startsWith("'") && NEEDS_GUARD.test(text) ? text.slice(1) : text;

/** One batch of a file that is safe to open in a spreadsheet. The first batch carries the header. */
export function toCsv<T extends object, Key extends keyof T & string>(
  records: T[],
  columns: readonly Key[],
  isFirst: boolean,
  headingOf = (column: Key): string => column,
): string {
  return stringify(records, {
    columns: columns.map((key) => ({ key, header: headingOf(key) })),
    header: isFirst,
    // Without the mark, Excel reads the file in a legacy code page.
    bom: isFirst,
    record_delimiter: 'windows',
    // Also what other locales split on, or a formula could start a cell of its own there.
    quoted_match: /[;\t\r\n]/,
    cast: { string: guard, boolean: String, date: (time) => time.toISOString() },
  });
}

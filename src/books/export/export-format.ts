/** A file with exactly these headings is our own, and is imported without tidying. */
export const EXPORT_COLUMNS = [
  'id',
  'title',
  'subtitle',
  'author',
  'gender',
  'publisher',
  'year',
  'pages',
  'isbn',
  'image',
] as const;

// A spreadsheet would run the first kind as a formula, round the second, and strip the third's zeros.
const NEEDS_GUARD = /^'*(?:[=+\-@\t\r＝＋－＠]|\d{12,}$|0\d+$)/;

/** Text that starts with guards of its own gets one more, so that `unguard` is an exact inverse. */
export const guard = (text: string): string => (NEEDS_GUARD.test(text) ? `'${text}` : text);

export const unguard = (text: string): string =>
  text.startsWith("'") && NEEDS_GUARD.test(text) ? text.slice(1) : text;

import { pipeline } from 'node:stream';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseNow } from 'csv-parse/sync';
import { ApiError, fail, msg } from '../../core/errors/api-error.js';
import type { FileEncoding } from '../encodings/file-encoding.js';
import { MAX_COLUMNS, MB } from './limits.js';
import type { Row } from './table.js';

export const LINE_BREAK = /\r\r\n|\r\n|\n|\r/g;

/** The header's delimiter, line and cells. */
interface Layout extends Row {
  delimiter: string;
  /** The file has no header, and this is its first row. */
  isData?: boolean;
}

interface Parsed {
  record: string[];
  raw: string;
}

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
  relax_quotes: true,
  relax_column_count: true,
  // For a space between the delimiter and an opening quote.
  ltrim: delimiter !== '\t',
  max_record_size: MB,
  // Past this many columns, the rest of a row is one cell and falls under the size limit.
  ignore_last_delimiters: MAX_COLUMNS,
});

export function firstRow(text: string, delimiter: string): string[] {
  try {
    return parseNow(text, { ...optionsFor(delimiter), to: 1 })[0] ?? [];
  } catch {
    return [];
  }
}

const unclosedQuote = (line: number): ApiError =>
  fail.unreadable`The row at line ${line} opens a quote (") and does not close it, or is over 1 MB`;

/** In prose a space follows a comma. Between cells it does only if it does in the header. */
function looksLikeRows(
  raw: string,
  spanning: string[],
  { delimiter, cells }: Layout,
  isSpaced: boolean,
): boolean {
  const fillsRow = (text: string, prose: RegExp): boolean =>
    text.split(delimiter).filter((part, at) => at === 0 || isSpaced || !prose.test(part)).length >=
    cells.length;
  return (
    spanning.some((cell) => fillsRow(cell, /^\s/)) ||
    raw.split(LINE_BREAK).filter((text) => fillsRow(text, /^ /)).length > 1
  );
}

/** A record of several lines may be several rows, run together between two stray quotes. */
function untangle({ record, raw }: Parsed, line: number, layout: Layout, isSpaced: boolean): Row[] {
  const { delimiter, cells } = layout;
  const spanning = record.filter((cell) => /[\r\n]/.test(cell));
  const holdsRow =
    cells.length > 1 && spanning.some((cell) => cell.split(delimiter).length >= cells.length);
  // Nobody types that many tabs into a cell, and many programs write them with no quoting at all.
  if (holdsRow && delimiter === '\t')
    return raw.split(LINE_BREAK).map((text, at) => ({ line: line + at, cells: text.split('\t') }));
  // The parser ends an unclosed quote at some later row's, and leaves that cell unescaped.
  if (spanning.some((cell) => cell.startsWith('"') && !raw.includes(cell.replaceAll('"', '""'))))
    throw unclosedQuote(line);
  const doubt = msg`A quoted cell runs on over the next lines; if those are rows, remove the quotes (")`;
  const isDoubtful = holdsRow && looksLikeRows(raw, spanning, layout, isSpaced);
  return [{ line, cells: record, doubt: isDoubtful ? doubt : undefined }];
}

/** The rows under the header, with which `text` starts. */
export async function* rowsOf(
  text: AsyncIterable<string>,
  layout: Layout,
  encoding: FileEncoding,
): AsyncGenerator<Row> {
  let isSpaced: boolean | undefined;
  const unread =
    msg`Some characters are not ${encoding.name}, and were replaced; check the option encoding`.orPlainly(
      msg`Some characters are not ${encoding.name}, and were replaced; try another encoding`,
    );
  let next = layout.line;
  // Numbered as they are parsed: on an error, the stream drops the rows that it still holds.
  const numbered = (parsed: Parsed): Row[] | null => {
    const { record } = parsed;
    const line = next;
    isSpaced ??= parsed.raw.includes(`${layout.delimiter} `);
    for (const cell of record) next += cell.match(LINE_BREAK)?.length ?? 0;
    next++;
    if ((line === layout.line && !layout.isData) || (record.length === 1 && !record[0]))
      return null;
    const rows: Row[] =
      next === line + 1 ? [{ line, cells: record }] : untangle(parsed, line, layout, isSpaced);
    const isDamaged = encoding.canFail && parsed.raw.includes('\ufffd');
    return isDamaged ? rows.map((row) => ({ ...row, doubt: row.doubt ?? unread })) : rows;
  };
  const parser = parse({
    ...optionsFor(layout.delimiter),
    raw: true,
    on_record: numbered as unknown as Options['on_record'],
  });
  try {
    for await (const rows of pipeline(text, parser, () => undefined) as AsyncIterable<Row[]>)
      for (const row of rows) yield row;
  } catch (error) {
    throw error instanceof CsvError ? unclosedQuote(next) : error;
  }
}

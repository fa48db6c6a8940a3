import type { FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseNow } from 'csv-parse/sync';
import { ApiError } from '../../errors/api-error.js';
import { decoderFor, isInOtherCodePage } from '../../text/decode.js';
import { bestHeader, HEADER_SEARCH_ROWS, noHeaderAmong } from './headings.js';
import { MB } from './limits.js';
import type { Progress, Row, Table } from './table.js';

// Tab comes first, so that a file of one column keeps the commas in its titles.
const DELIMITERS = ['\t', ',', ';', '|'];
const LINE_BREAK = /\r\r\n|\r\n|\n|\r/g;
const CHUNK_BYTES = 32 * 1024;
const MAX_HEADER_LENGTH = 8192;
const MAX_COLUMNS = 1000;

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

function firstRow(text: string, delimiter: string): string[] {
  try {
    return parseNow(text, { ...optionsFor(delimiter), to: 1 })[0] ?? [];
  } catch {
    return [];
  }
}

/** Each of the first lines, read with each delimiter. Lines above the header need not be CSV at all. */
function candidatesIn(head: string) {
  const starts = [
    0,
    ...Array.from(head.matchAll(LINE_BREAK), (found) => found.index + found[0].length),
  ];
  return starts.slice(0, HEADER_SEARCH_ROWS).flatMap((offset, index) => {
    const text = head.slice(offset, offset + MAX_HEADER_LENGTH);
    const readings = DELIMITERS.map((delimiter) => ({
      offset,
      line: index + 1,
      delimiter,
      cells: firstRow(text, delimiter),
    }));
    return readings.sort((a, b) => b.cells.length - a.cells.length);
  });
}

async function* textOf(
  file: FileHandle,
  head: Buffer,
  skip: number,
  progress: Progress,
): AsyncGenerator<string> {
  const decoder = decoderFor(head);
  const { size } = await file.stat();
  for (let position = 0; position < size; position += CHUNK_BYTES) {
    const { buffer, bytesRead } = await file.read(
      Buffer.alloc(CHUNK_BYTES),
      0,
      CHUNK_BYTES,
      position,
    );
    const text = decoder.write(buffer.subarray(0, bytesRead));
    yield text.slice(skip);
    skip = Math.max(0, skip - text.length);
    progress((position + bytesRead) / size);
  }
  yield decoder.end() ?? '';
}

const unclosedQuote = (line: number): ApiError =>
  new ApiError(
    'unreadable',
    `The row at line ${line} opens a quote (") and does not close it, or is over 1 MB`,
  );

/** A lenient parser ends an unclosed quote at some later row's, and leaves that cell unescaped. */
const swallowsRows = (cell: string, raw: string): boolean =>
  cell.startsWith('"') && /[\r\n]/.test(cell) && !raw.includes(cell.replaceAll('"', '""'));

async function* rowsOf(
  text: AsyncIterable<string>,
  delimiter: string,
  headerLine: number,
): AsyncGenerator<Row> {
  let line = headerLine;
  // Numbered as they are parsed: on an error, the stream drops the rows that it still holds.
  const numbered = ({ record: cells, raw }: { record: string[]; raw: string }): Row | null => {
    if (cells.some((cell) => swallowsRows(cell, raw))) throw unclosedQuote(line);
    const row = { line, cells };
    for (const cell of cells) line += cell.match(LINE_BREAK)?.length ?? 0;
    line++;
    return row.line === headerLine || (cells.length === 1 && !cells[0]) ? null : row;
  };
  const parser = parse({
    ...optionsFor(delimiter),
    raw: true,
    on_record: numbered as unknown as Options['on_record'],
  });
  try {
    yield* pipeline(text, parser, () => undefined) as AsyncIterable<Row>;
  } catch (error) {
    throw error instanceof CsvError ? unclosedQuote(line) : error;
  }
}

export function readCsv(file: FileHandle, head: Buffer, progress: Progress): Table {
  if (isInOtherCodePage(head)) {
    throw new ApiError(
      'unreadable',
      'The file is in an encoding other than UTF-8, UTF-16 or Windows-1252; save it as UTF-8',
    );
  }
  const candidates = candidatesIn(decoderFor(head).write(head));
  const found = bestHeader(candidates);
  if (!found) throw noHeaderAmong(candidates.map(({ cells }) => cells));
  const { header, offset, delimiter, line } = found;
  return { header, rows: rowsOf(textOf(file, head, offset, progress), delimiter, line) };
}

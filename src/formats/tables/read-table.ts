import type { FileHandle } from 'node:fs/promises';
import { fail, msg } from '../../core/errors/api-error.js';
import { type HeaderRule, NO_HEADER_REMARK } from './find-header.js';
import { inSlices } from './in-slices.js';
import { fileTooLarge, type TableLimits } from './limits.js';
import { readCsv } from './read-csv.js';
import { readWorkbook } from './read-workbook.js';
import type { Progress, RawTable, ReadOptions, Row, Table } from './table.js';

const HEAD_BYTES = 256 * 1024;
// A zip archive, as .xlsx and .ods are, or the compound file of .xls.
const WORKBOOK = /^(504b0304|d0cf11e0)/;
const OTHER_FORMATS = new Map([
  ['25504446', msg`a PDF`],
  ['1f8b', msg`compressed with gzip`],
  ['89504e47', msg`an image`],
  ['ffd8ff', msg`an image`],
  ['53514c69746520666f726d6174', msg`an SQLite database`],
]);

/** Goes by the file's content, never by its name or declared type. */
async function readAnyFormat<H>(
  file: FileHandle,
  rule: HeaderRule<H>,
  options: ReadOptions,
): Promise<RawTable<H>> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
  const head = buffer.subarray(0, bytesRead);
  const signature = head.toString('hex', 0, 16);
  if (WORKBOOK.test(signature)) return readWorkbook(file, rule, options);
  for (const [start, format] of OTHER_FORMATS) {
    if (signature.startsWith(start))
      throw fail.unreadable`The file is ${format}; save it as CSV or .xlsx`;
  }
  return readCsv(file, head, rule, options);
}

function holdsData(cells: string[], headings: string[]): boolean {
  // Files that were joined, or printed in pages, repeat their header.
  const isHeader =
    headings.length > 0 && headings.every((heading, at) => heading === (cells[at] ?? '').trim());
  // What ends a table that was copied out of a chat or a Markdown page.
  const isFence = cells.length === 1 && cells[0] === '```';
  return !isHeader && !isFence && cells.some((cell) => /[^\s\0]/.test(cell));
}

/** Reads a CSV file or a workbook. One past its limits is refused before any row is given out. */
export async function readTable<H>(
  file: FileHandle,
  rule: HeaderRule<H>,
  limits: TableLimits,
  options: ReadOptions = {},
): Promise<Table<H>> {
  if ((await file.stat()).size > limits.bytes) throw fileTooLarge(limits, 'bytes');
  const raw = await readAnyFormat(file, rule, options);
  let { remark } = raw;
  if (raw.headings.length === 0)
    remark = remark ? msg`${remark}. ${NO_HEADER_REMARK}` : NO_HEADER_REMARK;
  if ((await raw.mostRows()) > limits.rows) {
    let count = 0;
    for await (const { cells } of raw.rows(() => undefined)) {
      if (holdsData(cells, raw.headings) && ++count > limits.rows)
        throw fileTooLarge(limits, 'rows');
    }
  }
  const rows = (progress: Progress): AsyncIterable<Row> =>
    inSlices(
      raw.rows(progress),
      ({ cells, fault }) => Boolean(fault) || holdsData(cells, raw.headings),
    );
  const { header, encoding, sheets, isFrom1904 } = raw;
  return { header, remark, encoding, sheets, isFrom1904, rows };
}

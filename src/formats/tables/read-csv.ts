import type { FileHandle } from 'node:fs/promises';
import { encodingOf, type FileEncoding } from '../encodings/file-encoding.js';
import { firstRow, LINE_BREAK, rowsOf } from './csv-rows.js';
import { HEADER_SEARCH_ROWS, type HeaderRule, headersAmong, otherHeader } from './find-header.js';
import { inSlices } from './in-slices.js';
import type { Progress, RawTable, ReadOptions } from './table.js';

// Tab comes first, so that a file of one column keeps the commas in its cells.
const DELIMITERS = ['\t', ',', ';', '|'];
const CHUNK_BYTES = 8 * 1024;
const MAX_HEADER_LENGTH = 8192;

/** Each of the first lines, read with each delimiter. Lines above the header need not be CSV at all. */
async function candidatesIn(head: string) {
  const starts = [
    0,
    ...Array.from(head.matchAll(LINE_BREAK), (found) => found.index + found[0].length),
  ];
  const candidates = [];
  for await (const [index, offset] of inSlices(starts.slice(0, HEADER_SEARCH_ROWS).entries())) {
    const text = head.slice(offset, offset + MAX_HEADER_LENGTH);
    const readings = DELIMITERS.map((delimiter) => ({
      offset,
      line: index + 1,
      delimiter,
      cells: firstRow(text, delimiter),
    }));
    candidates.push(...readings.sort((a, b) => b.cells.length - a.cells.length));
  }
  return candidates;
}

async function* textOf(
  file: FileHandle,
  encoding: FileEncoding,
  skip: number,
  progress: Progress,
): AsyncGenerator<string> {
  const decoder = encoding.decoder();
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

async function countLines(text: AsyncIterable<string>): Promise<number> {
  let lines = 1;
  for await (const chunk of text) lines += chunk.match(LINE_BREAK)?.length ?? 0;
  return lines;
}

export async function readCsv<H>(
  file: FileHandle,
  head: Buffer,
  rule: HeaderRule<H>,
  options: ReadOptions,
): Promise<RawTable<H>> {
  const encoding = await encodingOf(file, head, options.encoding);
  const candidates = await candidatesIn(encoding.decoder().write(head));
  const found = (await headersAmong(rule, candidates))[0] ?? (await otherHeader(rule, candidates));
  return {
    header: found.header,
    headings: found.headings,
    encoding: encoding.name,
    remark: encoding.remark,
    rows: (progress) => rowsOf(textOf(file, encoding, found.offset, progress), found, encoding),
    mostRows: () => countLines(textOf(file, encoding, found.offset, () => undefined)),
  };
}

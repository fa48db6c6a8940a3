import { once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { ApiError, fail, msg } from '../../core/errors/api-error.js';
import { codeOf } from '../../core/errors/operator-error.js';
import {
  firstRowAsHeader,
  HEADER_SEARCH_ROWS,
  type HeaderRule,
  headersAmong,
  noHeaderAmong,
} from './find-header.js';
import { MB } from './limits.js';
import type { RawTable } from './table.js';
import { type Part, type SheetRow, unpack } from './workbook-rows.js';

const MAX_UNPACKED_BYTES = 24 * MB;
const MAX_HEAP_MB = 256;
const TIME_LIMIT_MS = 30_000;

export interface WorkbookTask {
  bytes: Uint8Array;
  maxUnpackedBytes: number;
}

export type WorkbookResult = Part[] | 'tooLarge' | 'unreadable';

const tooLarge = (): ApiError =>
  fail.tooLarge`A workbook may unpack to at most ${MAX_UNPACKED_BYTES / MB} MB and 5 million cells; save it as CSV instead`;

/** A workbook is read whole, so it gets a thread with limits of its own. */
async function readInThread(file: FileHandle): Promise<WorkbookResult> {
  const { size } = await file.stat();
  if (size > MAX_UNPACKED_BYTES) return 'tooLarge';
  const { buffer } = await file.read(Buffer.alloc(size), 0, size, 0);
  const worker = new Worker(new URL('./workbook-worker.js', import.meta.url), {
    workerData: { bytes: buffer, maxUnpackedBytes: MAX_UNPACKED_BYTES } satisfies WorkbookTask,
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
    // The program's own flags, such as --input-type, may not suit a thread.
    execArgv: [],
  });
  try {
    const signal = AbortSignal.timeout(TIME_LIMIT_MS);
    return (await once(worker, 'message', { signal }))[0] as WorkbookResult;
  } catch (error) {
    if (['ERR_WORKER_OUT_OF_MEMORY', 'ABORT_ERR'].includes(codeOf(error) ?? '')) return 'tooLarge';
    throw error;
  } finally {
    await worker.terminate();
  }
}

async function readParts(file: FileHandle): Promise<Part[]> {
  const result = await readInThread(file);
  if (result === 'tooLarge') throw tooLarge();
  if (result !== 'unreadable') return result;
  throw fail.unreadable`The file is no readable .xlsx, .xls or .ods workbook, or has a password; save it as .xlsx or CSV`;
}

const hasRowsBelow = ({ index, count }: SheetRow): boolean => index + 1 < count;

/** Reads the sheet whose header scores highest and has rows under it. */
export async function readWorkbook<H>(file: FileHandle, rule: HeaderRule<H>): Promise<RawTable<H>> {
  const parts = await readParts(file);
  const candidates = [];
  for await (const row of unpack(parts, ({ index }) => index < HEADER_SEARCH_ROWS))
    candidates.push(row);
  const headers = await headersAmong(rule, candidates);
  const topRows = candidates.slice(0, HEADER_SEARCH_ROWS);
  const found = headers.find(hasRowsBelow) ?? headers[0] ?? firstRowAsHeader(rule, topRows);
  if (!found) throw noHeaderAmong(topRows, rule);

  const { header, headings, sheet, count } = found;
  const first = found.isData ? found.index : found.index + 1;
  const others = (found.isData ? candidates : headers).filter(
    (other) => other.sheet !== sheet && hasRowsBelow(other),
  );
  const unread = [...new Set(others.map((other) => `"${other.sheet}"`))].join(', ');
  return {
    header,
    headings,
    async *rows(progress) {
      for await (const row of unpack(parts, (one) => one.sheet === sheet && one.index >= first)) {
        const { line, cells, isTooLong, index } = row;
        progress((index + 1) / count);
        yield isTooLong ? { line, cells, fault: msg`The row is over 1 MB` } : { line, cells };
      }
    },
    mostRows: () => Promise.resolve(count),
    remark: unread
      ? msg`Only the sheet "${sheet}" was read; to import ${unread}, save each as a file of its own`
      : undefined,
  };
}

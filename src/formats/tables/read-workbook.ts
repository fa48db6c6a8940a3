import { once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { ApiError, fail, msg } from '../../core/errors/api-error.js';
import { codeOf } from '../../core/errors/operator-error.js';
import { foldText } from '../../core/text/fold.js';
import { HEADER_SEARCH_ROWS, type HeaderRule, headersAmong, otherHeader } from './find-header.js';
import { MB } from './limits.js';
import type { RawTable, ReadOptions } from './table.js';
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

const quotedList = (names: string[]): string => names.map((name) => `"${name}"`).join(', ');

const hasRowsBelow = ({ index, count }: SheetRow): boolean => index + 1 < count;

function sheetNamed(name: string, sheets: string[]): string {
  const sheet =
    sheets.find((one) => one === name) ??
    sheets.find((one) => foldText(one) === foldText(name)) ??
    sheets[Number(name) - 1];
  if (sheet !== undefined) return sheet;
  throw fail.unreadable`The workbook has no sheet ${quotedList([name])} with anything in it. It has ${quotedList(sheets)}`;
}

/** Reads the sheet that the caller names, or else the first that has a fair header with rows under it. */
export async function readWorkbook<H>(
  file: FileHandle,
  rule: HeaderRule<H>,
  options: ReadOptions,
): Promise<RawTable<H>> {
  const parts = await readParts(file);
  const tops = [];
  for await (const row of unpack(parts, ({ index }) => index < HEADER_SEARCH_ROWS)) tops.push(row);
  const all = [...new Set(tops.map(({ sheet }) => sheet))];
  const asked = options.sheet ? sheetNamed(options.sheet, all) : undefined;
  const candidates = tops.filter(({ sheet }) => sheet === (asked ?? sheet));
  const headers = await headersAmong(rule, candidates);
  const filled = headers.filter(hasRowsBelow);
  // A cover or a summary may have a heading or two, but far fewer than the list has.
  const best = filled[0] ? rule.score(filled[0].header) : 0;
  const fair = filled.filter(({ header }) => rule.score(header) > (best * 2) / 3);
  const firstFair = all.find((name) => fair.some(({ sheet }) => sheet === name));
  const topRows = candidates.filter(({ sheet }) => sheet === candidates[0]?.sheet);
  const found =
    fair.find(({ sheet }) => sheet === firstFair) ??
    filled[0] ??
    headers[0] ??
    (await otherHeader(rule, topRows));

  const { header, headings, sheet, count } = found;
  const first = found.isData ? found.index : found.index + 1;
  const others = (found.isData ? candidates : headers).filter(
    (other) => other.sheet !== sheet && hasRowsBelow(other),
  );
  const unread = quotedList([...new Set(others.map((other) => other.sheet))]);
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
    sheets: { read: sheet, all, areOthersLists: Boolean(unread) },
    isFrom1904: found.isFrom1904,
    mostRows: () => Promise.resolve(count),
    remark: unread
      ? msg`Only the sheet "${sheet}" was read; to import ${unread}, name each with the option sheet`.orPlainly(
          msg`Only the sheet "${sheet}" was read; import the file again for ${unread}`,
        )
      : undefined,
  };
}

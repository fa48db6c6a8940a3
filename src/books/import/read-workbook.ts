import { once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { ApiError } from '../../errors/api-error.js';
import { codeOf } from '../../errors/operator-error.js';
import { bestHeader, HEADER_SEARCH_ROWS, noHeaderAmong } from './headings.js';
import { MB } from './limits.js';
import type { Progress, Row, Table } from './table.js';

const MAX_UNPACKED_BYTES = 24 * MB;
const MAX_HEAP_MB = 256;
const TIME_LIMIT_MS = 30_000;

export interface WorkbookTask {
  bytes: Uint8Array;
  maxUnpackedBytes: number;
}

/** The filled rows of each sheet, or nothing if the workbook unpacks past the limit. */
export type WorkbookResult = Row[][] | undefined;

const tooLarge = (): ApiError =>
  new ApiError(
    'tooLarge',
    `A workbook may unpack to at most ${MAX_UNPACKED_BYTES / MB} MB; save it as CSV instead`,
  );

/** A workbook is read whole, so it gets a thread with limits of its own. */
async function readSheets(file: FileHandle): Promise<Row[][]> {
  const { size } = await file.stat();
  if (size > MAX_UNPACKED_BYTES) throw tooLarge();
  const { buffer } = await file.read(Buffer.alloc(size), 0, size, 0);
  const worker = new Worker(new URL('./workbook-worker.js', import.meta.url), {
    workerData: { bytes: buffer, maxUnpackedBytes: MAX_UNPACKED_BYTES } satisfies WorkbookTask,
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  let sheets: WorkbookResult;
  try {
    [sheets] = (await once(worker, 'message', { signal: AbortSignal.timeout(TIME_LIMIT_MS) })) as [
      WorkbookResult,
    ];
  } catch (error) {
    if (!['ERR_WORKER_OUT_OF_MEMORY', 'ABORT_ERR'].includes(codeOf(error) ?? '')) {
      throw new ApiError(
        'unreadable',
        'The file is a zip archive, but no readable .xlsx workbook; save it as .xlsx or CSV',
      );
    }
  } finally {
    await worker.terminate();
  }
  if (!sheets) throw tooLarge();
  return sheets;
}

async function* paced(rows: Row[], progress: Progress): AsyncGenerator<Row> {
  for (const [index, row] of rows.entries()) {
    if (index % 200 === 0) await nextTurn();
    progress((index + 1) / rows.length);
    yield row;
  }
}

/** Reads the sheet whose header has the most known headings. */
export async function readWorkbook(file: FileHandle, progress: Progress): Promise<Table> {
  const sheets = await readSheets(file);
  const candidates = sheets.flatMap((sheet) =>
    sheet.slice(0, HEADER_SEARCH_ROWS).map(({ cells }, index) => ({ sheet, index, cells })),
  );
  const found = bestHeader(candidates);
  if (!found) throw noHeaderAmong(candidates.map(({ cells }) => cells));
  const unread = new Set(
    candidates
      .filter((other) => other.sheet !== found.sheet && bestHeader([other]))
      .map(({ sheet }) => sheet),
  );
  return {
    header: found.header,
    rows: paced(found.sheet.slice(found.index + 1), progress),
    remark:
      unread.size > 0
        ? `Only sheet ${sheets.indexOf(found.sheet) + 1} was read; save each other sheet of books as a file of its own`
        : undefined,
  };
}

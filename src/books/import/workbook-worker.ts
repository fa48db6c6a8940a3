// The entry point of the thread that `readWorkbook` starts.
import { promisify } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import readSheets from 'read-excel-file/node';
import yauzl from 'yauzl';
import type { WorkbookResult, WorkbookTask } from './read-workbook.js';

/** Counts the bytes that really come out, since an archive can understate them. */
async function unpacksWithin(archive: Buffer, maxBytes: number): Promise<boolean> {
  const zip = await promisify<Buffer, yauzl.Options, yauzl.ZipFile>(yauzl.fromBuffer)(archive, {
    lazyEntries: true,
  });
  let size = 0;
  for await (const entry of zip.eachEntry()) {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      size += (chunk as Buffer).length;
      if (size > maxBytes) return false;
    }
  }
  return true;
}

function toText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString();
  return typeof cell === 'string' || typeof cell === 'number' || typeof cell === 'boolean'
    ? String(cell)
    : '';
}

async function read({ bytes, maxUnpackedBytes }: WorkbookTask): Promise<WorkbookResult> {
  const archive = Buffer.from(bytes);
  if (!(await unpacksWithin(archive, maxUnpackedBytes))) return undefined;
  // Numbers stay as written, so that a rounded ISBN can be told from a whole one.
  const sheets = await readSheets(archive, { parseNumber: (text) => text });
  return sheets.map(({ data }) =>
    data.flatMap((cells, index) =>
      cells.some((cell) => cell !== null) ? [{ line: index + 1, cells: cells.map(toText) }] : [],
    ),
  );
}

parentPort?.postMessage(await read(workerData as WorkbookTask));

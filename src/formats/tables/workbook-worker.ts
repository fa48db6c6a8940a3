// The entry point of the thread that `readWorkbook` starts.
import { promisify } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import { type CellObject, CFB, read, set_cptable, type WorkBook } from '@e965/xlsx';
import yauzl from 'yauzl';
import { cellText } from './cell-text.js';
import { MB } from './limits.js';
import { cellsOnceRepeated, hiddenTables } from './ods.js';
import { prepareXml } from './prepare-xml.js';
import type { WorkbookResult, WorkbookTask } from './read-workbook.js';
import { charactersIn, pack, type SheetRow } from './workbook-rows.js';

// Repeats, shared strings and far-off cells make a small file large once it is read.
const MAX_CELLS = 5_000_000;
const MAX_CHARACTERS = 64_000_000;

interface Packer {
  utils: {
    cfb_new(): object;
    cfb_add(archive: object, name: string, content: Buffer, options: object): void;
  };
  write(archive: object, options: object): Buffer;
}

/** The XML parts, or nothing past the limit. Bytes are counted, since an archive can understate them. */
async function unzip(archive: Buffer, maxBytes: number): Promise<Map<string, Buffer> | undefined> {
  const zip = await promisify<Buffer, yauzl.Options, yauzl.ZipFile>(yauzl.fromBuffer)(archive, {
    lazyEntries: true,
  });
  const parts = new Map<string, Buffer>();
  let size = 0;
  for await (const entry of zip.eachEntry()) {
    if (!/\.(xml|rels)$/i.test(entry.fileName)) continue;
    const chunks: Buffer[] = [];
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) return undefined;
      chunks.push(chunk);
    }
    parts.set(
      entry.fileName,
      Buffer.from(prepareXml(Buffer.concat(chunks).toString('latin1')), 'latin1'),
    );
  }
  return parts;
}

/** Uncompressed, so that SheetJS, which inflates without a limit, sees only what was counted. */
function repack(parts: Map<string, Buffer>): Buffer {
  const packer = CFB as Packer;
  const archive = packer.utils.cfb_new();
  for (const [name, content] of parts)
    packer.utils.cfb_add(archive, name, content, { unsafe: true });
  return packer.write(archive, { fileType: 'zip', type: 'buffer' });
}

const parse = (bytes: Buffer): WorkBook =>
  read(bytes, { dense: true, cellNF: true, cellFormula: false, cellHTML: false });

/** The filled rows of the visible sheets, or nothing past the limits. */
function rowsOf(book: WorkBook, hidden: boolean[] = []): SheetRow[] | undefined {
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const all: SheetRow[] = [];
  let [cellCount, characters] = [0, 0];
  // SheetJS keeps only the last of several sheets with one name.
  for (const [name, at] of new Map(book.SheetNames.map((one, place) => [one, place]))) {
    if (hidden[at] || book.Workbook?.Sheets?.[at]?.Hidden) continue;
    const sheet = book.Sheets[name];
    // SheetJS leaves out a sheet that it cannot parse.
    if (!sheet) throw new Error('A sheet is damaged');
    if (sheet['!type'] === 'chart') continue;
    const rows: Pick<SheetRow, 'line' | 'cells' | 'isTooLong'>[] = [];
    // Only the rows that exist are visited, whatever range the sheet declares.
    for (const [index, row] of Object.entries(
      (sheet['!data'] ?? []) as (CellObject | undefined)[][],
    )) {
      if ((cellCount += row.length) > MAX_CELLS) return undefined;
      const cells = Array.from(row, (cell) => (cell ? cellText(cell, from1904) : ''));
      while (cells.at(-1) === '') cells.pop();
      const [line, size] = [Number(index) + 1, charactersIn(cells)];
      if ((characters += size + name.length) > MAX_CHARACTERS) return undefined;
      if (size > MB) rows.push({ line, cells: [], isTooLong: true });
      else if (size > 0) rows.push({ line, cells });
    }
    for (const [index, row] of rows.entries())
      all.push({ ...row, sheet: name, isFrom1904: from1904, index, count: rows.length });
  }
  return all;
}

async function readArchive(file: Buffer, maxBytes: number): Promise<SheetRow[] | undefined> {
  const parts = await unzip(file, maxBytes);
  if (!parts) return undefined;
  const content = parts.get('content.xml')?.toString() ?? '';
  if (cellsOnceRepeated(content) > MAX_CELLS) return undefined;
  // An .ods file need not have this part, but SheetJS asks for it.
  if (content && !parts.has('styles.xml')) parts.set('styles.xml', Buffer.from('<styles/>'));
  return rowsOf(parse(repack(parts)), hiddenTables(content));
}

/** Throws only for a fault that is not the file's. */
async function readFile({ bytes, maxUnpackedBytes }: WorkbookTask): Promise<WorkbookResult> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isArchive = file.toString('latin1', 0, 2) === 'PK';
  // Before Excel 97, a workbook's text was in a code page.
  if (!isArchive) set_cptable(await import('@e965/xlsx/dist/cpexcel.full.mjs'));
  let rows;
  try {
    rows = isArchive ? await readArchive(file, maxUnpackedBytes) : rowsOf(parse(file));
  } catch {
    return 'unreadable';
  }
  return rows ? pack(rows) : 'tooLarge';
}

const result = await readFile(workerData as WorkbookTask);
parentPort?.postMessage(result, Array.isArray(result) ? result.map(({ buffer }) => buffer) : []);

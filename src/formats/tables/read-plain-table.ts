import type { FileHandle } from 'node:fs/promises';
import type { HeaderRule } from './find-header.js';
import type { TableLimits } from './limits.js';
import { readTable } from './read-table.js';
import type { Progress, ReadOptions, Row, Table } from './table.js';

/** `readTable` as the package offers it, with its messages as English text. */
export async function readPlainTable<H>(
  ...given: [FileHandle, HeaderRule<H, string>, TableLimits<string>, ReadOptions?]
): Promise<Table<H, string>> {
  const table = await readTable(...given);
  async function* rows(progress: Progress): AsyncGenerator<Row<string>> {
    for await (const { doubt, fault, ...row } of table.rows(progress))
      yield { ...row, ...(doubt && { doubt: doubt.in() }), ...(fault && { fault: fault.in() }) };
  }
  return { ...table, remark: table.remark?.in() ?? '', rows };
}

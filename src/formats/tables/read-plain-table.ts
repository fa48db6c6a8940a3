import { readTable } from './read-table.js';
import type { Progress, Row, Table } from './table.js';

/** `readTable` as the package offers it, with its messages as English text. */
export async function readPlainTable<H>(
  ...given: Parameters<typeof readTable<H>>
): Promise<Table<H, string>> {
  const table = await readTable(...given);
  async function* rows(progress: Progress): AsyncGenerator<Row<string>> {
    for await (const { doubt, fault, ...row } of table.rows(progress))
      yield { ...row, ...(doubt && { doubt: doubt.in() }), ...(fault && { fault: fault.in() }) };
  }
  return { ...table, remark: table.remark?.in() ?? '', rows };
}

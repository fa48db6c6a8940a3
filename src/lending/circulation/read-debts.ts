import type { EntityManager } from 'typeorm';
import { sql } from '../../core/database/sql.js';
import { type Debt, debtsIn, type Entry } from './ledger.js';

/** By reader, their debts, settled ones included, oldest first. */
export async function readDebts(
  tx: EntityManager,
  readerIds: string[],
): Promise<Map<string, Debt[]>> {
  const rows = await sql<Entry & { readerId: string }>`
    SELECT id, reader_id AS "readerId", at, kind, amount, loan_id AS "loanId", reverses, due_date AS "dueDate"
     FROM fees WHERE reader_id = ANY(${readerIds}) ORDER BY id`.rows(tx);
  const ledgers = new Map<string, Entry[]>(readerIds.map((id) => [id, []]));
  for (const row of rows) ledgers.get(row.readerId)?.push(row);
  return new Map([...ledgers].map(([id, entries]) => [id, debtsIn(entries)]));
}

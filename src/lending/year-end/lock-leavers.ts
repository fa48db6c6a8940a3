import type { EntityManager } from 'typeorm';
import { fragment, type Fragment, sql, type Statement } from '../../core/database/sql.js';
import { locking } from '../desk/locks.js';

/**
 * Locks what it takes to let readers leave or come back: their accounts, the books of their holds, and
 * themselves along with the `others`. Both are queries for ids. Returns the ids that `leavers` then gives.
 * It starts again by itself, since an import cannot.
 */
export async function lockLeavers(
  tx: EntityManager,
  leavers: Fragment,
  others: Fragment,
): Promise<string[]> {
  const accounts = fragment`users WHERE id IN (SELECT user_id FROM readers WHERE id IN (${leavers}))`;
  const books = fragment`books WHERE id IN (
    SELECT book_id FROM holds WHERE reader_id IN (${leavers}) AND (closed_at IS NULL OR closed_by IS NOT NULL))`;
  const idsIn = async (rows: Statement<{ id: string }>): Promise<string[]> =>
    (await rows.rows(tx)).map(({ id }) => id);
  await sql`SAVEPOINT leavers`.run(tx);
  for (;;) {
    const accountIds = await idsIn(
      sql<{ id: string }>`SELECT id FROM ${accounts} ORDER BY id FOR NO KEY UPDATE`,
    );
    const bookIds = await idsIn(
      sql<{ id: string }>`SELECT id FROM ${books} ORDER BY id FOR NO KEY UPDATE`,
    );
    const locked = new Set(
      await idsIn(
        sql<{ id: string }>`${locking('readers', fragment`(${leavers}) UNION (${others})`)}`,
      ),
    );
    const readerIds = await idsIn(
      sql<{ id: string }>`SELECT id FROM readers WHERE id IN (${leavers})`,
    );
    const missed = await sql`
      SELECT FROM ${accounts} AND id <> ALL(${accountIds}) UNION ALL SELECT FROM ${books} AND id <> ALL(${bookIds})`.run(
      tx,
    );
    if (missed === 0 && readerIds.every((id) => locked.has(id))) return readerIds;
    await sql`ROLLBACK TO leavers`.run(tx);
  }
}

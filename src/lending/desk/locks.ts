import type { EntityManager } from 'typeorm';
import { countOf, fragment, type Fragment, prepared, raw, sql } from '../../core/database/sql.js';
import { ApiError, msg } from '../../core/errors/api-error.js';
import { LockedTooLittle } from './desk.js';

type Lockable = 'books' | 'readers';
/** Deleting needs `UPDATE`. */
type Strength = 'UPDATE' | 'NO KEY UPDATE';

/** A query that locks the rows with these ids, in the order of their ids. */
export const locking = (table: Lockable, ids: Fragment, strength: Strength = 'NO KEY UPDATE') =>
  fragment`SELECT id FROM ${raw(table)} WHERE id IN (${ids}) ORDER BY id FOR ${raw(strength)}`;

/** For any number of rows, whose ids stay in the database. */
export const lockAll = (
  tx: EntityManager,
  table: Lockable,
  ids: Fragment,
  strength: Strength = 'NO KEY UPDATE',
) => countOf(tx, fragment`(${locking(table, ids, strength)}) locked`);

/** Returns the ids of those that exist. */
export const lockBooks = async (tx: EntityManager, ids: Fragment): Promise<string[]> =>
  (await prepared<{ id: string }>`${locking('books', ids)}`.rows(tx)).map(({ id }) => id);

/** For books that a query finds through their copies, loans or holds, which a merge may move meanwhile. */
export async function lockBooksOf(tx: EntityManager, ids: Fragment): Promise<string[]> {
  const locked = await lockBooks(tx, ids);
  if (await sql`SELECT FROM books WHERE id IN (${ids}) AND id <> ALL(${locked}) LIMIT 1`.run(tx))
    throw new LockedTooLittle();
  return locked;
}

export async function lockBook(tx: EntityManager, id: string): Promise<void> {
  const [book] = await lockBooks(tx, fragment`${id}`);
  if (!book) throw new ApiError('notFound', msg`There is no such book`, { field: 'bookId' });
}

// The account must be locked for each of these changes, so that its size limit holds in a race.
import type { EntityManager } from 'typeorm';
import { sql } from '../core/database/sql.js';
import { ApiError, fail, msg } from '../core/errors/api-error.js';
import { CollectionEntryEntity } from './book.entity.js';

/** A user's record lists every id, and this many still fit in a request body. */
export const MAX_COLLECTION_SIZE = 25_000;

export async function checkCollectionSize(tx: EntityManager, userId: string): Promise<void> {
  if ((await tx.countBy(CollectionEntryEntity, { userId })) > MAX_COLLECTION_SIZE) {
    throw fail.conflict`A collection holds at most ${MAX_COLLECTION_SIZE} books`;
  }
}

export async function addToCollection(
  tx: EntityManager,
  userId: string,
  bookId: string,
): Promise<void> {
  await tx.insert(CollectionEntryEntity, { userId, bookId });
  await checkCollectionSize(tx, userId);
}

export async function removeFromCollection(
  tx: EntityManager,
  userId: string,
  bookId: string,
): Promise<void> {
  const { affected } = await tx.delete(CollectionEntryEntity, { userId, bookId });
  if (!affected) throw fail.notFound`That book is not in the collection`;
}

/** Touches only the entries that change. */
export async function replaceCollection(
  tx: EntityManager,
  userId: string,
  bookIds: string[],
): Promise<void> {
  const changes = await sql<{ id: string; isNew: boolean }>`
    SELECT id, held.id IS NULL AS "isNew"
     FROM (SELECT DISTINCT unnest(${bookIds}::uuid[]) AS id) wanted
     FULL JOIN (SELECT book_id AS id FROM collection_entries WHERE user_id = ${userId}) held USING (id)
     WHERE wanted.id IS NULL OR held.id IS NULL`.rows(tx);
  if (changes.length === 0) return;
  // Books before entries, which is the order in which deleting a book locks them.
  const locked = await sql<{ id: string }>`
    SELECT id FROM books WHERE id = ANY(${changes.map(({ id }) => id)}) FOR KEY SHARE`.rows(tx);
  const existing = new Set(locked.map(({ id }) => id));
  const added = changes.filter(({ isNew }) => isNew).map(({ id }) => id);
  const unknown = added.find((id) => !existing.has(id));
  if (unknown)
    throw new ApiError('notFound', msg`There is no book ${unknown}`, { field: 'bookIds' });
  const removed = changes.filter(({ isNew }) => !isNew).map(({ id }) => id);
  await sql`
    WITH removed AS (DELETE FROM collection_entries WHERE user_id = ${userId} AND book_id = ANY(${removed}))
    INSERT INTO collection_entries SELECT ${userId}, unnest(${added}::uuid[])`.run(tx);
}

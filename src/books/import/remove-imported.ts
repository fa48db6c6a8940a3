import type { EntityManager } from 'typeorm';
import { msg } from '../../core/languages/phrase.js';
import type { ImportEntity } from '../../imports/import.entity.js';
import { MAX_LISTED } from '../../imports/tally.js';
import type { UndoReport } from '../../imports/undo.dto.js';

// Asked of the database, so that any feature's rows count, and the catalogue need know of none.
const REFERENCES = `
  SELECT conrelid::regclass::text AS table, quote_ident(attname) AS column
  FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]
  WHERE contype = 'f' AND confrelid = 'books'::regclass ORDER BY 1`;

const NOT_OWN = {
  test: '(created_by IS DISTINCT FROM $2)',
  why: msg`It belongs to the library now`,
};

/**
 * Deletes the books that an import made, but for those that anything except its owner's collection
 * refers to. With `onlyOwn`, those that have passed from its owner to the library stay too.
 */
export async function removeImportedBooks(
  tx: EntityManager,
  { id, userId }: ImportEntity,
  { onlyOwn = false } = {},
): Promise<UndoReport> {
  // They are all newer than the import, which spares the older part of the catalogue a look.
  const made = `books WHERE import_id = $1 AND id >= (left($1::text, 13) || '-0000-0000-000000000000')::uuid`;
  await tx.query(`SELECT count(*) FROM (SELECT FROM ${made} ORDER BY id FOR UPDATE) locked`, [id]);
  const uses = (await tx.query<{ table: string; column: string }[]>(REFERENCES)).map(
    ({ table, column }) => {
      const refers = `SELECT FROM ${table} WHERE ${column} = books.id`;
      return table === 'collection_entries'
        ? {
            test: `EXISTS (${refers} AND user_id IS DISTINCT FROM $2)`,
            why: msg`It is in someone else's collection`,
          }
        : { test: `EXISTS (${refers})`, why: msg`It has ${table}` };
    },
  );
  if (onlyOwn) uses.push(NOT_OWN);
  const [, removed] = await tx.query<[unknown, number]>(
    `DELETE FROM ${made} AND ${uses.map(({ test }) => `NOT ${test}`).join(' AND ')}`,
    [id, userId],
  );
  const kept = await tx.query<{ id: string; label: string; why: number; total: number }[]>(
    `SELECT id, title AS label, count(*) OVER () AS total,
       CASE ${uses.map(({ test }, at) => `WHEN ${test} THEN ${at}`).join(' ')} END AS why
     FROM ${made} ORDER BY id LIMIT ${MAX_LISTED}`,
    [id, userId],
  );
  return {
    removed: { books: removed },
    kept: { books: kept[0]?.total ?? 0 },
    keptRecords: kept.map(({ id, label, why }) => ({
      kind: 'books',
      id,
      label,
      why: uses[why]?.why ?? msg``,
    })),
  };
}

import type { EntityManager } from 'typeorm';
import { countOf, fragment, raw, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { ImportEntity } from '../../imports/import.entity.js';
import { EDITED, removeUnused, type Use } from '../../imports/remove-unused.js';
import type { UndoReport } from '../../imports/undo.dto.js';

// Asked of the database, so that any feature's rows count, and the catalogue need know of none.
const REFERENCES = sql<{ table: string; column: string }>`
  SELECT conrelid::regclass::text AS table, quote_ident(attname) AS column /* not null */
  FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]
  WHERE contype = 'f' AND confrelid = 'books'::regclass
    -- These are parts of the book. A cover that a person chose marks it as edited.
    AND conrelid NOT IN ('covers'::regclass, 'book_fills'::regclass)
  ORDER BY 1`;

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
  const made = fragment`books WHERE import_id = ${id} AND id >= ${`${id.slice(0, 13)}-0000-0000-000000000000`}`;
  await countOf(tx, fragment`(SELECT FROM ${made} ORDER BY id FOR UPDATE) locked`);
  const uses = (await REFERENCES.rows(tx)).map(({ table, column }): Use => {
    const refers = fragment`SELECT FROM ${raw(table)} WHERE ${raw(column)} = books.id`;
    return table === 'collection_entries'
      ? [
          msg`It is in someone else's collection`,
          fragment`EXISTS (${refers} AND user_id IS DISTINCT FROM ${userId})`,
        ]
      : [msg`It has ${table}`, fragment`EXISTS (${refers})`];
  });
  if (onlyOwn)
    uses.push([
      msg`It belongs to the library now`,
      fragment`created_by IS DISTINCT FROM ${userId}`,
    ]);
  uses.push(EDITED);
  // Unchecked SQL: the database names the tables.
  return removeUnused(tx, 'books', made, fragment`title`, uses);
}

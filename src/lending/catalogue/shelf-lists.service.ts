import { Injectable } from '@nestjs/common';
import { Any, type EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { BookEntity } from '../../books/book.entity.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { fragment, type Fragment, sql } from '../../core/database/sql.js';
import { ApiError, fail } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { ShelfListEntity } from './shelf-list.entity.js';
import { MAX_LISTS, type SaveShelfList, type ShelfList } from './shelf-lists.dto.js';

const listsWhere = (which: Fragment) => sql<ShelfList>`
  SELECT id, name, description, published, (
    SELECT coalesce(json_agg(json_build_object('id', books.id, 'title', title, 'author', author) ORDER BY place), '[]')
    FROM unnest(book_ids) WITH ORDINALITY listed (book_id, place) JOIN books ON books.id = book_id) AS books /* not null: books */
  FROM book_lists WHERE ${which} ORDER BY id DESC`;

/** For a merge. */
export async function replaceOnLists(
  tx: EntityManager,
  duplicateId: string,
  bookId: string,
): Promise<void> {
  await sql`
    UPDATE book_lists SET book_ids = CASE WHEN ${bookId} = ANY(book_ids) THEN array_remove(book_ids, ${duplicateId})
      ELSE array_replace(book_ids, ${duplicateId}, ${bookId}) END
    WHERE ${duplicateId} = ANY(book_ids)`.run(tx);
}

async function columnsOf(
  tx: EntityManager,
  { name, description, published, bookIds: given }: SaveShelfList,
) {
  const bookIds = [...new Set(given.map((id) => id.toLowerCase()))];
  if ((await tx.countBy(BookEntity, { id: Any(bookIds) })) < bookIds.length)
    throw new ApiError('notFound', msg`There is no such book`, { field: 'bookIds' });
  return { name, description: description ?? null, published, bookIds };
}

@Injectable()
export class ShelfListsService {
  constructor(private readonly database: Database) {}

  all(): Promise<ShelfList[]> {
    return listsWhere(fragment`true`).rows(this.database);
  }

  create(list: SaveShelfList): Promise<ShelfList> {
    return this.database.transaction(async (tx) => {
      await lock(tx, 'book lists');
      if ((await tx.count(ShelfListEntity)) >= MAX_LISTS)
        throw fail.conflict`There can be at most ${MAX_LISTS} lists; delete one first`;
      const id = uuid();
      await tx.insert(ShelfListEntity, { id, ...(await columnsOf(tx, list)) });
      return listsWhere(fragment`id = ${id}`).one(tx);
    });
  }

  replace(id: string, list: SaveShelfList): Promise<ShelfList> {
    return this.database.transaction(async (tx) => {
      const { affected } = await tx.update(ShelfListEntity, id, await columnsOf(tx, list));
      if (!affected) throw fail.notFound`There is no such list`;
      return listsWhere(fragment`id = ${id}`).one(tx);
    });
  }

  async remove(id: string): Promise<void> {
    const { affected } = await this.database.manager.delete(ShelfListEntity, id);
    if (!affected) throw fail.notFound`There is no such list`;
  }
}

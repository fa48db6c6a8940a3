import type { Database } from '../../core/database/database.js';
import { prepared, raw } from '../../core/database/sql.js';
import { addDays, type Day } from '../policy/days.js';
import { IN_STOCK } from '../records/copy-fields.js';
import { readBooks } from './catalogue-books.js';
import type { ListShelf, Shelves } from './catalogue.dto.js';
import type { Viewer } from './viewer.js';

const ON_A_SHELF = 12;
const NEW_FOR_DAYS = 90;
const POPULAR_FOR_DAYS = 365;
// Fewer could point to a person.
const LEAST_LOANS = 5;
// So that the cost does not grow with the library.
const LATEST_LOANS = 5000;
const LATEST_COPIES = 500;

const idsIn = (rows: { id: string }[]): string[] => rows.map(({ id }) => id);

/** Most lent first. */
export async function popularIds(database: Database, today: Day): Promise<string[]> {
  return idsIn(
    await prepared<{ id: string }>`
      SELECT book_id AS id /* not null */ FROM (SELECT book_id, loaned_on FROM loans ORDER BY id DESC LIMIT ${raw(LATEST_LOANS)}) latest
      WHERE loaned_on > ${addDays(today, -POPULAR_FOR_DAYS)} AND book_id IS NOT NULL
      GROUP BY book_id HAVING count(*) >= ${raw(LEAST_LOANS)} ORDER BY count(*) DESC, book_id`.rows(
      database,
    ),
  );
}

/** A further copy of an old book does not make it new. */
const newBooks = (since: Day) => prepared<{ id: string }>`
  SELECT book_id AS id FROM (
    SELECT book_id, min(place) AS place FROM (
      SELECT book_id, row_number() OVER (ORDER BY added_on DESC, id DESC) AS place FROM copies
      WHERE added_on > ${since} AND ${IN_STOCK} ORDER BY added_on DESC, id DESC LIMIT ${raw(LATEST_COPIES)}
    ) latest GROUP BY book_id ORDER BY place
  ) arrived
  WHERE (SELECT bool_and(coalesce(added_on > ${since}, false)) FROM copies WHERE book_id = arrived.book_id)
  ORDER BY place LIMIT ${raw(ON_A_SHELF)}`;

const firstInStock = (ids: string[]) => prepared<{ id: string }>`
  SELECT id /* not null */ FROM unnest(${ids}::uuid[]) WITH ORDINALITY popular (id, place)
  WHERE (SELECT true FROM copies WHERE book_id = popular.id AND ${IN_STOCK} LIMIT 1)
  ORDER BY place LIMIT ${raw(ON_A_SHELF)}`;

const PUBLISHED = prepared<Omit<ListShelf, 'books'> & { bookIds: string[] }>`
  SELECT id, name, description, ARRAY(
    SELECT book_id FROM unnest(book_ids) WITH ORDINALITY listed (book_id, place)
    WHERE (SELECT true FROM books WHERE books.id = book_id) ORDER BY place LIMIT ${raw(ON_A_SHELF)}) AS "bookIds" /* not null: bookIds */
  FROM book_lists WHERE published ORDER BY id DESC`;

export async function readShelves(
  database: Database,
  today: Day,
  viewer: Viewer,
  brief?: boolean | null,
): Promise<Shelves> {
  const fresh = idsIn(await newBooks(addDays(today, -NEW_FOR_DAYS)).rows(database));
  const popular = idsIn(await firstInStock(await popularIds(database, today)).rows(database));
  const lists = (await PUBLISHED.rows(database)).filter(({ bookIds }) => bookIds.length > 0);
  const booksOf = await readBooks(
    database,
    [...fresh, ...popular, ...lists.flatMap(({ bookIds }) => bookIds)],
    viewer,
    { brief },
  );
  return {
    new: booksOf(fresh),
    popular: booksOf(popular),
    lists: lists.map(({ bookIds, ...list }) => ({ ...list, books: booksOf(bookIds) })),
  };
}

import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import { sql } from '../core/database/sql.js';
import { toDetails } from './book-details.js';
import { keysOf } from './book-keys.js';
import { BookEntity } from './book.entity.js';
import { toBook } from './books.dto.js';
import { clearedInEither } from './cleared-fields.js';

const FIELDS = [
  'subtitle',
  'author',
  'gender',
  'publisher',
  'year',
  'pages',
  'isbn',
  'image',
] as const;

const valuesOf = (book: BookEntity): Record<string, unknown> =>
  Object.assign(Object.fromEntries(FIELDS.map((name) => [name, book[name]])), book.details, {
    title: book.title,
    isbn: book.isbn13 ?? book.isbn,
  });

/** Which of the duplicate's fields fill gaps in the book, and which go because the book has another value. */
export function compareBooks(
  book: BookEntity,
  duplicate: BookEntity,
): { filled: string[]; dropped: string[] } {
  const own = valuesOf(book);
  const other = Object.entries(valuesOf(duplicate)).filter(
    ([name, value]) => value !== null && !isDeepStrictEqual(value, own[name]),
  );
  const namesWhere = (hasOwn: boolean): string[] =>
    other.flatMap(([name]) => (((own[name] ?? null) !== null) === hasOwn ? name : []));
  return { filled: namesWhere(false), dropped: namesWhere(true) };
}

/** Deletes the duplicate, whose fields fill the book's gaps, and whose place in collections the book takes. Both must be locked. */
export async function absorbBook(
  tx: EntityManager,
  book: BookEntity,
  duplicate: BookEntity,
): Promise<void> {
  await sql`
    INSERT INTO collection_entries SELECT user_id, ${book.id} FROM collection_entries WHERE book_id = ${duplicate.id}
    ON CONFLICT DO NOTHING`.run(tx);
  await sql`
    UPDATE covers SET book_id = ${book.id}
    WHERE book_id = ${duplicate.id} AND NOT EXISTS (SELECT FROM covers WHERE book_id = ${book.id})`.run(
    tx,
  );
  // First, since its ISBN may pass to the book.
  await tx.delete(BookEntity, duplicate.id);
  const fields: Partial<BookEntity> = Object.fromEntries(
    FIELDS.map((name) => [name, book[name] ?? duplicate[name]]),
  );
  const details = toDetails(Object.assign({}, duplicate.details, book.details));
  await tx.update(BookEntity, book.id, {
    ...fields,
    details,
    ...keysOf({ ...fields, title: book.title, details }),
    isEdited: true,
    clearedFields: clearedInEither(
      [book, duplicate],
      toBook({ ...fields, id: book.id, title: book.title, details }),
    ),
  });
}

import type { BookEntity } from './book.entity.js';
import { type Book, toBook } from './books.dto.js';
import { toIsbn13 } from './isbn.js';

function filledFieldsOf(book: Book): string[] {
  const values = Object.entries(Object.assign({}, book, book.details));
  return values.flatMap(([name, value]) => (value === null || name === 'details' ? [] : name));
}

function stillEmpty(names: string[], book: Book): string[] | null {
  const filled = filledFieldsOf(book);
  const empty = [...new Set(names)].filter((name) => !filled.includes(name));
  return empty.length > 0 ? empty : null;
}

/** What an edit by hand emptied, with what earlier ones did. */
export function clearedByEdit(before: BookEntity, after: Book): string[] | null {
  // What was cleared under a wrong ISBN was another book's.
  if (before.isbn13 && after.isbn && toIsbn13(after.isbn) !== before.isbn13) return null;
  return stillEmpty([...(before.clearedFields ?? []), ...filledFieldsOf(toBook(before))], after);
}

export const clearedInEither = (books: BookEntity[], merged: Book): string[] | null =>
  stillEmpty(
    books.flatMap(({ clearedFields }) => clearedFields ?? []),
    merged,
  );

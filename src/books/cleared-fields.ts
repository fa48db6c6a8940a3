import type { BookEntity } from './book.entity.js';
import { type Book, toBook } from './books.dto.js';

function filledFieldsOf(book: Book): string[] {
  const values = Object.entries(Object.assign({}, book, book.details));
  return values.flatMap(([name, value]) => (value === null || name === 'details' ? [] : name));
}

/** After an edit by hand: what it emptied, and what earlier ones did and is still empty. */
export function clearedFieldsAfter(before: BookEntity, after: Book): string[] | null {
  const filled = filledFieldsOf(after);
  const cleared = [...(before.clearedFields ?? []), ...filledFieldsOf(toBook(before))].filter(
    (name) => !filled.includes(name),
  );
  return cleared.length > 0 ? [...new Set(cleared)] : null;
}

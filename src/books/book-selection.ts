import { allOf, escapeLike, fragment, type Fragment } from '../core/database/sql.js';
import { foldText } from '../core/text/fold.js';
import type { BookDetails } from './book-details.js';
import { genderKeyOf } from './book-keys.js';
import type { Book } from './books.dto.js';
import { toIsbn13 } from './isbn.js';

export type BookRow = Omit<Book, 'details'> & { details: BookDetails | null };

/** Selects a `BookRow`, which `toBook` makes a reply of. */
export const BOOK_COLUMNS = fragment`id, gender, author, image, title, subtitle, publisher, year, pages, isbn, details`;

export interface BookFilters {
  title?: string | null;
  author?: string | null;
  gender?: string | null;
  isbn?: string | null;
  /** A user's id. */
  collectedBy?: string;
}

/** The filters as an SQL condition on `books`. */
export function conditionOf({ title, author, gender, isbn, collectedBy }: BookFilters): Fragment {
  const containing = (text: string): string => `%${escapeLike(foldText(text))}%`;
  return allOf(
    title && fragment`title_key LIKE ${containing(title)}`,
    author && fragment`author_key LIKE ${containing(author)}`,
    gender && fragment`gender_key = ${genderKeyOf(gender)}`,
    isbn && fragment`isbn13 = ${toIsbn13(isbn)}`,
    collectedBy &&
      fragment`id IN (SELECT book_id FROM collection_entries WHERE user_id = ${collectedBy})`,
  );
}

import { foldText } from '../core/text/fold.js';
import type { BookDetails } from './book-details.js';
import type { BookFields } from './books.dto.js';
import { toIsbn13 } from './isbn.js';
import { toWordVector } from './words.js';

// Folding can lengthen text many times over, and the key must fit an index entry.
export const genderKeyOf = (gender: string): string =>
  foldText(gender).slice(0, 500).toWellFormed();

const foldAll = (texts: (string | null | undefined)[]): string =>
  foldText(texts.filter(Boolean).join(';'));

/** The columns by which a book is found. Every write stores them with the fields they come from. */
export function keysOf({
  title,
  subtitle,
  author,
  gender,
  isbn,
  details,
}: Partial<Omit<BookFields, 'details'>> & { title: string; details?: BookDetails | null }) {
  const titleKey = foldText(title);
  const authorKey = author ? foldText(author) : null;
  return {
    isbn13: (isbn && toIsbn13(isbn)) ?? null,
    titleKey,
    authorKey,
    genderKey: gender ? genderKeyOf(gender) : null,
    words: toWordVector({
      title: details?.scriptTitle ? `${foldText(details.scriptTitle)};${titleKey}` : titleKey,
      author: details?.scriptAuthor ? foldAll([author, details.scriptAuthor]) : (authorKey ?? ''),
      lesser: foldAll([subtitle, details?.series]),
      subjects: foldAll(details?.subjects ?? []),
    }),
  };
}

// What a book can be browsed by, and for each the condition that finds the others that have it.
import type { BookDetails } from '../../books/book-details.js';
import { genderKeyOf } from '../../books/book-keys.js';
import { tokensOf } from '../../books/words.js';
import { allOf, escapeLike, fragment, type Fragment } from '../../core/database/sql.js';
import { foldText } from '../../core/text/fold.js';
import { IN_STOCK } from '../records/copy-fields.js';

/** The little of a book that this takes. */
export interface Outline {
  id: string;
  title: string;
  author: string | null;
  gender: string | null;
  details?: Pick<BookDetails, 'subjects' | 'series' | 'volume' | 'language'> | null;
}

export const OUTLINE = fragment`id, title, author, gender, (details - 'description')::json AS details`;

const MAX_ASKED_WORDS = 8;
// Open Library has such codes as nyt:series_books=2008-03-15 among its subjects.
const MACHINE_TAG = /^\w+:\S/;

const distinct = (texts: string[]): string[] =>
  texts.filter(
    (text, at) =>
      text && texts.findIndex((other) => other.toLowerCase() === text.toLowerCase()) === at,
  );

/** "Dragons -- Juvenile fiction" is browsed as Dragons. */
export const subjectsOf = ({ gender, details }: Outline): string[] =>
  distinct([
    gender ?? '',
    ...(details?.subjects ?? []).map((subject) => subject.split(' -- ', 1)[0] ?? ''),
  ]).filter((subject) => !MACHINE_TAG.test(subject));

/** A comma parts two names only if both have several words, unlike "Dahl, Roald" and "King, Jr.". */
export function authorsOf({ author }: Outline): string[] {
  return (author ?? '').split(';').flatMap((part) => {
    const names = part.split(', ').map((name) => name.trim());
    const isList = names.length > 2 || names.every((name) => name.includes(' '));
    return isList ? names.filter(Boolean) : part.trim() || [];
  });
}

/** Lets the index of words do the finding. */
function holdsWordsOf(text: string): Fragment {
  const words = tokensOf(foldText(text))
    .slice(0, MAX_ASKED_WORDS)
    .map(({ word, isStart }) => `'${word}'${isStart ? ':*' : ''}`);
  return words.length > 0 ? fragment`words @@ ${words.join('&')}::tsquery` : fragment`true`;
}

export const hasSubject = (
  subject: string,
): Fragment => fragment`(gender_key = ${genderKeyOf(subject)}
  OR ${holdsWordsOf(subject)} AND EXISTS (SELECT FROM jsonb_array_elements_text(details -> 'subjects') heading
    WHERE lower(${subject}) IN (lower(heading), lower(split_part(heading, ' -- ', 1)))))`;

export const hasAuthor = (author: string): Fragment =>
  fragment`${holdsWordsOf(author)} AND strpos(author_key, ${foldText(author)}) > 0`;

export function isInSeries(series: string): Fragment {
  const endings = [', #', ' #', ', book '].map(
    (mark) => `%(${escapeLike(foldText(series))}${mark}%)`,
  );
  return fragment`${holdsWordsOf(series)} AND coalesce(lower(details ->> 'series') = lower(${series}), title_key LIKE ANY(${endings}))`;
}

export function hasCopy(location?: string | null, isAvailable?: boolean | null): Fragment {
  const which = allOf(
    isAvailable ? fragment`state = 'available'` : IN_STOCK,
    location && fragment`lower(location) = lower(${location})`,
  );
  return fragment`EXISTS (SELECT FROM copies WHERE book_id = books.id AND ${which})`;
}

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

const DATES = /^(b\. |d\. |ca\. )?\d{3,4}\b/;
// In "Le Guin, Ursula K." and "Van Allsburg, Chris" both halves are one name.
const PARTICLE = /^(de|del|della|di|du|la|le|van|von) /i;
const ENDS_IN_INITIAL = /\b\p{Lu}\.$/u;

/** A comma parts two names only if both have several words, unlike "Dahl, Roald". Dates and a "Jr." are no names. */
function namesIn(text: string): string[] {
  const names = text
    .split(/, (?![JS]r\b)/)
    .map((name) => name.trim())
    .filter((name) => name && !DATES.test(name));
  const [first = '', second = ''] = names;
  const isInverted =
    !first.includes('.') &&
    (!first.includes(' ') ||
      !second.includes(' ') ||
      PARTICLE.test(first) ||
      ENDS_IN_INITIAL.test(second));
  return names.length === 2 && isInverted ? [`${first}, ${second}`] : names;
}

export const authorsOf = ({ author }: Outline): string[] =>
  distinct((author ?? '').split(';').flatMap(namesIn));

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

// As in "Rowling, J. K. (Joanne Kathleen)".
const FULLER_FORM = /(?<=\S) \([^()]*\)$/;
const INITIALS = /^(\p{Lu}\.?){1,3}$/u;

/** With the surname last. */
const wordsOfName = (author: string): string[] =>
  author
    .replace(FULLER_FORM, '')
    .replace(/^(.*?), (.*)$/, '$2 $1')
    .split(' ');

const compact = (words: string[]): string => foldText(words.join(' ')).replace(/[ .]/g, '');

/** Sources write one name in several ways: J.K. Rowling, J. K. Rowling, and Rowling, J.K. */
export const nameKeyOf = (author: string): string => compact(wordsOfName(author));

export function hasAuthor(author: string): Fragment {
  const words = wordsOfName(author);
  // The surname may start at any word but the first, as Le Guin does.
  const turned = words
    .slice(1, MAX_ASKED_WORDS)
    .map((_, at) => `${compact(words.slice(at + 1))},${compact(words.slice(0, at + 1))}`);
  const spellings = [compact(words), ...turned].map((one) => `%${escapeLike(one)}%`);
  // The index has JK as one word, and J. K. as two.
  const spelt = words.filter((word) => !INITIALS.test(word)).join(' ');
  return fragment`${holdsWordsOf(spelt || author)} AND translate(author_key, ' .', '') LIKE ANY(${spellings})`;
}

export function isInSeries(series: string): Fragment {
  const name = escapeLike(foldText(series));
  const endings = [', #', ',#', ' #', ', book '].flatMap((mark) => [
    `%(${name}${mark}%)`,
    `%(%; ${name}${mark}%)`,
  ]);
  return fragment`${holdsWordsOf(series)} AND coalesce(lower(details ->> 'series') = lower(${series}), title_key LIKE ANY(${endings}))`;
}

export function hasCopy(location?: string | null, isAvailable?: boolean | null): Fragment {
  const which = allOf(
    isAvailable ? fragment`state = 'available'` : IN_STOCK,
    location && fragment`lower(location) = lower(${location})`,
  );
  return fragment`EXISTS (SELECT FROM copies WHERE book_id = books.id AND ${which})`;
}

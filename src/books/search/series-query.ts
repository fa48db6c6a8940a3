import { digitsOf, spellingsOf } from './numbers.js';

/** What people add to a series' name, or leave out of it. */
export const SERIES_WORDS = new Set([
  'series',
  'trilogy',
  'saga',
  'quartet',
  'chronicles',
  'books',
  'of',
]);

export interface SeriesQuery {
  name: string;
  place?: number;
}

/** What stands around a book's number. */
export const MARKS = new Set([
  'book',
  'volume',
  'vol',
  'part',
  'number',
  'no',
  'series',
  'books',
  'the',
  'in',
  'of',
]);

export function numberIn(word = ''): number | undefined {
  const digits = /^\d/.test(word) ? word : (digitsOf([word]) ?? spellingsOf(word)[0]?.[0]);
  return digits && /^\d{1,3}(st|nd|rd|th)?$/.test(digits) ? parseInt(digits) : undefined;
}

const isOrdinal = (word = ''): boolean =>
  /(st|nd|rd|th)$/.test(word) && numberIn(word) !== undefined;

/** Reads "harry potter book 3" and "the third harry potter book" as a name and a place, and "harry potter books" as a name. */
export function asSeriesQuery(folded: string): SeriesQuery | undefined {
  const all = folded
    .replace(/(?<=\b(book|vol|no))\.?(?= ?\d)/g, ' ')
    .split(/[\s,#]+/)
    .filter(Boolean);
  const words = [...all];
  const dropMarks = (): void => {
    while (words.length > 1 && MARKS.has(words.at(-1) ?? '')) words.pop();
    while (words.length > 1 && MARKS.has(words[0] ?? '')) words.shift();
  };
  const startsWithPlace =
    isOrdinal(all[all[0] === 'the' ? 1 : 0]) ||
    (all[0] === 'book' && numberIn(all[1]) !== undefined);
  dropMarks();
  const place = words.length > 1 ? numberIn(words.at(startsWithPlace ? 0 : -1)) : undefined;
  if (place !== undefined) words.splice(startsWithPlace ? 0 : -1, 1);
  dropMarks();
  const isAsked =
    place !== undefined || (all.length > 1 && ['series', 'books'].includes(all.at(-1) ?? ''));
  return isAsked ? { name: words.join(' '), place } : undefined;
}

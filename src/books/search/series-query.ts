import { digitsOf, ORDINALS, spellingsOf, UNITS } from './numbers.js';
import { soundOf } from './sounds.js';
import { typosBetween } from './typos.js';

/** What people add to a series' name, or leave out of it. */
export const SERIES_WORDS = new Set([
  'series',
  'trilogy',
  'saga',
  'quartet',
  'chronicles',
  'books',
  'of',
  'in',
]);

type Place = number | 'last';

export interface SeriesQuery {
  name: string;
  place?: Place;
  /** The word that gave the place may well be part of a title. */
  isGuess?: boolean;
}

/** What stands around a book's number. */
export const MARKS = new Set(
  'book bk volume vol part year number no series books the in of and'.split(' '),
);

const ROMAN = 'ii iii iv v vi vii viii ix x'.split(' ');
const LAST = ['last', 'final', 'latest', 'newest'];

export function numberIn(word = ''): number | undefined {
  const digits = /^\d/.test(word) ? word : (digitsOf([word]) ?? spellingsOf(word)[0]?.[0]);
  return digits && /^\d{1,3}(st|nd|rd|th)?$/.test(digits) ? parseInt(digits) : undefined;
}

const isOrdinal = (word = ''): boolean =>
  /(st|nd|rd|th)$/.test(word) && numberIn(word) !== undefined;

/** "forth" or "too", as one of these names of numbers. */
function numberLike(word: string, names: string[]): number | undefined {
  const near = names.filter((name) => typosBetween(word, name) <= 2);
  return numberIn(
    near.find((name) => soundOf(name) === soundOf(word)) ??
      near.find((name) => name.length > 4 && typosBetween(word, name) === 1),
  );
}

const ordinalLike = (word: string): Place | undefined =>
  LAST.includes(word) ? 'last' : numberLike(word, ORDINALS);

/** For the query's last word that is no mark. */
function guessAtEnd(word: string, all: string[]): Place | undefined {
  if (ROMAN.includes(word)) return ROMAN.indexOf(word) + 2;
  if (all.at(-2) === 'book') return numberLike(word, UNITS);
  return all.at(-1) === 'book' ? ordinalLike(word) : undefined;
}

function withoutMarks(words: string[]): string[] {
  const isTelling = (word: string): boolean => !MARKS.has(word);
  return words.slice(words.findIndex(isTelling), words.findLastIndex(isTelling) + 1);
}

/** Reads "harry potter book 3" and "the third harry potter book" as a name and a place, and "harry potter books" as a name. */
export function asSeriesQuery(folded: string): SeriesQuery | undefined {
  const all = folded
    .replace(/(?<=\b(book|vol|no))\.?(?= ?\d)|(?<=[a-z]{3})(?=\d\d?$)/g, ' ')
    .split(/[\s,#]+/)
    .filter(Boolean);
  const words = withoutMarks(all);
  const [first = '', last = ''] = [words[0], words.at(-1)];
  const afterFirst = withoutMarks(words.slice(1)).join(' ');
  const beforeLast = withoutMarks(words.slice(0, -1)).join(' ');
  const readings: SeriesQuery[] = [
    {
      name: afterFirst,
      place: isOrdinal(first) || all[0] === 'book' ? numberIn(first) : undefined,
    },
    { name: beforeLast, place: numberIn(last) },
    { name: afterFirst, place: words[1] === 'of' ? undefined : ordinalLike(first), isGuess: true },
    { name: beforeLast, place: guessAtEnd(last, all), isGuess: true },
  ];
  const isNameAlone = words.length > 0 && ['series', 'books'].includes(all.at(-1) ?? '');
  return (
    readings.find(({ name, place }) => name && place !== undefined) ??
    (isNameAlone ? { name: words.join(' ') } : undefined)
  );
}

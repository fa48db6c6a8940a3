import { tokensOf } from '../words.js';
import { digitsOf, spellingsOf } from './numbers.js';

/** How much a book that holds a term in this way explains of it. */
export const LIKENESS = {
  typed: 1,
  /** 7 for seven. */
  number: 0.98,
  /** A plural, Dr for Doctor, or two words for one. */
  form: 0.9,
  /** Of the last term, which may not be typed to its end. */
  start: 0.7,
  /** One typo that leaves the sound as it is. */
  sound: 0.85,
  typo: 0.8,
  /** The same sound, spelt quite otherwise. */
  likeSound: 0.72,
  twoTypos: 0.68,
  farSound: 0.6,
  /** One typo in a word that some book does hold. */
  otherWord: 0.5,
};

/** What a book may hold for a term: all of these words. */
export interface Reading {
  kind: keyof typeof LIKENESS;
  words: string[];
  /** Any word that starts this way will do. */
  isStart?: boolean;
}

export interface Term {
  word: string;
  readings: Reading[];
  /** A book need not hold it. */
  isFiller: boolean;
}

const MAX_TERMS = 32;
const LONGEST_NUMBER = 5;
const LONGEST_SPLIT = 16;

/** What people add to a title, leave out of it, or put between it and its author. */
export const FILLERS = new Set(['the', 'a', 'an', 'by', 'and', 'about']);

export const isSeveralWords = (words: string[]): boolean =>
  words.filter((word) => !FILLERS.has(word)).length > 1;

const SHORT_FORMS = [
  ['dr', 'doctor'],
  ['mr', 'mister'],
  ['mrs', 'missus'],
  ['st', 'saint'],
];

// One way only, or "are" would find every author with an R.
const SAID_ALOUD = new Map(Object.entries({ u: 'you', r: 'are', y: 'why', n: 'and' }));

const shortOrLong = (word: string): string[] =>
  SHORT_FORMS.find((forms) => forms.includes(word))?.filter((form) => form !== word) ??
  [SAID_ALOUD.get(word) ?? []].flat();

/** As in "books by Roald Dahl", "a book about sharks" and "Dahl books". */
const asksForBooks = (word: string, next?: string): boolean =>
  next === undefined ? word === 'books' : /^books? (by|about)$/.test(`${word} ${next}`);

function singularsAndPlurals(word: string): string[] {
  if (!/^[a-z]{2,}$/.test(word) || FILLERS.has(word)) return [];
  const singulars = [
    word.replace(/s$/, ''),
    word.replace(/es$/, ''),
    word.replace(/ies$/, 'y'),
    word.replace(/ves$/, 'f'),
  ];
  const plurals = [`${word}s`, word.replace(/(?<=[sxzho])$/, 'es'), word.replace(/ys?$/, 'ies')];
  return [...new Set([...singulars, ...plurals])].filter(
    (form) => form !== word && form.length > 2,
  );
}

/** The numbers that the word at this place helps to spell. */
function numbersAround(words: string[], at: number): string[] {
  const found: string[] = [];
  for (let from = Math.max(0, at - LONGEST_NUMBER + 1); from <= at; from++) {
    for (let to = at + 1; to <= Math.min(words.length, from + LONGEST_NUMBER); to++)
      found.push(digitsOf(words.slice(from, to)) ?? '');
  }
  return found.filter(Boolean);
}

export function termsOf(folded: string): Term[] {
  // Signs alone would leave the "and" that & stands for.
  if (!/[\p{L}\p{N}]/u.test(folded)) return [];
  const tokens = tokensOf(folded).slice(0, MAX_TERMS);
  const words = tokens.map(({ word }) => word);
  const isSpare = (word: string, at: number): boolean =>
    FILLERS.has(word) || asksForBooks(word, words[at + 1]);
  const hasTellingWord = !words.every(isSpare);
  return tokens.map(({ word, isStart }, at) => {
    const readings: Reading[] = [
      { kind: 'typed', words: [word], isStart },
      ...spellingsOf(word).map((spelt): Reading => ({ kind: 'number', words: spelt })),
      ...numbersAround(words, at).map((digits): Reading => ({ kind: 'number', words: [digits] })),
      ...[...singularsAndPlurals(word), ...shortOrLong(word)].map((form): Reading => ({
        kind: 'form',
        words: [form],
      })),
    ];
    if (at === tokens.length - 1 && !isStart)
      readings.push({ kind: 'start', words: [word], isStart: true });
    return { word, readings, isFiller: hasTellingWord && isSpare(word, at) };
  });
}

export function joinedWithNeighbours(
  terms: Term[],
  at: number,
  isWanted: (other: number) => boolean = () => true,
): string[] {
  return [at - 1, at + 1]
    .filter((other) => terms[other] && isWanted(other))
    .map((other) =>
      terms
        .slice(Math.min(at, other), Math.max(at, other) + 1)
        .map(({ word }) => word)
        .join(''),
    );
}

/** davinci as da vinci, mocking bird as mockingbird, and teh, which is too short for any other typo, as the. */
export function respacingsOf(terms: Term[], at: number): Reading[] {
  const letters = Array.from(terms[at]?.word ?? '');
  const split =
    letters.length > LONGEST_SPLIT
      ? []
      : letters
          .slice(2, -1)
          .map((_, cut) => [letters.slice(0, cut + 2).join(''), letters.slice(cut + 2).join('')]);
  const [a = '', b = '', c = ''] = letters;
  const swapped = letters.length === 3 ? [b + a + c, a + c + b] : [];
  return [
    ...joinedWithNeighbours(terms, at).map((one): Reading => ({ kind: 'form', words: [one] })),
    ...split.map((words): Reading => ({ kind: 'typo', words })),
    ...swapped.map((one): Reading => ({ kind: 'typo', words: [one] })),
  ];
}

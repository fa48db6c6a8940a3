import type { Term } from './words.js';

/** For each word of the query, the tsquery terms that will do for it. */
export type Choices = string[][];

// What people add to a title, or put between it and its author.
const FILLERS = ['a', 'an', 'and', 'by', 'of', 'the'];
const LONGEST_SPLIT = 16;

export const lexeme = (word: string, isStart = false): string => `'${word}'${isStart ? ':*' : ''}`;

/** davinci as da vinci, and any other way to make two words of it. */
function splitsOf(letters: string[]): string[] {
  if (letters.length > LONGEST_SPLIT) return [];
  return letters.slice(2, -1).map((_, at) => {
    const parts = [letters.slice(0, at + 2), letters.slice(at + 2)];
    return parts.map((part) => lexeme(part.join(''))).join('&');
  });
}

/** Too short for any other typo to be told from another word. */
function swapsOf([a = '', b = '', c, ...rest]: string[]): string[] {
  return c && rest.length === 0 ? [b + a + c, a + c + b] : [];
}

/** What may have been meant by a query that finds nothing. `corrections` holds each term's. */
export function nearMisses(terms: Term[], loose: Choices, corrections: string[][]): Choices {
  const choices = terms.map(({ word }, at) => {
    const letters = Array.from(word);
    const [before, after] = [terms[at - 1], terms[at + 1]];
    const joined = [before && before.word + word, after && word + after.word];
    const words = [...(corrections[at] ?? []), ...swapsOf(letters), ...joined];
    return [
      ...(loose[at] ?? []),
      ...words.flatMap((near) => (near ? lexeme(near) : [])),
      ...splitsOf(letters),
    ];
  });
  const telling = choices.filter((_, at) => !FILLERS.includes(terms[at]?.word ?? ''));
  return telling.length > 0 ? telling : choices;
}

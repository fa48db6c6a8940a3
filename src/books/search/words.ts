// Words are split here and not by PostgreSQL's parser, whose idea of a letter follows its locale.
// There are no stop words and no stems, so "It" and "The Who" are found like any other title.

const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}ー\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const LETTERS = `(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+`;
const RUN = new RegExp(`([${UNSPACED}]+)|${LETTERS}(?:'${LETTERS})*`, 'gu');
const INITIALS = /(?<![a-z])(?:[a-z]\. ?){2,}/g;
const LONGEST_WORD = 64;
const MAX_TERMS = 32;

export interface Term {
  word: string;
  /** Matches any word that starts this way. */
  isStart: boolean;
}

const shortened = (word: string): string =>
  word.length > LONGEST_WORD ? word.slice(0, LONGEST_WORD).toWellFormed() : word;

/** Scripts with no spaces are indexed by each pair of characters, and the last one alone. */
function pairsOf(run: string): string[] {
  return Array.from(run).map((character, at, all) => character + (all[at + 1] ?? ''));
}

/** Also the other ways that people type them: l'étranger as etranger, J.R.R. as jrr, & as and. */
function wordsIn(folded: string): string[] {
  const words: string[] = [];
  for (const [run, unspaced] of folded.matchAll(RUN)) {
    if (unspaced) words.push(...pairsOf(run));
    else if (run.includes("'")) words.push(run.replaceAll("'", ''), ...run.split("'"));
    else words.push(run);
  }
  for (const initials of folded.match(INITIALS) ?? []) words.push(initials.replace(/[. ]/g, ''));
  if (folded.includes('&')) words.push('and');
  return words;
}

/** A tsvector literal of folded text, weighted by the field where each word first stands. */
export function toWordVector(title: string, author: string, subtitle: string): string {
  // Goodreads ends a title with its series in brackets, which counts like a subtitle.
  const [mainTitle = '', ...series] = title.split(' (');
  const entries = new Map<string, string>();
  for (const [text, weight] of [
    [mainTitle, 'A'],
    [author, 'B'],
    [[subtitle, ...series].join(' '), 'C'],
  ] as const) {
    for (const word of wordsIn(text).map(shortened)) {
      if (!entries.has(word)) entries.set(word, `'${word}':1${weight}`);
    }
  }
  return [...entries.values()].join(' ');
}

/** The words of a folded query. They hold no quote or backslash, so they are safe in a tsquery. */
export function termsOf(folded: string): Term[] {
  const terms = [...folded.matchAll(RUN)].flatMap(([run, unspaced]): Term[] => {
    if (!unspaced) return [{ word: shortened(run.replaceAll("'", '')), isStart: false }];
    const pairs = pairsOf(run);
    return pairs.length === 1
      ? [{ word: run, isStart: true }]
      : pairs.slice(0, -1).map((word) => ({ word, isStart: false }));
  });
  return terms.slice(0, MAX_TERMS);
}

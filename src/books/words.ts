// Words are split here and not by PostgreSQL's parser, whose idea of a letter follows its locale.
// There are no stop words and no stems, so "It" and "The Who" are found like any other title.
// Changing how text is split changes stored words, and so needs a migration.

const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}ー\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const LETTERS = `(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+`;
const THOUSANDS = '\\d{1,3}(?:[,.]\\d{3})+(?![\\p{L}\\p{N}])';
// As in C++ and C#.
const SIGNED = '[a-z](?:\\+\\+|#)(?![\\p{L}#+])';
const RUN = new RegExp(
  `([${UNSPACED}]+)|${THOUSANDS}|${SIGNED}|${LETTERS}(?:'${LETTERS})*|&`,
  'gu',
);
const GAP_IN_UNSPACED = new RegExp(`(?<=[${UNSPACED}])[ ,·・]+(?=[${UNSPACED}])`, 'gu');
// The ʻokina and its kin are letters to Unicode, and apostrophes to whoever types them.
const APOSTROPHES = /[ʹʻʼʽʾʿ`]/g;
const INITIALS = /(?<![a-z])(?:[a-z]\. ?){2,}/g;
const SIMPLE = /^[a-z\d ;]*$/;
const LONGEST_WORD = 64;

export interface Token {
  word: string;
  /** The other ways that people type it: l'étranger as etranger, 20,000 as 20 000. */
  parts?: string[];
  /** A lone character of a script with no spaces, which may be the start of any pair. */
  isStart?: boolean;
}

const shortened = (word: string): string =>
  word.length > LONGEST_WORD ? word.slice(0, LONGEST_WORD).toWellFormed() : word;

/** Scripts with no spaces go by each pair of characters. The last one also counts alone. */
function pairsOf(run: string): Token[] {
  const [first = '', ...rest] = Array.from(run);
  if (rest.length === 0) return [{ word: first, isStart: true }];
  return rest.map((character, at) => ({
    word: (rest[at - 1] ?? first) + character,
    parts: at === rest.length - 1 ? [character] : undefined,
  }));
}

const simpleWordsIn = (folded: string): string[] => (folded.match(/[^ ;]+/g) ?? []).map(shortened);

/** The words of folded text, in order. They hold no quote or backslash, so they are safe in a tsquery. */
export function tokensOf(folded: string): Token[] {
  if (SIMPLE.test(folded)) return simpleWordsIn(folded).map((word) => ({ word }));
  const tokens: Token[] = [];
  for (const [run, unspaced] of folded.replace(APOSTROPHES, "'").matchAll(RUN)) {
    if (unspaced) tokens.push(...pairsOf(run));
    else if (run === '&') tokens.push({ word: 'and' });
    else if (!/[',.+#]/.test(run)) tokens.push({ word: shortened(run) });
    else
      tokens.push({
        word: shortened(run.replace(/[',.]/g, '')),
        parts: run
          .split(/[',.+#]/)
          .filter(Boolean)
          .map(shortened),
      });
  }
  return tokens;
}

export const withParts = (tokens: Token[]): string[] =>
  tokens.flatMap(({ word, parts = [] }) => [word, ...parts]);

/** Also J.R.R. as jrr, and the pair across the gap in 夏目 漱石. */
function wordsIn(folded: string): string[] {
  if (SIMPLE.test(folded)) return simpleWordsIn(folded);
  const words: string[] = [];
  for (const { word, parts } of tokensOf(folded)) words.push(word, ...(parts ?? []));
  for (const initials of folded.match(INITIALS) ?? [])
    words.push(shortened(initials.replace(/[. ]/g, '')));
  const closed = folded.replace(GAP_IN_UNSPACED, '');
  return closed === folded ? words : [...words, ...tokensOf(closed).map(({ word }) => word)];
}

/** Goodreads ends a title with its series in brackets, which counts like a subtitle. */
export const mainTitleOf = (title: string): string => title.split(' (', 1)[0] ?? '';

/** Folded text. */
interface Searchable {
  title: string;
  author: string;
  /** The subtitle and the series. */
  lesser: string;
  subjects: string;
}

/** A tsvector literal, weighted by the field where each word first stands. */
export function toWordVector({ title, author, lesser, subjects }: Searchable): string {
  const mainTitle = mainTitleOf(title);
  const entries = new Map<string, string>();
  for (const [text, weight] of [
    [mainTitle, 'A'],
    [author, 'B'],
    [`${lesser};${title.slice(mainTitle.length)}`, 'C'],
    [subjects, 'D'],
  ] as const) {
    if (text === '' || text === ';') continue;
    for (const word of wordsIn(text))
      if (!entries.has(word)) entries.set(word, `'${word}':1${weight}`);
  }
  return [...entries.values()].join(' ');
}

/** By word, its weight, from a tsvector as PostgreSQL writes it. */
export function fromWordVector(vector: string): Map<string, string> {
  const weights = new Map<string, string>();
  for (const entry of vector.split(' ')) {
    const end = entry.lastIndexOf("'");
    weights.set(entry.slice(1, end), entry.slice(end + 3) || 'D');
  }
  return weights;
}

/** Of folded text. */
export function withAnyArticle(title: string): string[] {
  const bare = title.replace(/^(the|an?) /, '');
  return bare ? [bare, `the ${bare}`, `a ${bare}`, `an ${bare}`] : [];
}

// How well a book answers a query: how much of the query it explains, and how much of it the query names.
import { foldText } from '../../core/text/fold.js';
import { everySeriesOf, placeIn, type Series } from '../series.js';
import { fromWordVector, mainTitleOf, type Token, tokensOf, withParts } from '../words.js';
import type { Candidate } from './candidates.js';
import { SERIES_WORDS } from './series-query.js';
import { FILLERS, isSeveralWords, LIKENESS, type Reading } from './terms.js';
import type { WeighedTerm } from './vocabulary.js';

export interface Verdict {
  book: Candidate;
  /** For each term, the way in which the book holds it, if it does. */
  held: (Reading | undefined)[];
  /** The share of the query's weight, from 0 to 1. */
  explained: number;
  /** The share of its title, or of an author's name, that the query names. */
  named: number;
  /** Its place in its series, if the query is nothing but that series' name, or most of it. */
  place?: number;
  score: number;
}

export interface Judged {
  verdicts: Verdict[];
  terms: WeighedTerm[];
}

// By the weight letter: the title, the author, subtitle and series, and subjects.
const FIELD_WORTH: Record<string, number> = { A: 1, B: 0.97, C: 0.75, D: 0.55 };
const NAMED_WORTH = 0.45;
const IN_ORDER_WORTH = 0.06;
// A series' first book comes after one that has the series' name as its title.
const FIRST_WORTH = 0.035;

function findWord(
  words: Map<string, string>,
  wanted: string,
  isStart?: boolean,
): string | undefined {
  if (words.has(wanted) || !isStart) return words.has(wanted) ? wanted : undefined;
  const found = [...words].filter(([word]) => word.startsWith(wanted));
  return found.sort(([, a], [, b]) => a.localeCompare(b))[0]?.[0];
}

/** The reading that explains most, with the book's own words in it. */
function bestReading(
  { readings }: WeighedTerm,
  words: Map<string, string>,
): { reading?: Reading; worth: number } {
  let best: { reading?: Reading; worth: number } = { worth: 0 };
  for (const { kind, words: wanted, isStart } of readings) {
    const found = wanted.flatMap((word) => findWord(words, word, isStart) ?? []);
    if (found.length < wanted.length) continue;
    const worth =
      LIKENESS[kind] * Math.min(...found.map((word) => FIELD_WORTH[words.get(word) ?? ''] ?? 0));
    if (worth > best.worth) best = { reading: { kind, words: found }, worth };
  }
  return best;
}

/** Articles and initials count for little. */
function shareNamed(tokens: Token[], named: Set<string>): number {
  let [found, all] = [0, 0];
  for (const { word, parts } of tokens) {
    const weight = FILLERS.has(word) || /^[a-z]$/.test(word) ? 0.15 : 1;
    all += weight;
    if (named.has(word) || parts?.some((part) => named.has(part))) found += weight;
  }
  return all && found / all;
}

/** Few type an author's initials, so those count for nothing. */
const shareOfAuthor = (name: string, named: Set<string>): number =>
  shareNamed(
    tokensOf(name).filter(({ word }) => !/^[a-z]$/.test(word)),
    named,
  );

export const wordsOf = (held: Verdict['held']): string[] =>
  held.flatMap((reading) => reading?.words ?? []);

/** Nothing unless the query is most of the series' name, perhaps with its author or a subject. */
function judgeSeries(book: Candidate, series: Series, terms: WeighedTerm[]): Verdict | undefined {
  const tokens = tokensOf(foldText(series.name));
  const own = withParts(tokens);
  const words = new Map([
    ...[...fromWordVector(book.words)].filter(([, field]) => field === 'B' || field === 'D'),
    ...own.map((word) => [word, 'A'] as const),
  ]);
  const best = terms.map((term) => ({
    term,
    ...bestReading(
      term.isFiller
        ? { ...term, readings: term.readings.filter(({ kind }) => kind === 'typed') }
        : term,
      words,
    ),
  }));
  if (best.some(({ term, reading }) => !reading && !term.isFiller)) return undefined;
  const held = best.map(({ reading }) => reading);
  const ofName = new Set(wordsOf(held).filter((word) => own.includes(word)));
  const share = shareNamed(
    tokens.filter(({ word }) => !SERIES_WORDS.has(word)),
    ofName,
  );
  // People leave off the end of a long name, as in Percy Jackson and the Olympians.
  const named = isSeveralWords([...ofName]) ? (1 + share) / 2 : share;
  // Half a name is too little to take one real word for another as well.
  const isStretched = held.some((one) => one?.kind === 'form' || one?.kind === 'otherWord');
  if (named < 0.5 || (named === 0.5 && isStretched)) return undefined;
  const weight = terms.reduce((sum, term) => sum + term.weight, 0);
  const explained = best.reduce((sum, { term, worth }) => sum + term.weight * worth, 0) / weight;
  const place = placeIn(series);
  const earliness = Number.isInteger(place) && place > 0 ? 1 / place : 0;
  return {
    book,
    held,
    explained,
    named,
    place,
    score: explained + NAMED_WORTH * named - FIRST_WORTH * (1.1 - earliness),
  };
}

export function judge(book: Candidate, terms: WeighedTerm[]): Verdict {
  const everySeries = everySeriesOf(book);
  const alone = judgeAlone(book, terms, everySeries[0]);
  const [inSeries] = everySeries
    .flatMap((series) => judgeSeries(book, series, terms) ?? [])
    .sort((a, b) => b.score - a.score);
  return inSeries && inSeries.score > alone.score ? inSeries : { ...alone, place: inSeries?.place };
}

function judgeAlone(book: Candidate, terms: WeighedTerm[], series?: Series): Verdict {
  const words = fromWordVector(book.words);
  const held: Verdict['held'] = [];
  let [explained, total] = [0, 0];
  for (const term of terms) {
    let { reading, worth } = bestReading(term, words);
    // A year tells books apart, but finds none by itself.
    if (term.word === book.year && worth < 0.8)
      [reading, worth] = [{ kind: 'typed', words: [term.word] }, 0.8];
    held.push(reading);
    explained += term.weight * worth;
    total += term.weight;
  }
  explained /= total || 1;

  const meant = wordsOf(held);
  const namedWords = new Set(meant);
  const mainTitle = mainTitleOf(book.title);
  const title = tokensOf(mainTitle);
  const lead = mainTitle.includes(':') ? tokensOf(mainTitle.split(':', 1)[0] ?? '') : title;
  // Harry Potter and the Goblet of Fire is known as The Goblet of Fire.
  const seriesFirst = series && `${foldText(series.name)} and `;
  const rest =
    seriesFirst && mainTitle.startsWith(seriesFirst)
      ? tokensOf(mainTitle.slice(seriesFirst.length))
      : [];
  const ofTitle = Math.max(
    shareNamed(title, namedWords),
    0.9 * shareNamed(lead, namedWords),
    0.9 * shareNamed(rest, namedWords),
  );
  const isAuthorNamed = meant.some((word) => words.get(word) === 'B');
  const authors = isAuthorNamed ? (book.author ?? '').split(/, |;/) : [];
  const ofAuthor = Math.max(0, ...authors.map((name) => shareOfAuthor(name, namedWords)));
  // A query that is nothing but a name asks for that author's books.
  const isOnlyName = meant.every((word) => words.get(word) === 'B' || FILLERS.has(word));
  const named = isOnlyName ? Math.max(ofTitle, ofAuthor) : ofTitle;
  const isInOrder =
    ` ${meant.join(' ')} `.includes(` ${lead.map(({ word }) => word).join(' ')} `) ||
    (isOnlyName && ofAuthor === 1);
  return {
    book,
    held,
    explained,
    named,
    score: explained + NAMED_WORTH * named + (isInOrder ? IN_ORDER_WORTH : 0),
  };
}

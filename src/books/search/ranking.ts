import { seriesOf } from '../series.js';
import { fromWordVector } from '../words.js';
import { type Verdict, wordsOf } from './judge.js';
import { FILLERS, isSeveralWords, type Reading } from './terms.js';
import type { WeighedTerm } from './vocabulary.js';

export interface Ranking {
  /** Best first. */
  ids: string[];
  /** Those of them that hold every word, with one typo in each at most. */
  closeIds: string[];
  /** What the first book answers, if that is not the query as it was typed. */
  loosened?: { searchedFor: string; ignoredWords: string[] };
}

export const MAX_RESULTS = 1000;
export const WHOLLY_NAMED = 0.95;
/** As a title is by what stands before its colon. */
export const MOSTLY_NAMED = 0.85;

export const holdsAll = (
  { held }: Verdict,
  terms: WeighedTerm[],
  ...kinds: Reading['kind'][]
): boolean =>
  terms.every(
    ({ isFiller }, at) =>
      isFiller || (held[at] && (kinds.length === 0 || kinds.includes(held[at].kind))),
  );

const SOUNDS = ['sound', 'likeSound', 'farSound'] as const;

export const isHeard = (reading?: Reading): boolean =>
  SOUNDS.some((kind) => kind === reading?.kind);

const firstAuthorOf = ({ book }: Verdict): string | undefined => book.author?.split(/, |;/, 1)[0];

/** It is in no series, and the query gives its author too. */
const isSingledOut = ({ book, held }: Verdict): boolean =>
  !seriesOf(book) && wordsOf(held).some((word) => fromWordVector(book.words).get(word) === 'B');

/** "higper call" may be Higher Call or Harper Hall, and neither is a companion of the other. */
const isReadAlike = (verdict: Verdict, other: Verdict): boolean =>
  wordsOf(verdict.held).every((word) => FILLERS.has(word) || wordsOf(other.held).includes(word));

/**
 * "Harry Potter: A Pop-Up Book" only starts with a series' name, and so follows the first novel.
 * A name of one word, such as Chaos, may be shared by chance, so then it takes the same author.
 */
function behindTheirSeries(verdicts: Verdict[]): Verdict[] {
  const firsts = verdicts.filter(({ place, named }) => place === 1 && named >= WHOLLY_NAMED);
  return verdicts.map((verdict) => {
    const first = firsts.find(
      (one) =>
        isReadAlike(verdict, one) &&
        (isSeveralWords(wordsOf(one.held)) ||
          (one.book.author && firstAuthorOf(one) === firstAuthorOf(verdict))),
    );
    const isCompanion =
      first && verdict.place !== 1 && verdict.book.title.includes(':') && !isSingledOut(verdict);
    return isCompanion
      ? { ...verdict, score: Math.min(verdict.score, first.score - 0.02) }
      : verdict;
  });
}

export function rankingOf(
  verdicts: Verdict[],
  terms: WeighedTerm[],
  isExact: (verdict: Verdict) => boolean = () => false,
): Ranking {
  const isAnyAsTyped = verdicts.some((verdict) => holdsAll(verdict, terms, 'typed', 'number'));
  // No score lifts a book over one that holds every word, unless the query names it wholly.
  const tierOf = (verdict: Verdict): number => {
    if (isExact(verdict)) return 2;
    const isNamed =
      verdict.named >= WHOLLY_NAMED &&
      holdsAll(verdict, terms, 'typed', 'form', ...(isAnyAsTyped ? SOUNDS : []));
    if (isNamed || holdsAll(verdict, terms, 'typed', 'number')) return 1;
    return 0;
  };
  const ranked = behindTheirSeries(verdicts)
    .map((verdict) => ({ ...verdict, tier: tierOf(verdict) }))
    .sort((a, b) => b.tier - a.tier || b.score - a.score || (a.book.id < b.book.id ? -1 : 1))
    .slice(0, MAX_RESULTS);
  const isAsTyped = ({ held, tier }: (typeof ranked)[number]): boolean =>
    tier === 2 || held.every((reading) => reading?.kind === 'typed' || reading?.kind === 'start');
  const close = ranked.some(isAsTyped)
    ? ranked.filter(isAsTyped)
    : ranked.filter(
        (verdict) =>
          holdsAll(verdict, terms) &&
          verdict.held.every(
            (reading) =>
              reading?.kind !== 'twoTypos' && (!isHeard(reading) || verdict.named >= WHOLLY_NAMED),
          ),
      );
  const [first] = ranked;
  return {
    ids: [...new Set(ranked.map(({ book }) => book.id))],
    closeIds: close.map(({ book }) => book.id),
    loosened: first && !isAsTyped(first) ? looseningOf(first, terms) : undefined,
  };
}

function looseningOf({ held }: Verdict, terms: WeighedTerm[]): Ranking['loosened'] {
  const meant = held.flatMap((reading) => reading?.words.join(' ') ?? []);
  return {
    // Two terms that were read as one word give it twice.
    searchedFor: meant.filter((words, at) => words !== meant[at - 1]).join(' '),
    ignoredWords: terms.filter((_, at) => !held[at]).map(({ word }) => word),
  };
}

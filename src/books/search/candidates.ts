// Each source gives a bounded number of books, so a common word costs little more than a rare one.
import type { EntityManager } from 'typeorm';
import { fragment, type Fragment, joined, sql } from '../../core/database/sql.js';
import type { Reading } from './terms.js';
import type { WeighedTerm } from './vocabulary.js';

export interface Candidate {
  id: string;
  /** Folded, like the author. */
  title: string;
  author: string | null;
  year: string | null;
  isbn13: string | null;
  words: string;
  details: { series: string | null; volume: string | null };
}

export interface Sources {
  /** Books that hold every term of one of these sets. */
  termSets: WeighedTerm[][];
  /** Books whose title starts with one of these. The index sorts an exact title before its continuations. */
  titles: string[];
  /** An ISBN, or the start of one. */
  isbn?: string;
  /** From each set of terms. */
  most: number;
}

// The rarest terms narrow the search enough, and the others are checked afterwards.
const MAX_ASKED_TERMS = 6;
const MOST_BY_TITLE = 25;
const LOOKED_AT_FOR_EACH = 4;

const readingQuery = ({ words, isStart }: Reading, weights: string): string =>
  words.map((word) => `'${word}':${isStart ? '*' : ''}${weights}`.replace(/:$/, '')).join('&');

function queryFor(terms: WeighedTerm[], weights = ''): string {
  const rarest = terms.toSorted((a, b) => a.books - b.books).slice(0, MAX_ASKED_TERMS);
  return rarest
    .map(
      ({ readings }) => `(${readings.map((reading) => readingQuery(reading, weights)).join('|')})`,
    )
    .join('&');
}

/** In the title or the author, and not by a word's start alone. */
const atBest = (terms: WeighedTerm[]): string =>
  queryFor(
    terms.map((term) => ({
      ...term,
      readings:
        term.readings.length > 1
          ? term.readings.filter(({ kind }) => kind !== 'start')
          : term.readings,
    })),
    'AB',
  );

export async function findCandidates(
  tx: EntityManager,
  where: Fragment,
  { termSets, titles, isbn, most }: Sources,
): Promise<Candidate[]> {
  const books = fragment`SELECT id, title_key, author_key, year, isbn13, words, details FROM books WHERE ${where}`;
  const askable = termSets.filter(
    (terms) => terms.length > 0 && terms.every(({ readings }) => readings.length > 0),
  );
  const sources = [
    ...askable.map(
      (terms) => fragment`
        SELECT * FROM (${books} AND words @@ ${queryFor(terms)}::tsquery LIMIT ${most * LOOKED_AT_FOR_EACH}) holders
        ORDER BY words @@ ${atBest(terms)}::tsquery DESC, length(title_key), id LIMIT ${most}`,
    ),
    ...[...new Set(titles)].filter(Boolean).map(
      (title) => fragment`
        ${books} AND left(title_key, 100) ^@ left(${title}, 100) AND title_key ^@ ${title}
        ORDER BY left(title_key, 100) LIMIT ${MOST_BY_TITLE}`,
    ),
    ...(isbn ? [fragment`${books} AND isbn13 ^@ ${isbn} ORDER BY isbn13 LIMIT ${most}`] : []),
  ];
  if (sources.length === 0) return [];
  return sql<Candidate>`
    SELECT DISTINCT ON (id) id, title_key AS title, author_key AS author, year, isbn13, words,
      json_build_object('series', details ->> 'series', 'volume', details ->> 'volume') AS details
    FROM ((${joined(sources, ') UNION ALL (')})) found /* not null: id, title, details */`.rows(tx);
}

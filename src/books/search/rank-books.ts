import type { EntityManager } from 'typeorm';
import type { Database } from '../../database/database.js';
import { Parameters } from '../../database/sql.js';
import { foldText } from '../../text/fold.js';
import { type BookFilters, conditionOf } from '../book-filters.js';
import { ISBN_PREFIX, toIsbn13 } from '../isbn.js';
import { correctionsOf } from './corrections.js';
import { type Term, termsOf } from './words.js';

const MAX_RESULTS = 1000;
const MAIN_TITLE = `split_part(title_key, ' (', 1)`;
const ISBN_START = /^97[89]\d{3,10}$/;

/** For each word of the query, the lexemes that will do for it. */
type Choices = string[][];

const lexeme = ({ word, isStart }: Term): string => `'${word}'${isStart ? ':*' : ''}`;
const allOf = (choices: Choices): string =>
  choices.map((choice) => `(${choice.join('|')})`).join('&');
const anyOf = (choices: Choices): string => choices.flat().join('|');

/** An ISBN, or the start of one. */
function isbnIn(q: string): string | undefined {
  return toIsbn13(q) ?? ISBN_START.exec(q.replace(ISBN_PREFIX, '').replace(/[\s-]/g, ''))?.[0];
}

/**
 * Each source gives a bounded number of candidates, so a common word costs little more than a rare
 * one. The title index sorts an exact title before its continuations, so it is never cut off.
 */
async function rank(
  tx: EntityManager,
  q: string,
  filters: BookFilters,
  typed: Choices,
  loose: Choices,
): Promise<string[]> {
  const parameters = new Parameters();
  const query = (text: string): string => `${parameters.add(text || null)}::tsquery`;
  const [asTyped, asMeant] = [query(allOf(typed)), query(allOf(loose))];
  const title = `${parameters.add(foldText(q) || null)}::text`;
  const isbn = `${parameters.add(isbnIn(q) ?? null)}::text`;
  const books = `SELECT id, isbn13, title_key, words FROM books WHERE ${conditionOf(filters, parameters)}`;
  const rows = await tx.query<{ id: string }[]>(
    `SELECT id FROM (
       SELECT DISTINCT ON (id) * FROM (
         (${books} AND isbn13 ^@ ${isbn} ORDER BY isbn13 LIMIT ${MAX_RESULTS})
         UNION ALL
         (${books} AND left(title_key, 100) ^@ left(${title}, 100) AND title_key ^@ ${title}
          ORDER BY left(title_key, 100) LIMIT ${MAX_RESULTS})
         UNION ALL
         ((${books} AND words @@ ${asTyped})
          UNION ALL
          (${books} AND words @@ ${asMeant} AND (words @@ ${asTyped}) IS NOT TRUE)
          LIMIT ${MAX_RESULTS})
       ) found
     ) candidates
     ORDER BY (isbn13 ^@ ${isbn}) IS TRUE DESC,
       title_key = ${title} DESC,
       ${MAIN_TITLE} = ${title} DESC,
       ts_rank('{1,1,1,1}', words, ${query(anyOf(typed))}) DESC, -- words found as typed
       ts_filter(words, '{a}') @@ ${query(anyOf(loose))} DESC, -- any of them in the main title
       length(${MAIN_TITLE}), id
     LIMIT ${MAX_RESULTS}`,
    parameters.values,
  );
  return rows.map(({ id }) => id);
}

/** The ids of the best matches, best first. Typos are corrected only when nothing is found as typed. */
export function rankBooks(database: Database, q: string, filters: BookFilters): Promise<string[]> {
  const terms = termsOf(foldText(q));
  const typed = terms.map((term) => [lexeme(term)]);
  const loose = terms.map((term, at) => [
    lexeme({ ...term, isStart: term.isStart || at === terms.length - 1 }),
  ]);

  return database.manager.transaction(async (tx) => {
    // Under a LIMIT the planner likes to bet on a scan, which is ruinous when the word is rare.
    await tx.query('SET LOCAL enable_seqscan = off; SET LOCAL max_parallel_workers_per_gather = 0');
    const found = await rank(tx, q, filters, typed, loose);
    if (found.length > 0) return found;

    const corrected: Choices = [];
    for (const [at, { word }] of terms.entries()) {
      const corrections = (await correctionsOf(tx, word)).map((near) =>
        lexeme({ word: near, isStart: false }),
      );
      corrected.push([...(loose[at] ?? []), ...corrections]);
    }
    return corrected.some((choice) => choice.length > 1)
      ? rank(tx, q, filters, typed, corrected)
      : [];
  });
}

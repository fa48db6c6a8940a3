import { placeIn, seriesOf } from '../../books/series.js';
import type { Database } from '../../core/database/database.js';
import { fragment, joined, sql } from '../../core/database/sql.js';
import type { CatalogueBook } from './catalogue.dto.js';
import {
  authorsOf,
  hasAuthor,
  hasCopy,
  hasSubject,
  isInSeries,
  type Outline,
  OUTLINE,
  subjectsOf,
} from './links.js';

const MOST = 8;
const MOST_FROM_EACH = 40;
const MOST_SUBJECTS = 4;
// So that one long series does not fill the shelf.
const MOST_OF_SERIES = 3;

/** By what the books are, and not by who read both, which would tell of a reader. */
export async function similarIds(database: Database, book: CatalogueBook): Promise<string[]> {
  const conditions = [
    ...(book.series ? [isInSeries(book.series)] : []),
    ...book.authors.slice(0, 1).map(hasAuthor),
    ...subjectsOf(book).slice(0, MOST_SUBJECTS).map(hasSubject),
  ];
  if (conditions.length === 0) return [];
  const sources = conditions.map(
    (condition) =>
      fragment`SELECT * FROM books WHERE ${condition} AND id <> ${book.id} LIMIT ${MOST_FROM_EACH}`,
  );
  const found = await sql<Outline & { isStocked: boolean }>`
    SELECT DISTINCT ON (id) ${OUTLINE}, ${hasCopy()} AS "isStocked"
    FROM ((${joined(sources, ') UNION ALL (')})) books /* not null: id, title, isStocked */`.rows(
    database,
  );

  const subjects = new Set(subjectsOf(book).map((subject) => subject.toLowerCase()));
  const scored = found
    // Where the library has copies, a record with none is no help.
    .filter(
      ({ isStocked, title }) => title !== book.title && (isStocked || !book.availability?.copies),
    )
    .map((other) => ({
      id: other.id,
      series: seriesOf(other, book.series),
      score:
        subjectsOf(other).filter((subject) => subjects.has(subject.toLowerCase())).length +
        (authorsOf(other).some((name) => book.authors.includes(name)) ? 2 : 0),
    }));
  const ownPlace = placeIn(seriesOf(book));
  const ofSeries = scored
    .filter(({ series }) => series && series.name.toLowerCase() === book.series?.toLowerCase())
    .sort((a, b) => placeIn(a.series) - placeIn(b.series) || 0);
  const nextFirst = [
    ...ofSeries.filter(({ series }) => placeIn(series) > ownPlace),
    ...ofSeries.filter(({ series }) => placeIn(series) <= ownPlace),
  ];
  const others = scored
    .filter((other) => !ofSeries.includes(other))
    .sort((a, b) => b.score - a.score);
  return [...nextFirst.slice(0, MOST_OF_SERIES), ...others].slice(0, MOST).map(({ id }) => id);
}

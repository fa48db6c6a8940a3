import { BOOK_TOTAL } from '../../books/book-total.js';
import { rankBooks } from '../../books/search/rank-books.js';
import type { Ranking } from '../../books/search/ranking.js';
import { placeIn, seriesOf } from '../../books/series.js';
import type { Database } from '../../core/database/database.js';
import { allOf, countOf, fragment, type Fragment, prepared, sql } from '../../core/database/sql.js';
import { offsetOf, type PageQuery } from '../../core/http/page.js';
import type { Day } from '../policy/days.js';
import { type CatalogueQuery, MOST_COUNTED } from './catalogue.dto.js';
import { hasAuthor, hasCopy, hasSubject, isInSeries, type Outline, OUTLINE } from './links.js';
import { popularIds } from './shelves.js';

// As the index has it.
const BY_TITLE = fragment`left(title_key, 100), id`;

const FILTERS = ['subject', 'author', 'series', 'language', 'location', 'available'] as const;

// Drawing single books takes a scan. Beyond this, whole pages of the table are drawn.
const MOST_DRAWN_SINGLY = 25_000;

export interface Found {
  /** Of the page. */
  ids: string[];
  total: number;
  /** The books that the facets count. */
  counted: Outline[];
  isCapped: boolean;
  loosened?: Ranking['loosened'];
}

function conditionFor(
  { subject, author, series, language, location, available }: CatalogueQuery,
  listed?: string[],
): Fragment {
  return allOf(
    subject && hasSubject(subject),
    author && hasAuthor(author),
    series && isInSeries(series),
    language && fragment`lower(details ->> 'language') = lower(${language})`,
    (Boolean(location) || available) && hasCopy(location, available),
    listed && fragment`id = ANY(${listed})`,
  );
}

const inSeriesOrder = (books: Outline[], name: string): string[] =>
  books
    .map((book) => ({ ...book, place: placeIn(seriesOf(book, name)) }))
    .sort((a, b) => a.place - b.place || a.title.localeCompare(b.title) || (a.id < b.id ? -1 : 1))
    .map(({ id }) => id);

/** Those of `first` that match, in that order, and then the other matches in `order`. */
async function pageOfIds(
  database: Database,
  query: PageQuery,
  where: Fragment,
  order: Fragment,
  first: string[],
): Promise<string[]> {
  const select = async (rest: Fragment): Promise<string[]> =>
    (await sql<{ id: string }>`SELECT id FROM books WHERE ${where} ${rest}`.rows(database)).map(
      ({ id }) => id,
    );
  const matching = new Set(first.length > 0 ? await select(fragment`AND id = ANY(${first})`) : []);
  const leading = first.filter((id) => matching.has(id));
  const ids = leading.slice(offsetOf(query), offsetOf(query) + query.size);
  if (ids.length === query.size) return ids;
  const offset = Math.max(0, offsetOf(query) - leading.length);
  return [
    ...ids,
    ...(await select(
      fragment`AND id <> ALL(${leading}) ORDER BY ${order} LIMIT ${query.size - ids.length} OFFSET ${offset}`,
    )),
  ];
}

/** A large catalogue's first books may all be of one shelf, so those that are counted come from all over it. */
function sampleOf(total: number): Fragment {
  const percent = Math.min(100, (100 * MOST_COUNTED) / total);
  return total > MOST_DRAWN_SINGLY
    ? fragment`books TABLESAMPLE SYSTEM (${percent}) REPEATABLE (1)`
    : fragment`books TABLESAMPLE BERNOULLI (${percent}) REPEATABLE (1)`;
}

/** `listed` are the books of the list that the query names. */
export async function findBooks(
  database: Database,
  query: CatalogueQuery,
  today: Day,
  listed?: string[],
): Promise<Found> {
  const condition = conditionFor(query, listed);
  const ranking = query.q ? await rankBooks(database, query.q, condition) : undefined;
  const asked = ranking ? fragment`id = ANY(${ranking.ids})` : condition;
  const isWhole = !ranking && !listed && FILTERS.every((name) => !query[name]);
  const known = isWhole
    ? (await prepared<{ total: number }>`${BOOK_TOTAL}`.one(database)).total
    : ranking?.ids.length;
  const source = isWhole && known ? sampleOf(known) : fragment`books`;
  const counted =
    await sql<Outline>`SELECT ${OUTLINE} FROM ${source} WHERE ${asked} LIMIT ${MOST_COUNTED + 1}`.rows(
      database,
    );
  const isCapped = (known ?? counted.length) > MOST_COUNTED;
  counted.length = Math.min(counted.length, MOST_COUNTED);

  const sort = query.sort ?? 'relevance';
  const ownOrder =
    ranking?.ids ?? (query.series && !isCapped ? inSeriesOrder(counted, query.series) : listed);
  const first =
    sort === 'popular'
      ? await popularIds(database, today)
      : sort === 'relevance'
        ? ownOrder
        : undefined;
  const where = isCapped ? asked : fragment`id = ANY(${counted.map(({ id }) => id)})`;
  const ids = await pageOfIds(
    database,
    query,
    where,
    sort === 'newest' ? fragment`id DESC` : BY_TITLE,
    first ?? [],
  );
  const total = known ?? (isCapped ? await leastTotal(database, query, asked) : counted.length);
  return { ids, total, counted, isCapped, loosened: ranking?.loosened };
}

/** Counts just far enough to tell whether another page follows. */
async function leastTotal(database: Database, query: PageQuery, where: Fragment): Promise<number> {
  const end = offsetOf(query) + query.size;
  return end < MOST_COUNTED
    ? MOST_COUNTED
    : countOf(database, fragment`(SELECT FROM books WHERE ${where} LIMIT ${end + 1}) some_books`);
}

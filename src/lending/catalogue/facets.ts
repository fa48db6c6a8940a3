import { everySeriesOf } from '../../books/series.js';
import type { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { IN_STOCK } from '../records/copy-fields.js';
import type { Facet, Facets } from './catalogue.dto.js';
import { authorsOf, nameKeyOf, type Outline, subjectsOf } from './links.js';
import type { Viewer } from './viewer.js';

const MOST_VALUES = 12;

function commonest(
  books: Outline[],
  valuesOf: (book: Outline) => string | string[] | undefined,
  keyOf = (value: string): string => value.toLowerCase(),
): Facet[] {
  const facets = new Map<string, Facet>();
  for (const value of books.flatMap((book) => valuesOf(book) ?? [])) {
    const key = keyOf(value);
    const facet = facets.get(key) ?? { value, count: 0 };
    facet.count++;
    facets.set(key, facet);
  }
  return [...facets.values()]
    .sort((a, b) => b.count - a.count || (a.value < b.value ? -1 : 1))
    .slice(0, MOST_VALUES);
}

// The row of all locations together comes first.
const stockOf = (ids: string[]) => sql<{
  value: string | null;
  count: number;
  available: number;
}>`
  SELECT min(name) AS value, count(*), count(*) FILTER (WHERE is_in) AS available FROM (
    SELECT lower(location) AS place, grouping(lower(location)) AS is_total, min(location COLLATE "C") AS name, bool_or(state = 'available') AS is_in
    FROM copies WHERE book_id = ANY(${ids}) AND ${IN_STOCK} GROUP BY book_id, ROLLUP (lower(location))
  ) stocked GROUP BY is_total, place ORDER BY is_total DESC, 2 DESC, 1 LIMIT ${MOST_VALUES + 1}`;

export async function facetsOf(
  database: Database,
  books: Outline[],
  viewer: Viewer,
  onlyAvailable: boolean,
): Promise<Facets> {
  const [total, ...locations] = await stockOf(books.map(({ id }) => id)).rows(database);
  return {
    subject: commonest(books, subjectsOf),
    author: commonest(books, authorsOf, nameKeyOf),
    series: commonest(books, (book) => everySeriesOf(book).map(({ name }) => name)),
    language: commonest(books, ({ details }) => details?.language),
    location: locations
      .map(({ value, count, available }) => ({
        value: value ?? '',
        count: onlyAvailable ? available : count,
      }))
      .filter(({ value, count }) => viewer.seesCopies && value && count > 0),
    available: viewer.seesAvailability ? (total?.available ?? 0) : null,
  };
}

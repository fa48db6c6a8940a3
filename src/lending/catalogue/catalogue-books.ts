import { toDetails } from '../../books/book-details.js';
import { BOOK_COLUMNS, type BookRow } from '../../books/book-selection.js';
import { toBook } from '../../books/books.dto.js';
import { coverPath } from '../../books/covers/covers.service.js';
import { seriesOf } from '../../books/series.js';
import type { Database } from '../../core/database/database.js';
import { fragment, prepared, raw } from '../../core/database/sql.js';
import { availabilityOf } from '../copies/copy-lists.js';
import { IS_LENDABLE } from '../copies/lendable.js';
import { HOLD_COLUMNS } from '../holds/hold-lists.js';
import type { Day } from '../policy/days.js';
import { IN_STOCK } from '../records/copy-fields.js';
import type { Hold } from '../records/holds.dto.js';
import type { CatalogueBook, CatalogueQuery, OwnState, Place } from './catalogue.dto.js';
import { authorsOf, subjectsOf } from './links.js';
import type { Viewer } from './viewer.js';

const MOST_PLACES = 3;

type Row = BookRow & {
  digest: string | null;
  places: Place[];
  holdable: boolean;
  forReference: boolean;
};

const booksOf = (ids: string[]) => prepared<Row>`
  SELECT ${BOOK_COLUMNS}, (SELECT digest FROM covers WHERE book_id = books.id), (
    SELECT coalesce(json_agg(json_build_object('location', location, 'callNumber', call_number)), '[]') FROM (
      SELECT location, call_number FROM copies WHERE book_id = books.id AND ${IN_STOCK} AND coalesce(location, call_number) IS NOT NULL
      GROUP BY location, call_number ORDER BY bool_or(state = 'available') DESC, location, call_number LIMIT ${raw(MOST_PLACES)}
    ) shelves) AS places,
    EXISTS (SELECT FROM copies WHERE book_id = books.id AND ${IS_LENDABLE}) AS holdable,
    EXISTS (SELECT FROM copies WHERE book_id = books.id AND state = 'notForLoan') AS "forReference" /* not null: places, holdable, forReference */
  FROM books WHERE id = ANY(${ids})`;

const withoutLongDetails = (row: Row): Row => ({
  ...row,
  details: toDetails(Object.assign({}, row.details, { description: null, subjects: null })),
});

async function ownStates(
  database: Database,
  userId: string,
  ids: string[],
): Promise<Map<string, OwnState>> {
  const own = fragment`reader_id = (SELECT id FROM readers WHERE user_id = ${userId}) AND book_id = ANY(${ids})`;
  const loans = await prepared<{ bookId: string; dueDate: Day }>`
    SELECT book_id AS "bookId" /* not null */, due_date AS "dueDate" FROM loans WHERE ${own} AND state = 'open' ORDER BY due_date`.rows(
    database,
  );
  const holds =
    await prepared<Hold>`SELECT ${HOLD_COLUMNS} FROM holds WHERE ${own} AND closed_at IS NULL`.rows(
      database,
    );
  return new Map(
    [...loans, ...holds].map(({ bookId }) => [
      bookId,
      {
        dueDate: loans.find((loan) => loan.bookId === bookId)?.dueDate ?? null,
        hold: holds.find((hold) => hold.bookId === bookId) ?? null,
      },
    ]),
  );
}

/** Reads the books of a whole screen at once. The function gives those of some ids, in order, without any that are deleted. */
export async function readBooks(
  database: Database,
  allIds: string[],
  viewer: Viewer,
  { series: browsedSeries, brief }: Pick<CatalogueQuery, 'series' | 'brief'> = {},
): Promise<(ids: string[]) => CatalogueBook[]> {
  const ids = [...new Set(allIds)];
  const rows = await booksOf(ids).rows(database);
  const stock = viewer.seesAvailability ? await availabilityOf(ids).rows(database) : [];
  const availability = new Map(stock.map((one) => [one.bookId, one]));
  const own = viewer.userId ? await ownStates(database, viewer.userId, ids) : undefined;
  const books = new Map(
    rows.map((row): [string, CatalogueBook] => {
      const series = seriesOf(row, browsedSeries);
      const more = {
        cover: row.digest && coverPath(row.id, row.digest),
        authors: authorsOf(row),
        subjects: brief ? undefined : subjectsOf(row),
        series: series?.name ?? null,
        volume: series?.volume ?? null,
        availability: availability.get(row.id) ?? null,
        holdable: viewer.seesAvailability ? row.holdable : null,
        forReference: viewer.seesAvailability ? row.forReference : null,
        places: viewer.seesCopies ? row.places : [],
        own: own?.get(row.id),
      };
      return [row.id, Object.assign(toBook(brief ? withoutLongDetails(row) : row), more)];
    }),
  );
  return (some) => some.flatMap((id) => books.get(id) ?? []);
}

import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import { Database } from '../core/database/database.js';
import { Parameters } from '../core/database/sql.js';
import { invalidField } from '../core/errors/api-error.js';
import {
  DEFAULT_PAGE_SIZE,
  offsetOf,
  type Page,
  type PageQuery,
  toPage,
} from '../core/http/page.js';
import { msg } from '../core/languages/phrase.js';
import { type BookFilters, conditionOf } from './book-filters.js';
import { type Book, BOOK_COLUMNS, type BookQuery, toBook } from './books.dto.js';
import { rankBooks } from './search/rank-books.js';

type Position = PageQuery & Pick<BookQuery, 'after'>;
/** An empty page is one row that holds the total alone. */
type Row = { total: number } & (Book | { id: null });

// The offset is walked in the index alone, and the total is read, not counted.
const wholeCatalogue = (condition: string, limit: string | number): string => `
  SELECT total, page.* FROM (SELECT coalesce(sum(books), 0)::bigint AS total FROM book_counts) counted
  LEFT JOIN (SELECT ${BOOK_COLUMNS} FROM books WHERE ${condition} ORDER BY id LIMIT ${limit}) page ON true
  ORDER BY id`;
const ANY_PAGE = wholeCatalogue(
  'id >= (SELECT id FROM books WHERE id > $1 ORDER BY id OFFSET $2 LIMIT 1)',
  '$3',
);
// With a parameter as its limit, a statement is planned anew each time, which costs more than running it.
const FIRST_PAGE = wholeCatalogue('true', DEFAULT_PAGE_SIZE);

/** One more row than the page holds tells whether an `after` page is the last. */
const windowOf = (at: Position): unknown[] => [
  at.after ?? NIL,
  offsetOf(at),
  at.after ? at.size + 1 : at.size,
];

function rowsToPage(rows: Row[], at: Position): Page<Book> {
  const books = rows.flatMap((row) => (row.id === null ? [] : [toBook(row)]));
  const page = toPage(books.slice(0, at.size), rows[0]?.total ?? 0, at);
  if (at.after && books.length <= at.size) page.next_page = null;
  return page;
}

@Injectable()
export class BookLists {
  private readonly firstPage;

  constructor(private readonly database: Database) {
    this.firstPage = database.sharedRead<Row>('first page', FIRST_PAGE);
  }

  async list(query: BookQuery): Promise<Page<Book>> {
    if (query.after && (query.q || query.page > 0))
      throw invalidField('after', msg`cannot be combined with q or page`);
    if (query.q) return this.search(query.q, query);
    if (query.title || query.author || query.gender || query.isbn)
      return this.filtered(query, query);
    const isFirst = !query.after && query.page === 0 && query.size === DEFAULT_PAGE_SIZE;
    const rows = await (isFirst
      ? this.firstPage()
      : this.database.rows<Row>(ANY_PAGE, windowOf(query), 'any page'));
    return rowsToPage(rows, query);
  }

  async filtered(filters: BookFilters, at: Position): Promise<Page<Book>> {
    const parameters = new Parameters();
    const [after = '', offset = '', limit = ''] = windowOf(at).map((value) =>
      parameters.add(value),
    );
    // Materialized, or the planner may walk the whole table in id order to find a rare word.
    const rows = await this.database.rows<Row>(
      `WITH hits AS MATERIALIZED (SELECT id FROM books WHERE ${conditionOf(filters, parameters)})
       SELECT total, page.* FROM (SELECT count(*) AS total FROM hits) counted
       LEFT JOIN (
         SELECT ${BOOK_COLUMNS} FROM books
         WHERE id = ANY(ARRAY(SELECT id FROM hits WHERE id > ${after} ORDER BY id OFFSET ${offset} LIMIT ${limit}))
       ) page ON true ORDER BY id`,
      parameters.values,
    );
    return rowsToPage(rows, at);
  }

  private async search(q: string, query: BookQuery): Promise<Page<Book>> {
    const { ids: ranked, loosened } = await rankBooks(this.database, q, query);
    const books = await this.database.rows<Book>(
      `SELECT ${BOOK_COLUMNS} FROM books WHERE id = ANY($1) ORDER BY array_position($1, id)`,
      [ranked.slice(offsetOf(query), offsetOf(query) + query.size)],
    );
    return Object.assign(
      toPage(books.map(toBook), ranked.length, query),
      loosened && { searched_for: loosened.searchedFor, ignored_words: loosened.ignoredWords },
    );
  }
}

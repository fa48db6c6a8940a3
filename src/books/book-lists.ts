import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import { Database } from '../core/database/database.js';
import { fragment, type Fragment, prepared, raw, sql } from '../core/database/sql.js';
import { invalidField, msg } from '../core/errors/api-error.js';
import {
  DEFAULT_PAGE_SIZE,
  offsetOf,
  type Page,
  type PageQuery,
  toPage,
} from '../core/http/page.js';
import { BOOK_COLUMNS, type BookFilters, type BookRow, conditionOf } from './book-selection.js';
import { BOOK_TOTAL } from './book-total.js';
import { type Book, type BookQuery, toBook } from './books.dto.js';
import { rankBooks } from './search/rank-books.js';

type Position = PageQuery & Pick<BookQuery, 'after'>;
/** An empty page is one row that holds the total alone. */
type Row = { total: number } & { [Name in keyof BookRow]: BookRow[Name] | null };

const isBook = (row: Row): row is Row & BookRow => row.id !== null;

const wholeCatalogue = (condition: Fragment, limit: Fragment) => prepared<Row>`
  SELECT total, page.* FROM (${BOOK_TOTAL}) counted
  LEFT JOIN (SELECT ${BOOK_COLUMNS} FROM books WHERE ${condition} ORDER BY id LIMIT ${limit}) page ON true
  ORDER BY id`;

// With a parameter as its limit, a statement is planned anew each time, which costs more than running it.
const FIRST_PAGE = wholeCatalogue(fragment`true`, raw(DEFAULT_PAGE_SIZE));

// The offset is walked in the index alone.
const idsFrom = (table: Fragment, at: Position): Fragment =>
  fragment`SELECT id FROM ${table} WHERE id > ${at.after ?? NIL} ORDER BY id OFFSET ${offsetOf(at)}`;

/** One more row than the page holds tells whether an `after` page is the last. */
const limitOf = ({ after, size }: Position): Fragment => fragment`${after ? size + 1 : size}`;

function rowsToPage(rows: Row[], at: Position): Page<Book> {
  const books = rows.filter(isBook).map(toBook);
  const page = toPage(books.slice(0, at.size), rows[0]?.total ?? 0, at);
  if (at.after && books.length <= at.size) page.next_page = null;
  return page;
}

@Injectable()
export class BookLists {
  private readonly firstPage;

  constructor(private readonly database: Database) {
    this.firstPage = database.sharedRead(() => FIRST_PAGE);
  }

  async list(query: BookQuery): Promise<Page<Book>> {
    if (query.after && (query.q || query.page > 0))
      throw invalidField('after', msg`cannot be combined with q or page`);
    if (query.q) return this.search(query.q, query);
    if (query.title || query.author || query.gender || query.isbn)
      return this.filtered(query, query);
    const isFirst = !query.after && query.page === 0 && query.size === DEFAULT_PAGE_SIZE;
    if (isFirst) return rowsToPage(await this.firstPage(), query);
    const fromOffset = fragment`id >= (${idsFrom(fragment`books`, query)} LIMIT 1)`;
    return rowsToPage(await wholeCatalogue(fromOffset, limitOf(query)).rows(this.database), query);
  }

  async filtered(filters: BookFilters, at: Position): Promise<Page<Book>> {
    // Materialized, or the planner may walk the whole table in id order to find a rare word.
    const rows = await sql<Row>`
      WITH hits AS MATERIALIZED (SELECT id FROM books WHERE ${conditionOf(filters)})
      SELECT total, page.* FROM (SELECT count(*) AS total FROM hits) counted
      LEFT JOIN (
        SELECT ${BOOK_COLUMNS} FROM books WHERE id = ANY(ARRAY(${idsFrom(fragment`hits`, at)} LIMIT ${limitOf(at)}))
      ) page ON true ORDER BY id`.rows(this.database);
    return rowsToPage(rows, at);
  }

  private async search(q: string, query: BookQuery): Promise<Page<Book>> {
    const { ids: ranked, loosened } = await rankBooks(this.database, q, conditionOf(query));
    const ids = ranked.slice(offsetOf(query), offsetOf(query) + query.size);
    const books = await sql<BookRow>`
      SELECT ${BOOK_COLUMNS} FROM books
      WHERE id = ANY(${ids}) ORDER BY array_position(${ids}::uuid[], id)`.rows(this.database);
    return Object.assign(
      toPage(books.map(toBook), ranked.length, query),
      loosened && { searched_for: loosened.searchedFor, ignored_words: loosened.ignoredWords },
    );
  }
}

import type { Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import type { Database } from '../database/database.js';
import { countOf, fragment, type Selection, sql } from '../database/sql.js';
import { Nullable, Whole } from './reply-fields.js';
import { IntegerField } from './validation/fields.js';

export const DEFAULT_PAGE_SIZE = 10;

export class PageQuery {
  @IntegerField({
    min: 0,
    max: 2_147_483_647,
    optional: true,
    default: 0,
    description: 'Counts from 0',
  })
  page!: number;

  @IntegerField({ min: 1, max: 1000, optional: true, default: DEFAULT_PAGE_SIZE })
  size!: number;
}

/** In the reply, unlike in the query, page numbers count from 1. */
export class Page<T> {
  page!: T[];
  @Whole() count!: number;
  @Whole() limit!: number;
  @Whole() offset!: number;
  @Whole() total_pages!: number;
  @Whole() total_count!: number;
  @Nullable({ type: 'integer' }) previous_page!: number | null;
  @Whole() current_page!: number;
  @Nullable({ type: 'integer' }) next_page!: number | null;
}

export const offsetOf = ({ page, size }: PageQuery): number => page * size;

export function toPage<T>(records: T[], total: number, query: PageQuery): Page<T> {
  const totalPages = Math.ceil(total / query.size);
  const current = query.page + 1;
  return {
    page: records,
    count: records.length,
    limit: query.size,
    offset: offsetOf(query),
    total_pages: totalPages,
    total_count: total,
    previous_page: current > 1 ? current - 1 : null,
    current_page: current,
    next_page: current < totalPages ? current + 1 : null,
  };
}

/** The columns are worked out for the page's rows alone, and the total only if more may follow. */
export async function readPage<T>(
  database: Database,
  query: PageQuery,
  { table, columns, where }: Selection,
  order = fragment`id`,
): Promise<Page<T>> {
  const [source, offset] = [fragment`${table} WHERE ${where}`, offsetOf(query)];
  const records = await sql<T>`
    SELECT ${columns} FROM (SELECT * FROM ${source} ORDER BY ${order} LIMIT ${query.size} OFFSET ${offset}) ${table}
    ORDER BY ${order}`.rows(database);
  if (records.length < query.size && (records.length > 0 || offset === 0))
    return toPage(records, offset + records.length, query);
  return toPage(records, await countOf(database, source), query);
}

/** The OpenAPI model of a page of these records. */
export function PageOf<T>(record: Type<T>): Type<Page<T>> {
  class RecordPage extends Page<T> {}
  ApiProperty({ type: [record] })(RecordPage.prototype, 'page');
  return Object.defineProperty(RecordPage, 'name', { value: `${record.name}Page` });
}

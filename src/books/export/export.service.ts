import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Database } from '../../core/database/database.js';
import { fragment, type Selection } from '../../core/database/sql.js';
import { type MarcFormat, toMarc } from '../../formats/marc/write-marc.js';
import { toCsv } from '../../formats/tables/write-csv.js';
import { streamRows } from '../../imports/export/stream-rows.js';
import { BOOK_COLUMNS, type BookFilters, type BookRow, conditionOf } from '../book-selection.js';
import { toBook } from '../books.dto.js';
import { DETAILED_COLUMNS, EXPORT_COLUMNS, flatten } from '../export-format.js';
import { toRecords } from '../marc/book-to-records.js';
import { rankBooks } from '../search/rank-books.js';

@Injectable()
export class ExportService {
  constructor(private readonly database: Database) {}

  async asCsv(filters: BookFilters, q?: string | null, withDetails = false): Promise<Readable> {
    return streamRows<BookRow>(this.database, await this.select(filters, q), (books, isFirst) =>
      withDetails
        ? toCsv(books.map(flatten), DETAILED_COLUMNS, isFirst)
        : toCsv(books, EXPORT_COLUMNS, isFirst),
    );
  }

  async asMarc(format: MarcFormat, filters: BookFilters, q?: string | null): Promise<Readable> {
    return streamRows<BookRow>(this.database, await this.select(filters, q), (books, ...place) => {
      const records = books.flatMap((book) => toRecords(toBook(book)));
      return toMarc(records, format, ...place);
    });
  }

  private async select(filters: BookFilters, q?: string | null): Promise<Selection> {
    const only = q ? (await rankBooks(this.database, q, conditionOf(filters))).closeIds : undefined;
    const where = only ? fragment`id = ANY(${only})` : conditionOf(filters);
    return { table: fragment`books`, columns: BOOK_COLUMNS, where };
  }
}

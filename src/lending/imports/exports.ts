import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { toBook } from '../../books/books.dto.js';
import { toRecords } from '../../books/marc/book-to-records.js';
import type { WriteHolding } from '../../books/marc/holdings.js';
import { Database } from '../../core/database/database.js';
import { fragment } from '../../core/database/sql.js';
import type { Language } from '../../core/languages/languages.js';
import { type MarcFormat, toMarc } from '../../formats/marc/write-marc.js';
import { toCsv } from '../../formats/tables/write-csv.js';
import { streamBatches } from '../../imports/export/stream-batches.js';
import { streamRows } from '../../imports/export/stream-rows.js';
import { exportedOf } from '../../imports/file-fields.js';
import { CopyLists } from '../copies/copy-lists.js';
import { decimalPlacesOf } from '../money.js';
import { PolicyService } from '../policy/policy.service.js';
import { readerSelection } from '../readers/reader-lists.js';
import type { Copy, CopyFilters } from '../records/copies.dto.js';
import { COPY_FIELDS } from '../records/copy-fields.js';
import { READER_FIELDS, type ReaderRow } from '../records/reader-fields.js';
import type { ReaderFilters } from '../records/readers.dto.js';
import { booksWithCopies, type BookWithCopies } from './books-with-copies.js';
import { COPY_VOCABULARY } from './headings.js';
import { plainCopy, plainReader } from './plain-words.js';
import { writePrice } from './prices.js';

const COPIES_WITH_BOOKS = fragment`(
  SELECT copies.*, subtitle, author, gender, publisher, year, pages, isbn, details FROM copies JOIN books ON books.id = book_id) copies`;
const OF_BOOK = fragment`subtitle, author, gender, publisher, year, pages, isbn, details ->> 'volume' AS volume, details ->> 'edition' AS edition`;

const READER_HEADINGS = exportedOf(READER_FIELDS);
const COPY_HEADINGS = exportedOf(COPY_FIELDS);
type CopyRow = Copy & Record<Exclude<(typeof COPY_HEADINGS)[number], keyof Copy>, unknown>;

const withDecimalPrice = <T extends Pick<Copy, 'price'>>(copy: T, places: number) => ({
  ...copy,
  price: copy.price === null ? null : writePrice(copy.price, places),
});

/** Files that the imports read again. */
@Injectable()
export class LendingExports {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
    private readonly lists: CopyLists,
  ) {}

  async copies(filters: CopyFilters, user: Principal, language: Language): Promise<Readable> {
    const places = decimalPlacesOf(await this.policy.read());
    const { columns, where } = await this.lists.selection(filters, user);
    const all = fragment`${columns}, ${OF_BOOK}`;
    const selection = { table: COPIES_WITH_BOOKS, columns: all, where };
    return streamRows<CopyRow>(this.database, selection, (batch, isFirst) => {
      const rows = batch.map((copy) => withDecimalPrice(copy, places));
      if (!language.plainLocale) return toCsv(rows, COPY_HEADINGS, isFirst);
      const plain = rows.map((copy) => plainCopy(copy, language));
      return toCsv(plain, COPY_HEADINGS, isFirst, (name) =>
        COPY_VOCABULARY.fields[name].label.in(language),
      );
    });
  }

  /** A record for each book, with those of its copies that pass the filters. */
  async copiesAsMarc(
    format: MarcFormat,
    filters: CopyFilters,
    user: Principal,
    write: WriteHolding,
  ): Promise<Readable> {
    const places = decimalPlacesOf(await this.policy.read());
    const selection = await this.lists.selection(filters, user);
    const source = {
      read: (after?: BookWithCopies) => booksWithCopies(this.database, selection, after),
      sizeOf: ({ copies }: BookWithCopies) => copies.length,
    };
    return streamBatches(source, (books, isFirst, isLast) => {
      const records = books.flatMap((book) => {
        const holdings = book.copies.flatMap((copy) => write(withDecimalPrice(copy, places)));
        return toRecords(toBook(book), holdings);
      });
      return toMarc(records, format, isFirst, isLast);
    });
  }

  readers(filters: ReaderFilters, user: Principal, language: Language): Promise<Readable> {
    const selection = readerSelection(filters, user);
    return streamRows<ReaderRow>(this.database, selection, (readers, isFirst) => {
      if (!language.plainLocale) return toCsv(readers, READER_HEADINGS, isFirst);
      const plain = readers.map((reader) => plainReader(reader, language));
      return toCsv(plain, READER_HEADINGS, isFirst, (name) =>
        READER_FIELDS[name].label.in(language),
      );
    });
  }
}

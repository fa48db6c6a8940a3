import type { FileHandle } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { handToLibrary } from '../../books/hand-to-library.js';
import { booksIn, traitsOf } from '../../books/import/book-importer.js';
import { askAboutMerged, tellingColumns } from '../../books/import/merged-books.js';
import { markRepeats } from '../../books/import/repeats.js';
import { surveyIsbns } from '../../books/import/short-isbns.js';
import {
  countNew,
  insertNew,
  stageBooks,
  STAGED_BOOKS,
  type StagedBook,
} from '../../books/import/staged-books.js';
import { readCatalogueFile } from '../../books/marc/read-catalogue-file.js';
import { type Cell, copyIn } from '../../core/database/copy-in.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import type { Header } from '../../formats/tables/header.js';
import type { TableLimits } from '../../formats/tables/limits.js';
import type { Row, Table } from '../../formats/tables/table.js';
import type { FileColumn } from '../../imports/columns/file-column.js';
import { ImportQuery } from '../../imports/import.dto.js';
import type { ImportJob, Outcome } from '../../imports/importer.js';
import { lockAll } from '../desk/locks.js';
import { decimalPlacesOf } from '../money.js';
import { Cells } from './cells.js';
import { DeskImporter } from './desk-importer.js';
import { COPY_VOCABULARY, type CopyField } from './headings.js';
import { countWanted, INCOMING_COPIES, newCopies, settleBarcodes } from './plan-copies.js';
import { COPY_DETAILS, NAMED_COPY_DETAILS, rowToCopy } from './row-to-copy.js';
import { splitBarcodes } from './split-barcodes.js';
import { insertWithCodes, warnOfSharedCodes } from './staged-codes.js';
import { askAboutCopies, warnOfLoans } from './stock-questions.js';
import { undoCopies } from './undo.js';

type Job = ImportJob<Header<CopyField>, ImportQuery>;

const ROWS_AT_ONCE = 5000;

const KNOWN_BOOKS = fragment`SELECT book_id FROM ${STAGED_BOOKS} WHERE NOT is_new_book`;

const DROPPED = fragment`
  SELECT line, label, id, matched FROM known_copies
  UNION ALL
  SELECT line, staged.title, coalesce(copy_id, books.id), coalesce(books.title, staged.title)
  FROM stock JOIN ${STAGED_BOOKS} USING (line) LEFT JOIN books ON books.id = stock.book_id WHERE wanted = 0 AND NOT stock.is_new_book`;

const PREVIEW = fragment`
  SELECT line, title, author, publisher, year, isbn, wanted AS copies, code AS barcode, ${NAMED_COPY_DETAILS}
  FROM stock JOIN ${STAGED_BOOKS} USING (line) WHERE wanted > 0 OR stock.is_new_book`;

/** Stages each row's copies, and hands on its book. A connection copies into one table at a time, hence the batches. */
async function* stageCopies(
  job: Job,
  compared: FileColumn[],
  places: number,
): AsyncGenerator<StagedBook[]> {
  const { tx, header, tally } = job;
  await sql`
    CREATE TEMP TABLE incoming_copies ON COMMIT DROP AS
    SELECT 0 AS line, barcode AS code, barcode_key AS key, 0 AS quantity, ${COPY_DETAILS}
    FROM copies WITH NO DATA`.run(tx);
  const [books, copies]: [StagedBook[], Cell[][]] = [[], []];
  const copyAll = () => copyIn(tx, INCOMING_COPIES, copies.splice(0), (cells) => cells);
  const accepts = (row: Row): boolean => {
    const cells = new Cells(header, row);
    const copy = rowToCopy(cells, places);
    if (!cells.accept(tally)) return false;
    copies.push([row.line, ...copy]);
    return true;
  };
  for await (const book of booksIn(job, compared, accepts)) {
    books.push(book);
    if (books.length < ROWS_AT_ONCE) continue;
    await copyAll();
    yield books.splice(0);
  }
  await copyAll();
  await sql`ANALYZE incoming_copies (line, key)`.run(tx);
  yield books;
}

/** Returns how many books it made. */
async function store({ tx, staging, id }: Job, newBooks: number): Promise<number> {
  const books = await insertNew(staging, id, null);
  // Somebody has added one of the new books meanwhile.
  if (books < newBooks)
    await sql`UPDATE stock SET book_id = staged.book_id FROM ${STAGED_BOOKS}
      WHERE staged.line = stock.line AND staged.book_id <> stock.book_id`.run(tx);
  await newCopies(id).run(tx);
  const insert = fragment`INSERT INTO copies (id, book_id, barcode, barcode_key, ${COPY_DETAILS}, import_id)
    SELECT id, book_id, final_code, final_key, ${COPY_DETAILS}, ${id}`;
  await insertWithCodes(tx, fragment`new_copies`, 'copy', insert);
  await handToLibrary(tx, fragment`SELECT book_id FROM stock WHERE wanted > 0`);
  return books;
}

@Injectable()
export class CopyImporter extends DeskImporter<CopyField> {
  readonly kind = 'copies';
  readonly query = ImportQuery;
  readonly undo = undoCopies;
  readonly vocabulary = COPY_VOCABULARY;
  readonly splitRows = splitBarcodes;
  override readonly nothing = { created: 0, copies: 0, books: 0 };

  override async read(
    file: FileHandle,
    limits: TableLimits,
    query: ImportQuery,
  ): Promise<Table<Header<CopyField>>> {
    return surveyIsbns(
      await readCatalogueFile<CopyField>(file, this.vocabulary, limits, query, 'items'),
    );
  }

  async save(job: Job): Promise<Outcome & { copies: number; books: number }> {
    const { tx, staging, header, columns, query } = job;
    const compared = tellingColumns(columns);
    await stageBooks(
      tx,
      stageCopies(job, compared, decimalPlacesOf(await this.desk.policy.read())),
    );
    await settleBarcodes(job);
    await markRepeats(staging, traitsOf(job));
    await askAboutMerged(tx, columns, compared);
    if (!query.dryRun) await lockAll(tx, 'books', KNOWN_BOOKS);
    const copies = await countWanted(staging, header.columns);
    await askAboutCopies(job, copies);
    await warnOfLoans(job);
    await warnOfSharedCodes(staging, fragment`stock WHERE wanted > 0`, 'readers');
    const created = await countOf(tx, fragment`stock WHERE wanted > 0 OR is_new_book`);
    let books = await countNew(tx);
    if (query.dryRun) await staging.listPreview(PREVIEW);
    else {
      books = await store(job, books);
      await staging.analyzeAfter(copies, fragment`copies`);
    }
    await staging.listDropped(DROPPED);
    return { created, copies, books };
  }
}

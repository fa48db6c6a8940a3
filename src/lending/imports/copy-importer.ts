import type { FileHandle } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { handToLibrary } from '../../books/hand-to-library.js';
import { booksIn, traitsOf } from '../../books/import/book-importer.js';
import { markRepeats } from '../../books/import/repeats.js';
import { surveyIsbns } from '../../books/import/short-isbns.js';
import { countNew, insertNew, stage } from '../../books/import/staging.js';
import { readCatalogueFile } from '../../books/marc/read-catalogue-file.js';
import { type Header, headerRule } from '../../formats/tables/header.js';
import type { TableLimits } from '../../formats/tables/limits.js';
import type { Table } from '../../formats/tables/table.js';
import { ImportQuery } from '../../imports/import.dto.js';
import { type Importer, Importers, type ImportJob, type Outcome } from '../../imports/importer.js';
import { decimalPlacesOf } from '../policy/money.js';
import { PolicyService } from '../policy/policy.service.js';
import { Cells } from './cells.js';
import { DeskImporter } from './desk-importer.js';
import { COPY_VOCABULARY, type CopyField } from './headings.js';
import { COPY_DETAILS, countWanted, newCopies, settleBarcodes } from './plan-copies.js';
import { rowToCopy } from './row-to-copy.js';
import {
  analyzeAfter,
  countOf,
  insertWithCodes,
  listDropped,
  listPreview,
  lockAll,
  warnOfSharedCodes,
} from './staged-rows.js';
import { undoCopies } from './undo.js';

type Job = ImportJob<Header<CopyField>, ImportQuery>;

/** What tells apart the copies of one book that come without barcodes. */
const TELLING_COLUMNS = [
  ['callNumber', 'call_number'],
  ['location', 'location'],
  ['type', 'type'],
] as const;

const DROPPED = `
  SELECT line, label, id, matched FROM known_copies
  UNION ALL
  SELECT stock.line, incoming.title, coalesce(copy_id, books.id), coalesce(books.title, incoming.title)
  FROM (SELECT * FROM stock WHERE wanted = 0 AND NOT is_new_book) stock JOIN incoming USING (line) LEFT JOIN books ON books.id = book_id`;

const PREVIEW = `
  SELECT line, title, author, publisher, year, isbn, wanted AS copies, code AS barcode, call_number AS "callNumber",
    location, type, price, note, state
  FROM stock JOIN incoming USING (line) WHERE wanted > 0 OR is_new_book ORDER BY line`;

/** Returns how many books it made. */
async function store(tx: EntityManager, importId: string): Promise<number> {
  const books = await insertNew(tx, importId, null);
  await tx.query(`
    -- Somebody may have added one of the new books meanwhile.
    UPDATE stock SET book_id = repeats.book_id FROM repeats WHERE repeats.id = stock.book_id;
    CREATE TEMP TABLE new_copies ON COMMIT DROP AS ${newCopies(importId)}`);
  await insertWithCodes(tx, 'new_copies', 'copy', (rows) =>
    tx.query(
      `INSERT INTO copies (id, book_id, barcode, barcode_key, ${COPY_DETAILS}, import_id)
       SELECT id, book_id, final_code, final_key, ${COPY_DETAILS}, $1 FROM ${rows}`,
      [importId],
    ),
  );
  const owned = await tx.query<{ id: string }[]>(
    'SELECT id FROM books WHERE created_by IS NOT NULL AND id IN (SELECT book_id FROM stock WHERE wanted > 0)',
  );
  await handToLibrary(
    tx,
    owned.map(({ id }) => id),
  );
  return books;
}

@Injectable()
export class CopyImporter extends DeskImporter<CopyField> implements Importer<Header<CopyField>> {
  readonly kind = 'copies';
  readonly query = ImportQuery;
  readonly undo = undoCopies;
  protected readonly vocabulary = COPY_VOCABULARY;

  constructor(
    private readonly policy: PolicyService,
    importers: Importers,
  ) {
    super();
    importers.add(this);
  }

  override async read(
    file: FileHandle,
    limits: TableLimits,
    query: ImportQuery,
  ): Promise<Table<Header<CopyField>>> {
    const rule = headerRule(this.vocabulary, query.columns);
    return surveyIsbns(await readCatalogueFile(file, rule, limits, query, 'items'));
  }

  async save(job: Job): Promise<Outcome & { copies: number; books: number }> {
    const { tx, id, header, tally, query } = job;
    const places = decimalPlacesOf(await this.policy.read());
    await stage(
      tx,
      booksIn(job, (row) => {
        const cells = new Cells(header, row);
        const copy = rowToCopy(cells, places);
        return cells.accept(tally) ? copy : null;
      }),
    );
    await settleBarcodes(job);
    await markRepeats(tx, traitsOf(job), tally);
    if (!query.dryRun) await lockAll(tx, 'books', 'SELECT book_id FROM repeats');
    const compared = TELLING_COLUMNS.flatMap(([field, column]) =>
      header.columns[field] ? column : [],
    );
    const copies = await countWanted(tx, tally, compared);
    await warnOfSharedCodes(tx, tally, 'stock WHERE wanted > 0', 'SELECT card_key FROM readers');
    const created = await countOf(tx, 'stock WHERE wanted > 0 OR is_new_book');
    if (query.dryRun) await listPreview(tx, tally, PREVIEW);
    const books = query.dryRun ? await countNew(tx) : await store(tx, id);
    if (!query.dryRun) await analyzeAfter(tx, copies, 'copies');
    await listDropped(tx, tally, DROPPED);
    return { ...this.outcome(header, created), copies, books };
  }
}

import type { FileHandle } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { can, demand, type Principal, refuseKeyOnOwnAccount } from '../../access/principal.js';
import { nowIn } from '../../core/clock.js';
import { sql } from '../../core/database/sql.js';
import { BooleanField } from '../../core/http/validation/fields.js';
import { msg } from '../../core/languages/phrase.js';
import type { TableLimits } from '../../formats/tables/limits.js';
import type { Row, Table } from '../../formats/tables/table.js';
import type { FileColumn } from '../../imports/columns/file-column.js';
import { ImportQuery } from '../../imports/import.dto.js';
import type { ImportEntity } from '../../imports/import.entity.js';
import { type Importer, Importers, type ImportJob, type Outcome } from '../../imports/importer.js';
import type { UndoReport } from '../../imports/undo.dto.js';
import { BookQuota } from '../book-quota.js';
import { checkCollectionSize, MAX_COLLECTION_SIZE } from '../collections.js';
import { readCatalogueFile } from '../marc/read-catalogue-file.js';
import { readByFirstRelease } from './first-release-headings.js';
import { settleAsFirstRelease } from './first-release.js';
import { BOOK_VOCABULARY, type BookField, type BookHeader } from './headings.js';
import { askAboutMerged, tellingColumns, unreadCells } from './merged-books.js';
import { removeImportedBooks } from './remove-imported.js';
import { askAboutOldImports, type FileTraits, markRepeats } from './repeats.js';
import { rowToBook } from './row-to-book.js';
import { surveyIsbns } from './short-isbns.js';
import {
  countNew,
  droppedRows,
  holdRepeated,
  insertNew,
  notePreview,
  stageBooks,
  STAGED_BOOKS,
  type StagedBook,
} from './staged-books.js';

export class BookImportQuery extends ImportQuery {
  @BooleanField({ optional: true, description: "Also adds the file's books to your collection" })
  collection?: boolean | null;
}

type Job = ImportJob<BookHeader, BookImportQuery>;

const NO_AUTHORS =
  msg`NO AUTHOR COLUMN was found, so books that share a title may be taken for one. If there is one, name it, as in columns=author:B`.orPlainly(
    msg`No column was read as the author, so books that share a title may be taken for one`,
  );

/** Says so in the report if the file has no authors. */
export function traitsOf({ header, tally }: Pick<Job, 'header' | 'tally'>): FileTraits {
  const hasAuthors = 'author' in header.described;
  if (!hasAuthors) tally.warnOfFile(NO_AUTHORS);
  return { hasAuthors, isOwnExport: header.isOwnExport };
}

/** `accepts` reads what else a row says, and is false if it has rejected the row. */
export async function* booksIn(
  { tx, header, rows, tally }: Job,
  compared: FileColumn[],
  accepts?: (row: Row) => boolean,
): AsyncGenerator<StagedBook> {
  const thisYear = nowIn(tx).getUTCFullYear();
  for await (const row of rows) {
    const { line, cells } = row;
    const outcome = rowToBook(header, cells, thisYear);
    if ('error' in outcome) tally.reject(line, outcome.error);
    else if (accepts?.(row) !== false) {
      for (const warning of outcome.warnings) tally.warn(line, warning);
      yield { line, book: outcome.book, unread: unreadCells(compared, cells) };
    }
  }
}

@Injectable()
export class BookImporter implements Importer<BookHeader, BookImportQuery> {
  readonly kind = 'books';
  readonly query = BookImportQuery;
  readonly vocabulary = BOOK_VOCABULARY;
  readonly nothing = { created: 0 };
  readonly overseer = 'books:write:any';

  constructor(
    private readonly quota: BookQuota,
    importers: Importers,
  ) {
    importers.all.push(this);
  }

  uploadRightsOf(user: Principal) {
    const isStaff = can(user, 'books:import:bulk');
    return { isStaff, permission: isStaff ? 'books:import:bulk' : 'books:import' };
  }

  async read(
    file: FileHandle,
    limits: TableLimits,
    query: BookImportQuery,
  ): Promise<Table<BookHeader>> {
    const rows = query.collection ? Math.min(limits.rows, MAX_COLLECTION_SIZE) : limits.rows;
    return surveyIsbns(
      await readCatalogueFile<BookField>(
        file,
        BOOK_VOCABULARY,
        { ...limits, rows },
        query,
        'records',
      ),
    );
  }

  async save(job: Job): Promise<Outcome> {
    const { tx, staging, header, columns, query, user } = job;
    if (user && query.collection) refuseKeyOnOwnAccount(user, user.id);
    const compared = tellingColumns(columns);
    await stageBooks(tx, [booksIn(job, compared)]);
    await markRepeats(staging, traitsOf(job));
    await askAboutMerged(tx, columns, compared);
    if (!header.isOwnExport) await settleAsFirstRelease(staging, readByFirstRelease(header));
    await askAboutOldImports(staging);
    const wanted = await countNew(tx);
    if (user && wanted > 0) await this.quota.assertWithinQuota(tx, user, wanted);
    if (query.dryRun) await notePreview(staging);
    const created = query.dryRun ? wanted : await this.store(job);
    await staging.listDropped(droppedRows(Boolean(query.dryRun)));
    return { created };
  }

  undo(tx: EntityManager, record: ImportEntity, user: Principal): Promise<UndoReport> {
    const onlyOwn = !can(user, this.overseer);
    if (onlyOwn) demand(user, 'books:write:own', msg`Undoing an import`);
    return removeImportedBooks(tx, record, { onlyOwn });
  }

  private async store({ tx, staging, id, query, user, confirmUser }: Job): Promise<number> {
    if (query.collection) await holdRepeated(tx);
    const created = await insertNew(staging, id, user?.id ?? null);
    if (!user) return created;
    await confirmUser();
    if (query.collection) {
      await sql`
        INSERT INTO collection_entries SELECT ${user.id}::uuid, id FROM books WHERE id IN (SELECT book_id FROM ${STAGED_BOOKS})
        FOR KEY SHARE ON CONFLICT DO NOTHING`.run(tx);
      await checkCollectionSize(tx, user.id);
    }
    if (created > 0) await this.quota.enforce(tx, user);
    return created;
  }
}

import type { EntityManager } from 'typeorm';
import { removeImportedBooks } from '../../books/import/remove-imported.js';
import { fragment } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { ImportEntity } from '../../imports/import.entity.js';
import { removeUnused, unused, type Use } from '../../imports/remove-unused.js';
import type { UndoReport } from '../../imports/undo.dto.js';
import { setCopyState } from '../circulation/copy-state.js';
import { lockAll } from '../desk/locks.js';

const COPY_USES: Use[] = [
  [msg`It has been lent`, fragment`EXISTS (SELECT FROM loans WHERE copy_id = copies.id)`],
  [
    msg`Somebody waits for its book`,
    fragment`EXISTS (SELECT FROM holds WHERE book_id = copies.book_id AND closed_at IS NULL)`,
  ],
  [msg`It has been scanned`, fragment`last_seen_at IS NOT NULL`],
];

const READER_USES: Use[] = [
  [msg`The reader has borrowed`, fragment`EXISTS (SELECT FROM loans WHERE reader_id = readers.id)`],
  [
    msg`The reader has placed a hold`,
    fragment`EXISTS (SELECT FROM holds WHERE reader_id = readers.id)`,
  ],
  [msg`The reader has fees`, fragment`EXISTS (SELECT FROM fees WHERE reader_id = readers.id)`],
  [msg`An account is linked to the reader`, fragment`user_id IS NOT NULL`],
];

const LOAN_USES: Use[] = [
  [msg`It has been returned or lost`, fragment`loans.state <> 'open'`],
  [msg`It has been renewed`, fragment`renewals > 0`],
];

export async function undoCopies(tx: EntityManager, record: ImportEntity): Promise<UndoReport> {
  const made = fragment`copies WHERE import_id = ${record.id}`;
  const books = fragment`SELECT book_id FROM ${made} UNION SELECT id FROM books WHERE import_id = ${record.id}`;
  await lockAll(tx, 'books', books, 'UPDATE');
  const copies = await removeUnused(tx, 'copies', made, fragment`barcode`, COPY_USES);
  const { removed, kept, keptRecords } = await removeImportedBooks(tx, record);
  return {
    removed: { ...copies.removed, ...removed },
    kept: { ...copies.kept, ...kept },
    keptRecords: [...copies.keptRecords, ...keptRecords],
  };
}

export async function undoReaders(tx: EntityManager, record: ImportEntity): Promise<UndoReport> {
  const made = fragment`readers WHERE import_id = ${record.id}`;
  await lockAll(tx, 'readers', fragment`SELECT id FROM ${made}`, 'UPDATE');
  const report = await removeUnused(tx, 'readers', made, fragment`card`, READER_USES);
  if (record.duplicates === 0) return report;
  return Object.assign(report, {
    note: msg`What the import changed in readers who were known already stays`,
  });
}

export async function undoLoans(tx: EntityManager, { id }: ImportEntity): Promise<UndoReport> {
  const made = fragment`loans WHERE import_id = ${id}`;
  await lockAll(tx, 'books', fragment`SELECT book_id FROM ${made}`);
  await lockAll(tx, 'readers', fragment`SELECT reader_id FROM ${made}`);
  const lent = fragment`SELECT copy_id FROM ${made} AND ${unused(LOAN_USES)}`;
  await setCopyState(tx, fragment`${lent} AND was_not_for_loan`, 'notForLoan');
  await setCopyState(tx, fragment`${lent} AND NOT was_not_for_loan`, 'available');
  const barcode = fragment`coalesce((SELECT barcode FROM copies WHERE id = copy_id), '')`;
  const report = await removeUnused(tx, 'loans', made, barcode, LOAN_USES);
  return Object.assign(report, { note: msg`Holds that the loans filled stay filled` });
}

import type { EntityManager } from 'typeorm';
import { removeImportedBooks } from '../../books/import/remove-imported.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import type { ImportEntity } from '../../imports/import.entity.js';
import { MAX_LISTED } from '../../imports/tally.js';
import type { UndoReport } from '../../imports/undo.dto.js';
import { lockAll } from './staged-rows.js';

/** Each reason to keep a record, with its condition in SQL. */
type Uses = [why: Phrase, test: string][];

const COPY_USES: Uses = [
  [msg`It has been lent`, 'EXISTS (SELECT FROM loans WHERE copy_id = copies.id)'],
  [
    msg`Somebody waits for its book`,
    'EXISTS (SELECT FROM holds WHERE book_id = copies.book_id AND closed_at IS NULL)',
  ],
  [msg`It has been scanned`, 'last_seen_at IS NOT NULL'],
];

const READER_USES: Uses = [
  [msg`The reader has borrowed`, 'EXISTS (SELECT FROM loans WHERE reader_id = readers.id)'],
  [msg`The reader has placed a hold`, 'EXISTS (SELECT FROM holds WHERE reader_id = readers.id)'],
  [msg`The reader has fees`, 'EXISTS (SELECT FROM fees WHERE reader_id = readers.id)'],
  [msg`An account is linked to the reader`, 'user_id IS NOT NULL'],
];

const LOAN_USES: Uses = [
  [msg`It has been returned or lost`, `loans.state <> 'open'`],
  [msg`It has been renewed`, 'renewals > 0'],
];

const unused = (uses: Uses): string => uses.map(([, use]) => `NOT (${use})`).join(' AND ');

/** Deletes the import's rows of this table that are unused, and lists the others. */
async function removeUnused(
  tx: EntityManager,
  importId: string,
  table: string,
  label: string,
  uses: Uses,
): Promise<UndoReport> {
  const made = `${table} WHERE import_id = $1`;
  const [, removed] = await tx.query<[unknown, number]>(`DELETE FROM ${made} AND ${unused(uses)}`, [
    importId,
  ]);
  const reasons = uses.map(([, use], at) => `WHEN ${use} THEN ${at}`);
  const kept = await tx.query<{ id: string; label: string; why: number; total: number }[]>(
    `SELECT id, ${label} AS label, CASE ${reasons.join(' ')} END AS why, (SELECT count(*) FROM ${made}) AS total
     FROM ${made} ORDER BY id LIMIT ${MAX_LISTED}`,
    [importId],
  );
  return {
    removed: { [table]: removed },
    kept: { [table]: kept[0]?.total ?? 0 },
    keptRecords: kept.map(({ id, label, why }) => ({
      kind: table,
      id,
      label,
      why: uses[why]?.[0] ?? msg``,
    })),
  };
}

export async function undoCopies(tx: EntityManager, record: ImportEntity): Promise<UndoReport> {
  const books = `SELECT book_id FROM copies WHERE import_id = $1 UNION SELECT id FROM books WHERE import_id = $1`;
  await lockAll(tx, 'books', books, [record.id], 'UPDATE');
  const copies = await removeUnused(tx, record.id, 'copies', 'barcode', COPY_USES);
  const { removed, kept, keptRecords } = await removeImportedBooks(tx, record);
  return {
    removed: { ...copies.removed, ...removed },
    kept: { ...copies.kept, ...kept },
    keptRecords: [...copies.keptRecords, ...keptRecords],
  };
}

export async function undoReaders(tx: EntityManager, record: ImportEntity): Promise<UndoReport> {
  await lockAll(
    tx,
    'readers',
    'SELECT id FROM readers WHERE import_id = $1',
    [record.id],
    'UPDATE',
  );
  const report = await removeUnused(tx, record.id, 'readers', 'card', READER_USES);
  if (record.duplicates === 0) return report;
  return Object.assign(report, {
    note: msg`What the import changed in readers who were known already stays`,
  });
}

export async function undoLoans(tx: EntityManager, { id }: ImportEntity): Promise<UndoReport> {
  await lockAll(tx, 'books', 'SELECT book_id FROM loans WHERE import_id = $1', [id]);
  await lockAll(tx, 'readers', 'SELECT reader_id FROM loans WHERE import_id = $1', [id]);
  await tx.query(
    `UPDATE copies SET state = CASE WHEN was_not_for_loan THEN 'notForLoan' ELSE 'available' END
     FROM loans WHERE copy_id = copies.id AND loans.import_id = $1 AND ${unused(LOAN_USES)}`,
    [id],
  );
  const barcode = `coalesce((SELECT barcode FROM copies WHERE id = copy_id), '')`;
  const report = await removeUnused(tx, id, 'loans', barcode, LOAN_USES);
  return Object.assign(report, { note: msg`Holds that the loans filled stay filled` });
}

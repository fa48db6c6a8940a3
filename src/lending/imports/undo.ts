import type { EntityManager } from 'typeorm';
import { removeImportedBooks } from '../../books/import/remove-imported.js';
import { nowIn } from '../../core/clock.js';
import { countOf, fragment, type Fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { ImportEntity } from '../../imports/import.entity.js';
import { EDITED, removeUnused, unused, type Use } from '../../imports/remove-unused.js';
import { MAX_LISTED } from '../../imports/tally.js';
import type { UndoReport } from '../../imports/undo.dto.js';
import { setCopyState } from '../circulation/copy-state.js';
import { offerCopy, reopenHolds } from '../circulation/hold-shelf.js';
import type { Action } from '../desk/desk.js';
import { lockAll } from '../desk/locks.js';
import { STAFF_STATES } from '../records/copy.entity.js';
import { CHANGES_KEPT_MS } from '../records/reader-change.entity.js';
import { undoYearEnd } from '../year-end/undo-year-end.js';
import { undoEndsAt, YearEndEntity } from '../year-end/year-end.entity.js';
import { takeBackChanges } from './reader-changes.js';

const COPY_USES: Use[] = [
  [msg`It has been lent`, fragment`EXISTS (SELECT FROM loans WHERE copy_id = copies.id)`],
  [
    msg`Somebody waits for its book`,
    fragment`EXISTS (SELECT FROM holds WHERE book_id = copies.book_id AND closed_at IS NULL)`,
  ],
  [msg`It has been scanned`, fragment`last_seen_at IS NOT NULL`],
  EDITED,
];

const READER_USES: Use[] = [
  [msg`The reader has borrowed`, fragment`EXISTS (SELECT FROM loans WHERE reader_id = readers.id)`],
  [
    msg`The reader has placed a hold`,
    fragment`EXISTS (SELECT FROM holds WHERE reader_id = readers.id)`,
  ],
  [msg`The reader has fees`, fragment`EXISTS (SELECT FROM fees WHERE reader_id = readers.id)`],
  [msg`An account is linked to the reader`, fragment`user_id IS NOT NULL`],
  EDITED,
  [
    msg`The reader has moved up, or left`,
    fragment`(left_at IS NOT NULL OR EXISTS (SELECT FROM class_moves WHERE reader_id = readers.id))`,
  ],
  [
    msg`A later import has changed the reader`,
    fragment`EXISTS (SELECT FROM reader_changes WHERE reader_id = readers.id)`,
  ],
];

const LOAN_USES: Use[] = [
  [msg`It has been returned or lost`, fragment`loans.state <> 'open'`],
  [msg`It has been renewed`, fragment`renewals > 0`],
  [msg`Its due date has been changed`, fragment`coalesce(due_date <> imported_due_date, false)`],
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

export async function undoReaders(action: Action, record: ImportEntity): Promise<UndoReport> {
  const { tx } = action;
  const { id, at, duplicates, updated } = record;
  const made = fragment`readers WHERE import_id = ${id}`;
  const touched = fragment`SELECT id FROM ${made} UNION SELECT reader_id FROM reader_changes WHERE import_id = ${id}`;
  const yearEnd = await tx.findOneBy(YearEndEntity, { id });
  const isFinal = yearEnd !== null && undoEndsAt(yearEnd.at) <= action.now;
  const back = yearEnd && !isFinal ? (await undoYearEnd(action, yearEnd, touched)).left : 0;
  await lockAll(tx, 'readers', touched, 'UPDATE');
  const { removed, kept, keptRecords } = await removeUnused(
    tx,
    'readers',
    made,
    fragment`card`,
    READER_USES,
  );
  const changes = await takeBackChanges(tx, id);
  const isTooOld = nowIn(tx).getTime() - at.getTime() >= CHANGES_KEPT_MS;
  const isUnrecorded = updated === null ? duplicates > 0 : updated > 0 && isTooOld;
  return {
    removed,
    restored: { readers: changes.restored + back },
    kept: { readers: (kept.readers ?? 0) + changes.kept },
    keptRecords: [...keptRecords, ...changes.keptRecords].slice(0, MAX_LISTED),
    note:
      isUnrecorded || isFinal
        ? msg`What the import changed in readers who were known already stays`
        : undefined,
  };
}

/** A copy that waited on the hold shelf does so again, for whoever is next now. */
async function giveStatesBack(action: Action, undone: Fragment): Promise<void> {
  const { tx } = action;
  const before = fragment`coalesce(copy_state_before, CASE WHEN was_not_for_loan THEN 'notForLoan' ELSE 'available' END)`;
  for (const state of STAFF_STATES)
    await setCopyState(tx, fragment`SELECT copy_id FROM ${undone} AND ${before} = ${state}`, state);
  const held = sql<{ copyId: string }>`
    SELECT copy_id AS "copyId" /* not null */ FROM ${undone} AND ${before} <> ALL(${STAFF_STATES}) ORDER BY id`;
  for (const { copyId } of await held.rows(tx)) {
    await setCopyState(tx, fragment`${copyId}`, 'available');
    await offerCopy(action, copyId);
  }
}

export async function undoLoans(action: Action, importId: string): Promise<UndoReport> {
  const { tx } = action;
  const made = fragment`loans WHERE import_id = ${importId}`;
  await lockAll(tx, 'books', fragment`SELECT book_id FROM ${made}`);
  await lockAll(tx, 'readers', fragment`SELECT reader_id FROM ${made}`);
  const undone = fragment`${made} AND ${unused(LOAN_USES)}`;
  const isUnrecorded = (await countOf(tx, fragment`${undone} AND copy_state_before IS NULL`)) > 0;
  await reopenHolds(
    action,
    fragment`SELECT id FROM holds WHERE import_id = ${importId}
    AND (book_id, reader_id) IN (SELECT book_id, reader_id FROM ${undone} EXCEPT SELECT book_id, reader_id FROM ${made} AND NOT (${unused(LOAN_USES)}))`,
  );
  await giveStatesBack(action, undone);
  const barcode = fragment`coalesce((SELECT barcode FROM copies WHERE id = copy_id), '')`;
  const report = await removeUnused(tx, 'loans', made, barcode, LOAN_USES);
  return Object.assign(report, {
    note: isUnrecorded ? msg`Holds that the loans filled stay filled` : undefined,
  });
}

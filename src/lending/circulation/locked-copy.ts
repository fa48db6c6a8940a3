import { fragment, type Fragment, prepared, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { unknownCode } from '../desk/codes.js';
import { type Action, LockedTooLittle } from '../desk/desk.js';
import { locking } from '../desk/locks.js';
import { codeKeyOf } from '../lending-fields.js';
import type { Copy } from '../records/copies.dto.js';
import { copyColumns } from '../records/copy-fields.js';
import type { ForReader } from '../records/readers.dto.js';
import { OUT_LOAN, type OutLoan } from './out-loan.js';
import { type LiveHold, liveHoldsAsJson } from './queue.js';
import { namedIn, type ReaderStatus, statusAsJson } from './reader-status.js';

/** A copy whose book and readers are locked, with all that an action on it decides by. */
export interface LockedCopy {
  copy: Copy;
  /** Its open or lost loan. */
  loan: OutLoan | null;
  /** Its book's queued and ready holds, in the order of the queue. */
  holds: LiveHold[];
  /** The reader who was named, if there is one such. */
  reader: ReaderStatus | null;
}

const NOBODY = fragment`false`;

/** One statement locks the book, and then the named reader and the copy's borrower. A second reads them. */
async function lockCopyWhere({ tx }: Action, which: Fragment, named: Fragment) {
  const readerIds = fragment`(SELECT id FROM readers WHERE ${named}),
    (SELECT reader_id FROM loans WHERE copy_id = copy.id AND state <> 'returned')`;
  // The readers' part depends on the book's row, so it cannot run before that is locked.
  const locks = await prepared<{ bookId: string; readerIds: string[] }>`
    WITH copy AS MATERIALIZED (
      SELECT copies.id, book_id FROM copies JOIN books ON books.id = book_id WHERE ${which} FOR NO KEY UPDATE OF books)
    SELECT book_id AS "bookId", ARRAY(${locking('readers', readerIds)}) AS "readerIds"
    FROM copy`.first(tx);
  if (!locks) {
    // Its book was merged into another while this waited for it.
    if (await sql`SELECT FROM copies WHERE ${which}`.run(tx)) throw new LockedTooLittle();
    return undefined;
  }
  const row = await prepared<Copy & Omit<LockedCopy, 'copy'>>`
      SELECT ${copyColumns(true)}, (${OUT_LOAN} AND copy_id = copies.id) AS loan,
        ${liveHoldsAsJson(fragment`copies.book_id`)} AS holds, ${statusAsJson(named)} AS reader
      FROM copies WHERE ${which} AND book_id = ${locks.bookId}`.first(tx);
  if (!row) return undefined;
  const { loan, holds, reader, ...copy } = row;
  // The first statement chose the readers before it waited for the book.
  if ([loan?.readerId, reader?.id].some((id) => id && !locks.readerIds.includes(id)))
    throw new LockedTooLittle();
  return { copy, loan, holds, reader };
}

export async function lockCopy(action: Action, id: string): Promise<LockedCopy> {
  const locked = await lockCopyWhere(action, fragment`copies.id = ${id}`, NOBODY);
  if (!locked) throw fail.notFound`There is no such copy`;
  return locked;
}

export async function lockScannedCopy(
  action: Action,
  barcode: string,
  reader?: ForReader,
): Promise<LockedCopy> {
  const which = fragment`barcode_key = ${codeKeyOf(barcode)}`;
  const locked = await lockCopyWhere(action, which, reader ? namedIn(reader) : NOBODY);
  if (!locked) throw await unknownCode(action.tx, 'barcode', barcode);
  return locked;
}

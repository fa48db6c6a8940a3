import { fragment, type Fragment, prepared } from '../../core/database/sql.js';
import { notFound } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { unknownCode } from '../desk/codes.js';
import { type Action, locking } from '../desk/desk.js';
import { codeKeyOf } from '../lending-fields.js';
import type { Copy } from '../records/copies.dto.js';
import { copyColumns } from '../records/copy-fields.js';
import { OUT_LOAN, type OutLoan } from './out-loan.js';
import { type LiveHold, liveHoldsAsJson } from './queue.js';

/** A copy whose book is locked, with all that an action on it decides by. */
export interface LockedCopy {
  copy: Copy;
  /** Its open or lost loan. */
  loan: OutLoan | null;
  /** Its book's queued and ready holds, oldest first. */
  holds: LiveHold[];
}

async function lockWhere({ tx }: Action, which: Fragment): Promise<LockedCopy | undefined> {
  const book = await locking('books', fragment`SELECT book_id FROM copies WHERE ${which}`).first(
    tx,
  );
  const row =
    book &&
    (await prepared<Copy & Omit<LockedCopy, 'copy'>>`
      SELECT ${copyColumns(true)}, (${OUT_LOAN} AND copy_id = copies.id) AS loan, ${liveHoldsAsJson(fragment`copies.book_id`)} AS holds
      FROM copies WHERE ${which} AND book_id = ${book.id}`.first(tx));
  if (!row) return undefined;
  const { loan, holds, ...copy } = row;
  return { copy, loan, holds };
}

export async function lockCopy(action: Action, id: string): Promise<LockedCopy> {
  const locked = await lockWhere(action, fragment`copies.id = ${id}`);
  if (!locked) throw notFound(msg`There is no such copy`);
  return locked;
}

export async function lockScannedCopy(action: Action, barcode: string): Promise<LockedCopy> {
  const locked = await lockWhere(action, fragment`barcode_key = ${codeKeyOf(barcode)}`);
  if (!locked) throw await unknownCode(action.tx, 'barcode', barcode);
  return locked;
}

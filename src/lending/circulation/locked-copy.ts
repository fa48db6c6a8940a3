import { statement } from '../../core/database/statement.js';
import { notFound } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { unknownCode } from '../desk/codes.js';
import { type Action, bookLock } from '../desk/desk.js';
import { codeKeyOf } from '../lending-fields.js';
import { type Copy, COPY_COLUMNS } from '../records/copies.dto.js';
import type { CopyState } from '../records/copy.entity.js';
import { OUT_LOAN, type OutLoan } from './out-loan.js';
import { LIVE_HOLDS, type LiveHold } from './queue.js';

/** A copy whose book is locked, with all that an action on it decides by. */
export interface LockedCopy {
  copy: Copy;
  /** Its open or lost loan. */
  loan: OutLoan | null;
  /** Its book's queued and ready holds, oldest first. */
  holds: LiveHold[];
}

function lockerBy(condition: string) {
  const lock = bookLock(`SELECT book_id FROM copies WHERE ${condition}`);
  const read = statement<Copy & Omit<LockedCopy, 'copy'>>(`
    SELECT ${COPY_COLUMNS}, (${OUT_LOAN} AND copy_id = copies.id) AS loan, ${LIVE_HOLDS('copies.book_id')} AS holds
    FROM copies WHERE ${condition} AND book_id = $2`);
  return async ({ tx }: Action, value: string): Promise<LockedCopy | undefined> => {
    const [book] = await lock(tx, value);
    const [row] = book ? await read(tx, value, book.id) : [];
    if (!row) return undefined;
    const { loan, holds, ...copy } = row;
    return { copy, loan, holds };
  };
}

const byId = lockerBy('copies.id = $1');
const byBarcode = lockerBy('barcode_key = $1');

export async function lockCopy(action: Action, id: string): Promise<LockedCopy> {
  const locked = await byId(action, id);
  if (!locked) throw notFound(msg`There is no such copy`);
  return locked;
}

export async function lockScannedCopy(action: Action, barcode: string): Promise<LockedCopy> {
  const locked = await byBarcode(action, codeKeyOf(barcode));
  if (!locked) throw await unknownCode(action.tx, 'barcode', barcode);
  return locked;
}

const saveState = statement(
  'UPDATE copies SET state = $2, last_seen_at = coalesce($3, last_seen_at) WHERE id = $1',
);

export async function setCopyState(
  { tx }: Action,
  id: string,
  state: CopyState,
  seenAt?: Date,
): Promise<void> {
  await saveState(tx, id, state, seenAt);
}

// How copies move on and off the hold shelf. The book must be locked for each of these.
// They keep `holds`, the book's live holds, up to date.
import { v7 as uuid } from 'uuid';
import { fragment, type Fragment, prepared, sql } from '../../core/database/sql.js';
import type { Action } from '../desk/desk.js';
import { addDays } from '../policy/days.js';
import type { HoldState } from '../records/hold.entity.js';
import { setCopyState } from './copy-state.js';
import { holdOn, type LiveHold, liveHoldsOf, nextInLine, QUEUE_ORDER } from './queue.js';

export const HOLD_READY_MAIL = 'hold-ready';
export const HOLD_NOT_READY_MAIL = 'hold-not-ready';
export const HOLD_LAPSED_MAIL = 'hold-lapsed';

async function notify(
  { tx, mails }: Action,
  kind: string,
  { id, readerId, email }: LiveHold,
): Promise<void> {
  const noticeId = uuid();
  if (await mails.add(tx, { kind, to: email, payload: { readerId, noticeId } }))
    await prepared`UPDATE holds SET notice_id = ${noticeId} WHERE id = ${id}`.run(tx);
}

/** For a ready hold that has just been queued again or closed, through no act of its reader. */
export const tellNotReady = (action: Action, hold: LiveHold): Promise<void> =>
  notify(action, HOLD_NOT_READY_MAIL, hold);

export const tellLapsed = (action: Action, hold: LiveHold): Promise<void> =>
  notify(action, HOLD_LAPSED_MAIL, hold);

/** Makes the next hold ready with this copy, if anybody waits. The copy's state is the caller's to set. */
export async function setAside(
  action: Action,
  copyId: string,
  holds: LiveHold[],
): Promise<LiveHold | undefined> {
  const { tx, policy, calendar, today } = action;
  const hold = nextInLine(holds, today);
  if (!hold) return undefined;
  const pickupBy = calendar.forwardToOpen(addDays(today, policy.pickupDays));
  await prepared`
    UPDATE holds SET state = 'ready', copy_id = ${copyId}, pickup_by = ${pickupBy}, notice_id = NULL, suspended_until = NULL
    WHERE id = ${hold.id}`.run(tx);
  await notify(action, HOLD_READY_MAIL, hold);
  return Object.assign(hold, { state: 'ready', copyId, pickupBy });
}

/** A copy that waited for the hold passes to the next one, or back to the shelf. */
export async function closeHold(
  action: Action,
  hold: LiveHold,
  holds: LiveHold[],
  state: HoldState,
  closedBy?: string,
): Promise<void> {
  await prepared`
    UPDATE holds SET state = ${state}, closed_at = ${action.now}, copy_id = NULL, notice_id = NULL,
      closed_by = ${closedBy}, former_copy_id = ${closedBy && hold.copyId}
    WHERE id = ${hold.id}`.run(action.tx);
  holds.splice(holds.indexOf(hold), 1);
  if (hold.copyId && !(await setAside(action, hold.copyId, holds)))
    await setCopyState(action.tx, fragment`${hold.copyId}`, 'available');
}

/** For any number of readers at once, whose holds' books are locked. Nobody is told. */
export async function cancelHoldsOf(
  action: Action,
  readerIds: string[],
  closedBy: string,
): Promise<void> {
  // The queued ones first, so that no copy passes on to one of these readers.
  await sql`
    UPDATE holds SET state = 'cancelled', closed_at = ${action.now}, notice_id = NULL, closed_by = ${closedBy}
    WHERE reader_id = ANY(${readerIds}) AND state = 'queued'`.run(action.tx);
  const ready = await sql<{ id: string; bookId: string }>`
    SELECT id, book_id AS "bookId" FROM holds WHERE reader_id = ANY(${readerIds}) AND state = 'ready' ORDER BY ${QUEUE_ORDER}`.rows(
    action.tx,
  );
  for (const { id, bookId } of ready) {
    const holds = await liveHoldsOf(action, bookId);
    for (const hold of holds.filter((live) => live.id === id))
      await closeHold(action, hold, holds, 'cancelled', closedBy);
  }
}

/** For a copy that leaves the hold shelf some other way: its hold is queued again, in its old place. */
export async function requeueHoldOn(
  action: Action,
  copyId: string,
  holds: LiveHold[],
  borrowerId?: string,
): Promise<void> {
  const hold = holdOn(copyId, holds);
  if (!hold) return;
  await prepared`
    UPDATE holds SET state = 'queued', copy_id = NULL, pickup_by = NULL, notice_id = NULL
    WHERE id = ${hold.id}`.run(action.tx);
  if (hold.readerId !== borrowerId) await tellNotReady(action, hold);
  hold.state = 'queued';
  hold.copyId = null;
}

/** Sets an available copy aside, if anybody waits for its book. */
export async function offerCopy(action: Action, copyId: string): Promise<void> {
  const copy = await sql<{ bookId: string }>`
    SELECT book_id AS "bookId" FROM copies WHERE id = ${copyId} AND state = 'available'`.first(
    action.tx,
  );
  if (copy && (await setAside(action, copyId, await liveHoldsOf(action, copy.bookId))))
    await setCopyState(action.tx, fragment`${copyId}`, 'onHoldShelf');
}

/**
 * For holds whose closing is undone: they are queued again, in their old places, and a copy that waited
 * for one does so again if it is still free. After a merge, a reader may have two for one book.
 */
export async function reopenHolds(action: Action, ids: Fragment): Promise<void> {
  const reopened = await sql<{ copyId: string | null }>`
    WITH reopened AS (
      UPDATE holds SET state = 'queued', closed_at = NULL, pickup_by = NULL, is_kept = false, import_id = NULL, closed_by = NULL, former_copy_id = NULL
      FROM (SELECT DISTINCT ON (book_id, reader_id) id, former_copy_id FROM holds
        WHERE id IN (${ids}) ORDER BY book_id, reader_id, ${QUEUE_ORDER}) closed
      WHERE holds.id = closed.id AND NOT EXISTS (SELECT FROM holds live
        WHERE live.book_id = holds.book_id AND live.reader_id = holds.reader_id AND live.closed_at IS NULL)
      RETURNING closed.former_copy_id, ${QUEUE_ORDER} AS place)
    SELECT former_copy_id AS "copyId" FROM reopened ORDER BY place`.rows(action.tx);
  for (const { copyId } of reopened) if (copyId) await offerCopy(action, copyId);
}

/** For new loans of one book. Borrowing any copy fills the reader's hold, and a copy that waited for it passes on. */
export async function settleHolds(
  action: Action,
  holds: LiveHold[],
  loans: { copyId: string; readerId: string }[],
  loanId?: string,
): Promise<void> {
  for (const { copyId, readerId } of loans) await requeueHoldOn(action, copyId, holds, readerId);
  const filled = holds.filter((hold) => loans.some(({ readerId }) => readerId === hold.readerId));
  // The queued ones first, so that no copy passes on to one of these readers.
  for (const state of ['queued', 'ready'])
    for (const hold of filled.filter((one) => one.state === state))
      await closeHold(action, hold, holds, 'filled', loanId);
}

// How copies move on and off the hold shelf. The book must be locked for each of these.
import { v7 as uuid } from 'uuid';
import { prepared } from '../../core/database/sql.js';
import type { Action } from '../desk/desk.js';
import { addDays } from '../policy/calendar.js';
import type { HoldState } from '../records/hold.entity.js';
import { type LockedCopy, setCopyState } from './locked-copy.js';
import { holdOn, type LiveHold, nextInLine } from './queue.js';

export const HOLD_READY_MAIL = 'hold-ready';
export const HOLD_NOT_READY_MAIL = 'hold-not-ready';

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
  return hold;
}

/** A copy that waited for the hold passes to the next one, or back to the shelf. */
export async function closeHold(
  action: Action,
  hold: LiveHold,
  holds: LiveHold[],
  state: HoldState,
): Promise<void> {
  await prepared`
    UPDATE holds SET state = ${state}, closed_at = ${action.now}, copy_id = NULL, notice_id = NULL WHERE id = ${hold.id}`.run(
    action.tx,
  );
  if (hold.copyId && !(await setAside(action, hold.copyId, holds)))
    await setCopyState(action, hold.copyId, 'available');
}

/** For a copy that leaves the hold shelf some other way: its hold is queued again, in its old place. */
export async function requeueHoldOn(
  action: Action,
  locked: Parameters<typeof holdOn>[0],
  borrowerId?: string,
): Promise<void> {
  const hold = holdOn(locked);
  if (!hold) return;
  await prepared`
    UPDATE holds SET state = 'queued', copy_id = NULL, pickup_by = NULL, notice_id = NULL WHERE id = ${hold.id}`.run(
    action.tx,
  );
  if (hold.readerId !== borrowerId) await tellNotReady(action, hold);
  hold.state = 'queued';
  hold.copyId = null;
}

/** Borrowing any copy fills the reader's hold. Whoever this copy waited for may get the copy that passes on. */
export async function settleHoldsForLoan(
  action: Action,
  locked: LockedCopy,
  readerId: string,
): Promise<void> {
  await requeueHoldOn(action, locked, readerId);
  const own = locked.holds.find((hold) => hold.readerId === readerId);
  if (own) await closeHold(action, own, locked.holds, 'filled');
}

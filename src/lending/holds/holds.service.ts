import { Injectable } from '@nestjs/common';
import type { Caller, Principal } from '../../access/principal.js';
import { audit } from '../../core/audit/audit.js';
import { countOf, fragment, prepared, sql } from '../../core/database/sql.js';
import { ApiError, fail, invalidField, msg } from '../../core/errors/api-error.js';
import { closeHold, tellLapsed, tellNotReady } from '../circulation/hold-shelf.js';
import { type LiveHold, liveHoldsOf, QUEUE_ORDER } from '../circulation/queue.js';
import { lockNamedReader, lockOwnReader, type ReaderStatus } from '../circulation/reader-status.js';
import { IS_LENDABLE } from '../copies/lendable.js';
import { isAtDesk } from '../desk/desk-access.js';
import { type Action, Desk, LockedTooLittle } from '../desk/desk.js';
import { lockBook, lockBooks } from '../desk/locks.js';
import {
  auditOverrides,
  demandMayOverride,
  refusal,
  refuseUnlessOverridden,
} from '../desk/refusals.js';
import { HoldEntity } from '../records/hold.entity.js';
import type { Hold, MoveHold, PlaceHold, SuspendHold } from '../records/holds.dto.js';
import { findHold } from './hold-lists.js';
import { holdRefusals } from './hold-rules.js';

// Holds that are placed and cancelled again and again would otherwise fill the table.
const MAX_OWN_HOLDS_A_DAY = 200;

const lendableCopy = (bookId: string) =>
  prepared`SELECT FROM copies WHERE book_id = ${bookId} AND ${IS_LENDABLE} LIMIT 1`;

async function lockHoldsOf(action: Action, bookId: string): Promise<LiveHold[]> {
  await lockBooks(action.tx, fragment`${bookId}`);
  return liveHoldsOf(action, bookId);
}

async function lockLiveHold(
  action: Action,
  id: string,
  user: Principal,
): Promise<[LiveHold, LiveHold[]]> {
  const { bookId } = await findHold(action.tx, id, user);
  // The book is gone if it was merged into another meanwhile.
  if ((await lockBooks(action.tx, fragment`${bookId}`)).length === 0) throw new LockedTooLittle();
  const holds = await liveHoldsOf(action, bookId);
  const hold = holds.find((live) => live.id === id);
  if (!hold)
    throw refusal('notOpen', msg`This hold is closed: it was filled or cancelled, or it expired`);
  return [hold, holds];
}

async function limitChurn({ tx, calendar, today }: Action, { id }: ReaderStatus): Promise<void> {
  const placed = fragment`holds WHERE reader_id = ${id} AND placed_at >= ${calendar.startOf(today)}`;
  if ((await countOf(tx, placed)) >= MAX_OWN_HOLDS_A_DAY)
    throw new ApiError(
      'rateLimited',
      msg`You can place ${MAX_OWN_HOLDS_A_DAY} holds a day; ask at the desk`,
      { retryAfterSeconds: 3600 },
    );
}

@Injectable()
export class HoldsService {
  constructor(private readonly desk: Desk) {}

  place(body: PlaceHold, caller: Caller): Promise<Hold> {
    demandMayOverride(body, caller);
    const { bookId } = body;
    const { user } = caller;
    return this.desk.act(async (action) => {
      const { tx, now } = action;
      await lockBook(tx, bookId);
      const reader = await ((body.card ?? body.readerId)
        ? lockNamedReader(action, body, user)
        : lockOwnReader(action, user));
      if (!isAtDesk(user)) await limitChurn(action, reader);
      const book = {
        id: bookId,
        holds: await liveHoldsOf(action, bookId),
        hasLendableCopy: (await lendableCopy(bookId).run(tx)) > 0,
      };
      const refusals = holdRefusals(book, reader, action);
      refuseUnlessOverridden(refusals, body);
      const { id } = await prepared<{ id: string }>`
        INSERT INTO holds (id, book_id, reader_id, state, placed_at)
        VALUES (new_lending_id('hold_ids'), ${bookId}, ${reader.id}, 'queued', ${now})
        RETURNING id`.one(tx);
      await auditOverrides(action, refusals, caller, id);
      return findHold(tx, id, user);
    });
  }

  suspend(id: string, { suspendedUntil }: SuspendHold, user: Principal): Promise<Hold> {
    return this.desk.act(async (action) => {
      if (suspendedUntil && suspendedUntil < action.today)
        throw invalidField('suspendedUntil', msg`must not be in the past`);
      const [hold] = await lockLiveHold(action, id, user);
      if (suspendedUntil && hold.state === 'ready')
        throw fail.conflict`A copy is waiting for this hold already, so it can be cancelled but not suspended`;
      if (suspendedUntil !== undefined) await action.tx.update(HoldEntity, id, { suspendedUntil });
      return findHold(action.tx, id, user);
    });
  }

  /** The queued holds trade places among themselves, so a later hold still comes last. */
  move(id: string, { position }: MoveHold, { user, actor }: Caller): Promise<Hold> {
    return this.desk.act(async (action) => {
      const [hold, holds] = await lockLiveHold(action, id, user);
      if (hold.state === 'ready')
        throw fail.conflict`A copy is waiting for this hold already, so it has no place in the queue`;
      const queue = holds.flatMap((other) =>
        other.state === 'queued' && other !== hold ? other.id : [],
      );
      if (position > queue.length + 1)
        throw invalidField('position', msg`must be at most ${queue.length + 1}`);
      const ids = queue.toSpliced(position - 1, 0, id);
      await sql`
        UPDATE holds SET queue_key = places.key
        FROM (SELECT ${QUEUE_ORDER} AS key, row_number() OVER (ORDER BY ${QUEUE_ORDER}) AS nth FROM holds WHERE id = ANY(${ids})) places
          JOIN unnest(${ids}::uuid[]) WITH ORDINALITY wanted (id, nth) USING (nth)
        WHERE holds.id = wanted.id`.run(action.tx);
      await audit(action.tx, 'hold.moved', actor);
      return findHold(action.tx, id, user);
    });
  }

  cancel(id: string, user: Principal): Promise<void> {
    return this.desk.act(async (action) => {
      const [hold, holds] = await lockLiveHold(action, id, user);
      await closeHold(action, hold, holds, 'cancelled');
      if (hold.state === 'ready' && hold.userId !== user.id) await tellNotReady(action, hold);
    });
  }

  /** For a hold that has been queued for holdDays. */
  lapse(id: string, bookId: string): Promise<void> {
    return this.desk.act(async (action) => {
      const holds = await lockHoldsOf(action, bookId);
      const hold = holds.find((live) => live.id === id);
      // A copy may have come for it meanwhile.
      if (hold?.state !== 'queued') return;
      await closeHold(action, hold, holds, 'expired');
      await tellLapsed(action, hold);
    });
  }

  /** Expires a ready hold whose last day is past, or moves that day on if it has been closed since. */
  reviewPickup(id: string, bookId: string): Promise<void> {
    return this.desk.act(async (action) => {
      const holds = await lockHoldsOf(action, bookId);
      const hold = holds.find((live) => live.id === id);
      // It may have been collected, cancelled or queued again meanwhile.
      if (!hold?.pickupBy) return;
      const pickupBy = action.calendar.forwardToOpen(hold.pickupBy);
      if (pickupBy >= action.today) {
        await action.tx.update(HoldEntity, id, { pickupBy });
        return;
      }
      await closeHold(action, hold, holds, 'expired');
      await tellNotReady(action, hold);
    });
  }
}

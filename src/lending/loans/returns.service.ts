import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { fragment } from '../../core/database/sql.js';
import { invalidField, msg } from '../../core/errors/api-error.js';
import { setCopyState } from '../circulation/copy-state.js';
import { requeueHoldOn, setAside } from '../circulation/hold-shelf.js';
import { type LockedCopy, lockScannedCopy } from '../circulation/locked-copy.js';
import { holdOn } from '../circulation/queue.js';
import { lockReaderStatus } from '../circulation/reader-status.js';
import { takeBack } from '../circulation/take-back.js';
import { type Action, Desk } from '../desk/desk.js';
import { findHold } from '../holds/hold-lists.js';
import type { CopyState } from '../records/copy.entity.js';
import type { Return, Returned } from '../records/loans.dto.js';

/** A day alone stands for its start, or for the time of a loan that was made on it. */
function timeOfReturn(
  { calendar, now }: Action,
  { loan }: LockedCopy,
  given?: string | null,
): Date {
  const loanedAt = new Date(loan?.loanedAt ?? 0);
  // The loan may have been made while this waited for its lock, or by an instance whose clock is ahead.
  if (!given) return now < loanedAt ? loanedAt : now;
  if (given === calendar.dayOf(loanedAt)) return loanedAt;
  const at = given.includes('T') ? new Date(given) : calendar.startOf(given);
  if (at > now) throw invalidField('returnedAt', msg`must not be in the future`);
  if (at < loanedAt) throw invalidField('returnedAt', msg`must not be before the loan was made`);
  return at;
}

/** Before any hold is thought of. Staff's own states stay, except that a missing copy has been found. */
function stateOnceBack({ copy, loan }: LockedCopy): CopyState {
  if (!['onLoan', 'lost', 'missing'].includes(copy.state)) return copy.state;
  return loan?.wasNotForLoan ? 'notForLoan' : 'available';
}

async function creditOf(action: Action, readerId: string | null): Promise<number> {
  return readerId ? Math.max(0, -(await lockReaderStatus(action, readerId)).balance) : 0;
}

@Injectable()
export class ReturnsService {
  constructor(private readonly desk: Desk) {}

  scan({ barcode, returnedAt, state: asked }: Return, user: Principal): Promise<Returned> {
    return this.desk.act(async (action) => {
      const locked = await lockScannedCopy(action, barcode);
      const { copy, loan: out, holds } = locked;
      const at = timeOfReturn(action, locked, returnedAt);

      const isDamaged = asked === 'repair';
      if (isDamaged) await requeueHoldOn(action, copy.id, holds);
      const shelved = isDamaged && copy.state !== 'withdrawn' ? 'repair' : stateOnceBack(locked);
      const hold =
        shelved === 'available' ? await setAside(action, copy.id, holds) : holdOn(copy.id, holds);
      const state = hold ? 'onHoldShelf' : shelved;
      if (!out) await setCopyState(action.tx, fragment`${copy.id}`, state, action.now);
      const { loan, fee, reversed } = out
        ? await takeBack(action, out, at, state, action.now)
        : { loan: null, fee: 0, reversed: 0 };
      return {
        copy: Object.assign(copy, { state, dueDate: null, lastSeenAt: action.now }),
        loan,
        hold: hold ? await findHold(action.tx, hold.id, user) : null,
        fee,
        found:
          out?.state === 'lost'
            ? { reversed, owedBack: await creditOf(action, out.readerId) }
            : undefined,
        warnings:
          asked && !isDamaged ? [msg`state can only be repair, and was ignored`] : undefined,
      };
    });
  }
}

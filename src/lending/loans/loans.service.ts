import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { countOf } from '../../core/database/count-of.js';
import { fragment, prepared, sql } from '../../core/database/sql.js';
import { invalidField } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { enterFee } from '../circulation/enter-fee.js';
import { settleHoldsForLoan } from '../circulation/hold-shelf.js';
import {
  lockCopy,
  type LockedCopy,
  lockScannedCopy,
  setCopyState,
} from '../circulation/locked-copy.js';
import type { OutLoan } from '../circulation/out-loan.js';
import {
  lockNamedReader,
  lockReaderStatus,
  type ReaderStatus,
} from '../circulation/reader-status.js';
import { chargeFine, takeBack } from '../circulation/take-back.js';
import { isAtDesk } from '../desk/desk-access.js';
import { type Action, Desk } from '../desk/desk.js';
import { once } from '../desk/idempotency.js';
import {
  auditOverrides,
  type Caller,
  demandMayOverride,
  refusal,
  refuseUnlessOverridden,
} from '../desk/refusals.js';
import { daysBetween } from '../policy/calendar.js';
import { ruleFor } from '../policy/policy-rules.js';
import type { Lend, Loan, Renew } from '../records/loans.dto.js';
import { dueDateOf, FARTHEST_DUE_DAYS } from './due-date.js';
import { findLoan } from './loan-lists.js';
import { lendingRefusals, renewalOf } from './loan-rules.js';

async function openLoan(
  action: Action,
  { copy, loan }: LockedCopy,
  reader: ReaderStatus,
  given?: string | null,
): Promise<Loan> {
  const { tx, policy, now, today } = action;
  const { loanDays, finePerDay, graceDays, maxFine } = ruleFor(
    policy.rules,
    reader.category,
    copy.type,
  );
  const dueDate = given ?? dueDateOf(action, today, loanDays, reader.expiresOn);
  const wasNotForLoan = copy.state === 'notForLoan' || loan?.wasNotForLoan === true;
  const { id: copyId, bookId, barcode, title } = copy;
  const { id: readerId, name: readerName, card, group } = reader;
  const { id } = await prepared<{ id: string }>`
    WITH lent AS (UPDATE copies SET state = 'onLoan', last_seen_at = ${now} WHERE id = ${copyId})
    INSERT INTO loans (id, copy_id, book_id, reader_id, group_name, state, loaned_at, loaned_on, due_date, notice_on,
      fine_per_day, grace_days, max_fine, was_not_for_loan)
    VALUES (new_lending_id('loan_ids'), ${copyId}, ${bookId}, ${readerId}, ${group}, 'open', ${now}, ${today}, ${dueDate}, ${dueDate},
      ${finePerDay}, ${graceDays}, ${maxFine}, ${wasNotForLoan}) RETURNING id`.one(tx);
  const course = {
    loanedAt: now,
    dueDate,
    returnedAt: null,
    renewals: 0,
    state: 'open' as const,
    overdue: dueDate < today,
  };
  return { id, copyId, bookId, barcode, title, readerId, ...course, readerName, card, group };
}

async function lockOpenLoan(
  action: Action,
  id: string,
  user: Principal,
): Promise<[LockedCopy, OutLoan, ReaderStatus]> {
  const { copyId, state } = await findLoan(action, id, user);
  const locked = copyId && state === 'open' ? await lockCopy(action, copyId) : undefined;
  const loan = locked?.loan;
  if (!locked || loan?.id !== id || loan.state !== 'open')
    throw refusal('notOpen', msg`This loan is closed: the copy was returned or lost`);
  return [locked, loan, await lockReaderStatus(action, loan.readerId ?? '')];
}

@Injectable()
export class LoansService {
  constructor(private readonly desk: Desk) {}

  lend(body: Lend, caller: Caller): Promise<{ loan: Loan; isNew: boolean }> {
    demandMayOverride(body, caller);
    if (!body.card && !body.readerId) throw invalidField('card', msg`or readerId is required`);
    return this.desk.act(async (action) => {
      if (body.dueDate && Math.abs(daysBetween(action.today, body.dueDate)) > FARTHEST_DUE_DAYS)
        throw invalidField('dueDate', msg`must be within ten years of today`);
      const locked = await lockScannedCopy(action, body.barcode);
      const earlier = locked.loan;
      const reader = await lockNamedReader(action, body, caller.user, earlier?.readerId);
      if (earlier?.state === 'open' && earlier.readerId === reader.id)
        return { loan: await findLoan(action, earlier.id, caller.user), isNew: false };

      const refusals = lendingRefusals(locked, reader, action);
      refuseUnlessOverridden(refusals, body);
      if (earlier) await takeBack(action, earlier, action.now);
      await settleHoldsForLoan(action, locked, reader.id);
      const loan = await openLoan(action, locked, reader, body.dueDate);
      await auditOverrides(action, refusals, caller, loan.id);
      return { loan, isNew: true };
    });
  }

  renew(id: string, body: Renew, caller: Caller, key?: string): Promise<Loan> {
    demandMayOverride(body, caller);
    return this.desk.act((action) =>
      once(action, key, { loanId: id, body }, async () => {
        const [locked, loan, reader] = await lockOpenLoan(action, id, caller.user);
        const available = await countOf(
          action.tx,
          fragment`copies WHERE book_id = ${locked.copy.bookId} AND state = 'available'`,
        );
        const { dueDate, refusals } = renewalOf(
          locked,
          loan,
          { available, isAtDesk: isAtDesk(caller.user) },
          reader,
          action,
        );
        refuseUnlessOverridden(refusals, body);
        await auditOverrides(action, refusals, caller, id);
        await chargeFine(action, loan, action.today);
        await prepared`
          UPDATE loans SET due_date = ${dueDate}, renewals = renewals + 1, notice_stage = 0, notice_on = ${dueDate}, notice_id = NULL
          WHERE id = ${id}`.run(action.tx);
        return findLoan(action, id, caller.user);
      }),
    );
  }

  markLost(id: string, user: Principal): Promise<Loan> {
    return this.desk.act(async (action) => {
      const [{ copy }, , reader] = await lockOpenLoan(action, id, user);
      await sql`UPDATE loans SET state = 'lost', closed_at = ${action.now}, notice_id = NULL WHERE id = ${id}`.run(
        action.tx,
      );
      await setCopyState(action, copy.id, 'lost');
      if (copy.price)
        await enterFee(action, reader.id, { kind: 'lost', amount: copy.price, loanId: id });
      return findLoan(action, id, user);
    });
  }
}

import { Injectable } from '@nestjs/common';
import type { Caller, Principal } from '../../access/principal.js';
import { countOf, fragment, prepared } from '../../core/database/sql.js';
import { invalidField, msg } from '../../core/errors/api-error.js';
import { enterFee } from '../circulation/enter-fee.js';
import { settleHolds } from '../circulation/hold-shelf.js';
import { loseLoan, openingLoans, renewLoan } from '../circulation/loan-state.js';
import { type LockedCopy, lockScannedCopy } from '../circulation/locked-copy.js';
import { asNamed, type ReaderStatus } from '../circulation/reader-status.js';
import { chargeFine, takeBack } from '../circulation/take-back.js';
import { isAtDesk } from '../desk/desk-access.js';
import { type Action, Desk } from '../desk/desk.js';
import { once } from '../desk/idempotency.js';
import { auditOverrides, demandMayOverride, refuseUnlessOverridden } from '../desk/refusals.js';
import { ruleFor } from '../policy/policy-rules.js';
import type { Lend, Loan, Renew } from '../records/loans.dto.js';
import { assertWithinReach, dueDateOf } from './due-date.js';
import { findLoan } from './loan-lists.js';
import { lendingRefusals, renewalOf } from './loan-rules.js';
import { lockOpenLoan } from './lock-open-loan.js';

async function openLoan(
  action: Action,
  { copy, loan }: LockedCopy,
  reader: ReaderStatus,
  given?: string | null,
): Promise<Loan> {
  const { tx, policy, now, today } = action;
  const rule = ruleFor(policy.rules, reader.category, copy.type);
  const dueDate = given ?? dueDateOf(action, today, rule, reader.expiresOn);
  const wasNotForLoan = copy.state === 'notForLoan' || loan?.wasNotForLoan === true;
  const { id: copyId, bookId, barcode, title } = copy;
  const { id: readerId, name: readerName, card, group } = reader;
  const row = fragment`
    SELECT ${copyId}::uuid AS copy_id, ${bookId}::uuid AS book_id, ${readerId}::uuid AS reader_id, ${group}::text AS group_name,
      ${now}::timestamptz AS loaned_at, ${today}::date AS loaned_on, ${dueDate}::date AS due_date,
      ${rule.finePerDay}::integer AS fine_per_day, ${rule.graceDays}::integer AS grace_days, ${rule.maxFine}::integer AS max_fine,
      ${wasNotForLoan}::boolean AS was_not_for_loan, 0 AS notice_stage, ${dueDate}::date AS notice_on,
      NULL::uuid AS import_id, NULL::date AS imported_due_date, ${copy.state}::text AS copy_state_before`;
  const { id } = await prepared<{ id: string }>`${openingLoans(row, now)} RETURNING id`.one(tx);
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

@Injectable()
export class LoansService {
  constructor(private readonly desk: Desk) {}

  lend(body: Lend, caller: Caller): Promise<{ loan: Loan; isNew: boolean }> {
    demandMayOverride(body, caller);
    if (!body.card && !body.readerId) throw invalidField('card', msg`or readerId is required`);
    return this.desk.act(async (action) => {
      if (body.dueDate) assertWithinReach(action.today, body.dueDate);
      const locked = await lockScannedCopy(action, body.barcode, body);
      const earlier = locked.loan;
      const reader = await asNamed(action, locked.reader, body, caller.user);
      if (earlier?.state === 'open' && earlier.readerId === reader.id)
        return { loan: await findLoan(action, earlier.id, caller.user), isNew: false };

      const refusals = lendingRefusals(locked, reader, action);
      refuseUnlessOverridden(refusals, body);
      if (earlier) await takeBack(action, earlier, action.now, 'available');
      const loan = await openLoan(action, locked, reader, body.dueDate);
      await settleHolds(
        action,
        locked.holds,
        [{ copyId: locked.copy.id, readerId: reader.id }],
        loan.id,
      );
      await auditOverrides(action, refusals, caller, loan.id);
      return { loan, isNew: true };
    });
  }

  renew(id: string, body: Renew, caller: Caller, key?: string): Promise<Loan> {
    demandMayOverride(body, caller);
    return this.desk.act((action) =>
      once(action, key, { loanId: id, body }, async () => {
        const [locked, loan, reader] = await lockOpenLoan(action, id, caller.user);
        const shelved = fragment`copies WHERE book_id = ${locked.copy.bookId} AND state = 'available'`;
        const available = await countOf(action.tx, shelved);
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
        await renewLoan(action, id, dueDate);
        return findLoan(action, id, caller.user);
      }),
    );
  }

  markLost(id: string, user: Principal): Promise<Loan> {
    return this.desk.act(async (action) => {
      const [{ copy }, , reader] = await lockOpenLoan(action, id, user);
      await loseLoan(action, id, copy.id);
      if (copy.price)
        await enterFee(action, reader.id, { kind: 'lost', amount: copy.price, loanId: id });
      return findLoan(action, id, user);
    });
  }
}

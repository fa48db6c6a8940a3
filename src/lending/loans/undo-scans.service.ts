import { Injectable } from '@nestjs/common';
import { Any, MoreThan } from 'typeorm';
import type { Caller } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { fragment, sql } from '../../core/database/sql.js';
import { fail } from '../../core/errors/api-error.js';
import { setCopyState } from '../circulation/copy-state.js';
import { enterFee } from '../circulation/enter-fee.js';
import { offerCopy, reopenHolds, settleHolds } from '../circulation/hold-shelf.js';
import { reopenLoan } from '../circulation/loan-state.js';
import { lockCopy } from '../circulation/locked-copy.js';
import { IS_STANDING_FINE } from '../circulation/out-loan.js';
import { type Action, Desk } from '../desk/desk.js';
import { lockAll, lockBooksOf } from '../desk/locks.js';
import { FeeEntity } from '../records/fee.entity.js';
import { LoanEntity } from '../records/loan.entity.js';
import type { Loan } from '../records/loans.dto.js';
import { findLoan } from './loan-lists.js';
import { loanIsClosed } from './lock-open-loan.js';

// Long enough to notice a wrong scan, and too short to erase a late loan.
const UNDO_MS = 3_600_000;

const isRecent = (time: Date | null, { now }: Action): boolean =>
  time !== null && now.getTime() - time.getTime() <= UNDO_MS;

/** Locks the loan's book, and its reader along with that of the loan which it ended, and then reads both loans. */
async function lockLoan(
  { tx }: Action,
  id: string,
): Promise<[loan: LoanEntity, ended?: LoanEntity]> {
  await lockBooksOf(tx, fragment`SELECT book_id FROM loans WHERE id = ${id}`);
  const both = fragment`loans, (SELECT * FROM loans WHERE id = ${id}) own WHERE loans.id = own.id
    OR (own.copy_state_before = 'onLoan' AND loans.id = (SELECT id FROM loans WHERE copy_id = own.copy_id AND id < own.id ORDER BY id DESC LIMIT 1))`;
  const ids = (await sql<{ id: string }>`SELECT loans.id FROM ${both}`.rows(tx)).map(
    (loan) => loan.id,
  );
  await lockAll(tx, 'readers', fragment`SELECT reader_id FROM loans WHERE id = ANY(${ids})`);
  const [loan, ended] = await tx.find(LoanEntity, {
    where: { id: Any(ids) },
    order: { id: 'DESC' },
  });
  if (!loan) throw fail.notFound`There is no such loan`;
  return [loan, ended];
}

async function reverseLastFine(
  action: Action,
  { id: loanId, dueDate, returnedAt }: LoanEntity,
  readerId: string,
): Promise<void> {
  const hasReversedOthers = await sql`
    SELECT FROM fees JOIN fees reversed ON reversed.id = fees.reverses
    WHERE fees.loan_id = ${loanId} AND fees.at >= ${returnedAt} AND reversed.due_date <> ${dueDate}`.run(
    action.tx,
  );
  if (hasReversedOthers)
    throw fail.conflict`That return was backdated past a fine, so it cannot be undone`;
  const fine = await sql<{ id: string; amount: number; isSettled: boolean }>`
    SELECT id, amount, EXISTS (SELECT FROM fees later
      WHERE later.reader_id = fees.reader_id AND later.id > fees.id AND later.kind IN ('payment', 'waiver')) AS "isSettled" /* not null */
    FROM fees WHERE loan_id = ${loanId} AND ${IS_STANDING_FINE} AND due_date = ${dueDate} AND at >= ${returnedAt}`.first(
    action.tx,
  );
  if (fine?.isSettled)
    throw fail.conflict`The reader has paid, or been let off, since that return, so it cannot be undone`;
  if (fine)
    await enterFee(action, readerId, {
      kind: 'reversal',
      amount: fine.amount,
      loanId,
      reverses: fine.id,
    });
}

async function reopen(action: Action, loan: LoanEntity): Promise<void> {
  const { id, copyId, readerId } = loan;
  if (loan.wasLost)
    throw fail.conflict`This copy was recorded as lost, so its return cannot be undone`;
  if (!copyId || !readerId || !isRecent(loan.returnedAt, action))
    throw fail.conflict`A return can be undone for an hour from its time, while the loan still has its reader; lend the copy again`;
  const { copy, holds } = await lockCopy(action, copyId);
  if (
    copy.state === 'withdrawn' ||
    (await action.tx.existsBy(LoanEntity, { copyId, id: MoreThan(id) }))
  )
    throw fail.conflict`The copy has been lent again, or withdrawn, since that return`;
  await reverseLastFine(action, loan, readerId);
  await reopenLoan(action, id, copyId);
  await settleHolds(action, holds, [{ copyId, readerId }], id);
}

/** Takes back a scan that lent or returned a copy by mistake. */
@Injectable()
export class UndoScansService {
  constructor(private readonly desk: Desk) {}

  undoLoan(id: string, actor: Actor): Promise<void> {
    return this.desk.act(async (action) => {
      const { tx } = action;
      const [{ copyId, readerId, state, loanedAt, renewals, wasNotForLoan }, ended] =
        await lockLoan(action, id);
      if (state !== 'open' || !copyId) throw loanIsClosed();
      const { before } = await sql<{ before: string | null }>`
        SELECT CASE WHEN import_id IS NULL THEN copy_state_before END AS before FROM loans WHERE id = ${id}`.one(
        tx,
      );
      if (
        !before ||
        !isRecent(loanedAt, action) ||
        renewals > 0 ||
        (await tx.existsBy(FeeEntity, { loanId: id }))
      )
        throw fail.conflict`A loan can be undone for an hour, unless it has been renewed or fined; return the copy`;

      await tx.delete(LoanEntity, id);
      // A missing or lost copy has been found all the same.
      await setCopyState(
        tx,
        fragment`${copyId}`,
        before === 'repair' ? 'repair' : wasNotForLoan ? 'notForLoan' : 'available',
      );
      if (ended) await reopen(action, ended);
      await reopenHolds(
        action,
        fragment`SELECT id FROM holds WHERE reader_id = ${readerId} AND closed_by = ${id}`,
      );
      if (before === 'onHoldShelf') await offerCopy(action, copyId);
      await audit(tx, 'loan.undone', actor);
    });
  }

  /** A loan that is open already stays as it is, so the request is safe to repeat. */
  undoReturn(id: string, { user, actor }: Caller): Promise<Loan> {
    return this.desk.act(async (action) => {
      const [loan] = await lockLoan(action, id);
      if (loan.state !== 'open') {
        await reopen(action, loan);
        await audit(action.tx, 'return.undone', actor);
      }
      return findLoan(action, id, user);
    });
  }
}

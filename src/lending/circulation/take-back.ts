import { fragment, prepared } from '../../core/database/sql.js';
import type { Action } from '../desk/desk.js';
import type { Day } from '../policy/days.js';
import type { CopyState } from '../records/copy.entity.js';
import type { FeeKind } from '../records/fee.entity.js';
import { loanColumns } from '../records/loan-fields.js';
import type { Loan } from '../records/loans.dto.js';
import { settingState } from './copy-state.js';
import { enterFee } from './enter-fee.js';
import { excessOf, fineFor } from './fine.js';
import { type Debt, reversibleOf } from './ledger.js';
import type { OutLoan } from './out-loan.js';
import { readDebts } from './read-debts.js';

/** Charges the fine for this day, and returns it. */
export async function chargeFine(action: Action, loan: OutLoan, day: Day): Promise<number> {
  const { id: loanId, readerId, dueDate } = loan;
  if (!readerId) return 0;
  const amount = fineFor(action.calendar, loan, day);
  if (amount > 0) await enterFee(action, readerId, { kind: 'overdue', amount, loanId, dueDate });
  return amount;
}

/** Returns how much it reversed. */
async function reverseCharges(action: Action, loan: OutLoan, day: Day): Promise<number> {
  const { id: loanId, readerId } = loan;
  if (!readerId) return 0;
  let reversed = 0;
  const debtsOf = async (kind: FeeKind): Promise<Debt[]> => {
    const all = (await readDebts(action.tx, [readerId])).get(readerId) ?? [];
    // The fine of a return that was undone is gone already.
    return all.filter(
      (debt) =>
        debt.loanId === loanId && debt.kind === kind && (debt.net > 0 || debt.waivers.length > 0),
    );
  };
  const reverse = async ({ id: reverses }: Debt, amount: number): Promise<void> => {
    if (amount <= 0) return;
    await enterFee(action, readerId, { kind: 'reversal', amount, loanId, reverses });
    reversed += amount;
  };
  if (loan.state === 'lost')
    for (const price of await debtsOf('lost')) await reverse(price, reversibleOf(price));
  if (loan.fined > 0 && day < action.today)
    for (const [fine, excess] of excessOf(action.calendar, loan, await debtsOf('overdue'), day))
      await reverse(fine, excess);
  return reversed;
}

/**
 * Ends the loan of a copy that has come back, so that it costs its fine and no more. The fine of a
 * lost one stops at its loss. The book and the loan's reader must be locked. Its copy gets the `state`.
 */
export async function takeBack(
  action: Action,
  out: OutLoan,
  at: Date,
  state: CopyState,
  seenAt?: Date,
): Promise<{ loan: Loan; fee: number; reversed: number }> {
  const loan = await prepared<Loan>`
    WITH shelved AS (${settingState(fragment`${out.copyId}`, state, seenAt)})
    UPDATE loans SET state = 'returned', returned_at = ${at}, closed_at = ${at}, notice_id = NULL, is_kept = false
    WHERE id = ${out.id} RETURNING ${loanColumns(action.today, true)}`.one(action.tx);
  const lostAt = new Date(out.lostAt ?? at);
  const lastFinedDay = action.calendar.dayOf(lostAt < at ? lostAt : at);
  const reversed = await reverseCharges(action, out, lastFinedDay);
  return { loan, reversed, fee: await chargeFine(action, out, lastFinedDay) };
}

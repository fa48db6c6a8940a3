import { fragment } from '../../core/database/sql.js';
import type { Day } from '../policy/days.js';

/** A loan whose copy is not back: an open or a lost one. */
export interface OutLoan {
  id: string;
  copyId: string;
  /** Null for a lost loan that is past historyDays. */
  readerId: string | null;
  state: 'open' | 'lost';
  loanedAt: string;
  dueDate: Day;
  renewals: number;
  finePerDay: number;
  graceDays: number;
  maxFine: number | null;
  wasNotForLoan: boolean;
  /** What its renewals have charged in fines. */
  fined: number;
  lostAt: string | null;
}

/** On `fees`: the fines that no undoing of a return has taken back. */
export const IS_STANDING_FINE = fragment`kind = 'overdue' AND NOT EXISTS (
  SELECT FROM fees reversal WHERE reversal.loan_id = fees.loan_id AND reversal.reverses = fees.id)`;

/** Selects each `OutLoan` as JSON. It ends in a condition that can be added to. */
export const OUT_LOAN = fragment`
  SELECT json_build_object('id', id, 'copyId', copy_id, 'readerId', reader_id, 'state', state, 'loanedAt', loaned_at, 'dueDate', due_date,
    'renewals', renewals, 'finePerDay', fine_per_day, 'graceDays', grace_days, 'maxFine', max_fine,
    'wasNotForLoan', was_not_for_loan, 'lostAt', closed_at,
    'fined', (SELECT coalesce(sum(amount), 0)::bigint FROM fees WHERE loan_id = loans.id AND ${IS_STANDING_FINE})) /* not null: fined, copyId */
  FROM loans WHERE state <> 'returned'`;

// How loans open and change, each with its copy. Their books and readers must be locked. take-back.ts ends them.
import { fragment, type Fragment, prepared, sql } from '../../core/database/sql.js';
import type { Action } from '../desk/desk.js';
import type { Day } from '../policy/days.js';
import { settingState } from './copy-state.js';

const GIVEN = fragment`copy_id, book_id, reader_id, group_name, loaned_at, loaned_on, due_date,
  fine_per_day, grace_days, max_fine, was_not_for_loan, notice_stage, notice_on, import_id, imported_due_date, copy_state_before`;

/** Opens a loan for each row of the query, which has the columns above. The holds are the caller's to settle. */
export const openingLoans = (rows: Fragment, seenAt?: Date) => sql`
  WITH given AS NOT MATERIALIZED (${rows}), lent AS (${settingState(fragment`SELECT copy_id FROM given`, 'onLoan', seenAt)})
  INSERT INTO loans (id, state, ${GIVEN}) SELECT new_lending_id('loan_ids'), 'open', ${GIVEN} FROM given`;

/** Notices follow the new date. */
export const settingDueDate = (dueDate: Day) =>
  fragment`due_date = ${dueDate}, notice_stage = 0, notice_on = ${dueDate}, notice_id = NULL`;

export async function renewLoan({ tx }: Action, id: string, dueDate: Day): Promise<void> {
  await prepared`UPDATE loans SET ${settingDueDate(dueDate)}, renewals = renewals + 1 WHERE id = ${id}`.run(
    tx,
  );
}

export async function loseLoan({ tx, now }: Action, id: string, copyId: string): Promise<void> {
  await sql`WITH lost AS (${settingState(fragment`${copyId}`, 'lost')})
    UPDATE loans SET state = 'lost', was_lost = true, closed_at = ${now}, notice_id = NULL WHERE id = ${id}`.run(
    tx,
  );
}

export async function reopenLoan({ tx }: Action, id: string, copyId: string): Promise<void> {
  await sql`WITH lent AS (${settingState(fragment`${copyId}`, 'onLoan')})
    UPDATE loans SET state = 'open', returned_at = NULL, closed_at = NULL, is_kept = false WHERE id = ${id}`.run(
    tx,
  );
}

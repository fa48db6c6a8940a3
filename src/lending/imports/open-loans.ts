// Opens the loans in `new_loans`, whose books and readers are locked.
import { fragment, sql } from '../../core/database/sql.js';
import { settleHolds } from '../circulation/hold-shelf.js';
import { openingLoans } from '../circulation/loan-state.js';
import { STAGES } from '../circulation/notice-rules.js';
import { liveHoldsOf } from '../circulation/queue.js';
import type { Action } from '../desk/desk.js';
import { addDays, type Day } from '../policy/days.js';
import { ruleFor } from '../policy/policy-rules.js';

// The old system may have sent its own notices, and a mistaken import should be undone before anybody is told.
const QUIET_DAYS = 7;

// By book, the loans of a copy that is set aside, or to a reader who waits.
const WITH_HOLDS = sql<{ bookId: string; loans: { copyId: string; readerId: string }[] }>`
  SELECT book_id AS "bookId", json_agg(json_build_object('copyId', copy_id, 'readerId', reader_id)) AS loans /* not null */
  FROM new_loans WHERE EXISTS (
    SELECT FROM holds WHERE holds.book_id = new_loans.book_id AND closed_at IS NULL
      AND (holds.copy_id = new_loans.copy_id OR holds.reader_id = new_loans.reader_id))
  GROUP BY book_id`;

export async function openLoans(action: Action, importId: string): Promise<void> {
  const { tx, policy, calendar, today } = action;
  const kinds = await sql<{ category: string; type: string }>`
    SELECT DISTINCT category, type FROM new_loans`.rows(tx);
  const terms = kinds.map((kind) =>
    Object.assign({}, ruleFor(policy.rules, kind.category || null, kind.type || null), kind),
  );
  const days = await sql<{ day: Day }>`SELECT DISTINCT loaned_on AS day FROM new_loans`.rows(tx);
  const starts = days.map(({ day }) => ({ loaned_on: day, loaned_at: calendar.startOf(day) }));
  const remindUpTo = addDays(today, policy.reminderDays);
  await openingLoans(fragment`
    SELECT copy_id, book_id, reader_id, group_name, loaned_at, loaned_on, due_date, ${importId}::uuid AS import_id,
      due_date AS imported_due_date, copy_state AS copy_state_before,
      "finePerDay" AS fine_per_day, "graceDays" AS grace_days, "maxFine" AS max_fine, copy_state = 'notForLoan' AS was_not_for_loan,
      CASE WHEN due_date <= ${remindUpTo} THEN ${STAGES.reminded}::integer ELSE ${STAGES.none} END AS notice_stage,
      CASE WHEN due_date < ${today} THEN ${addDays(today, QUIET_DAYS)}
        WHEN due_date <= ${remindUpTo} THEN due_date + 1 ELSE due_date END AS notice_on
    FROM new_loans JOIN json_to_recordset(${JSON.stringify(terms)})
        terms (category text, type text, "finePerDay" integer, "graceDays" integer, "maxFine" integer) USING (category, type)
      JOIN json_to_recordset(${JSON.stringify(starts)}) starts (loaned_on date, loaned_at timestamptz) USING (loaned_on)
    ORDER BY line`).run(tx);
  for (const { bookId, loans } of await WITH_HOLDS.rows(tx))
    await settleHolds(action, await liveHoldsOf(action, bookId), loans);
  await sql`UPDATE holds SET import_id = ${importId} WHERE state = 'filled' AND closed_at = ${action.now}
    AND (book_id, reader_id) IN (SELECT book_id, reader_id FROM new_loans)`.run(tx);
}

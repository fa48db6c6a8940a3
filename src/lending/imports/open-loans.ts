// Opens the loans in `new_loans`, whose books and readers are locked.
import { fragment, sql } from '../../core/database/sql.js';
import { closeHold, requeueHoldOn } from '../circulation/hold-shelf.js';
import { STAGES } from '../circulation/notice-rules.js';
import { liveHoldsOf } from '../circulation/queue.js';
import type { Action } from '../desk/desk.js';
import { addDays, type Day } from '../policy/calendar.js';
import { ruleFor } from '../policy/policy-rules.js';

// The old system has had its say, and a mistaken import should be undone before anybody is told.
const QUIET_DAYS = 7;

/** As at the desk. Copies pass on last, so that none is set aside that the file lends. */
async function settleHolds(action: Action): Promise<void> {
  const { tx, now } = action;
  const borrowers = fragment`(book_id, reader_id) IN (SELECT book_id, reader_id FROM new_loans)`;
  const taken = await sql<{
    id: string;
    bookId: string;
    borrowerId: string;
  }>`SELECT copy_id AS id /* not null */, new_loans.book_id AS "bookId", new_loans.reader_id AS "borrowerId" FROM holds JOIN new_loans USING (copy_id)`.rows(
    tx,
  );
  for (const { id, bookId, borrowerId } of taken)
    await requeueHoldOn(
      action,
      { copy: { id }, holds: await liveHoldsOf(action, bookId) },
      borrowerId,
    );
  await sql`UPDATE holds SET state = 'filled', closed_at = ${now}, notice_id = NULL WHERE closed_at IS NULL AND state = 'queued' AND ${borrowers}`.run(
    tx,
  );
  const ready = await sql<{
    id: string;
    bookId: string;
  }>`SELECT id, book_id AS "bookId" FROM holds WHERE state = 'ready' AND ${borrowers} ORDER BY id`.rows(
    tx,
  );
  for (const { id, bookId } of ready) {
    const holds = await liveHoldsOf(action, bookId);
    const own = holds.find((hold) => hold.id === id);
    if (own) await closeHold(action, own, holds, 'filled');
  }
}

export async function openLoans(action: Action, importId: string): Promise<void> {
  const { tx, policy, calendar, today } = action;
  const kinds = await sql<{
    category: string;
    type: string;
  }>`SELECT DISTINCT category, type FROM new_loans`.rows(tx);
  const terms = kinds.map((kind) =>
    Object.assign({}, ruleFor(policy.rules, kind.category || null, kind.type || null), kind),
  );
  const days = await sql<{ day: Day }>`SELECT DISTINCT loaned_on AS day FROM new_loans`.rows(tx);
  const starts = days.map(({ day }) => ({ loaned_on: day, loaned_at: calendar.startOf(day) }));
  const remindUpTo = addDays(today, policy.reminderDays);
  await sql`INSERT INTO loans (id, copy_id, book_id, reader_id, group_name, state, loaned_at, loaned_on, due_date,
       fine_per_day, grace_days, max_fine, was_not_for_loan, import_id, notice_stage, notice_on)
     SELECT new_lending_id('loan_ids'), copy_id, book_id, reader_id, group_name, 'open', loaned_at, loaned_on, due_date,
       "finePerDay", "graceDays", "maxFine", copy_state = 'notForLoan', ${importId},
       CASE WHEN due_date <= ${remindUpTo} THEN ${STAGES.reminded}::integer ELSE ${STAGES.none} END,
       CASE WHEN due_date < ${today} THEN ${addDays(today, QUIET_DAYS)} WHEN due_date <= ${remindUpTo} THEN due_date + 1 ELSE due_date END
     FROM new_loans
     JOIN json_to_recordset(${JSON.stringify(terms)}) terms (category text, type text, "finePerDay" integer, "graceDays" integer, "maxFine" integer)
       USING (category, type)
     JOIN json_to_recordset(${JSON.stringify(starts)}) starts (loaned_on date, loaned_at timestamptz) USING (loaned_on)
     ORDER BY line`.run(tx);
  await sql`UPDATE copies SET state = 'onLoan' WHERE id IN (SELECT copy_id FROM new_loans)`.run(tx);
  await settleHolds(action);
}

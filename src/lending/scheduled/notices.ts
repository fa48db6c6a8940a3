import type { EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { fragment, type Fragment, sql } from '../../core/database/sql.js';
import {
  HOLD_LAPSED_MAIL,
  HOLD_NOT_READY_MAIL,
  HOLD_READY_MAIL,
} from '../circulation/hold-shelf.js';
import { afterNotice, STAGES } from '../circulation/notice-rules.js';
import type { Action } from '../desk/desk.js';
import { addDays, type Day } from '../policy/days.js';
import { READER_EMAIL } from '../records/reader-fields.js';

export const LOANS_DUE_MAIL = 'loans-due';

const READERS_AT_ONCE = 200;

// One condition at a time, in the index's order: given both, the planner reads every open loan.
const someReaders = (condition: Fragment): Fragment =>
  fragment`ARRAY(SELECT reader_id FROM loans WHERE ${condition} ORDER BY notice_stage, notice_on LIMIT ${READERS_AT_ONCE})`;

interface DueLoan {
  id: string;
  readerId: string;
  email: string | null;
  stage: number;
  dueDate: Day;
}

/** Queues one mail for each of a batch of readers, and notes it on their loans. Resolves to whether there were any. */
export async function queueNotices({
  tx,
  mails,
  policy,
  calendar,
  today,
}: Action): Promise<boolean> {
  // At first `notice_on` is the due date, so that a change of reminderDays holds for loans already made.
  // While the library is closed, overdue notices wait.
  const isOpen = calendar.isOpen(today);
  const needsFirst = fragment`state = 'open' AND notice_stage = ${STAGES.none}
    AND notice_on <= ${addDays(today, policy.reminderDays)} AND (${isOpen} OR notice_on >= ${today})`;
  const needsNext = fragment`state = 'open' AND notice_stage IN (1, 2, 3) AND notice_on <= ${today} AND ${isOpen}`;
  const loans = await sql<DueLoan>`
    SELECT id, reader_id AS "readerId" /* not null */, (SELECT ${READER_EMAIL} FROM readers WHERE id = reader_id) AS email,
      notice_stage AS stage, due_date AS "dueDate"
    FROM loans WHERE (${needsFirst} OR ${needsNext}) AND reader_id = ANY(${someReaders(needsFirst)} || ${someReaders(needsNext)})
    FOR NO KEY UPDATE SKIP LOCKED`.rows(tx);
  if (loans.length === 0) return false;
  const noticeId = uuid();
  const changes = loans.map(({ id, stage, dueDate }) => ({
    id,
    ...afterNotice(stage, dueDate, today),
  }));
  await sql`
    UPDATE loans SET notice_stage = stage, notice_on = "nextOn", notice_id = ${noticeId}
    FROM json_to_recordset(${JSON.stringify(changes)}) changes (id uuid, stage integer, "nextOn" date)
    WHERE loans.id = changes.id`.run(tx);
  for (const [readerId, to] of new Map(loans.map(({ readerId, email }) => [readerId, email])))
    await mails.add(tx, { kind: LOANS_DUE_MAIL, to, payload: { readerId, noticeId } });
  return true;
}

/** For a reader who is being deleted, since a mail that waits holds their address. */
export async function dropNoticesTo(tx: EntityManager, readerId: string): Promise<void> {
  const kinds = [LOANS_DUE_MAIL, HOLD_READY_MAIL, HOLD_NOT_READY_MAIL, HOLD_LAPSED_MAIL];
  await sql`DELETE FROM queued_mails
    WHERE kind = ANY(${kinds}) AND payload ->> 'readerId' = ${readerId}`.run(tx);
}

// Cuts every tie between closed loans or holds and their readers. A time ties as well as an id does:
// a copy is last seen in the millisecond of its fine, and a hold is placed seconds after a login.
// For the same reason, `new_lending_id` puts no time of day into the ids of loans, holds and fees.
import { fragment, type Fragment, joined, raw, sql } from '../../core/database/sql.js';
import type { Action } from '../desk/desk.js';
import { addDays, type Day } from '../policy/days.js';

const TIMES = {
  loans: [fragment`loaned_at`, fragment`returned_at`, fragment`closed_at`],
  holds: [fragment`placed_at`, fragment`closed_at`],
};

const OTHER_TIES = {
  loans: fragment`notice_id = NULL`,
  holds: fragment`notice_id = NULL, closed_by = NULL, former_copy_id = NULL`,
};

export type HistoryTable = keyof typeof TIMES;
export const HISTORY_TABLES: HistoryTable[] = ['loans', 'holds'];

const copiesOf = (table: HistoryTable, ids: string[]): Fragment =>
  fragment`book_id IN (SELECT book_id FROM ${raw(table)} WHERE id = ANY(${ids}))`;

/** The starts of the library's days around these records' times. PostgreSQL may not know its time zone. */
async function dayStarts(
  { tx, calendar }: Action,
  table: HistoryTable,
  ids: string[],
): Promise<Date[]> {
  const inUtc = await sql<{ day: Day }>`
    SELECT DISTINCT (at AT TIME ZONE 'UTC')::date AS day /* not null */ FROM (
      SELECT unnest(ARRAY[${joined(TIMES[table])}]) FROM ${raw(table)} WHERE id = ANY(${ids})
      UNION ALL SELECT last_seen_at FROM copies WHERE ${copiesOf(table, ids)}
    ) times (at) WHERE at IS NOT NULL`.rows(tx);
  const days = new Set(inUtc.flatMap(({ day }) => [addDays(day, -1), day, addDays(day, 1)]));
  return [...days].sort().map((day) => calendar.startOf(day));
}

/** Their books must be locked. */
export async function forget(action: Action, table: HistoryTable, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  const starts = await dayStarts(action, table, ids);
  const dayStartOf = (column: Fragment): Fragment =>
    fragment`starts[width_bucket(${column}, starts)]`;
  const rounded = TIMES[table].map((column) => fragment`${column} = ${dayStartOf(column)}`);
  const dayOfScan = dayStartOf(fragment`last_seen_at`);
  await sql`
    WITH days AS NOT MATERIALIZED (SELECT ${starts}::timestamptz[] AS starts),
    fee_entries AS (
      -- The copy's next loan may have begun in the same millisecond.
      UPDATE fees SET loan_id = NULL, due_date = NULL, at = date_trunc('hour', at, 'UTC') WHERE loan_id = ANY(${ids})),
    repeats AS (DELETE FROM idempotency_records WHERE loan_id = ANY(${ids})),
    -- Whoever overrode a refusal, or changed a date, may have done so for their own card.
    overrides AS (UPDATE audit_events SET target_id = NULL WHERE action IN ('lending.overridden', 'loan.due_date_changed') AND target_id = ANY(${ids})),
    scans AS (UPDATE copies SET last_seen_at = ${dayOfScan} FROM days WHERE ${copiesOf(table, ids)} AND last_seen_at <> ${dayOfScan})
    UPDATE ${raw(table)} SET reader_id = NULL, ${OTHER_TIES[table]}, ${joined(rounded)}
    FROM days WHERE id = ANY(${ids})`.run(action.tx);
}

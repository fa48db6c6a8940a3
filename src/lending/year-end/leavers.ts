// How readers leave and come back. `lockLeavers` must have locked them.
import type { EntityManager } from 'typeorm';
import { endSessionsOfAll } from '../../auth/sessions/end-sessions.js';
import { fragment, sql } from '../../core/database/sql.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { cancelHoldsOf, reopenHolds } from '../circulation/hold-shelf.js';
import type { Action } from '../desk/desk.js';
import { IS_DESKS_LOGIN } from '../readers/reader-login.js';
import { BALANCE, IS_OUTSTANDING } from '../records/reader-fields.js';
import { groupKeyOf } from '../records/reader-keys.js';
import type { OutstandingLeaver } from './year-end.dto.js';

export const outstandingAmong = (
  tx: EntityManager,
  readerIds: string[],
): Promise<OutstandingLeaver[]> =>
  sql<OutstandingLeaver>`
    SELECT id AS "readerId", name, card, group_name AS group, ${BALANCE} AS balance,
      (SELECT count(*) FROM loans WHERE reader_id = readers.id AND state = 'open') AS loans /* not null: loans, balance */
    FROM readers WHERE id = ANY(${readerIds}) AND ${IS_OUTSTANDING} ORDER BY group_key, name_key, id`.rows(
    tx,
  );

/** The desk has no power over an account that it did not make, so it is told of those. */
export async function warningsOfAccounts(
  tx: EntityManager,
  readerIds: string[],
): Promise<Phrase[]> {
  const kept = await sql<{ name: string; username: string }>`
    SELECT readers.name, username FROM readers JOIN users ON users.id = user_id
    WHERE readers.id = ANY(${readerIds}) AND enabled AND NOT (${IS_DESKS_LOGIN}) ORDER BY name_key`.rows(
    tx,
  );
  if (kept.length === 0) return [];
  const names = kept
    .slice(0, 20)
    .map(({ name, username }) => `${name} (${username})`)
    .join(', ');
  return [
    msg`The desk did not make the logins of ${kept.length} of the leavers, so only an administrator can disable them: ${kept.length > 20 ? `${names}, …` : names}`,
  ];
}

export async function letLeave(
  action: Action,
  readerIds: string[],
  yearEndId: string,
): Promise<void> {
  const { tx, now } = action;
  const ended = await sql<{ id: string }>`
    UPDATE users SET enabled = false
    WHERE id IN (SELECT user_id FROM readers WHERE id = ANY(${readerIds})) AND enabled AND ${IS_DESKS_LOGIN} RETURNING id`.rows(
    tx,
  );
  const loginIds = ended.map(({ id }) => id);
  await endSessionsOfAll(tx, loginIds);
  await cancelHoldsOf(action, readerIds, yearEndId);
  await sql`
    UPDATE readers SET left_at = ${now}, year_end_id = ${yearEndId}, former_group = group_name, group_name = NULL, group_key = NULL,
      ended_login_id = CASE WHEN user_id = ANY(${loginIds}) THEN user_id END
    WHERE id = ANY(${readerIds})`.run(tx);
}

/** Gives them back their classes, their logins and the holds that are not forgotten yet. */
export async function readmit(action: Action, readerIds: string[]): Promise<void> {
  const { tx } = action;
  await sql`
    UPDATE users SET enabled = true
    WHERE id IN (SELECT user_id FROM readers WHERE id = ANY(${readerIds}) AND user_id = ended_login_id) AND ${IS_DESKS_LOGIN}`.run(
    tx,
  );
  await reopenHolds(
    action,
    fragment`SELECT holds.id FROM holds JOIN readers ON readers.id = reader_id WHERE readers.id = ANY(${readerIds}) AND closed_by = year_end_id`,
  );
  const classes = await sql<{ name: string }>`
    SELECT DISTINCT former_group AS name /* not null */ FROM readers WHERE id = ANY(${readerIds}) AND former_group IS NOT NULL`.rows(
    tx,
  );
  const keys = Object.fromEntries(classes.map(({ name }) => [name, groupKeyOf(name)]));
  await sql`
    UPDATE readers SET group_name = former_group, group_key = ${JSON.stringify(keys)}::text::jsonb ->> former_group,
      left_at = NULL, year_end_id = NULL, former_group = NULL, ended_login_id = NULL
    WHERE id = ANY(${readerIds})`.run(tx);
}

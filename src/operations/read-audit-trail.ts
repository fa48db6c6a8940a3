import { can, type Principal } from '../access/principal.js';
import type { Database } from '../core/database/database.js';
import { allOf, countOf, fragment, sql } from '../core/database/sql.js';
import { offsetOf, type Page, toPage } from '../core/http/page.js';
import { UUID } from '../core/http/validation/fields.js';
import type { AuditEvent, AuditQuery } from './audit.dto.js';

export async function readAuditTrail(
  database: Database,
  query: AuditQuery,
  user: Principal,
): Promise<Page<AuditEvent>> {
  const { action, actorId, from, to } = query;
  const matching = fragment`audit_events WHERE ${allOf(
    action && fragment`action = ${action}`,
    actorId && fragment`actor_id = ${actorId}`,
    from && fragment`at >= ${new Date(from)}`,
    to && fragment`at <= ${new Date(to.includes('T') ? to : `${to}T23:59:59.999Z`)}`,
  )}`;
  const [seesAccounts, seesReaders] = [can(user, 'users:read:any'), can(user, 'lending:desk')];
  const events = await sql<AuditEvent>`
    SELECT id, at, action, actor_id AS "actorId", target_id AS "targetId",
      (SELECT username FROM users WHERE users.id = actor_id AND ${seesAccounts}) AS "actorName",
      coalesce((SELECT username FROM users WHERE users.id = target AND ${seesAccounts}),
        (SELECT name FROM readers WHERE readers.id = target AND ${seesReaders})) AS "targetName",
      ip, request_id AS "requestId", details
    FROM (SELECT *, CASE WHEN target_id ~* ${UUID.source} THEN target_id::uuid END AS target
      FROM ${matching} ORDER BY id DESC LIMIT ${query.size} OFFSET ${offsetOf(query)}) events ORDER BY id DESC`.rows(
    database,
  );
  return toPage(events, await countOf(database, matching), query);
}

import type { Database } from '../core/database/database.js';
import { allOf, countOf, fragment, sql } from '../core/database/sql.js';
import { offsetOf, type Page, toPage } from '../core/http/page.js';
import type { AuditEvent, AuditQuery } from './audit.dto.js';

export async function readAuditTrail(
  database: Database,
  query: AuditQuery,
): Promise<Page<AuditEvent>> {
  const { action, actorId, from, to } = query;
  const matching = fragment`audit_events WHERE ${allOf(
    action && fragment`action = ${action}`,
    actorId && fragment`actor_id = ${actorId}`,
    from && fragment`at >= ${new Date(from)}`,
    to && fragment`at <= ${new Date(to.includes('T') ? to : `${to}T23:59:59.999Z`)}`,
  )}`;
  const events = await sql<AuditEvent>`
    SELECT id, at, action, actor_id AS "actorId", target_id AS "targetId", ip, request_id AS "requestId", details
    FROM ${matching} ORDER BY id DESC LIMIT ${query.size} OFFSET ${offsetOf(query)}`.rows(database);
  return toPage(events, await countOf(database, matching), query);
}

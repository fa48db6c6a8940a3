import { type EntityManager, Not } from 'typeorm';
import { nowIn } from '../../core/clock.js';
import { sql } from '../../core/database/sql.js';
import { SessionEntity } from './session.entity.js';

export async function endSessions(tx: EntityManager, userId: string, keep?: string): Promise<void> {
  await tx.update(
    SessionEntity,
    { userId, ended: false, ...(keep && { id: Not(keep) }) },
    { ended: true },
  );
}

/** Also refuses every token that an outside issuer has given the account so far. */
export async function endAllLogins(
  tx: EntityManager,
  userId: string,
  upTo = nowIn(tx),
): Promise<void> {
  await endSessions(tx, userId);
  await sql`UPDATE outside_identities SET revoked_at = greatest(revoked_at, ${upTo})
    WHERE user_id = ${userId}`.run(tx);
}

export async function endSessionsOfAll(tx: EntityManager, userIds: string[]): Promise<void> {
  await sql`UPDATE sessions SET ended = true WHERE user_id = ANY(${userIds}) AND NOT ended`.run(tx);
}

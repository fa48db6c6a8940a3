import { type EntityManager, Not } from 'typeorm';
import { OutsideIdentityEntity } from '../outside/outside-identity.entity.js';
import { SessionEntity } from './session.entity.js';

export async function endSessions(tx: EntityManager, userId: string, keep?: string): Promise<void> {
  await tx.update(
    SessionEntity,
    { userId, ended: false, ...(keep && { id: Not(keep) }) },
    { ended: true },
  );
}

/** Also refuses every token that an outside issuer has given the account so far. */
export async function endAllLogins(tx: EntityManager, userId: string): Promise<void> {
  await endSessions(tx, userId);
  await tx.update(OutsideIdentityEntity, { userId }, { revokedAt: new Date() });
}

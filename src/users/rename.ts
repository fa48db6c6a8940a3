import type { EntityManager } from 'typeorm';
import { can, demandRecentLogin, type Principal } from '../access/principal.js';
import { type Actor, audit } from '../core/audit/audit.js';
import { fromDatabaseError } from '../core/database/database-errors.js';
import { connectionOf } from '../core/database/driver.js';
import { ApiError, msg } from '../core/errors/api-error.js';
import { Counter } from '../core/limits/counter.js';
import { usernameColumns } from './user-records.js';
import { UserEntity } from './user.entity.js';

// Each rename is a row in the audit trail.
const RENAMES_A_DAY = 10;

async function countRename(tx: EntityManager, userId: string): Promise<void> {
  const renames = new Counter(await connectionOf(tx), 'renames', 86_400);
  const { count, secondsLeft } = await renames.add(userId);
  if (count <= RENAMES_A_DAY) return;
  throw new ApiError('rateLimited', msg`A username can be changed ${RENAMES_A_DAY} times a day`, {
    field: 'userName',
    retryAfterSeconds: secondsLeft,
  });
}

/** The account must be locked. */
export async function rename(
  tx: EntityManager,
  { id, username: from }: UserEntity,
  to: string,
  caller: Principal,
  actor: Actor,
): Promise<void> {
  demandRecentLogin(caller);
  if (!can(caller, 'users:write:any')) await countRename(tx, id);
  await tx.update(UserEntity, id, usernameColumns(to)).catch((error: unknown) => {
    // This route spells the field otherwise than registration does.
    const known = fromDatabaseError(error);
    throw known?.failure === 'conflict'
      ? new ApiError('conflict', msg`That username is taken`, { field: 'userName' })
      : error;
  });
  await audit(tx, 'user.renamed', actor, id, { from, to });
}

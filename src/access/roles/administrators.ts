// An administrator is an enabled account with access:manage, through whichever role.
import type { EntityManager } from 'typeorm';
import { lock } from '../../core/database/locks.js';
import { fragment, sql } from '../../core/database/sql.js';
import { fail, msg } from '../../core/errors/api-error.js';
import { demand, type Principal } from '../principal.js';

const MANAGERS = fragment`SELECT FROM user_roles JOIN roles ON roles.name = role_name JOIN users ON users.id = user_id
  WHERE 'access:manage' = ANY(permissions)`;

export async function hasAdministrator(tx: EntityManager): Promise<boolean> {
  return (await sql`${MANAGERS} AND enabled LIMIT 1`.run(tx)) > 0;
}

/** Whether a locked account has access:manage. Its roles are locked too, so that the answer lasts. */
export async function isManager(tx: EntityManager, userId: string): Promise<boolean> {
  const roles = await sql<{ permissions: string[] }>`
    SELECT permissions FROM roles WHERE name IN (SELECT role_name FROM user_roles WHERE user_id = ${userId})
    FOR SHARE`.rows(tx);
  return roles.some(({ permissions }) => permissions.includes('access:manage'));
}

/** Runs a change, and refuses it if it leaves no administrator. Such changes run one at a time. */
export async function keepingAnAdministrator<T>(
  tx: EntityManager,
  change: () => Promise<T>,
): Promise<T> {
  await lock(tx, 'administrators');
  const hadOne = await hasAdministrator(tx);
  const result = await change();
  if (hadOne && !(await hasAdministrator(tx))) {
    throw fail.conflict`This would leave no administrator; appoint another one first`;
  }
  return result;
}

/** users:write:any does not reach an administrator's account: re-enabling one would grant permissions. */
export async function shieldAdministrator(
  tx: EntityManager,
  targetId: string,
  caller: Principal,
): Promise<void> {
  if (await sql`${MANAGERS} AND user_id = ${targetId}`.run(tx))
    demand(caller, 'access:manage', msg`Changing an administrator's account`);
}

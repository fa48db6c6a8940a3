import type { EntityManager } from 'typeorm';
import { isManager } from '../../access/roles/administrators.js';
import { ROLE_USER } from '../../access/roles/role.entity.js';
import { fragment, sql } from '../../core/database/sql.js';
import { findAndLockUser } from '../../users/user-records.js';
import type { UserEntity } from '../../users/user.entity.js';
import { ReaderEntity } from '../records/reader.entity.js';

/**
 * On `users`: the desk made the account, and it has been given no other role.
 * Any other account may be linked to a card too, and the desk must gain no power over it by that.
 */
export const IS_DESKS_LOGIN = fragment`is_reader_login AND NOT EXISTS (
  SELECT FROM user_roles JOIN roles ON roles.name = role_name
  WHERE user_roles.user_id = users.id AND (role_name <> ${ROLE_USER} OR 'access:manage' = ANY(permissions)))`;

/** Locks the reader's account, and returns it only if it is such a login. */
export async function lockReaderLogin(
  tx: EntityManager,
  readerId: string,
): Promise<UserEntity | undefined> {
  const reader = await tx.findOneBy(ReaderEntity, { id: readerId });
  const user = reader?.userId ? await findAndLockUser(tx, { id: reader.userId }) : null;
  // That check locks its roles too, so that the answer lasts.
  if (!user || (await isManager(tx, user.id))) return undefined;
  return (await sql`SELECT FROM users WHERE id = ${user.id} AND ${IS_DESKS_LOGIN}`.run(tx))
    ? user
    : undefined;
}

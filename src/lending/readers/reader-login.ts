import { type EntityManager, Not } from 'typeorm';
import { isManager } from '../../access/roles/administrators.js';
import { ROLE_USER, UserRoleEntity } from '../../access/roles/role.entity.js';
import { findAndLockUser } from '../../users/user-records.js';
import type { UserEntity } from '../../users/user.entity.js';
import { ReaderEntity } from '../records/reader.entity.js';

/**
 * Locks the reader's account, and returns it only if the desk made it and it has been given no other role.
 * Any other account may be linked to a card too, and the desk must gain no power over it by that.
 */
export async function lockReaderLogin(
  tx: EntityManager,
  readerId: string,
): Promise<UserEntity | undefined> {
  const reader = await tx.findOneBy(ReaderEntity, { id: readerId });
  const user = reader?.userId ? await findAndLockUser(tx, { id: reader.userId }) : null;
  if (!user?.isReaderLogin) return undefined;
  const hasMore = await tx.existsBy(UserRoleEntity, { userId: user.id, roleName: Not(ROLE_USER) });
  return hasMore || (await isManager(tx, user.id)) ? undefined : user;
}

import { type EntityManager, type FindOptionsWhere, Raw } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { grantRoles } from '../access/roles/user-roles.js';
import { replaceCollection } from '../books/collections.js';
import { type Actor, audit } from '../core/audit/audit.js';
import { fail } from '../core/errors/api-error.js';
import { foldAddress, foldIdentity } from '../core/text/fold.js';
import { UserEntity } from './user.entity.js';

export type NewUser = Pick<UserEntity, 'username' | 'name'> &
  Partial<
    Pick<
      UserEntity,
      'email' | 'emailVerified' | 'birthDate' | 'language' | 'passwordHash' | 'passwordPrintedAt'
    >
  >;

export const usernameColumns = (username: string) => ({
  username,
  usernameKey: foldIdentity(username),
});
export const emailColumns = (email: string) => ({ email, emailKey: foldAddress(email) });

/**
 * An earlier release let two accounts share a mailbox, by spelling its domain in two ways.
 * The second is stored under this key, which its own spelling alone finds.
 */
export const spellingKey = (email: string): string =>
  `${foldAddress(email)} AS ${foldIdentity(email)}`;

export const byAddress = (email: string): FindOptionsWhere<UserEntity> => ({
  // Unchecked SQL: it is one of TypeORM's conditions.
  emailKey: Raw(
    (column) =>
      `${column} = coalesce((SELECT email_key FROM users WHERE email_key = :spelling), :address)`,
    { spelling: spellingKey(email), address: foldAddress(email) },
  ),
});

// No username holds an @.
const isAddress = (name: string): boolean => foldIdentity(name).includes('@');

export const foldLoginName = (name: string): string =>
  isAddress(name) ? foldAddress(name) : foldIdentity(name);

export function byLoginName(name: string): FindOptionsWhere<UserEntity> {
  return isAddress(name) ? byAddress(name) : { usernameKey: foldIdentity(name) };
}

export async function insertUser(
  tx: EntityManager,
  user: NewUser,
  roles: string[],
): Promise<string> {
  const id = uuid();
  await tx.insert(UserEntity, {
    id,
    ...user,
    ...usernameColumns(user.username),
    ...(user.email && emailColumns(user.email)),
  });
  await grantRoles(tx, id, roles);
  return id;
}

/** Every change to an account takes this lock first, so that they happen one at a time. */
export function findAndLockUser(
  tx: EntityManager,
  where: FindOptionsWhere<UserEntity>,
): Promise<UserEntity | null> {
  return tx.findOne(UserEntity, { where, lock: { mode: 'for_no_key_update' } });
}

export async function lockUser(tx: EntityManager, id: string): Promise<UserEntity> {
  const user = await findAndLockUser(tx, { id });
  if (!user) throw fail.notFound`There is no such user`;
  return user;
}

/** The account must be locked, and must not be an administrator's unless their lock is held too. */
export async function eraseUser(tx: EntityManager, id: string, actor: Actor): Promise<void> {
  // The cascade would do this too, but not in the order that avoids deadlocks.
  await replaceCollection(tx, id, []);
  await tx.delete(UserEntity, id);
  await audit(tx, 'user.deleted', actor, id);
}

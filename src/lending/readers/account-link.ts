// Which account, and which address, a request gives a reader.
import type { EntityManager } from 'typeorm';
import { type Actor, audit } from '../../core/audit/audit.js';
import { ApiError, msg } from '../../core/errors/api-error.js';
import { byLoginName, foldLoginName } from '../../users/user-records.js';
import { UserEntity } from '../../users/user.entity.js';
import type { ReaderEntity } from '../records/reader.entity.js';
import type { ReaderDetails } from '../records/readers.dto.js';

type Link = Pick<ReaderEntity, 'userId' | 'email' | 'usesAccountEmail'>;

export async function accountIn(
  tx: EntityManager,
  { username, userId }: ReaderDetails,
): Promise<UserEntity | undefined> {
  if (!username && !userId) return undefined;
  const account = await tx.findOneBy(UserEntity, {
    ...(username && byLoginName(username)),
    ...(userId && { id: userId }),
  });
  if (!account)
    throw new ApiError('notFound', msg`There is no such account`, {
      field: username ? 'username' : 'userId',
    });
  // Anybody can register with a pupil's address.
  if (!userId && !account.emailVerified && foldLoginName(username ?? '') !== account.usernameKey)
    throw new ApiError(
      'notFound',
      msg`No account has verified that address; ask the reader for their username`,
      { field: 'username' },
    );
  return account;
}

/** A client may send back all that it was shown. The linked account's name and address then change nothing. */
export async function linkAfter(
  tx: EntityManager,
  before: Link,
  changes: ReaderDetails,
): Promise<Link> {
  const linked = before.userId ? await tx.findOneBy(UserEntity, { id: before.userId }) : null;
  const isNameEchoed = changes.userId !== undefined && changes.username === linked?.username;
  const username = isNameEchoed ? undefined : changes.username;
  const account = await accountIn(tx, { username, userId: changes.userId });
  const userId =
    account?.id ?? (username === null || changes.userId === null ? null : before.userId);

  const shown = before.email ?? (before.usesAccountEmail ? linked?.email : null) ?? null;
  const isNewLink = account !== undefined && userId !== before.userId;
  if (changes.email !== undefined && changes.email !== shown)
    return { userId, email: changes.email, usesAccountEmail: false };
  const usesAccountEmail = isNewLink
    ? before.email === null && changes.email !== null
    : before.usesAccountEmail;
  return { userId, email: before.email, usesAccountEmail };
}

export async function auditLink(
  tx: EntityManager,
  actor: Actor,
  readerId: string,
  from: string | null,
  to: string | null,
): Promise<void> {
  if (from === to) return;
  if (from) await audit(tx, 'reader.unlinked', actor, readerId, { userId: from });
  if (to) await audit(tx, 'reader.linked', actor, readerId, { userId: to });
}

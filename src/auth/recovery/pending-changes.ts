import { Any, type EntityManager, IsNull } from 'typeorm';
import { QueuedMailEntity } from '../../core/mail/queued-mail.entity.js';
import { foldAddress } from '../../core/text/fold.js';
import { UserEntity } from '../../users/user.entity.js';
import { voidTokens } from '../mails/mailed-tokens.js';
import { NO_TOTP } from '../one-time-codes/one-time-codes.js';

/** Undoes what someone who held the account may have begun: a reset, a move or a TOTP enrolment. */
export async function cancelPendingChanges(tx: EntityManager, user: UserEntity): Promise<void> {
  await tx.update(UserEntity, user.id, { pendingEmail: null, ...(!user.totpEnabled && NO_TOTP) });
  await voidTokens(tx, user.id, ['reset-password', 'change-email']);
}

/** A reset mail that is still queued names no account, only an address as it was typed. */
async function dropResetRequests(tx: EntityManager, email: string): Promise<void> {
  const key = foldAddress(email);
  const requests = await tx.find(QueuedMailEntity, {
    select: { id: true, recipient: true },
    where: { kind: 'reset-password', userId: IsNull() },
  });
  const ids = requests
    .filter(({ recipient }) => foldAddress(recipient) === key)
    .map(({ id }) => id);
  await tx.delete(QueuedMailEntity, { id: Any(ids) });
}

/** Nothing that was begun before an account was disabled, or while it was, outlasts that. */
export async function setEnabled(
  tx: EntityManager,
  user: UserEntity,
  enabled: boolean,
): Promise<void> {
  await tx.update(UserEntity, user.id, { enabled });
  await cancelPendingChanges(tx, user);
  if (user.email) await dropResetRequests(tx, user.email);
  // One handed over since is how the owner gets the account back.
  if (!enabled) await voidTokens(tx, user.id, ['handed-reset']);
}

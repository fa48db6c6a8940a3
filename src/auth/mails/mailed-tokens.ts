import { type EntityManager, In, MoreThan } from 'typeorm';
import { nowIn } from '../../core/clock.js';
import { invalidField, msg } from '../../core/errors/api-error.js';
import { QueuedMailEntity } from '../../core/mail/queued-mail.entity.js';
import { randomToken, sha256 } from '../../core/text/secrets.js';
import { lockUser } from '../../users/user-records.js';
import type { UserEntity } from '../../users/user.entity.js';
import { MailedTokenEntity, type TokenKind } from './mailed-token.entity.js';

export const RESET_TOKENS: TokenKind[] = ['reset-password', 'handed-reset'];

const noSuchToken = () =>
  invalidField('token', msg`is unknown, used or expired; ask for a new one`);

export async function mintToken(
  tx: EntityManager,
  userId: string,
  purpose: TokenKind,
  minutes: number,
): Promise<string> {
  const token = randomToken();
  const expiresAt = new Date(nowIn(tx).getTime() + minutes * 60_000);
  await tx.upsert(MailedTokenEntity, { userId, purpose, digest: sha256(token), expiresAt }, [
    'userId',
    'purpose',
  ]);
  return token;
}

export async function findToken(
  manager: EntityManager,
  token: string,
  purposes: TokenKind[],
): Promise<MailedTokenEntity> {
  const where = {
    digest: sha256(token),
    purpose: In(purposes),
    expiresAt: MoreThan(nowIn(manager)),
  };
  const found = await manager.findOneBy(MailedTokenEntity, where);
  if (!found) throw noSuchToken();
  return found;
}

export async function voidTokens(
  tx: EntityManager,
  userId: string,
  purposes: TokenKind[],
): Promise<void> {
  await tx.delete(MailedTokenEntity, { userId, purpose: In(purposes) });
  await tx.delete(QueuedMailEntity, { userId, kind: In(purposes) });
}

/** Uses up a token, and returns its account locked. */
export async function spendToken(
  tx: EntityManager,
  token: string,
  purposes: TokenKind[],
): Promise<{ user: UserEntity; purpose: TokenKind }> {
  const user = await lockUser(tx, (await findToken(tx, token, purposes)).userId);
  // Whoever held the lock before may have spent or voided it.
  const { purpose } = await findToken(tx, token, purposes);
  // Disabling voids these, but an earlier release left them.
  if (!user.enabled && (purpose === 'reset-password' || purpose === 'change-email'))
    throw noSuchToken();
  await voidTokens(tx, user.id, [purpose]);
  return { user, purpose };
}

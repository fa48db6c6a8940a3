import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Caller } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { Passwords } from '../../users/passwords.js';
import { UserEntity } from '../../users/user.entity.js';
import { endApiKeys } from '../api-keys/end-keys.js';
import { CredentialCheck } from '../credential-check.js';
import { Lockout } from '../lockout.js';
import { AccountMails } from '../mails/account-mails.js';
import { TOKEN_MAILS } from '../mails/mail-texts.js';
import {
  findToken,
  mintToken,
  RESET_TOKENS,
  spendToken,
  voidTokens,
} from '../mails/mailed-tokens.js';
import { endSessions } from '../sessions/end-sessions.js';
import { cancelPendingChanges } from './pending-changes.js';
import type { ChangePassword, ResetPassword } from './recovery.dto.js';

@Injectable()
export class PasswordService {
  constructor(
    private readonly database: Database,
    private readonly passwords: Passwords,
    private readonly credentials: CredentialCheck,
    private readonly lockout: Lockout,
    private readonly mails: AccountMails,
  ) {}

  async change(
    { user: { id, session }, actor }: Caller,
    { currentPassword, newPassword }: ChangePassword,
  ): Promise<void> {
    const hash = await this.passwords.accept(newPassword, 'newPassword');
    await this.credentials.reconfirm(id, { password: currentPassword }, actor, async (tx, user) => {
      await this.replace(tx, user, hash, session?.id);
      await audit(tx, 'password.changed', actor, id);
    });
  }

  async reset({ token, newPassword }: ResetPassword, actor: Actor): Promise<void> {
    // A wrong token costs no hash, and a refused password costs no token.
    await findToken(this.database.manager, token, RESET_TOKENS);
    const hash = await this.passwords.accept(newPassword, 'newPassword');
    await this.database.transaction(async (tx) => {
      const { user, purpose } = await spendToken(tx, token, RESET_TOKENS);
      await this.replace(tx, user, hash);
      await endApiKeys(tx, user.id, { ...actor, actorId: user.id });
      // A token that came by mail has just proved the address.
      if (purpose === 'reset-password')
        await tx.update(UserEntity, user.id, { emailVerified: true });
      await this.lockout.lift(tx, user.id);
      await audit(tx, 'password.reset', { ...actor, actorId: user.id }, user.id);
    });
  }

  /** A reset token to hand over in person. The password and the logins stay until it is used. */
  async issueReset(tx: EntityManager, id: string, actor: Actor): Promise<string> {
    await voidTokens(tx, id, RESET_TOKENS);
    await audit(tx, 'password.reset_issued', actor, id);
    return mintToken(tx, id, 'handed-reset', TOKEN_MAILS['reset-password'].minutes);
  }

  /** Also undoes whatever someone with the old password may have begun. */
  async replace(
    tx: EntityManager,
    user: UserEntity,
    passwordHash: string,
    keepSession?: string,
  ): Promise<void> {
    const passwordVersion = user.passwordVersion + 1;
    await tx.update(UserEntity, user.id, {
      passwordHash,
      passwordVersion,
      passwordPrintedAt: null,
    });
    await cancelPendingChanges(tx, user);
    await voidTokens(tx, user.id, ['handed-reset']);
    await endSessions(tx, user.id, keepSession);
    await this.mails.notify(tx, 'password-changed', user);
  }
}

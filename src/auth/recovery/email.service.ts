import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Caller } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { emailColumns } from '../../users/user-records.js';
import { UserEntity } from '../../users/user.entity.js';
import { CredentialCheck } from '../credential-check.js';
import { AccountMails } from '../mails/account-mails.js';
import { RESET_TOKENS, spendToken, voidTokens } from '../mails/mailed-tokens.js';
import type { ChangeEmail } from './recovery.dto.js';

@Injectable()
export class EmailService {
  constructor(
    private readonly database: Database,
    private readonly credentials: CredentialCheck,
    private readonly mails: AccountMails,
  ) {}

  requestChange(
    { user: { id }, actor }: Caller,
    { password, newEmail }: ChangeEmail,
  ): Promise<void> {
    this.mails.demandTransport();
    return this.credentials.reconfirm(id, { password }, actor, async (tx, user) => {
      // A token sent to an earlier choice must not vouch for this one.
      if (newEmail !== user.pendingEmail) await voidTokens(tx, id, ['change-email']);
      await tx.update(UserEntity, id, { pendingEmail: newEmail });
      await audit(tx, 'email.change_requested', actor, id);
      await this.mails.queue(tx, 'change-email', newEmail, id);
      await this.mails.notify(tx, 'email-change-requested', user);
    });
  }

  /** On an administrator's word, which does not prove the new address. */
  async correct(tx: EntityManager, user: UserEntity, email: string, actor: Actor): Promise<void> {
    await tx.update(UserEntity, user.id, {
      ...emailColumns(email),
      emailVerified: false,
      pendingEmail: null,
    });
    await voidTokens(tx, user.id, [...RESET_TOKENS, 'verify-email', 'change-email']);
    await audit(tx, 'email.changed', actor, user.id);
    await this.mails.notify(tx, 'email-changed', user);
    await this.mails.queue(tx, 'verify-email', email, user.id);
  }

  verify(token: string, origin: Actor): Promise<void> {
    return this.database.transaction(async (tx) => {
      const { user, purpose } = await spendToken(tx, token, ['verify-email', 'change-email']);
      const newEmail = purpose === 'change-email' ? user.pendingEmail : null;
      await tx.update(UserEntity, user.id, {
        emailVerified: true,
        ...(newEmail && { ...emailColumns(newEmail), pendingEmail: null }),
      });
      await audit(
        tx,
        newEmail ? 'email.changed' : 'email.verified',
        { ...origin, actorId: user.id },
        user.id,
      );
      if (!newEmail) return;
      await voidTokens(tx, user.id, [...RESET_TOKENS, 'verify-email']);
      await this.mails.notify(tx, 'email-changed', user);
    });
  }
}

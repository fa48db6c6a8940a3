import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Caller } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Settings } from '../../core/config/settings.js';
import { fail } from '../../core/errors/api-error.js';
import { UserEntity } from '../../users/user.entity.js';
import { CredentialCheck } from '../credential-check.js';
import { AccountMails } from '../mails/account-mails.js';
import { CodeCheck } from '../one-time-codes/code-check.js';
import { newRecoveryCodes, newTotp, NO_TOTP } from '../one-time-codes/one-time-codes.js';
import { Vault } from '../secrets/vault.js';
import { endSessions } from '../sessions/end-sessions.js';
import type { DisableTotp, Enrollment, RecoveryCodes } from './totp.dto.js';

@Injectable()
export class TotpService {
  constructor(
    private readonly settings: Settings,
    private readonly credentials: CredentialCheck,
    private readonly codes: CodeCheck,
    private readonly vault: Vault,
    private readonly mails: AccountMails,
  ) {}

  async enroll({ user: { id, username }, actor }: Caller, password: string): Promise<Enrollment> {
    // In the label of an otpauth URI, a colon ends the issuer.
    const totp = newTotp(
      this.settings.tokens.issuer.replace(/^\w+:\/\//, '').replaceAll(':', ' '),
      username,
    );
    await this.credentials.reconfirm(id, { password }, actor, async (tx, user) => {
      if (user.totpEnabled) throw fail.conflict`A second factor is on already; disable it first`;
      await tx.update(UserEntity, id, {
        ...NO_TOTP,
        totpSecret: this.vault.seal(totp.secret.base32, id),
      });
      await audit(tx, 'totp.enrolled', actor, id);
    });
    const uri = totp.toString();
    const { toDataURL } = await import('qrcode');
    return { secret: totp.secret.base32, uri, qrCode: await toDataURL(uri) };
  }

  confirm(
    { user: { id, session, lacksSecondFactor }, actor }: Caller,
    otp: string,
  ): Promise<RecoveryCodes> {
    const secondFactor = (tx: EntityManager, user: UserEntity): Promise<boolean> => {
      if (!user.totpSecret || user.totpEnabled)
        throw fail.conflict`There is no enrolment to confirm`;
      return this.codes.spend(tx, user, otp, actor);
    };
    return this.credentials.reconfirm(
      id,
      { password: null, secondFactor },
      actor,
      async (tx, user) => {
        const { codes, digests } = newRecoveryCodes();
        await tx.update(UserEntity, id, { totpEnabled: true, recoveryCodeDigests: digests });
        // Logins by the password alone must not gain what the second factor opens.
        if (lacksSecondFactor) await endSessions(tx, id, session?.id);
        await audit(tx, 'totp.enabled', actor, id);
        await this.mails.notify(tx, 'totp-enabled', user);
        return { recoveryCodes: codes };
      },
    );
  }

  disable({ user: { id }, actor }: Caller, { password, otp }: DisableTotp): Promise<void> {
    const secondFactor = (tx: EntityManager, user: UserEntity): Promise<boolean> => {
      if (!user.totpEnabled) throw fail.conflict`No second factor is on`;
      return this.codes.spend(tx, user, otp, actor);
    };
    return this.credentials.reconfirm(id, { password, secondFactor }, actor, (tx, user) =>
      this.remove(tx, user, 'totp.disabled', actor),
    );
  }

  async remove(
    tx: EntityManager,
    user: UserEntity,
    action: 'totp.disabled' | 'totp.removed',
    actor: Actor,
  ): Promise<void> {
    await tx.update(UserEntity, user.id, NO_TOTP);
    if (!user.totpEnabled) return;
    await audit(tx, action, actor, user.id);
    await this.mails.notify(tx, 'totp-disabled', user);
  }
}

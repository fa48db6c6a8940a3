import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Actor, audit } from '../../core/audit/audit.js';
import { nowIn } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { UserEntity } from '../../users/user.entity.js';
import { Vault } from '../secrets/vault.js';
import { compact, digestOf, stepOf } from './one-time-codes.js';

@Injectable()
export class CodeCheck {
  constructor(
    private readonly settings: Settings,
    private readonly vault: Vault,
  ) {}

  /** Uses up an authenticator code or a recovery code. The account must be locked, which settles any race. */
  async spend(tx: EntityManager, user: UserEntity, otp: string, actor: Actor): Promise<boolean> {
    const left = user.recoveryCodeDigests.filter((digest) => digest !== digestOf(otp));
    if (left.length < user.recoveryCodeDigests.length) {
      await tx.update(UserEntity, user.id, { recoveryCodeDigests: left });
      await audit(tx, 'totp.recovery_code_used', { ...actor, actorId: user.id }, user.id, {
        left: left.length,
      });
      return true;
    }
    if (!user.totpSecret) return false;
    const step = stepOf(
      this.vault.open(user.totpSecret, user.id),
      compact(otp),
      nowIn(tx).getTime(),
      this.settings.logins.totpWindow,
    );
    if (step === undefined || step <= user.totpLastStep) return false;
    await tx.update(UserEntity, user.id, { totpLastStep: step });
    return true;
  }
}

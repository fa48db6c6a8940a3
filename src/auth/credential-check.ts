import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { NIL } from 'uuid';
import { type Actor, audit } from '../core/audit/audit.js';
import { Clock } from '../core/clock.js';
import { Settings } from '../core/config/settings.js';
import { Database } from '../core/database/database.js';
import { ApiError, type Failure, msg } from '../core/errors/api-error.js';
import { Metrics } from '../core/monitoring/metrics.js';
import { sha256 } from '../core/text/secrets.js';
import { Passwords } from '../users/passwords.js';
import { byLoginName, findAndLockUser, foldLoginName } from '../users/user-records.js';
import { UserEntity } from '../users/user.entity.js';
import { Captcha } from './captcha/captcha.js';
import { Lockout } from './lockout.js';
import { CodeCheck } from './one-time-codes/code-check.js';

type Step<T> = (tx: EntityManager, user: UserEntity) => Promise<T>;

interface Proof {
  /** Null where a one-time code is the whole proof. Of several readings, each counts as a guess. */
  password: string | string[] | null;
  /** Why the right password is not enough. It is audited, but does not count toward lockout. */
  obstacle?: (user: UserEntity) => Failure | undefined;
  /** Runs once the password is known to be right. False counts as a failed attempt. */
  secondFactor?: Step<boolean>;
}

interface LoginAttempt {
  username: string;
  password: string | string[];
  otp?: string | null;
  captcha?: string | null;
}

interface Claimant {
  user: UserEntity | null;
  /** What failures are counted under: the id, so that every spelling of an account is one. */
  account: string;
  isLogin: boolean;
  captcha?: string | null;
}

/**
 * The one place where passwords and one-time codes are checked, and so counted and audited.
 * What a success allows (`then`) runs in the same transaction, with the account locked.
 */
@Injectable()
export class CredentialCheck {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly passwords: Passwords,
    private readonly codes: CodeCheck,
    private readonly lockout: Lockout,
    private readonly captcha: Captcha,
    private readonly metrics: Metrics,
    private readonly clock: Clock,
  ) {}

  async logIn<T>(
    { username: name, password, otp, captcha }: LoginAttempt,
    actor: Actor,
    then: Step<T>,
  ): Promise<T> {
    const user = await this.database.manager.findOneBy(UserEntity, byLoginName(name));
    const { requireVerifiedEmail, printedPasswordTtl } = this.settings.logins;
    const now = this.clock.now();
    const proof: Proof = {
      password,
      obstacle({ enabled, email, emailVerified, totpEnabled, passwordPrintedAt: printedAt }) {
        if (!enabled) return 'accountDisabled';
        if (printedAt && now - printedAt.getTime() > printedPasswordTtl * 1000)
          return 'passwordExpired';
        // Only an administrator can make an account with no address, and so vouches for it.
        if (requireVerifiedEmail && email && !emailVerified) return 'emailUnverified';
        return totpEnabled && !otp ? 'otpRequired' : undefined;
      },
      secondFactor: this.codeIfEnabled(otp, actor),
    };
    const claimant = {
      user,
      account: user?.id ?? sha256(foldLoginName(name)),
      isLogin: true,
      captcha,
    };
    const { result, matched } = await this.check(claimant, proof, actor, then);
    if (user && matched) await this.upgradeHash(user, matched);
    return result;
  }

  /** Asks someone who is logged in to prove it again, before a sensitive change. */
  async reconfirm<T>(userId: string, proof: Proof, actor: Actor, then: Step<T>): Promise<T> {
    const user = await this.database.manager.findOneBy(UserEntity, { id: userId });
    const claimant = { user, account: userId, isLogin: false };
    // The account may be disabled while this request is under way.
    const obstacle: Proof['obstacle'] = ({ enabled }) => (enabled ? undefined : 'accountDisabled');
    return (await this.check(claimant, { obstacle, ...proof }, actor, then)).result;
  }

  /** As `reconfirm`, with the second factor too if the account has one. */
  reconfirmAll<T>(
    userId: string,
    { password, otp }: { password: string; otp?: string | null },
    actor: Actor,
    then: Step<T>,
  ): Promise<T> {
    const obstacle: Proof['obstacle'] = ({ enabled, totpEnabled }) => {
      if (!enabled) return 'accountDisabled';
      return totpEnabled && !otp ? 'otpRequired' : undefined;
    };
    return this.reconfirm(
      userId,
      { password, obstacle, secondFactor: this.codeIfEnabled(otp, actor) },
      actor,
      then,
    );
  }

  private codeIfEnabled(otp: string | null | undefined, actor: Actor): Step<boolean> {
    return async (tx, user) => !user.totpEnabled || this.codes.spend(tx, user, otp ?? '', actor);
  }

  private async check<T>(
    { user, account, isLogin, captcha }: Claimant,
    { password, obstacle, secondFactor }: Proof,
    actor: Actor,
    then: Step<T>,
  ): Promise<{ result: T; matched?: string }> {
    const guessesLeft = await this.lockout.check(account, actor.ip);
    const countForCaptcha = isLogin
      ? await this.captcha.admitLogin(account, actor.ip, captcha)
      : undefined;
    const readings = [password ?? []].flat().slice(0, guessesLeft);
    let matched: string | undefined;
    // All are hashed, so that the time taken says nothing of which was right.
    for (const reading of readings)
      if (await this.passwords.matches(reading, user?.passwordHash)) matched = reading;
    const matches = password === null || matched !== undefined;

    const outcome = await this.database.transaction(async (tx) => {
      // An unknown user runs the same queries, and so takes the same time.
      const current = await findAndLockUser(tx, { id: user?.id ?? NIL });
      const attempt = await this.lockout.begin(tx, account, actor.ip, readings.length || 1);
      const uncount = await countForCaptcha?.(tx, readings.length);
      // The password may have been changed while the hash was being checked.
      const isRight = matches && current && current.passwordVersion === user?.passwordVersion;
      const reason = isRight && obstacle?.(current);
      if (reason) {
        await attempt.passed(false);
        await uncount?.();
        await audit(tx, 'login.failed', actor, current.id, { reason });
        return { reason };
      }
      if (isRight && (!secondFactor || (await secondFactor(tx, current)))) {
        await attempt.passed(isLogin);
        await uncount?.();
        return { result: await then(tx, current) };
      }
      await audit(tx, 'login.failed', actor, current?.id);
      const lockedOut = await attempt.failed();
      if (lockedOut) await audit(tx, 'login.locked_out', actor, current?.id);
      return { lockedOut };
    });

    this.metrics.logins.inc({ outcome: 'result' in outcome ? 'success' : 'failure' });
    if ('result' in outcome) return { result: outcome.result as T, matched };
    if (outcome.lockedOut) this.metrics.lockouts.inc();
    if (outcome.reason) throw new ApiError(outcome.reason);
    throw new ApiError(
      'wrongCredential',
      isLogin ? undefined : msg`Wrong password or one-time code`,
    );
  }

  private async upgradeHash({ id, passwordHash }: UserEntity, password: string): Promise<void> {
    if (!passwordHash || !this.passwords.isOutdated(passwordHash)) return;
    try {
      const upgraded = await this.passwords.hash(password);
      await this.database.manager.update(
        UserEntity,
        { id, passwordHash },
        { passwordHash: upgraded },
      );
    } catch {
      // The login stands; the next one tries again.
    }
  }
}

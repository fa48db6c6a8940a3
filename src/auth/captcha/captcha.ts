import { Injectable } from '@nestjs/common';
import type pg from 'pg';
import type { EntityManager } from 'typeorm';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { connectionOf } from '../../core/database/driver.js';
import { ApiError } from '../../core/errors/api-error.js';
import { Counter } from '../../core/limits/counter.js';
import { networkOf } from '../../core/limits/network.js';
import { Challenges } from './challenges.js';

/** Counts the attempt as failed until `tx` ends, so that parallel guesses cannot all be free. Resolves to what takes that back. */
export type CountAttempt = (tx: EntityManager, guesses: number) => Promise<() => Promise<void>>;

/** When a solved challenge is needed. */
@Injectable()
export class Captcha {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly challenges: Challenges,
  ) {}

  /** For registration and reset mails. */
  async admitStranger(solution?: string | null): Promise<void> {
    if (this.settings.captcha.atRegistration && !(await this.challenges.spend(solution)))
      throw new ApiError('captchaRequired');
  }

  /** Before the password is hashed. A login forgives no failures, or a guesser could clear them with an account of their own. */
  async admitLogin(
    account: string,
    ip?: string,
    solution?: string | null,
  ): Promise<CountAttempt | undefined> {
    const { afterFailures } = this.settings.captcha;
    if (afterFailures === undefined) return undefined;
    const isSolved = await this.challenges.spend(solution);
    const refuseAfter = (failures: number): void => {
      if (failures >= afterFailures && !isSolved) throw new ApiError('captchaRequired');
    };
    const keys = [account, networkOf(ip)];
    for (const key of keys) refuseAfter((await this.failures(this.database.pool).read(key)).count);

    return async (tx, guesses) => {
      const failures = this.failures(await connectionOf(tx));
      for (const key of keys) refuseAfter((await failures.add(key, guesses)).count - guesses);
      return async () => {
        for (const key of keys) await failures.add(key, -guesses);
      };
    };
  }

  private failures(connection: pg.Pool | pg.PoolClient): Counter {
    return new Counter(connection, 'captcha', this.settings.logins.lockoutDuration);
  }
}

import { Injectable } from '@nestjs/common';
import type pg from 'pg';
import type { EntityManager } from 'typeorm';
import { Settings } from '../core/config/settings.js';
import { Database } from '../core/database/database.js';
import { connectionOf } from '../core/database/driver.js';
import { sql } from '../core/database/sql.js';
import { Counter, refuseOver } from '../core/limits/counter.js';
import { networkOf } from '../core/limits/network.js';

const NAME = 'failures';
const WHOLE_ACCOUNT_FACTOR = 10;

/** An attempt that has been counted as failed, until it says otherwise. */
export interface Attempt {
  /** Resolves to whether this failure began a lockout. */
  failed(): Promise<boolean>;
  /** Only a complete login forgives earlier failures. */
  passed(forgive: boolean): Promise<void>;
}

/** Counts failures for an account from each address, and for the account as a whole. */
@Injectable()
export class Lockout {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
  ) {}

  /** Spares the hash for an attempt that is locked out already. Resolves to the guesses that are left. */
  async check(account: string, ip?: string): Promise<number> {
    const failures = this.failures(this.database.pool);
    let left = Infinity;
    for (const { key, limit } of this.scopes(account, ip)) {
      const tally = await failures.read(key);
      refuseOver('lockedOut', limit - 1, tally);
      left = Math.min(left, limit - tally.count);
    }
    return left;
  }

  /** The counters stay locked until `tx` ends, so parallel guesses are judged one after another. */
  async begin(tx: EntityManager, account: string, ip?: string, guesses = 1): Promise<Attempt> {
    const failures = this.failures(await connectionOf(tx));
    const [whole, pair] = this.scopes(account, ip);
    const reached: (typeof whole)[] = [];
    for (const scope of [whole, pair]) {
      const tally = await failures.add(scope.key, guesses);
      refuseOver('lockedOut', scope.limit, tally);
      if (tally.count === scope.limit) reached.push(scope);
    }
    return {
      async failed() {
        for (const { key, limit } of reached) await failures.hold(key, limit);
        return reached.length > 0;
      },
      async passed(forgive) {
        await failures.add(whole.key, -guesses);
        await (forgive ? failures.clear(pair.key) : failures.add(pair.key, -guesses));
      },
    };
  }

  /** Those of these accounts that are locked out, for any address. */
  async lockedAmong(accounts: string[]): Promise<string[]> {
    const { lockoutThreshold } = this.settings.logins;
    const locked = await sql<{ account: string }>`
      SELECT DISTINCT account /* not null */ FROM unnest(${accounts}::text[]) account, concat(${NAME}::text, ':', account) whole, counters
      WHERE key BETWEEN whole AND whole || '~' AND expire > extract(epoch FROM now()) * 1000
        AND points >= ${lockoutThreshold}::bigint * CASE WHEN key = whole THEN ${WHOLE_ACCOUNT_FACTOR}::int ELSE 1 END`.rows(
      this.database,
    );
    return locked.map(({ account }) => account);
  }

  async lift(tx: EntityManager, account: string): Promise<void> {
    await sql`DELETE FROM counters WHERE key ^@ ${`${NAME}:${account}`}`.run(tx);
  }

  private failures(connection: pg.Pool | pg.PoolClient): Counter {
    return new Counter(connection, NAME, this.settings.logins.lockoutDuration);
  }

  private scopes(account: string, ip?: string) {
    const { lockoutThreshold } = this.settings.logins;
    const whole = { key: account, limit: lockoutThreshold * WHOLE_ACCOUNT_FACTOR };
    return [whole, { key: `${account}@${networkOf(ip)}`, limit: lockoutThreshold }] as const;
  }
}

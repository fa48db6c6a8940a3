import { setTimeout as sleep } from 'node:timers/promises';
import type { EntityManager } from 'typeorm';
import type { Database } from '../core/database/database.js';
import { lock } from '../core/database/locks.js';
import { raw, sql } from '../core/database/sql.js';
import { codeOf } from '../core/errors/operator-error.js';

const WAIT_MS = 250;
const LOCK_TIMED_OUT = '55P03';

/**
 * A transaction that holds the imports' lock. Another import may have it for minutes, so this one
 * queues for a moment at a time, and gives its connection back in between.
 */
export async function withImportsLock<T>(
  database: Database,
  signal: AbortSignal | undefined,
  work: (tx: EntityManager) => Promise<T>,
): Promise<T> {
  for (;;) {
    signal?.throwIfAborted();
    const attempt = { hasLock: false };
    try {
      return await database.transaction(async (tx) => {
        await sql`SET LOCAL lock_timeout = ${raw(WAIT_MS)}`.run(tx);
        await lock(tx, 'imports');
        attempt.hasLock = true;
        await sql`SET LOCAL lock_timeout = DEFAULT`.run(tx);
        return work(tx);
      });
    } catch (error) {
      if (attempt.hasLock || codeOf(error) !== LOCK_TIMED_OUT) throw error;
    }
    await sleep(WAIT_MS);
  }
}

/** Sets a transaction up for work on millions of rows. */
export const LONG_WORK = sql`
  SET LOCAL statement_timeout = '30min'; SET LOCAL work_mem = '64MB';
  -- Stops the work soon if this process is killed. PostgreSQL on Windows has no such check.
  DO $$ BEGIN SET LOCAL client_connection_check_interval = '1s';
  EXCEPTION WHEN invalid_parameter_value THEN END $$`;

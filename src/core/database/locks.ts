import type pg from 'pg';
import type { EntityManager } from 'typeorm';
import { fragment, type Fragment, sql } from './sql.js';

/** PostgreSQL advisory lock ids. Instances of different releases must agree on them. */
export const LOCKS = {
  migrations: 808_101,
  embeddedServer: 808_102,
  administrators: 808_103,
  signingKeys: 808_104,
  accessRules: 808_105,
  imports: 808_106,
  outsideAccounts: 808_107,
} as const;

// A lock of any other name needs no entry above.
const byName = (name: string): Fragment => fragment`808100, hashtext(${name})`;

/** Waits for the lock of this name, on all instances, and holds it until the transaction ends. */
export async function lock(tx: EntityManager, name: string): Promise<void> {
  const id = (LOCKS as Record<string, number | undefined>)[name];
  await sql`SELECT pg_advisory_xact_lock(${id ? fragment`${id}` : byName(name)})`.run(tx);
}

/**
 * Does the work unless someone holds this lock, with no transaction kept open meanwhile.
 * `lost` aborts if the connection ends, and the lock with it.
 */
export async function unlessLocked<T>(
  pool: pg.Pool,
  name: string,
  work: (lost: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const connection = await pool.connect();
  const lost = new AbortController();
  const onEnd = (): void => lost.abort();
  connection.once('end', onEnd);
  try {
    const isFree = await sql`SELECT WHERE pg_try_advisory_lock(${byName(name)})`.run(connection);
    return isFree ? await work(lost.signal) : undefined;
  } finally {
    await sql`SELECT pg_advisory_unlock_all()`.run(connection).catch(onEnd);
    connection.off('end', onEnd).release(lost.signal.aborted);
  }
}

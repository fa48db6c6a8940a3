import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { ApiError } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import type { IsbnSource } from './isbn-source.js';

const LONGEST_WAIT_MS = 10_000;

// The counter's expiry is the time of the next free turn, on the database's clock.
const reserveTurn = (key: string, pauseMs: number) => sql<{ wait: number }>`
  WITH clock AS (SELECT (extract(epoch FROM now()) * 1000)::bigint AS ms)
  INSERT INTO counters SELECT ${key}, 0, ms + ${pauseMs} FROM clock
  ON CONFLICT (key) DO UPDATE SET expire = greatest(counters.expire + ${pauseMs}, excluded.expire)
    WHERE counters.expire < excluded.expire + ${LONGEST_WAIT_MS}
  RETURNING expire - ${pauseMs} - (SELECT ms FROM clock) AS wait /* not null */`;

/** Spaces the requests that all instances together send to one source. */
export async function waitForTurn(
  database: Database,
  { key, name, pauseMs }: Pick<IsbnSource, 'key' | 'name' | 'pauseMs'>,
): Promise<void> {
  const turn = await reserveTurn(key, pauseMs).first(database);
  if (!turn) {
    throw new ApiError('unavailable', msg`Too many look-ups are waiting for ${name}`, {
      retryAfterSeconds: LONGEST_WAIT_MS / 1000,
    });
  }
  await sleep(turn.wait);
}

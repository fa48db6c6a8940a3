import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { ApiError, msg } from '../../core/errors/api-error.js';
import { fetchJson } from '../../core/http/fetch-json.js';
import { isJsonObject } from '../../core/text/json.js';
import { VERSION } from '../../core/version.js';
import { type Edition, toEdition } from './to-edition.js';

const FETCH_LIMITS = { timeoutMs: 5000, maxBytes: 1024 * 1024 };
const LONGEST_WAIT_MS = 10_000;

// The counter's expiry is the time of the next free slot, on the database's clock.
const reserveSlot = (gapMs: number) => sql<{ wait: number }>`
  WITH clock AS (SELECT (extract(epoch FROM now()) * 1000)::bigint AS ms)
  INSERT INTO counters SELECT 'open-library', 0, ms + ${gapMs} FROM clock
  ON CONFLICT (key) DO UPDATE SET expire = greatest(counters.expire + ${gapMs}, excluded.expire)
    WHERE counters.expire < excluded.expire + ${LONGEST_WAIT_MS}
  RETURNING expire - ${gapMs} - (SELECT ms FROM clock) AS wait /* not null */`;

@Injectable()
export class OpenLibraryClient {
  private readonly options: Settings['openLibrary'];

  constructor(
    settings: Settings,
    private readonly database: Database,
  ) {
    this.options = settings.openLibrary;
  }

  get isOn(): boolean {
    return this.options.url !== undefined;
  }

  /** Open Library asks for at most 1 request a second, or 3 with a contact. All instances share that. */
  async waitForSlot(): Promise<void> {
    const slot = await reserveSlot(this.options.contact ? 350 : 1050).first(this.database);
    if (!slot) {
      throw new ApiError('unavailable', msg`Too many look-ups are waiting for Open Library`, {
        retryAfterSeconds: LONGEST_WAIT_MS / 1000,
      });
    }
    await sleep(slot.wait);
  }

  async fetch(isbn: string): Promise<Edition | undefined> {
    const { url = '', contact } = this.options;
    const headers = { 'user-agent': `library-api/${VERSION}${contact ? ` (${contact})` : ''}` };
    try {
      // An unknown ISBN is 200 with {}. A 404 is a failure of the service, like any other status.
      const reply = await fetchJson(`${url}/api/books.json?bibkeys=ISBN:${isbn}&jscmd=data`, {
        ...FETCH_LIMITS,
        headers,
      });
      if (!isJsonObject(reply)) throw new Error('The answer is not a JSON object');
      const record = reply[`ISBN:${isbn}`];
      return isJsonObject(record) ? toEdition(record) : undefined;
    } catch (cause) {
      throw new ApiError(
        'upstreamFailed',
        msg`Open Library gave no usable answer; try again later`,
        {
          cause,
        },
      );
    }
  }
}

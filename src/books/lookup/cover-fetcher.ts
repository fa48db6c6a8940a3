import { Injectable } from '@nestjs/common';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { ApiError } from '../../core/errors/api-error.js';
import { reasonOf } from '../../core/errors/operator-error.js';
import { fetchBytes, NotServed } from '../../core/http/fetch-bytes.js';
import { Log } from '../../core/logging/log.js';
import { CoverEntity } from '../covers/cover.entity.js';
import { MAX_PICTURE_BYTES, toCover } from '../covers/to-cover.js';
import type { IsbnSource } from './isbn-source.js';
import { IsbnSources } from './isbn-sources.js';
import { waitForTurn } from './pace.js';

const LIMITS = { timeoutMs: 10_000, maxBytes: MAX_PICTURE_BYTES };
// Open Library gives 100 covers in five minutes, unless they are asked for by its own ids.
const BY_ISBN = { key: 'covers by isbn', pauseMs: 3100 };
const RATIONED = /^\/b\/(?!id\/|olid\/)/;

@Injectable()
export class CoverFetcher {
  constructor(
    private readonly database: Database,
    private readonly sources: IsbnSources,
    private readonly log: Log,
  ) {}

  /**
   * Stores the picture, unless the book has a cover or a person has removed it. Any account can set
   * an address, so only one of the sources' own is fetched. It never rejects.
   */
  async fetch(
    bookId: string,
    address: string,
    sources: IsbnSource[],
  ): Promise<'stored' | 'none' | 'failed'> {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    const source =
      url && !url.username && !url.password && sources.find((one) => one.serves(url, false));
    if (!source) return 'none';
    try {
      if (await this.database.manager.existsBy(CoverEntity, { bookId })) return 'none';
      const { name, key, pauseMs } = source;
      await waitForTurn(this.database, {
        name,
        key,
        pauseMs,
        ...(RATIONED.test(url.pathname) && BY_ISBN),
      });
      const mayFollow = (to: URL): boolean => source.serves(to, true);
      const bytes = await fetchBytes(url.href, {
        ...LIMITS,
        headers: this.sources.headers,
        mayFollow,
      });
      return await this.store(bookId, bytes);
    } catch (error) {
      if (error instanceof NotServed) return 'none';
      this.log.write.warn(
        { source: source.name, reason: reasonOf(error) },
        'A cover could not be fetched',
      );
      return 'failed';
    }
  }

  private async store(bookId: string, bytes: Buffer): Promise<'stored' | 'none'> {
    const cover = await toCover(bytes).catch((error: unknown) => {
      if (!(error instanceof ApiError)) throw error;
    });
    if (!cover) return 'none';
    const stored = await sql`
      INSERT INTO covers (book_id, image, digest) SELECT id, ${cover.image}, ${cover.digest} FROM books WHERE id = ${bookId} FOR KEY SHARE
      ON CONFLICT DO NOTHING`.run(this.database);
    return stored ? 'stored' : 'none';
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { v7 as uuid } from 'uuid';
import { demand, type Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { ApiError, fail, msg } from '../../core/errors/api-error.js';
import { orList } from '../../core/languages/phrase.js';
import { keysOf } from '../book-keys.js';
import { BookQuota } from '../book-quota.js';
import { BookEntity } from '../book.entity.js';
import { toIsbn13 } from '../isbn.js';
import { CoverFetcher } from './cover-fetcher.js';
import { fillGaps, lockRecordWithoutIsbn } from './fill-gaps.js';
import type { Edition, IsbnSource } from './isbn-source.js';
import { IsbnSources } from './isbn-sources.js';

// A cover that takes longer is stored after the answer.
const COVER_WAIT_MS = 1000;

export interface Found {
  book: BookEntity;
  /** `matched`: a book that had no ISBN was given this one. */
  how: 'known' | 'added' | 'matched';
}

@Injectable()
export class IsbnLookup {
  private readonly underWay = new Map<string, Promise<Edition | undefined>>();
  // Only briefly: Open Library answers some of its own failures as it does an unknown book.
  private readonly recentMisses = new LRUCache<string, true>({ max: 1000, ttl: 10_000 });

  constructor(
    private readonly database: Database,
    private readonly sources: IsbnSources,
    private readonly covers: CoverFetcher,
    private readonly quota: BookQuota,
  ) {}

  /** `isbn` is valid and compact. */
  async find(isbn: string, user?: Principal, matchTitle = false): Promise<Found> {
    const isbn13 = toIsbn13(isbn) ?? isbn;
    const local = await this.inCatalogue(isbn13);
    if (local) return { book: local, how: 'known' };
    const sources = await this.sources.inOrder();
    if (sources.length === 0)
      throw fail.notFound`That ISBN is not in the catalogue, and look-ups are off`;
    demand(user, 'books:create', msg`Fetching a book into the catalogue`);
    if (matchTitle) demand(user, 'books:write:any', msg`Giving one of the library's books an ISBN`);
    await this.quota.assertWithinQuota(this.database.manager, user, 1);

    // Only the fetch is shared, so that nobody is refused for another account's quota.
    const fetching =
      this.underWay.get(isbn13) ??
      this.fetch(sources, isbn, isbn13).finally(() => this.underWay.delete(isbn13));
    this.underWay.set(isbn13, fetching);
    const edition = await fetching;
    const how = edition ? await this.save(edition, isbn, user, matchTitle) : 'known';
    const book = await this.inCatalogue(isbn13);
    if (!book)
      throw fail.notFound`Neither the catalogue nor ${orList(sources.map(({ name }) => name))} has a titled book with that ISBN`;
    if (how !== 'known' && edition?.image)
      await Promise.race([
        this.covers.fetch(book.id, edition.image, sources),
        sleep(COVER_WAIT_MS, null, { ref: false }),
      ]);
    return { book, how };
  }

  private inCatalogue(isbn13: string): Promise<BookEntity | null> {
    return this.database.manager.findOneBy(BookEntity, { isbn13 });
  }

  /** Nothing only if every source has said that it has no such book. */
  private async fetch(
    sources: IsbnSource[],
    isbn: string,
    isbn13: string,
  ): Promise<Edition | undefined> {
    const failures: ApiError[] = [];
    // Another instance may have had the turn before, for the same book.
    const isStillWanted = async (): Promise<boolean> => !(await this.inCatalogue(isbn13));
    for (const source of sources) {
      const miss = `${source.key} ${isbn}`;
      if (this.recentMisses.has(miss)) continue;
      try {
        const edition = await this.sources.ask(source, isbn, { isStillWanted });
        if (edition || !(await isStillWanted())) return edition;
        this.recentMisses.set(miss, true);
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        failures.push(error);
      }
    }
    if (failures[0]) throw failures[0];
    return undefined;
  }

  private save(
    edition: Edition,
    isbn: string,
    user: Principal,
    matchTitle: boolean,
  ): Promise<Found['how']> {
    const book = { ...edition, id: uuid(), isbn, createdBy: user.id };
    const keys = keysOf(book);
    return this.database.transaction(async (tx) => {
      await lock(tx, `isbn ${keys.isbn13}`);
      const own = matchTitle ? await lockRecordWithoutIsbn(tx, edition) : undefined;
      if (own && !(await tx.existsBy(BookEntity, { isbn13: keys.isbn13 ?? isbn }))) {
        await fillGaps(tx, own, edition, isbn);
        return 'matched';
      }
      await tx
        .createQueryBuilder()
        .insert()
        .into(BookEntity)
        .values({ ...book, ...keys })
        .orIgnore()
        .execute();
      await this.quota.enforce(tx, user);
      return (await tx.existsBy(BookEntity, { id: book.id })) ? 'added' : 'known';
    });
  }
}

import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { v7 as uuid } from 'uuid';
import { demand, type Principal } from '../../access/principal.js';
import { Database } from '../../core/database/database.js';
import { fail, msg } from '../../core/errors/api-error.js';
import { keysOf } from '../book-keys.js';
import { BookQuota } from '../book-quota.js';
import { BookEntity } from '../book.entity.js';
import { toIsbn13 } from '../isbn.js';
import { OpenLibraryClient } from './open-library.client.js';

type Edition = NonNullable<Awaited<ReturnType<OpenLibraryClient['fetch']>>>;

@Injectable()
export class IsbnLookup {
  private readonly underWay = new Map<string, Promise<Edition | undefined>>();
  // Only briefly: Open Library answers some of its own failures as it does an unknown book.
  private readonly recentMisses = new LRUCache<string, true>({ max: 1000, ttl: 10_000 });

  constructor(
    private readonly database: Database,
    private readonly client: OpenLibraryClient,
    private readonly quota: BookQuota,
  ) {}

  /** `isbn` is valid and compact. */
  async find(isbn: string, user?: Principal): Promise<{ book: BookEntity; isNew: boolean }> {
    const isbn13 = toIsbn13(isbn) ?? isbn;
    const local = await this.inCatalogue(isbn13);
    if (local) return { book: local, isNew: false };
    if (!this.client.isOn)
      throw fail.notFound`That ISBN is not in the catalogue, and look-ups are off`;
    demand(user, 'books:create', msg`Fetching a book into the catalogue`);
    await this.quota.assertWithinQuota(this.database.manager, user, 1);

    // Only the fetch is shared, so that nobody is refused for another account's quota.
    const fetching =
      this.underWay.get(isbn13) ??
      this.fetch(isbn, isbn13).finally(() => this.underWay.delete(isbn13));
    this.underWay.set(isbn13, fetching);
    const edition = await fetching;
    const savedId = edition && (await this.save(edition, isbn, user));
    const book = await this.inCatalogue(isbn13);
    if (!book)
      throw fail.notFound`Neither the catalogue nor Open Library has a titled book with that ISBN`;
    return { book, isNew: book.id === savedId };
  }

  private inCatalogue(isbn13: string): Promise<BookEntity | null> {
    return this.database.manager.findOneBy(BookEntity, { isbn13 });
  }

  private async fetch(isbn: string, isbn13: string): Promise<Edition | undefined> {
    if (this.recentMisses.has(isbn)) return undefined;
    await this.client.waitForSlot();
    // Another instance may have had the slot before, for the same book.
    if (await this.inCatalogue(isbn13)) return undefined;
    const edition = await this.client.fetch(isbn);
    if (!edition) this.recentMisses.set(isbn, true);
    return edition;
  }

  private async save(edition: Edition, isbn: string, user: Principal): Promise<string> {
    const book = { ...edition, id: uuid(), isbn, createdBy: user.id };
    await this.database.transaction(async (tx) => {
      await tx
        .createQueryBuilder()
        .insert()
        .into(BookEntity)
        .values({ ...book, ...keysOf(book) })
        .orIgnore()
        .execute();
      await this.quota.enforce(tx, user);
    });
    return book.id;
  }
}

import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { can, type Principal } from '../access/principal.js';
import { Settings } from '../core/config/settings.js';
import { lock } from '../core/database/locks.js';
import { sql } from '../core/database/sql.js';
import { fail } from '../core/errors/api-error.js';

/** BOOK_QUOTA: how many books in the catalogue may come from one account. */
@Injectable()
export class BookQuota {
  constructor(private readonly settings: Settings) {}

  /** Saves work that would be undone. Only `enforce` holds in a race. */
  async assertWithinQuota(tx: EntityManager, user: Principal, more: number): Promise<void> {
    if (!this.binds(user)) return;
    const { held } = await sql<{ held: number }>`
      SELECT coalesce(sum(books), 0)::bigint AS held
      FROM book_holdings WHERE user_id = ${user.id}`.one(tx);
    const { bookQuota } = this.settings;
    if (held + more <= bookQuota) return;
    throw fail.conflict`An account may add at most ${bookQuota.toLocaleString('en')} books; delete some of yours, or ask for the permission books:import:bulk`;
  }

  /** The last step of a transaction that added books, so that its lock is held only to commit. */
  async enforce(tx: EntityManager, user: Principal): Promise<void> {
    if (!this.binds(user)) return;
    await lock(tx, `book quota ${user.id}`);
    await this.assertWithinQuota(tx, user, 0);
  }

  binds(user: Principal): boolean {
    return this.settings.bookQuota > 0 && !can(user, 'books:import:bulk');
  }
}

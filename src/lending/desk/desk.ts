import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { countOf } from '../../core/database/count-of.js';
import { Database } from '../../core/database/database.js';
import { fragment, type Fragment, prepared, raw } from '../../core/database/sql.js';
import { notFound } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { MailQueue } from '../../core/mail/mail-queue.js';
import { type Moment, PolicyService } from '../policy/policy.service.js';

/** What every step of one action shares. */
export interface Action extends Moment {
  tx: EntityManager;
  mails: MailQueue;
}

/**
 * Runs each action as one transaction. No two can deadlock, because all lock in one order: an
 * Idempotency-Key, books by id, and then readers by id. A book's lock covers its copies, loans and holds; a reader's covers
 * their limits and their balance. What an action decides by is read after the locks are held.
 */
@Injectable()
export class Desk {
  constructor(
    private readonly database: Database,
    private readonly policy: PolicyService,
    private readonly mails: MailQueue,
  ) {}

  async act<T>(work: (action: Action) => Promise<T>): Promise<T> {
    const moment = await this.policy.moment();
    return this.database.transaction((tx) => work({ ...moment, tx, mails: this.mails }), {
      waitForCaches: false,
    });
  }
}

/** Locks the rows whose ids the query gives, and gives the ids of those that exist. Deleting needs the strength `UPDATE`. */
export const locking = (
  table: 'books' | 'readers',
  ids: Fragment,
  strength: 'UPDATE' | 'NO KEY UPDATE' = 'NO KEY UPDATE',
) =>
  prepared<{
    id: string;
  }>`SELECT id FROM ${raw(table)} WHERE id IN (${ids}) ORDER BY id FOR ${raw(strength)}`;

/** Runs a `locking` of any number of rows, whose ids stay in the database. */
export const lockAll = (tx: EntityManager, lock: Fragment): Promise<number> =>
  countOf(tx, fragment`(${lock}) locked`);

export async function lockBook(tx: EntityManager, id: string): Promise<void> {
  if (!(await locking('books', fragment`${id}`).run(tx)))
    throw notFound(msg`There is no such book`, 'bookId');
}

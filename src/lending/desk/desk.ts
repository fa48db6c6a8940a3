import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database } from '../../core/database/database.js';
import { MailQueue } from '../../core/mail/mail-queue.js';
import { type Moment, PolicyService } from '../policy/policy.service.js';

/** What every step of one action shares. */
export interface Action extends Moment {
  tx: EntityManager;
  mails: MailQueue;
}

/** What an action read under its locks names a book or a reader that it is too late to lock. It starts again. */
export class LockedTooLittle extends Error {}

/**
 * Runs each action as one transaction. No two can deadlock, because all lock in one order: an
 * Idempotency-Key, accounts by id, books by id, and then readers by id. A book's lock covers its copies, loans and
 * holds; a reader's covers their limits and their balance. What an action decides by is read after the locks are held.
 */
@Injectable()
export class Desk {
  constructor(
    private readonly database: Database,
    readonly policy: PolicyService,
    private readonly mails: MailQueue,
  ) {}

  /** For work in a transaction that is not the desk's own, such as an import's. */
  async within(tx: EntityManager): Promise<Action> {
    return { ...(await this.policy.moment()), tx, mails: this.mails };
  }

  /** Work that changes accounts must wait for the caches. */
  async act<T>(work: (action: Action) => Promise<T>, { waitForCaches = false } = {}): Promise<T> {
    for (;;) {
      const moment = await this.policy.moment();
      try {
        return await this.database.transaction((tx) => work({ ...moment, tx, mails: this.mails }), {
          waitForCaches,
        });
      } catch (error) {
        if (!(error instanceof LockedTooLittle)) throw error;
      }
    }
  }
}

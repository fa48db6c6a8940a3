import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { type Caller, demand, type Principal } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { sql } from '../../core/database/sql.js';
import { fail, invalidField, msg } from '../../core/errors/api-error.js';
import { eraseUser } from '../../users/user-records.js';
import { closeHold } from '../circulation/hold-shelf.js';
import { liveHoldsOf } from '../circulation/queue.js';
import { lockReaderStatus } from '../circulation/reader-status.js';
import { newCode } from '../desk/codes.js';
import { isAtDesk } from '../desk/desk-access.js';
import { type Action, Desk, LockedTooLittle } from '../desk/desk.js';
import { lockBooks } from '../desk/locks.js';
import { formatMoney } from '../policy/money.js';
import { readerKeysOf } from '../records/reader-keys.js';
import { ReaderEntity } from '../records/reader.entity.js';
import type { ChangeReader, CreateReader, ReaderDetails } from '../records/readers.dto.js';
import { forgetHistoryOf } from '../scheduled/history.js';
import { dropNoticesTo } from '../scheduled/notices.js';
import { accountIn, auditLink, linkAfter } from './account-link.js';
import { lockReaderLogin } from './reader-login.js';

const storedFields = (given: ReaderDetails): Partial<ReaderEntity> =>
  Object.fromEntries(
    Object.entries(given).flatMap(([name, value]: [string, unknown]) =>
      name === 'username' ? [] : [[name, name === 'keepHistory' ? Boolean(value) : value]],
    ),
  );

@Injectable()
export class ReadersService {
  constructor(private readonly desk: Desk) {}

  /** Returns the reader's id. */
  create(given: CreateReader, actor: Actor): Promise<string> {
    return this.desk.act(async ({ tx }) => {
      const account = await accountIn(tx, given);
      const name = given.name ?? account?.name;
      if (!name) throw invalidField('name', msg`is required and must not be blank`);
      const reader = {
        ...storedFields(given),
        id: uuid(),
        name,
        card: given.card ?? (await newCode(tx, 'reader')),
        userId: account?.id ?? null,
        usesAccountEmail: Boolean(account && !given.email),
      };
      await tx.insert(ReaderEntity, { ...reader, ...readerKeysOf(reader) });
      await auditLink(tx, actor, reader.id, null, reader.userId);
      return reader.id;
    });
  }

  change(id: string, changes: ChangeReader, { user, actor }: Caller): Promise<void> {
    return this.desk.act(async ({ tx }) => {
      const before = await this.lockForChange(tx, id, changes, user);
      const reader = Object.assign(
        {},
        before,
        storedFields(changes),
        await linkAfter(tx, before, changes),
      );
      await auditLink(tx, actor, id, before.userId, reader.userId);
      if (before.keepHistory && !reader.keepHistory) reader.isToReconsider = true;
      await tx.update(
        ReaderEntity,
        id,
        Object.assign(reader, readerKeysOf(reader), { isEdited: true }),
      );
    });
  }

  remove(id: string, actor: Actor): Promise<void> {
    return this.desk.act((action) => this.removeWithin(action, id, actor));
  }

  private async lockForChange(
    tx: EntityManager,
    id: string,
    changes: ChangeReader,
    user: Principal,
  ): Promise<ReaderEntity> {
    // The stronger lock, which a new card or account would need halfway through.
    const reader = await tx.findOne(ReaderEntity, {
      where: { id },
      lock: { mode: 'pessimistic_write' },
    });
    if (!reader || (!isAtDesk(user) && reader.userId !== user.id))
      throw fail.notFound`There is no such reader`;
    if (Object.keys(changes).some((name) => name !== 'keepHistory'))
      demand(user, 'lending:desk', msg`Changing anything but keepHistory`);
    return reader;
  }

  private async removeWithin(action: Action, id: string, actor: Actor): Promise<void> {
    const { tx, policy } = action;
    // An account is locked before books and readers, as when it is deleted by itself.
    const login = await lockReaderLogin(tx, id);
    const books = sql<{ book_id: string | null }>`
      SELECT book_id FROM holds WHERE reader_id = ${id} UNION SELECT book_id FROM loans WHERE reader_id = ${id}`;
    const locked = await lockBooks(tx, books);
    const { name, openLoans, balance } = await lockReaderStatus(action, id);
    if ((await books.rows(tx)).some(({ book_id }) => book_id && !locked.includes(book_id)))
      throw new LockedTooLittle();

    if (openLoans.length > 0)
      throw fail.conflict`${name} has books on loan; return them, or mark them as lost, first`;
    if (balance !== 0)
      throw fail.conflict`${name} has a balance of ${formatMoney(balance, policy)}; settle it first`;
    const held = await sql<{ book_id: string }>`
      SELECT book_id FROM holds WHERE reader_id = ${id} AND closed_at IS NULL`.rows(tx);
    for (const { book_id } of held) {
      const holds = await liveHoldsOf(action, book_id);
      for (const hold of holds.filter(({ readerId }) => readerId === id))
        await closeHold(action, hold, holds, 'cancelled');
    }
    await forgetHistoryOf(action, id);
    await dropNoticesTo(tx, id);
    const isStillLinked = login && (await tx.existsBy(ReaderEntity, { id, userId: login.id }));
    await tx.delete(ReaderEntity, id);
    await audit(tx, 'reader.deleted', actor, id);
    // It holds the child's name, and is of no use without a card.
    if (isStillLinked) await eraseUser(tx, login.id, actor);
  }
}

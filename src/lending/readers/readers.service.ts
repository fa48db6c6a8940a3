import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { v7 as uuid } from 'uuid';
import { type Caller, demand, type Principal } from '../../access/principal.js';
import type { Actor } from '../../core/audit/audit.js';
import { ApiError, fail, invalidField, msg } from '../../core/errors/api-error.js';
import { lockReaderStatus } from '../circulation/reader-status.js';
import { newCode } from '../desk/codes.js';
import { isAtDesk } from '../desk/desk-access.js';
import { Desk } from '../desk/desk.js';
import { moneyPhrase } from '../money.js';
import { readerKeysOf } from '../records/reader-keys.js';
import { ReaderEntity } from '../records/reader.entity.js';
import type { ChangeReader, CreateReader, ReaderDetails } from '../records/readers.dto.js';
import { accountIn, auditLink, linkAfter } from './account-link.js';
import { eraseReader, lockForRemoval } from './erase-reader.js';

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
      if (before.leftAt && changes.group)
        throw new ApiError(
          'conflict',
          msg`${before.name} has left; take them back before you give them a class`,
          { field: 'group' },
        );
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
    return this.desk.act(async (action) => {
      const login = await lockForRemoval(action, id);
      const { name, openLoans, balance } = await lockReaderStatus(action, id);
      if (openLoans.length > 0)
        throw fail.conflict`${name} has books on loan; return them, or mark them as lost, first`;
      if (balance !== 0)
        throw fail.conflict`${name} has a balance of ${moneyPhrase(balance, action.policy)}; settle it first`;
      await eraseReader(action, id, login, actor);
    });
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
}

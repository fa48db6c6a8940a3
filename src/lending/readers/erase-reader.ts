import { type Actor, audit } from '../../core/audit/audit.js';
import { fragment, sql } from '../../core/database/sql.js';
import { eraseUser } from '../../users/user-records.js';
import type { UserEntity } from '../../users/user.entity.js';
import { closeHold } from '../circulation/hold-shelf.js';
import { liveHoldsOf } from '../circulation/queue.js';
import { type Action, LockedTooLittle } from '../desk/desk.js';
import { lockAll, lockBooks } from '../desk/locks.js';
import type { FeeKind } from '../records/fee.entity.js';
import { ReaderEntity } from '../records/reader.entity.js';
import { forgetHistoryOf } from '../scheduled/history.js';
import { dropNoticesTo } from '../scheduled/notices.js';
import { lockReaderLogin } from './reader-login.js';

/** Locks the reader, after their login and the books of their loans and holds. Returns the login that would go with them. */
export async function lockForRemoval({ tx }: Action, id: string): Promise<UserEntity | undefined> {
  const login = await lockReaderLogin(tx, id);
  const books = sql<{ book_id: string | null }>`
    SELECT book_id FROM holds WHERE reader_id = ${id} UNION SELECT book_id FROM loans WHERE reader_id = ${id}`;
  const locked = await lockBooks(tx, books);
  await lockAll(tx, 'readers', fragment`${id}`);
  if ((await books.rows(tx)).some(({ book_id }) => book_id && !locked.includes(book_id)))
    throw new LockedTooLittle();
  return login;
}

async function keepFeeTotals({ tx, calendar }: Action, readerId: string): Promise<void> {
  const fees = await sql<{
    at: Date;
    kind: FeeKind;
    amount: number;
  }>`SELECT at, kind, amount FROM fees WHERE reader_id = ${readerId}`.rows(tx);
  const entries = fees.map(({ at, kind, amount }) => ({ day: calendar.dayOf(at), kind, amount }));
  await sql`
    INSERT INTO fee_totals (id, day, kind, amount) SELECT gen_random_uuid(), day, kind, sum(amount)
    FROM json_to_recordset(${JSON.stringify(entries)}) entries (day date, kind text, amount bigint) GROUP BY day, kind`.run(
    tx,
  );
}

/** For a reader with no open loan and no balance. */
export async function eraseReader(
  action: Action,
  id: string,
  login: UserEntity | undefined,
  actor: Actor,
): Promise<void> {
  const { tx } = action;
  const held = await sql<{ book_id: string }>`
    SELECT book_id FROM holds WHERE reader_id = ${id} AND closed_at IS NULL`.rows(tx);
  for (const { book_id } of held) {
    const holds = await liveHoldsOf(action, book_id);
    for (const hold of holds.filter(({ readerId }) => readerId === id))
      await closeHold(action, hold, holds, 'cancelled');
  }
  await keepFeeTotals(action, id);
  await forgetHistoryOf(action, id);
  await dropNoticesTo(tx, id);
  const isStillLinked = login && (await tx.existsBy(ReaderEntity, { id, userId: login.id }));
  await tx.delete(ReaderEntity, id);
  await audit(tx, 'reader.deleted', actor, id);
  // It holds the child's name, and is of no use without a card.
  if (isStillLinked) await eraseUser(tx, login.id, actor);
}

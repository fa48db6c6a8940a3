import type { Principal } from '../../access/principal.js';
import { fragment, type Fragment, prepared } from '../../core/database/sql.js';
import { ApiError, fail, invalidField, msg } from '../../core/errors/api-error.js';
import { unknownCode } from '../desk/codes.js';
import { isAtDesk } from '../desk/desk-access.js';
import type { Action } from '../desk/desk.js';
import { codeKeyOf } from '../lending-fields.js';
import type { Day } from '../policy/days.js';
import { BALANCE } from '../records/reader-fields.js';
import type { ForReader } from '../records/readers.dto.js';

/** All that the rules ask about a reader. */
export interface ReaderStatus {
  id: string;
  userId: string | null;
  name: string;
  card: string;
  group: string | null;
  category: string | null;
  blocked: string | null;
  expiresOn: Day | null;
  hasLeft: boolean;
  balance: number;
  liveHolds: number;
  openLoans: { bookId: string; type: string | null; dueDate: Day }[];
}

/** Selects the `ReaderStatus` of the reader who meets the condition, as JSON. */
export const statusAsJson = (which: Fragment): Fragment => fragment`(
  SELECT json_build_object('id', id, 'userId', user_id, 'name', name, 'card', card, 'group', group_name, 'category', category,
    'blocked', blocked, 'expiresOn', expires_on, 'hasLeft', left_at IS NOT NULL, 'balance', ${BALANCE},
    'liveHolds', (SELECT count(*) FROM holds WHERE reader_id = readers.id AND closed_at IS NULL),
    'openLoans', (
      SELECT coalesce(json_agg(json_build_object('bookId', book_id, 'dueDate', due_date, 'type', (SELECT type FROM copies WHERE id = copy_id))), '[]')
      FROM loans WHERE reader_id = readers.id AND state = 'open'))
  FROM readers WHERE ${which}) /* not null: balance, liveHolds, openLoans, bookId */`;

async function lockReader({ tx }: Action, which: Fragment): Promise<ReaderStatus | null> {
  const locked = await prepared<{ id: string }>`
    SELECT id FROM readers WHERE ${which} FOR NO KEY UPDATE`.first(tx);
  const status = statusAsJson(fragment`id = ${locked?.id}`);
  const read = prepared<{ status: ReaderStatus | null }>`SELECT ${status} AS status`;
  return (await read.one(tx)).status;
}

export const namedIn = ({ card, readerId }: ForReader): Fragment =>
  card ? fragment`card_key = ${codeKeyOf(card)}` : fragment`id = ${readerId}`;

export const hasNoCard = (): ApiError =>
  fail.notFound`Your account has no library card yet; ask at the desk, and give your username`;

const noSuchReader = (field?: string): ApiError =>
  new ApiError('notFound', msg`There is no such reader`, { field });

export async function lockReaderStatus(action: Action, id: string): Promise<ReaderStatus> {
  const reader = await lockReader(action, fragment`id = ${id}`);
  if (!reader) throw noSuchReader();
  return reader;
}

/** Throws unless the reader who was found by `namedIn` is one whom this request may name. */
export async function asNamed(
  action: Action,
  reader: ReaderStatus | null,
  { card, readerId }: ForReader,
  user: Principal,
): Promise<ReaderStatus> {
  if (!isAtDesk(user) && reader?.userId !== user.id) throw noSuchReader();
  if (!reader) throw card ? await unknownCode(action.tx, 'card', card) : noSuchReader('readerId');
  if (readerId && readerId !== reader.id)
    throw invalidField('readerId', msg`and card name different readers`);
  return reader;
}

export async function lockNamedReader(action: Action, body: ForReader, user: Principal) {
  return asNamed(action, await lockReader(action, namedIn(body)), body, user);
}

export async function lockOwnReader(action: Action, user: Principal): Promise<ReaderStatus> {
  const reader = await lockReader(action, fragment`user_id = ${user.id}`);
  if (!reader)
    throw isAtDesk(user) ? invalidField('card', msg`or readerId is required`) : hasNoCard();
  return reader;
}

import type { Principal } from '../../access/principal.js';
import { statement } from '../../core/database/statement.js';
import { ApiError, invalidField, notFound } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { unknownCode } from '../desk/codes.js';
import { isAtDesk } from '../desk/desk-access.js';
import type { Action } from '../desk/desk.js';
import { codeKeyOf } from '../lending-fields.js';
import type { Day } from '../policy/calendar.js';
import { BALANCE, type ForReader } from '../records/readers.dto.js';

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
  balance: number;
  liveHolds: number;
  openLoans: { bookId: string; type: string | null; dueDate: Day }[];
}

function lockerBy(column: string) {
  const lock = statement<{ id: string; isWanted: boolean }>(`
    SELECT id, ${column} = $1 AS "isWanted" FROM readers WHERE ${column} = $1 OR id = $2 ORDER BY id FOR NO KEY UPDATE`);
  return async (
    action: Action,
    value: string,
    alsoLock?: string | null,
  ): Promise<ReaderStatus | undefined> => {
    const wanted = (await lock(action.tx, value, alsoLock)).find(({ isWanted }) => isWanted);
    return wanted && (await readStatus(action.tx, wanted.id))[0];
  };
}

const readStatus = statement<ReaderStatus>(`
  SELECT id, user_id AS "userId", name, card, group_name AS group, category, blocked, expires_on AS "expiresOn",
    ${BALANCE} AS balance,
    (SELECT count(*) FROM holds WHERE reader_id = readers.id AND closed_at IS NULL) AS "liveHolds",
    (SELECT coalesce(json_agg(json_build_object('bookId', book_id, 'dueDate', due_date,
        'type', (SELECT type FROM copies WHERE id = copy_id))), '[]')
      FROM loans WHERE reader_id = readers.id AND state = 'open') AS "openLoans"
  FROM readers WHERE id = $1`);

const [byId, byCard, byAccount] = [lockerBy('id'), lockerBy('card_key'), lockerBy('user_id')];

export const hasNoCard = (): ApiError =>
  notFound(msg`Your account has no library card yet; ask at the desk, and give your username`);

const noSuchReader = (field?: string): ApiError => notFound(msg`There is no such reader`, field);

export async function lockReaderStatus(action: Action, id: string): Promise<ReaderStatus> {
  const reader = await byId(action, id);
  if (!reader) throw noSuchReader();
  return reader;
}

/** The reader whom a request names. `alsoLock` is a second reader whom the action will charge or credit. */
export async function lockNamedReader(
  action: Action,
  { card, readerId }: ForReader,
  user: Principal,
  alsoLock?: string | null,
): Promise<ReaderStatus> {
  const reader = await (card
    ? byCard(action, codeKeyOf(card), alsoLock)
    : byId(action, readerId ?? '', alsoLock));
  if (!isAtDesk(user) && reader?.userId !== user.id) throw noSuchReader();
  if (!reader) throw card ? await unknownCode(action.tx, 'card', card) : noSuchReader('readerId');
  if (readerId && readerId !== reader.id)
    throw invalidField('readerId', msg`and card name different readers`);
  return reader;
}

export async function lockOwnReader(action: Action, user: Principal): Promise<ReaderStatus> {
  const reader = await byAccount(action, user.id);
  if (!reader)
    throw isAtDesk(user) ? invalidField('card', msg`or readerId is required`) : hasNoCard();
  return reader;
}

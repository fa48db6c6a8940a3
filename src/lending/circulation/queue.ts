import type { EntityManager } from 'typeorm';
import { fragment, type Fragment, prepared } from '../../core/database/sql.js';
import type { Day } from '../policy/days.js';
import { READER_EMAIL } from '../records/reader-fields.js';

/** A queued or ready hold, with what of its reader decides its place in the queue. */
export interface LiveHold {
  id: string;
  readerId: string;
  state: 'queued' | 'ready';
  copyId: string | null;
  pickupBy: Day | null;
  suspendedUntil: Day | null;
  isBlocked: boolean;
  expiresOn: Day | null;
  email: string | null;
  userId: string | null;
}

/** Whether a copy could be set aside for it today. One that is passed over keeps its place. */
export function isActive(
  { state, suspendedUntil, isBlocked, expiresOn }: LiveHold,
  today: Day,
): boolean {
  return (
    state === 'queued' &&
    !isBlocked &&
    (suspendedUntil ?? today) <= today &&
    today <= (expiresOn ?? today)
  );
}

/** `isActive` in SQL, on `holds` joined with `readers`. */
export const isActiveOn = (today: Day): Fragment => fragment`
  holds.closed_at IS NULL AND holds.state = 'queued' AND blocked IS NULL
  AND coalesce(suspended_until, ${today}) <= ${today} AND ${today} <= coalesce(expires_on, ${today})`;

export const QUEUE_ORDER = fragment`coalesce(holds.queue_key, holds.id)`;

/** `holds` are one book's, in the order of the queue. */
export const nextInLine = (holds: LiveHold[], today: Day): LiveHold | undefined =>
  holds.find((hold) => isActive(hold, today));

/** The hold that this copy is set aside for. */
export const holdOn = (copyId: string, holds: LiveHold[]): LiveHold | undefined =>
  holds.find((hold) => hold.copyId === copyId);

/** The live holds of the book with this id, in the order of the queue. */
export const liveHoldsAsJson = (bookId: Fragment): Fragment => fragment`(
  SELECT coalesce(json_agg(json_build_object('id', holds.id, 'readerId', readers.id, 'state', state, 'copyId', copy_id,
    'pickupBy', pickup_by, 'suspendedUntil', suspended_until, 'isBlocked', blocked IS NOT NULL, 'expiresOn', expires_on,
    'email', ${READER_EMAIL}, 'userId', user_id) ORDER BY ${QUEUE_ORDER}), '[]')
  FROM holds JOIN readers ON readers.id = reader_id WHERE holds.book_id = ${bookId} AND closed_at IS NULL) /* not null: holds */`;

export async function liveHoldsOf(
  { tx }: { tx: EntityManager },
  bookId: string,
): Promise<LiveHold[]> {
  const read = prepared<{
    holds: LiveHold[];
  }>`SELECT ${liveHoldsAsJson(fragment`${bookId}`)} AS holds`;
  return (await read.one(tx)).holds;
}

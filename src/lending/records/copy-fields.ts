import { fragment, type Fragment } from '../../core/database/sql.js';

const OPEN_COLUMNS = fragment`copies.id, copies.book_id AS "bookId",
  (SELECT title FROM books WHERE id = copies.book_id) AS title /* not null */, barcode, call_number AS "callNumber",
  location, type, copies.state, (SELECT due_date FROM loans WHERE copy_id = copies.id AND state = 'open') AS "dueDate"`;

/** Selects a `Copy` from `copies`. What is for the desk is not even read for others. */
export const copyColumns = (isForDesk: boolean): Fragment =>
  isForDesk
    ? fragment`${OPEN_COLUMNS}, price, copies.note, last_seen_at AS "lastSeenAt"`
    : fragment`${OPEN_COLUMNS}, NULL::integer AS price, NULL AS note, NULL::timestamptz AS "lastSeenAt"`;

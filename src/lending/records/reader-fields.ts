import { fragment, type Fragment } from '../../core/database/sql.js';
import type { Reader } from './readers.dto.js';

/** Where a reader's mail goes. An account's address is looked up and never copied, so that it follows the account, and leaves with it. */
export const READER_EMAIL = fragment`coalesce(readers.email,
  (SELECT users.email FROM users WHERE users.id = readers.user_id AND readers.uses_account_email))`;

export const BALANCE = fragment`(SELECT coalesce(sum(amount), 0)::bigint FROM fees WHERE reader_id = readers.id)`;

export type ReaderRow = Omit<Reader, 'username'> & { username: string | null };

/** Selects a `ReaderRow` from `readers`. What is for the desk is not even read for others. */
export const readerColumns = (isForDesk: boolean): Fragment => fragment`
  id, card, name, group_name AS group, category, ${READER_EMAIL} AS email, language,
  user_id AS "userId", (SELECT username FROM users WHERE users.id = user_id),
  expires_on AS "expiresOn", blocked, keep_history AS "keepHistory", ${isForDesk ? fragment`note` : fragment`NULL AS note`},
  (SELECT count(*) FROM loans WHERE reader_id = readers.id AND state = 'open') AS "openLoans", ${BALANCE} AS balance
  /* not null: openLoans, balance */`;

import { fragment, type Fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { quoted } from '../../imports/row-messages.js';
import type { Staging } from '../../imports/staging.js';
import { compareNames } from '../readers/compare-names.js';

interface Renaming {
  line: number;
  card: string;
  oldName: string;
  newName: string;
  /** By an account or an address, through which the old holder would see the new one's loans. */
  isReachable: boolean;
}

const HAS_SOMETHING_TO_PASS_ON = fragment`(
  num_nonnulls(user_id, readers.email, readers.blocked, readers.note) > 0
  OR EXISTS (SELECT FROM loans WHERE reader_id = readers.id) OR EXISTS (SELECT FROM holds WHERE reader_id = readers.id)
  OR EXISTS (SELECT FROM fees WHERE reader_id = readers.id))`;

/** Rejects the rows of `table` that would hand a leaver's account, address, history or debt to the card's next holder. */
export async function rejectReusedCards(staging: Staging, table: Fragment): Promise<void> {
  const renamings = sql<Renaming>`
    SELECT line, code AS card, readers.name AS "oldName", given.name AS "newName",
      num_nonnulls(user_id, readers.email) > 0 AS "isReachable" /* not null */
    FROM ${table} given JOIN readers ON card_key = key
    WHERE given.name_key <> readers.name_key AND ${HAS_SOMETHING_TO_PASS_ON} ORDER BY line`;
  await staging.reject(table, renamings, ({ card, oldName, newName, isReachable }) => {
    const verdict = compareNames(oldName, newName);
    if (verdict === 'same' || (verdict === 'unsure' && !isReachable)) return false;
    return msg`The card ${quoted(card)} belongs to ${quoted(oldName)}. To give it to ${quoted(newName)}, first delete that reader or change their card; if they are one person, rename the reader`;
  });
}

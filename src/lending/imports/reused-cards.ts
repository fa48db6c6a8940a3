import type { EntityManager } from 'typeorm';
import { batchesOf } from '../../core/database/batches-of.js';
import { inSlices } from '../../formats/tables/in-slices.js';
import { quoted } from '../../imports/quoted.js';
import type { Tally } from '../../imports/tally.js';
import { compareNames } from '../readers/compare-names.js';

interface Renaming {
  line: number;
  card: string;
  oldName: string;
  newName: string;
  /** By an account or an address, through which the old holder would see the new one's loans. */
  isReachable: boolean;
}

const HAS_SOMETHING_TO_PASS_ON = `(
  num_nonnulls(user_id, readers.email, readers.blocked, readers.note) > 0
  OR EXISTS (SELECT FROM loans WHERE reader_id = readers.id) OR EXISTS (SELECT FROM holds WHERE reader_id = readers.id)
  OR EXISTS (SELECT FROM fees WHERE reader_id = readers.id))`;

/** Rejects the rows of `table` that would hand a leaver's account, address, history or debt to the card's next holder. */
export async function rejectReusedCards(
  tx: EntityManager,
  tally: Tally,
  table: string,
): Promise<void> {
  const renamings = `
    SELECT line, code AS card, readers.name AS "oldName", given.name AS "newName",
      num_nonnulls(user_id, readers.email) > 0 AS "isReachable"
    FROM ${table} given JOIN readers ON card_key = key
    WHERE given.name_key <> readers.name_key AND ${HAS_SOMETHING_TO_PASS_ON} ORDER BY line`;
  for await (const batch of batchesOf<Renaming>(tx, renamings)) {
    const lines = [];
    for await (const { line, card, oldName, newName, isReachable } of inSlices(batch)) {
      const verdict = compareNames(oldName, newName);
      if (verdict === 'same' || (verdict === 'unsure' && !isReachable)) continue;
      tally.reject(
        line,
        `The card ${quoted(card)} belongs to ${quoted(oldName)}. To give it to ${quoted(newName)}, first delete that reader or change their card; if they are one person, rename the reader`,
      );
      lines.push(line);
    }
    await tx.query(`DELETE FROM ${table} WHERE line = ANY($1)`, [lines]);
  }
}

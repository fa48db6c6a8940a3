// With `complete`, the readers whom a file does not list leave.
import type { EntityManager } from 'typeorm';
import type { Cell } from '../../core/database/copy-in.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { foldText } from '../../core/text/fold.js';
import type { ImportJob } from '../../imports/importer.js';
import { quoted } from '../../imports/row-messages.js';
import { MAX_LISTED } from '../../imports/tally.js';
import type { Action } from '../desk/desk.js';
import { letLeave, outstandingAmong, readmit, warningsOfAccounts } from '../year-end/leavers.js';
import type { Leaver } from '../year-end/year-end.dto.js';
import { YearEndEntity } from '../year-end/year-end.entity.js';
import type { ReaderImportQuery, ReaderImportReport } from './imports.dto.js';
import { INCOMING_READERS } from './reader-changes.js';

type Job = Pick<ImportJob<unknown, ReaderImportQuery>, 'tx' | 'id' | 'query' | 'tally' | 'staging'>;

const MAX_REJECTED = 10_000;

/** Whom the rows name that were rejected as they were read. Such a reader is in the file all the same. */
export class RejectedRows {
  readonly keys: (string | null)[] = [];
  readonly nameKeys: (string | null)[] = [];

  add(key: Cell, nameKey: Cell): void {
    if (this.keys.length >= MAX_REJECTED || !(key ?? nameKey)) return;
    this.keys.push(key ? String(key) : null);
    this.nameKeys.push(nameKey ? String(nameKey) : null);
  }
}

/** Those that the accepted rows give or, where a row gives none, that its card has. Failing both, it is the lack of one. */
async function categoriesOfFile(tx: EntityManager): Promise<string[]> {
  const held = await sql<{ category: string }>`
    SELECT DISTINCT coalesce(given.category, readers.category, '') AS category
    FROM ${INCOMING_READERS} given LEFT JOIN readers ON card_key = key
    WHERE given.category IS NOT NULL OR readers.id IS NOT NULL`.rows(tx);
  if (held.length === 0)
    return (await sql`SELECT FROM ${INCOMING_READERS} LIMIT 1`.run(tx)) ? [''] : [];
  const keys = new Set(held.map(({ category }) => foldText(category)));
  const stored = await sql<{
    category: string;
  }>`SELECT DISTINCT coalesce(category, '') AS category FROM readers`.rows(tx);
  return stored.flatMap(({ category }) => (keys.has(foldText(category)) ? category : []));
}

/** Once the rows are checked, this spares other categories, and those who are in the file under another card. */
async function narrowAbsent({ tx, tally }: Job): Promise<void> {
  await sql`
    DELETE FROM absent_readers USING readers
    WHERE readers.id = absent_readers.id AND coalesce(category, '') <> ALL(${await categoriesOfFile(tx)})`.run(
    tx,
  );
  const namesakes = await sql`
    DELETE FROM absent_readers USING readers WHERE readers.id = absent_readers.id AND name_key IN (
      SELECT name_key FROM ${INCOMING_READERS} WHERE NOT EXISTS (SELECT FROM readers WHERE card_key = key))`.run(
    tx,
  );
  if (namesakes > 0) {
    const text = msg`The file gives new cards to ${namesakes} of the names that the library has already, as when a spreadsheet drops leading zeros. Those readers do not leave, and would be there twice`;
    tally.ask({ reason: 'madeBefore', text, proposal: [] });
  }
  const reached = await sql<{ category: string }>`
    SELECT DISTINCT coalesce(category, '–') AS category FROM readers JOIN absent_readers USING (id) ORDER BY 1 LIMIT 20`.rows(
    tx,
  );
  if (reached.length > 1)
    tally.warnOfFile(
      msg`Readers of several categories leave: ${reached.map(({ category }) => quoted(category)).join(', ')}`,
    );
}

/** Fills `absent_readers`, before any staged row is rejected. A row with no card, or a rejected one, lists all who bear its name. */
export async function findAbsent({ tx, query, tally }: Job, rejected: RejectedRows): Promise<void> {
  await sql`CREATE TEMP TABLE absent_readers (id uuid) ON COMMIT DROP`.run(tx);
  if (!query.complete) return;
  const listed = fragment`(
    SELECT key, name_key, key IS NULL AS is_by_name FROM ${INCOMING_READERS}
    UNION ALL SELECT *, true FROM unnest(${rejected.keys}::text[], ${rejected.nameKeys}::text[])) listed`;
  const nameless = fragment`${listed} WHERE name_key IS NULL AND NOT EXISTS (SELECT FROM readers WHERE card_key = key)`;
  if (tally.rejected > rejected.keys.length || (await countOf(tx, nameless)) > 0) {
    tally.warnOfFile(
      msg`Nobody leaves, since it cannot be told whom some rejected rows name. Mend those rows, and import the file again`,
    );
    return;
  }
  await sql`
    INSERT INTO absent_readers SELECT id FROM readers
    WHERE left_at IS NULL
      AND NOT EXISTS (SELECT FROM ${listed} WHERE key = card_key)
      AND NOT EXISTS (SELECT FROM ${listed} WHERE is_by_name AND listed.name_key = readers.name_key)`.run(
    tx,
  );
  await sql`ANALYZE absent_readers`.run(tx);
}

/** A leaver whose card is in the file would otherwise be deleted while still at school. */
const RETURNING = fragment`${INCOMING_READERS} given JOIN readers ON card_key = key WHERE left_at IS NOT NULL`;

export const LEAVING_OR_RETURNING = fragment`SELECT id FROM absent_readers UNION ALL SELECT readers.id FROM ${RETURNING}`;

export async function readmitListed(action: Action, { tx, query, staging }: Job): Promise<void> {
  const returning = sql<{
    line: number;
    id: string;
    name: string;
  }>`SELECT line, readers.id, readers.name FROM ${RETURNING} ORDER BY line`;
  await staging.warn(returning, ({ name }) => msg`${quoted(name)} had left, and is taken back`);
  if (!query.dryRun)
    await readmit(
      action,
      (await returning.rows(tx)).map(({ id }) => id),
    );
}

/** Records them as a year's end under the import's id, so that either undoing brings them back. */
export async function letAbsentLeave(
  action: Action,
  job: Job,
): Promise<Pick<ReaderImportReport, 'left' | 'leavers' | 'outstanding'>> {
  const { tx, id, query, tally } = job;
  if (!query.complete) return {};
  await narrowAbsent(job);
  const absent = await sql<Leaver>`
    SELECT id AS "readerId", name, card, group_name AS group FROM readers JOIN absent_readers USING (id)
    WHERE left_at IS NULL ORDER BY group_key, name_key, id`.rows(tx);
  const readerIds = absent.map(({ readerId }) => readerId);
  const outstanding = await outstandingAmong(tx, readerIds);
  for (const warning of await warningsOfAccounts(tx, readerIds)) tally.warnOfFile(warning);
  if (!query.dryRun && readerIds.length > 0) {
    await letLeave(action, readerIds, id);
    await tx.insert(YearEndEntity, { id, at: action.now, moved: 0, leavers: readerIds.length });
  }
  return { left: readerIds.length, leavers: absent.slice(0, MAX_LISTED), outstanding };
}

// Barcodes and cards in a staged table, where each is a `code` with its `key`.
import type { EntityManager } from 'typeorm';
import { fragment, type Fragment, raw, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { ImportJob } from '../../imports/importer.js';
import type { Finding, Staging } from '../../imports/staging.js';
import { CODE_PREFIXES, isCardAndBarcode } from '../desk/codes.js';

type Job = Pick<ImportJob<unknown, unknown>, 'staging' | 'columns'>;
type Coded = Finding<{ code: string }>;

export function rejectRepeatedCodes({ staging, columns }: Job, table: Fragment, what: string) {
  const { recordOf } = staging.tally;
  const repeats = sql<Coded & { first: number }>`
    SELECT line, code, first /* not null */ FROM (
      SELECT line, code, min(line) OVER (PARTITION BY key) AS first FROM ${table} WHERE key IS NOT NULL
    ) codes WHERE line > first ORDER BY line`;
  return staging.reject(table, repeats, ({ code, first }) =>
    columns.survey.isMarc
      ? msg`The ${what} "${code}" is in record ${recordOf(first)} already`
      : msg`The ${what} "${code}" is on line ${recordOf(first)} already`,
  );
}

/** Warns of each of these rows whose code one of the `others` has too. */
export function warnOfSharedCodes(staging: Staging, rows: Fragment, others: 'copies' | 'readers') {
  const key = { copies: fragment`barcode_key`, readers: fragment`card_key` }[others];
  const shared = sql<Coded>`SELECT line, code FROM ${rows} AND key IN (SELECT ${key} FROM ${raw(others)}) ORDER BY line`;
  return staging.warn(shared, ({ code }) => isCardAndBarcode(code));
}

/** Whether a barcode or card is one that the service made up. */
export const isMadeUp = (code: Fragment, owner: keyof typeof CODE_PREFIXES): Fragment =>
  fragment`${code} ~ ${`^${CODE_PREFIXES[owner]}\\d{7}$`}`;

/**
 * Stores the rows that have a code, and only then makes codes for the others, so that no made
 * code is one of the file's. `insert` ends in a select list, which reads `final_code` and `final_key`.
 */
export async function insertWithCodes(
  tx: EntityManager,
  table: Fragment,
  owner: keyof typeof CODE_PREFIXES,
  insert: Fragment,
): Promise<void> {
  await sql`${insert} FROM (SELECT *, code AS final_code, key AS final_key
    FROM ${table} WHERE code IS NOT NULL) given`.run(tx);
  // A plan made for an empty table would read all of it for each code.
  await sql`SET LOCAL enable_seqscan = off; SET LOCAL jit = off; DISCARD PLANS`.run(tx);
  await sql`
    WITH coded AS MATERIALIZED (
      SELECT *, new_lending_code(${CODE_PREFIXES[owner]}) AS final_code FROM (SELECT * FROM ${table} WHERE code IS NULL ORDER BY id) uncoded)
    ${insert} FROM (SELECT *, lower(final_code COLLATE "C") AS final_key FROM coded) made`.run(tx);
  await sql`SET LOCAL enable_seqscan = DEFAULT`.run(tx);
}

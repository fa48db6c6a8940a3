// Steps that the three imports share. Each works on a temporary table that has a `line` column.
import type { EntityManager } from 'typeorm';
import { batchesOf } from '../../core/database/batches-of.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { inSlices } from '../../formats/tables/in-slices.js';
import type { ImportJob } from '../../imports/importer.js';
import { MAX_LISTED, PREVIEW_SIZE, type Tally } from '../../imports/tally.js';
import { isCardAndBarcode } from '../desk/codes.js';
import { CODE_PREFIXES } from '../desk/new-code.js';

const WORTH_ANALYZING = 1000;

// Each deletion reads the whole table, so many rows go at once.
const REJECTED_AT_ONCE = 100_000;

/** Rejects those of the findings that `explain` has a message for, and takes them out of the table. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export async function rejectRows<Finding extends { line: number }>(
  tx: EntityManager,
  tally: Tally,
  table: string,
  findings: string,
  explain: (finding: Finding) => Phrase | false,
): Promise<void> {
  const lines: number[] = [];
  const remove = () =>
    tx.query(`DELETE FROM ${table} WHERE line IN (SELECT unnest($1::integer[]))`, [
      lines.splice(0),
    ]);
  for await (const batch of batchesOf<Finding>(tx, findings)) {
    for await (const finding of inSlices(batch)) {
      const message = explain(finding);
      if (!message) continue;
      tally.reject(finding.line, message);
      lines.push(finding.line);
    }
    if (lines.length >= REJECTED_AT_ONCE) await remove();
  }
  if (lines.length > 0) await remove();
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export async function warnOfRows<Finding extends { line: number }>(
  tx: EntityManager,
  tally: Tally,
  findings: string,
  explain: (finding: Finding) => Phrase,
): Promise<void> {
  for await (const batch of batchesOf<Finding>(tx, findings))
    for (const finding of batch) tally.warn(finding.line, explain(finding));
}

/** Rejects each row whose barcode or card an earlier row has. `code` and `key` are expressions. */
export const rejectRepeatedCodes = (
  { tx, tally, recordOf }: Pick<ImportJob<unknown, unknown>, 'tx' | 'tally' | 'recordOf'>,
  table: string,
  what: string,
  code = 'code',
  key = 'key',
): Promise<void> =>
  rejectRows<{ line: number; code: string; first: number }>(
    tx,
    tally,
    table,
    `SELECT * FROM (
       SELECT line, ${code} AS code, min(line) OVER (PARTITION BY ${key} COLLATE "C") AS first FROM ${table} WHERE ${key} IS NOT NULL
     ) codes WHERE line > first ORDER BY line`,
    ({ code, first }) =>
      recordOf
        ? msg`The ${what} "${code}" is in record ${recordOf(first)} already`
        : msg`The ${what} "${code}" is on line ${first} already`,
  );

/** Warns of each of these rows, with their `code` and its `key`, whose code is one of `takenKeys` too. */
export const warnOfSharedCodes = (
  tx: EntityManager,
  tally: Tally,
  rows: string,
  takenKeys: string,
): Promise<void> =>
  warnOfRows<{ line: number; code: string }>(
    tx,
    tally,
    `SELECT line, code FROM ${rows} AND key IN (${takenKeys}) ORDER BY line`,
    ({ code }) => isCardAndBarcode(code),
  );

/** The query gives `line` and `label`, and the `id`, `matched` label and `earlier` line of what the row repeats. */
export async function listDropped(tx: EntityManager, tally: Tally, query: string): Promise<void> {
  const rows = await tx.query<
    { line: number; label: string; id: string | null; matched: string; earlier?: number | null }[]
  >(`${query} ORDER BY line LIMIT ${MAX_LISTED}`);
  for (const { line, label, id, matched, earlier = null } of rows)
    tally.drop({ line, label, matched: { id, label: matched, line: earlier } });
}

export async function listPreview(tx: EntityManager, tally: Tally, query: string): Promise<void> {
  tally.preview.push(...(await tx.query<object[]>(`${query} LIMIT ${PREVIEW_SIZE}`)));
}

export async function countOf(tx: EntityManager, rows: string): Promise<number> {
  const [{ count }] = await tx.query<[{ count: number }]>(`SELECT count(*) FROM ${rows}`);
  return count;
}

/** Autovacuum would get to it, but the next import may come first. */
export async function analyzeAfter(tx: EntityManager, added: number, table: string): Promise<void> {
  if (added >= WORTH_ANALYZING) await tx.query(`ANALYZE (SKIP_LOCKED) ${table}`);
}

/**
 * Stores the rows of `table` that have a `code` and its `key`, and only then makes codes for the
 * others, so that no made code is one of the file's. `insert` is given the rows to store.
 */
export async function insertWithCodes(
  tx: EntityManager,
  table: string,
  owner: keyof typeof CODE_PREFIXES,
  insert: (rows: string) => Promise<unknown>,
): Promise<void> {
  await insert(
    `(SELECT *, code AS final_code, key AS final_key FROM ${table} WHERE code IS NOT NULL) given`,
  );
  // A plan made for an empty table would read all of it for each code.
  await tx.query(`
    SET LOCAL enable_seqscan = off; SET LOCAL jit = off; DISCARD PLANS;
    CREATE TEMP TABLE coded ON COMMIT DROP AS SELECT *, new_lending_code('${CODE_PREFIXES[owner]}') AS final_code
    FROM (SELECT * FROM ${table} WHERE code IS NULL ORDER BY id) uncoded;
    SET LOCAL enable_seqscan = DEFAULT`);
  await insert('(SELECT *, lower(final_code COLLATE "C") AS final_key FROM coded) made');
}

/** In the desk's order: by id, and all books before any reader. Deleting needs the strength `UPDATE`. */
export async function lockAll(
  tx: EntityManager,
  table: 'books' | 'readers',
  ids: string,
  values: string[] = [],
  strength: 'UPDATE' | 'NO KEY UPDATE' = 'NO KEY UPDATE',
): Promise<void> {
  await tx.query(
    `SELECT count(*) FROM (SELECT FROM ${table} WHERE id IN (${ids}) ORDER BY id FOR ${strength}) locked`,
    values,
  );
}

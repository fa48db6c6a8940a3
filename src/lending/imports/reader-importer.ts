import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Cell, copyIn, newIds } from '../../core/database/copy-in.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import type { ImportJob, Outcome } from '../../imports/importer.js';
import { lockAll } from '../desk/locks.js';
import { READER_EMAIL } from '../records/reader-fields.js';
import { Cells } from './cells.js';
import { DateReader, dayIn } from './days.js';
import { DeskImporter } from './desk-importer.js';
import { READER_VOCABULARY, type ReaderField } from './headings.js';
import { DatedImportQuery } from './imports.dto.js';
import { rejectReusedCards } from './reused-cards.js';
import { READER_CELLS, rowToReader } from './row-to-reader.js';
import { insertWithCodes, rejectRepeatedCodes, warnOfSharedCodes } from './staged-codes.js';
import { undoReaders } from './undo.js';

type Job = ImportJob<Header<ReaderField>, DatedImportQuery>;

export const DETAILS = READER_CELLS.list();
export const NAMED_DETAILS = READER_CELLS.list(({ column, name }) => `${column} AS "${name}"`);
export const NEW_DETAILS = READER_CELLS.list(({ column, kind }) =>
  kind === 'flag' ? `${column} IS TRUE` : column,
);
export const KEPT_DETAILS = READER_CELLS.list(({ column }) => `readers.${column}`);
export const MERGED_DETAILS = READER_CELLS.list(
  ({ column }) => `coalesce(given.${column}, readers.${column})`,
);

const ROWS = fragment`incoming_readers`;
const COLUMNS = fragment`name, name_key, group_key, expires_on, ${DETAILS}`;
// A blank cell leaves what the reader has, since an update cannot be undone.
const MERGED = fragment`coalesce(given.name, readers.name), coalesce(given.name_key, readers.name_key),
  coalesce(given.group_key, readers.group_key), coalesce(given.expires_on, readers.expires_on), ${MERGED_DETAILS}`;
const KEPT = fragment`readers.name, readers.name_key, readers.group_key, readers.expires_on, ${KEPT_DETAILS}`;
const CHANGES = fragment`given.key = card_key AND (${MERGED}) IS DISTINCT FROM (${KEPT})`;

async function stage({ tx, header, rows, tally, query }: Job, dates: DateReader): Promise<void> {
  await sql`
    CREATE TEMP TABLE ${ROWS} ON COMMIT DROP AS
    SELECT id, 0 AS line, card AS code, card_key AS key, NULL::date[] AS expiry, ${COLUMNS}
    FROM readers WITH NO DATA`.run(tx);
  const ids = newIds();
  async function* readers(): AsyncGenerator<Cell[]> {
    for await (const row of rows) {
      const cells = new Cells(header, row);
      const reader = rowToReader(cells, dates);
      if (cells.accept(tally)) yield [ids.next().value, row.line, ...reader];
    }
  }
  const target = fragment`${ROWS} (id, line, code, key, name, name_key, group_key, expiry, ${DETAILS})`;
  await copyIn(tx, target, readers(), (cells) => cells);
  const expiresOn = dayIn(fragment`expiry`, dates.order(query.dateOrder));
  await sql`UPDATE ${ROWS} SET expires_on = ${expiresOn} WHERE expiry IS NOT NULL`.run(tx);
  await sql`ANALYZE ${ROWS} (line, key, name_key, group_key)`.run(tx);
}

// An export holds the address of a linked account, which must not come back as the reader's own.
const KEEP_ACCOUNT_EMAILS = sql`
  UPDATE ${ROWS} given SET email = NULL FROM readers
  WHERE key = card_key AND lower(given.email COLLATE "C") = lower(${READER_EMAIL} COLLATE "C") AND readers.email IS NULL`;

const FAULTS = sql<{ line: number; code: string; hasNoDate: boolean }>`
  SELECT line, code, expiry IS NOT NULL AND expires_on IS NULL AS "hasNoDate" FROM ${ROWS}
  WHERE expiry IS NOT NULL AND expires_on IS NULL OR name IS NULL AND NOT EXISTS (SELECT FROM readers WHERE card_key = key)
  ORDER BY line`;

/** Fills `known_readers`. Without cards, the second Sam Lee of a class is the second that it has already. */
async function match(tx: EntityManager, hasGroups: boolean): Promise<void> {
  const person = hasGroups
    ? fragment`name_key, coalesce(group_key, '')`
    : fragment`name_key, ''::text`;
  const numbered = fragment`${person} AS class, row_number() OVER (PARTITION BY ${person} ORDER BY id) AS nth`;
  await sql`
    CREATE TEMP TABLE known_readers ON COMMIT DROP AS
    SELECT line, code AS label, readers.id, readers.name AS matched FROM ${ROWS} JOIN readers ON card_key = key
    UNION ALL
    SELECT line, given.name, known.id, known.name
    FROM (SELECT line, name, ${numbered} FROM ${ROWS} WHERE key IS NULL) given JOIN (
      SELECT id, name, ${numbered} FROM readers
      WHERE name_key IN (SELECT name_key FROM ${ROWS} WHERE key IS NULL) AND NOT EXISTS (SELECT FROM ${ROWS} WHERE key = card_key)
    ) known USING (name_key, class, nth);
    ANALYZE known_readers (line, id)`.run(tx);
}

const NEW_ROWS = fragment`${ROWS} given WHERE NOT EXISTS (SELECT FROM known_readers WHERE line = given.line)`;

const PREVIEW = fragment`SELECT line, code AS card, name, ${NAMED_DETAILS}, expires_on AS "expiresOn" FROM ${NEW_ROWS}`;

const DOUBTS = sql<{ line: number; code: string | null; name: string }>`
  SELECT line, code, readers.name
  FROM ${ROWS} given JOIN readers ON card_key = key WHERE given.name_key <> readers.name_key
  UNION ALL
  SELECT line, NULL, name FROM ${NEW_ROWS} AND key IS NULL AND name_key IN (
    SELECT name_key FROM readers WHERE NOT EXISTS (SELECT FROM known_readers WHERE id = readers.id))
  ORDER BY line /* not null: line, name */`;

async function store(tx: EntityManager, importId: string): Promise<void> {
  await sql`
    UPDATE readers SET (${COLUMNS}) = (${MERGED}),
      is_to_reconsider = is_to_reconsider OR (readers.keep_history AND given.keep_history IS FALSE)
    FROM ${ROWS} given WHERE ${CHANGES};
    DELETE FROM ${ROWS} WHERE line IN (SELECT line FROM known_readers)`.run(tx);
  const insert = fragment`INSERT INTO readers (id, card, card_key, ${COLUMNS}, import_id)
    SELECT id, final_code, final_key, name, name_key, group_key, expires_on, ${NEW_DETAILS}, ${importId}`;
  await insertWithCodes(tx, ROWS, 'reader', insert);
}

@Injectable()
export class ReaderImporter extends DeskImporter<ReaderField, DatedImportQuery> {
  readonly kind = 'readers';
  readonly query = DatedImportQuery;
  readonly undo = undoReaders;
  readonly vocabulary = READER_VOCABULARY;

  async save(job: Job): Promise<Outcome & { updated: number }> {
    const { tx, staging, id, header, query } = job;
    await stage(job, new DateReader((await this.desk.policy.moment()).calendar));
    await rejectRepeatedCodes(staging, ROWS, 'card');
    const known = fragment`SELECT readers.id FROM readers JOIN ${ROWS} ON key = card_key`;
    if (!query.dryRun) await lockAll(tx, 'readers', known);
    await staging.reject(ROWS, FAULTS, ({ code, hasNoDate }) =>
      hasNoDate
        ? msg`The expiry date is no date in the order that dateOrder gives`
        : msg`The card "${code}" is not known, and the row has no name`,
    );
    await rejectReusedCards(staging, ROWS);
    await KEEP_ACCOUNT_EMAILS.run(tx);
    await match(tx, Boolean(header.columns.group));
    await staging.warn(DOUBTS, ({ code, name }) =>
      code
        ? msg`The card "${code}" belonged to "${name}", and its loans stay with it under the new name`
        : msg`Another group has a reader called "${name}". This row makes a new one; to move that reader, give their card`,
    );
    await warnOfSharedCodes(staging, NEW_ROWS, 'copies');
    await staging.listDropped(fragment`SELECT * FROM known_readers`);
    const created = await countOf(tx, NEW_ROWS);
    const updated = await countOf(tx, fragment`readers, ${ROWS} given WHERE ${CHANGES}`);
    if (query.dryRun) await staging.listPreview(PREVIEW);
    else {
      await store(tx, id);
      await staging.analyzeAfter(created, fragment`readers`);
    }
    return { created, updated };
  }
}

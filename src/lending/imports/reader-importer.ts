import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Cell, copyIn, newIds } from '../../core/database/copy-in.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import type { ImportReport } from '../../imports/import.dto.js';
import type { ImportEntity } from '../../imports/import.entity.js';
import type { ImportJob } from '../../imports/importer.js';
import { quoted } from '../../imports/row-messages.js';
import type { Staging } from '../../imports/staging.js';
import type { UndoReport } from '../../imports/undo.dto.js';
import { READER_EMAIL } from '../records/reader-fields.js';
import { lockLeavers } from '../year-end/lock-leavers.js';
import {
  findAbsent,
  LEAVING_OR_RETURNING,
  letAbsentLeave,
  readmitListed,
  RejectedRows,
} from './absent-readers.js';
import { Cells } from './cells.js';
import { DateReader, dayIn } from './days.js';
import { DeskImporter } from './desk-importer.js';
import { READER_VOCABULARY, type ReaderField } from './headings.js';
import { ReaderImportQuery, type ReaderImportReport } from './imports.dto.js';
import {
  changeReaders,
  countChanged,
  DETAILS,
  INCOMING_READERS,
  listChanges,
  READER_COLUMNS,
} from './reader-changes.js';
import { rejectReusedCards } from './reused-cards.js';
import { READER_CELLS, rowToReader } from './row-to-reader.js';
import {
  insertWithCodes,
  isMadeUp,
  rejectRepeatedCodes,
  warnOfSharedCodes,
} from './staged-codes.js';
import { undoReaders } from './undo.js';

type Job = ImportJob<Header<ReaderField>, ReaderImportQuery>;

export const NAMED_DETAILS = READER_CELLS.list(({ column, name }) => `${column} AS "${name}"`);
export const NEW_DETAILS = READER_CELLS.list(({ column, kind }) =>
  kind === 'flag' ? `${column} IS TRUE` : column,
);

async function stage(
  { tx, header, rows, tally, query }: Job,
  dates: DateReader,
): Promise<RejectedRows> {
  await sql`
    CREATE TEMP TABLE ${INCOMING_READERS} ON COMMIT DROP AS
    SELECT id, 0 AS line, card AS code, card_key AS key, NULL::date[] AS expiry, ${READER_COLUMNS}
    FROM readers WITH NO DATA`.run(tx);
  const ids = newIds();
  const rejected = new RejectedRows();
  async function* readers(): AsyncGenerator<Cell[]> {
    for await (const row of rows) {
      const cells = new Cells(header, row);
      const reader = rowToReader(cells, dates);
      if (cells.accept(tally)) yield [ids.next().value, row.line, ...reader];
      else rejected.add(reader[1], reader[3]);
    }
  }
  const target = fragment`${INCOMING_READERS} (id, line, code, key, name, name_key, group_key, expiry, ${DETAILS})`;
  await copyIn(tx, target, readers(), (cells) => cells);
  const expiresOn = dayIn(fragment`expiry`, dates.order(query.dateOrder));
  await sql`UPDATE ${INCOMING_READERS} SET expires_on = ${expiresOn} WHERE expiry IS NOT NULL`.run(
    tx,
  );
  await sql`ANALYZE ${INCOMING_READERS} (line, key, name_key, group_key)`.run(tx);
  return rejected;
}

// An export holds the address of a linked account, which must not come back as the reader's own.
const KEEP_ACCOUNT_EMAILS = sql`
  UPDATE ${INCOMING_READERS} given SET email = NULL FROM readers
  WHERE key = card_key AND lower(given.email COLLATE "C") = lower(${READER_EMAIL} COLLATE "C") AND readers.email IS NULL`;

/** The library may have reasons of its own, which a roster does not know. */
async function keepBlocks(staging: Staging): Promise<void> {
  const denied = sql<{ line: number; name: string }>`
    SELECT line, readers.name FROM ${INCOMING_READERS} given JOIN readers ON card_key = key
    WHERE given.blocked = '' AND readers.blocked IS NOT NULL ORDER BY line`;
  await staging.warn(
    denied,
    ({ name }) => msg`The file does not block ${quoted(name)}, but an import lifts no block`,
  );
  await sql`UPDATE ${INCOMING_READERS} SET blocked = NULL WHERE blocked = ''`.run(staging.tx);
}

const FAULTS = sql<{ line: number; code: string; hasNoDate: boolean }>`
  SELECT line, code, expiry IS NOT NULL AND expires_on IS NULL AS "hasNoDate" FROM ${INCOMING_READERS}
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
    SELECT line, code AS label, readers.id, readers.name AS matched FROM ${INCOMING_READERS} JOIN readers ON card_key = key
    UNION ALL
    SELECT line, given.name, known.id, known.name
    FROM (SELECT line, name, ${numbered} FROM ${INCOMING_READERS} WHERE key IS NULL) given JOIN (
      SELECT id, name, ${numbered} FROM readers
      WHERE left_at IS NULL AND name_key IN (SELECT name_key FROM ${INCOMING_READERS} WHERE key IS NULL)
        AND NOT EXISTS (SELECT FROM ${INCOMING_READERS} WHERE key = card_key)
    ) known USING (name_key, class, nth);
    ANALYZE known_readers (line, id)`.run(tx);
}

const NEW_ROWS = fragment`${INCOMING_READERS} given WHERE NOT EXISTS (SELECT FROM known_readers WHERE line = given.line)`;

const PREVIEW = fragment`SELECT line, code AS card, name, ${NAMED_DETAILS}, expires_on AS "expiresOn" FROM ${NEW_ROWS}`;

const DOUBTS = sql<{ line: number; code: string | null; name: string; hasLeft: boolean }>`
  SELECT line, code, readers.name, false AS "hasLeft"
  FROM ${INCOMING_READERS} given JOIN readers ON card_key = key WHERE given.name_key <> readers.name_key
  UNION ALL
  SELECT line, NULL, name, name_key IN (SELECT name_key FROM readers WHERE left_at IS NOT NULL)
  FROM ${NEW_ROWS} AND key IS NULL AND name_key IN (
    SELECT name_key FROM readers WHERE NOT EXISTS (SELECT FROM known_readers WHERE id = readers.id))
  ORDER BY line /* not null: line, name, hasLeft */`;

// Imported readers whom this file does not name by their cards.
const ABSENT = fragment`readers WHERE import_id IS NOT NULL AND name_key IN (SELECT name_key FROM ${INCOMING_READERS})
  AND NOT EXISTS (SELECT FROM known_readers WHERE id = readers.id)`;

async function askAboutCards({ tx, columns, tally }: Job, created: number): Promise<void> {
  const made = await countOf(tx, fragment`${NEW_ROWS} AND key IS NULL`);
  if (made > 0)
    columns.ask(
      'codesMade',
      msg`Card numbers are made up for ${made} of the ${created} new readers, so cards that they have now will not scan`,
      'card',
    );
  const twins = await countOf(
    tx,
    fragment`${NEW_ROWS} AND key IS NOT NULL AND (
    name_key IN (SELECT name_key FROM ${ABSENT} AND ${isMadeUp(fragment`card`, 'reader')})
    OR name_key || '/' || coalesce(group_key, '') IN (SELECT name_key || '/' || coalesce(group_key, '') FROM ${ABSENT}))`,
  );
  if (twins === 0) return;
  const text = msg`An earlier import gave other cards to ${twins} of these names. If they are the same people, undo that import, or they are there twice`;
  tally.ask({ reason: 'madeBefore', text, proposal: [] });
}

async function store(tx: EntityManager, importId: string): Promise<void> {
  await changeReaders(tx, importId);
  await sql`DELETE FROM ${INCOMING_READERS} WHERE line IN (SELECT line FROM known_readers)`.run(tx);
  const insert = fragment`INSERT INTO readers (id, card, card_key, ${READER_COLUMNS}, import_id)
    SELECT id, final_code, final_key, name, name_key, group_key, expires_on, ${NEW_DETAILS}, ${importId}`;
  await insertWithCodes(tx, INCOMING_READERS, 'reader', insert);
}

@Injectable()
export class ReaderImporter extends DeskImporter<ReaderField, ReaderImportQuery> {
  readonly kind = 'readers';
  readonly query = ReaderImportQuery;
  readonly undo = async (tx: EntityManager, record: ImportEntity): Promise<UndoReport> =>
    undoReaders(await this.desk.within(tx), record);
  readonly vocabulary = READER_VOCABULARY;
  override readonly nothing = { created: 0, updated: 0, changes: [] };

  async save(job: Job): Promise<Omit<ReaderImportReport, Exclude<keyof ImportReport, 'created'>>> {
    const { tx, staging, id, header, query } = job;
    const action = await this.desk.within(tx);
    await findAbsent(job, await stage(job, new DateReader(action.calendar)));
    await rejectRepeatedCodes(job, INCOMING_READERS, 'card');
    const known = fragment`SELECT readers.id FROM readers JOIN ${INCOMING_READERS} ON key = card_key`;
    if (!query.dryRun) await lockLeavers(tx, LEAVING_OR_RETURNING, known);
    await staging.reject(INCOMING_READERS, FAULTS, ({ code, hasNoDate }) =>
      hasNoDate
        ? msg`The expiry date is no date in the order that dateOrder gives`.orPlainly(
            msg`The expiry date is no date, with day and month in the order that you chose`,
          )
        : msg`The card "${code}" is not known, and the row has no name`,
    );
    await rejectReusedCards(staging, INCOMING_READERS);
    await readmitListed(action, job);
    const leavers = await letAbsentLeave(action, job);
    await KEEP_ACCOUNT_EMAILS.run(tx);
    await keepBlocks(staging);
    await match(tx, Boolean(header.columns.group));
    await staging.warn(DOUBTS, ({ code, name, hasLeft }) =>
      hasLeft
        ? msg`A reader called "${name}" has left. This row makes a new one; to take that reader back, give their card`
        : code
          ? msg`The card "${code}" belonged to "${name}", and its loans stay with it under the new name`
          : msg`Another group has a reader called "${name}". This row makes a new one; to move that reader, give their card`,
    );
    await warnOfSharedCodes(staging, NEW_ROWS, 'copies');
    await staging.listDropped(fragment`SELECT * FROM known_readers`);
    const created = await countOf(tx, NEW_ROWS);
    await askAboutCards(job, created);
    const [updated, changes] = [await countChanged(tx), await listChanges(tx)];
    if (query.dryRun) await staging.listPreview(PREVIEW);
    else {
      await store(tx, id);
      await staging.analyzeAfter(created, fragment`readers`);
    }
    return { created, updated, changes, ...leavers };
  }
}

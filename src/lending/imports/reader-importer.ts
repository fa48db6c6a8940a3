import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { copyIn, newIds } from '../../core/database/copy-in.js';
import { msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import { type Importer, Importers, type ImportJob, type Outcome } from '../../imports/importer.js';
import { PolicyService } from '../policy/policy.service.js';
import { READER_EMAIL } from '../records/reader-email.js';
import { Cells } from './cells.js';
import { DateReader, dayIn } from './days.js';
import { DeskImporter } from './desk-importer.js';
import { READER_VOCABULARY, type ReaderField } from './headings.js';
import { DatedImportQuery } from './imports.dto.js';
import { rejectReusedCards } from './reused-cards.js';
import { rowToReader } from './row-to-reader.js';
import {
  analyzeAfter,
  countOf,
  insertWithCodes,
  listDropped,
  listPreview,
  lockAll,
  rejectRepeatedCodes,
  rejectRows,
  warnOfRows,
  warnOfSharedCodes,
} from './staged-rows.js';
import { undoReaders } from './undo.js';

type Job = ImportJob<Header<ReaderField>, DatedImportQuery>;

const ROWS = 'incoming_readers';
const TEXTS = [
  'name',
  'name_key',
  'group_name',
  'group_key',
  'category',
  'email',
  'blocked',
  'note',
] as const;
const STAGED = ['code', 'key', ...TEXTS, 'keep_history', 'expiry'] as const;
const STORED = [...TEXTS, 'expires_on', 'keep_history'];

// A blank cell leaves what the reader has, since an update cannot be undone.
const MERGED = STORED.map((name) => `coalesce(given.${name}, readers.${name})`).join();
const CHANGES = `given.key = card_key AND (${MERGED}) IS DISTINCT FROM (${STORED.map((name) => `readers.${name}`).join()})`;

async function stage({ tx, header, rows, tally, query }: Job, dates: DateReader): Promise<void> {
  await tx.query(`
    CREATE TEMP TABLE ${ROWS} (id uuid, line integer, code text, key text COLLATE "C",
      ${TEXTS.map((name) => `${name} text COLLATE "C"`).join()}, keep_history boolean, expiry date[], expires_on date) ON COMMIT DROP`);
  async function* readers() {
    for await (const row of rows) {
      const cells = new Cells(header, row);
      const reader = rowToReader(cells, dates);
      if (cells.accept(tally)) yield { line: row.line, reader };
    }
  }
  const ids = newIds();
  await copyIn(tx, `${ROWS} (id, line, ${STAGED.join()})`, readers(), ({ line, reader }) => [
    ids.next().value,
    line,
    ...STAGED.map((column) => reader[column]),
  ]);
  await tx.query(`
    UPDATE ${ROWS} SET expires_on = ${dayIn('expiry', dates.order(query.dateOrder))} WHERE expiry IS NOT NULL;
    ANALYZE ${ROWS} (line, key, name_key, group_key)`);
}

// An export holds the address of a linked account, which must not come back as the reader's own.
const KEEP_ACCOUNT_EMAILS = `
  UPDATE ${ROWS} given SET email = NULL FROM readers
  WHERE key = card_key AND lower(given.email) = lower(${READER_EMAIL} COLLATE "C") AND readers.email IS NULL`;

const FAULTS = `
  SELECT line, code, expiry IS NOT NULL AND expires_on IS NULL AS "hasNoDate" FROM ${ROWS}
  WHERE expiry IS NOT NULL AND expires_on IS NULL OR name IS NULL AND NOT EXISTS (SELECT FROM readers WHERE card_key = key)
  ORDER BY line`;

/** Fills `known_readers`. Without cards, the second Sam Lee of a class is the second that it has already. */
async function match(tx: EntityManager, hasGroups: boolean): Promise<void> {
  const person = `name_key, ${hasGroups ? `coalesce(group_key, '')` : `''::text`}`;
  const numbered = `${person} AS class, row_number() OVER (PARTITION BY ${person} ORDER BY id) AS nth`;
  await tx.query(`
    CREATE TEMP TABLE known_readers ON COMMIT DROP AS
    SELECT line, code AS label, readers.id, readers.name AS matched FROM ${ROWS} JOIN readers ON card_key = key
    UNION ALL
    SELECT line, given.name, known.id, known.name
    FROM (SELECT line, name, ${numbered} FROM ${ROWS} WHERE key IS NULL) given JOIN (
      SELECT id, name, ${numbered} FROM readers
      WHERE name_key IN (SELECT name_key FROM ${ROWS} WHERE key IS NULL) AND NOT EXISTS (SELECT FROM ${ROWS} WHERE key = card_key)
    ) known USING (name_key, class, nth);
    ANALYZE known_readers (line, id)`);
}

const NEW_ROWS = `${ROWS} given WHERE NOT EXISTS (SELECT FROM known_readers WHERE line = given.line)`;

const DOUBTS = `
  SELECT line, code, readers.name
  FROM ${ROWS} given JOIN readers ON card_key = key WHERE given.name_key <> readers.name_key
  UNION ALL
  SELECT line, NULL, name FROM ${NEW_ROWS} AND key IS NULL AND name_key IN (
    SELECT name_key FROM readers WHERE NOT EXISTS (SELECT FROM known_readers WHERE id = readers.id))
  ORDER BY line`;

async function store(tx: EntityManager, importId: string): Promise<void> {
  await tx.query(`
    UPDATE readers SET (${STORED.join()}) = (${MERGED}),
      is_to_reconsider = is_to_reconsider OR (readers.keep_history AND given.keep_history IS FALSE)
    FROM ${ROWS} given WHERE ${CHANGES};
    DELETE FROM ${ROWS} WHERE line IN (SELECT line FROM known_readers)`);
  await insertWithCodes(tx, ROWS, 'reader', (rows) =>
    tx.query(
      `INSERT INTO readers (id, card, card_key, ${TEXTS.join()}, expires_on, keep_history, import_id)
       SELECT id, final_code, final_key, ${TEXTS.join()}, expires_on, keep_history IS TRUE, $1 FROM ${rows}`,
      [importId],
    ),
  );
}

@Injectable()
export class ReaderImporter
  extends DeskImporter<ReaderField>
  implements Importer<Header<ReaderField>, DatedImportQuery>
{
  readonly kind = 'readers';
  readonly query = DatedImportQuery;
  readonly undo = undoReaders;
  protected readonly vocabulary = READER_VOCABULARY;

  constructor(
    private readonly policy: PolicyService,
    importers: Importers,
  ) {
    super();
    importers.add(this);
  }

  async save(job: Job): Promise<Outcome & { updated: number }> {
    const { tx, id, header, tally, query } = job;
    await stage(job, new DateReader((await this.policy.moment()).calendar));
    await rejectRepeatedCodes(job, ROWS, 'card');
    if (!query.dryRun)
      await lockAll(tx, 'readers', `SELECT readers.id FROM readers JOIN ${ROWS} ON key = card_key`);
    await rejectRows<{ line: number; code: string; hasNoDate: boolean }>(
      tx,
      tally,
      ROWS,
      FAULTS,
      ({ code, hasNoDate }) =>
        hasNoDate
          ? msg`The expiry date is no date in the order that dateOrder gives`
          : msg`The card "${code}" is not known, and the row has no name`,
    );
    await rejectReusedCards(tx, tally, ROWS);
    await tx.query(KEEP_ACCOUNT_EMAILS);
    await match(tx, Boolean(header.columns.group));
    await warnOfRows<{ line: number; code: string | null; name: string }>(
      tx,
      tally,
      DOUBTS,
      ({ code, name }) =>
        code
          ? msg`The card "${code}" belonged to "${name}", and its loans stay with it under the new name`
          : msg`Another group has a reader called "${name}". This row makes a new one; to move that reader, give their card`,
    );
    await warnOfSharedCodes(tx, tally, NEW_ROWS, 'SELECT barcode_key FROM copies');
    await listDropped(tx, tally, 'SELECT * FROM known_readers');
    const created = await countOf(tx, NEW_ROWS);
    const updated = await countOf(tx, `readers, ${ROWS} given WHERE ${CHANGES}`);
    if (query.dryRun) {
      const shown =
        'line, code AS card, name, group_name AS group, category, email, expires_on AS "expiresOn", blocked, note';
      await listPreview(tx, tally, `SELECT ${shown} FROM ${NEW_ROWS} ORDER BY line`);
    } else {
      await store(tx, id);
      await analyzeAfter(tx, created, 'readers');
    }
    return { ...this.outcome(header, created), updated };
  }
}

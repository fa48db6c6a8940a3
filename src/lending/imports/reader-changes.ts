// Changes known readers to what `incoming_readers` says, and keeps what they had for an undo.

import type { EntityManager } from 'typeorm';
import { nowIn } from '../../core/clock.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { MAX_LISTED } from '../../imports/tally.js';
import type { ChangedReader, FieldChange } from './imports.dto.js';
import { READER_CELLS } from './row-to-reader.js';

export const DETAILS = READER_CELLS.list();
export const KEPT_DETAILS = READER_CELLS.list(({ column }) => `readers.${column}`);
export const MERGED_DETAILS = READER_CELLS.list(
  ({ column }) => `coalesce(given.${column}, readers.${column})`,
);

export const INCOMING_READERS = fragment`incoming_readers`;
export const READER_COLUMNS = fragment`name, name_key, group_key, expires_on, ${DETAILS}`;
// A blank cell leaves what the reader has.
const MERGED = fragment`coalesce(given.name, readers.name), coalesce(given.name_key, readers.name_key),
  coalesce(given.group_key, readers.group_key), coalesce(given.expires_on, readers.expires_on), ${MERGED_DETAILS}`;
const KEPT = fragment`readers.name, readers.name_key, readers.group_key, readers.expires_on, ${KEPT_DETAILS}`;
const CHANGES = fragment`given.key = card_key AND (${MERGED}) IS DISTINCT FROM (${KEPT})`;

const FIELD_OF_COLUMN = new Map([
  ['name', 'name'],
  ...READER_CELLS.fields.map(({ column, name }) => [column, name] as const),
  ['expires_on', 'expiresOn'],
]);

// Both as JSON, with only the columns that differ.
const DIFFERENCES = fragment`readers JOIN ${INCOMING_READERS} given ON ${CHANGES}, LATERAL (
  SELECT jsonb_object_agg(part.key, old -> part.key) AS before, jsonb_object_agg(part.key, part.value) AS after
  FROM to_jsonb(readers) old, LATERAL (SELECT ${READER_COLUMNS} FROM (SELECT given.*) cells) new, jsonb_each(jsonb_strip_nulls(to_jsonb(new))) part
  WHERE part.value <> old -> part.key) differences`;

export const countChanged = (tx: EntityManager): Promise<number> =>
  countOf(tx, fragment`readers, ${INCOMING_READERS} given WHERE ${CHANGES}`);

export async function listChanges(tx: EntityManager): Promise<ChangedReader[]> {
  const rows = await sql<{
    line: number;
    card: string;
    name: string;
    before: Record<string, FieldChange['old']>;
    after: Record<string, FieldChange['new']>;
  }>`
    SELECT line, card, readers.name, before, after /* not null: line, before, after */
    FROM ${DIFFERENCES} ORDER BY line LIMIT ${MAX_LISTED}`.rows(tx);
  return rows.map(({ line, card, name, before, after }) => ({
    line,
    card,
    name,
    fields: [...FIELD_OF_COLUMN].flatMap(([column, field]) =>
      column in after ? { field, old: before[column] ?? null, new: after[column] ?? null } : [],
    ),
  }));
}

/** The readers must be locked. */
export async function changeReaders(tx: EntityManager, importId: string): Promise<void> {
  await sql`
    INSERT INTO reader_changes (import_id, reader_id, at, user_id, before, after)
    SELECT ${importId}, readers.id, ${nowIn(tx)}, user_id, before, after FROM ${DIFFERENCES}`.run(
    tx,
  );
  await sql`
    UPDATE readers SET (${READER_COLUMNS}) = (${MERGED}),
      is_to_reconsider = is_to_reconsider OR (readers.keep_history AND given.keep_history IS FALSE)
    FROM ${INCOMING_READERS} given WHERE ${CHANGES}`.run(tx);
}

// If the card went to another person, the old name would give that person's loans to the former holder.
const IS_USED_UNDER_NEW_NAME = fragment`(changes.after ? 'name_key' AND (
  readers.user_id IS DISTINCT FROM changes.user_id
  OR EXISTS (SELECT FROM loans WHERE reader_id = readers.id AND (loaned_at >= changes.at OR import_id > changes.import_id))
  OR EXISTS (SELECT FROM holds WHERE reader_id = readers.id AND placed_at >= changes.at)
  OR EXISTS (SELECT FROM fees WHERE reader_id = readers.id AND fees.at >= changes.at)))`;

/** Gives back each old value where the import's is still there. The readers must be locked. */
export async function takeBackChanges(tx: EntityManager, importId: string) {
  const ofImport = fragment`changes.import_id = ${importId} AND changes.reader_id = readers.id`;
  // A key goes back only with the text that it is made from.
  const source = fragment`CASE part.key WHEN 'name_key' THEN 'name' WHEN 'group_key' THEN 'group_name' ELSE part.key END`;
  await sql`
    CREATE TEMP TABLE old_values ON COMMIT DROP AS
    SELECT readers.id AS reader_id, old FROM readers JOIN reader_changes changes ON ${ofImport}, LATERAL (
      SELECT jsonb_object_agg(part.key, part.value) AS old FROM to_jsonb(readers) present, jsonb_each(before) part
      WHERE present -> ${source} = after -> ${source}) untouched
    WHERE old IS NOT NULL AND NOT ${IS_USED_UNDER_NEW_NAME}`.run(tx);
  const restored = await sql`
    UPDATE readers SET (${READER_COLUMNS}) = (SELECT ${READER_COLUMNS} FROM jsonb_populate_record(readers, old)),
      is_to_reconsider = is_to_reconsider OR old @> '{"keep_history": false}'
    FROM old_values WHERE reader_id = readers.id`.run(tx);
  await sql`
    UPDATE reader_changes changes SET before = before - ARRAY(SELECT jsonb_object_keys(old))
    FROM old_values WHERE import_id = ${importId} AND changes.reader_id = old_values.reader_id`.run(
    tx,
  );
  await sql`DELETE FROM reader_changes WHERE import_id = ${importId} AND before = '{}'`.run(tx);

  const left = fragment`readers JOIN reader_changes changes ON ${ofImport}`;
  const first = await sql<{ id: string; label: string; isUsed: boolean }>`
    SELECT id, card AS label, ${IS_USED_UNDER_NEW_NAME} AS "isUsed" /* not null */
    FROM ${left} ORDER BY id LIMIT ${MAX_LISTED}`.rows(tx);
  const keptRecords = first.map(({ id, label, isUsed }) => ({
    kind: 'readers',
    id,
    label,
    why: isUsed
      ? msg`The card has been used under the new name`
      : msg`What the import changed has been edited since`,
  }));
  return { restored, kept: await countOf(tx, left), keptRecords };
}

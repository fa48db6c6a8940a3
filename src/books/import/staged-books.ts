// An import's books are copied into the temporary table `incoming`, and move from there in one statement.
import type { EntityManager } from 'typeorm';
import { type Cell, copyIn, newIds } from '../../core/database/copy-in.js';
import { countOf, fragment, type Fragment, raw, sql } from '../../core/database/sql.js';
import type { Staging } from '../../imports/staging.js';
import { MAX_LISTED, PREVIEW_SIZE } from '../../imports/tally.js';
import { keysOf } from '../book-keys.js';
import { BOOK_COLUMNS, type BookRow } from '../book-selection.js';
import { type BookFields, toBook } from '../books.dto.js';
import { EXPORT_COLUMNS } from '../export-format.js';

export interface StagedBook {
  line: number;
  book: BookFields;
  /** See merged-books.ts. */
  unread?: string;
}

const FIELDS = EXPORT_COLUMNS.filter((name) => name !== 'id');
export const STORED_COLUMNS = fragment`id, ${raw(FIELDS.join())}, details, isbn13, title_key, author_key, gender_key, words`;

/** `repeats` holds, for each row that is no new book, the book that it is. */
export const NEW_ROWS = fragment`incoming WHERE NOT EXISTS (SELECT FROM repeats WHERE repeats.id = incoming.id)`;

/** What `isSameBook` compares, as text, so that equal ones need not be read. */
export const described = (table: Fragment): Fragment => fragment`
  json_build_object('title', ${table}.title_key, 'author', ${table}.author_key, 'volume', lower(${table}.details ->> 'volume'),
    'subtitle', lower(${table}.subtitle), 'edition', ${table}.details ->> 'edition', 'publisher', lower(${table}.publisher), 'year', ${table}.year)::text`;

/** All that other importers may read: each row by its `line`, with the book that it becomes or repeats. */
export const STAGED_BOOKS = fragment`(
  SELECT line, coalesce(repeats.book_id, id) AS book_id, repeats.id IS NULL AS is_new_book,
    title, author, publisher, year, isbn, ${described(fragment`incoming`)} AS described
  FROM incoming LEFT JOIN repeats USING (id)) staged`;

/** Between two batches the connection is free, so another importer can stage its part of the rows. */
export async function stageBooks(
  tx: EntityManager,
  batches: AsyncIterable<StagedBook[]> | [AsyncIterable<StagedBook>],
): Promise<void> {
  await sql`
    CREATE TEMP TABLE incoming (LIKE books INCLUDING DEFAULTS, line integer NOT NULL, unread text) ON COMMIT DROP;
    CREATE TEMP TABLE repeats (id uuid NOT NULL, book_id uuid NOT NULL) ON COMMIT DROP`.run(tx);
  const ids = newIds();
  const cellsOf = ({ line, book, unread }: StagedBook): Cell[] => {
    const { isbn13, titleKey, authorKey, genderKey, words } = keysOf(book);
    const keys = [isbn13, titleKey, authorKey, genderKey, words];
    const fields = FIELDS.map((field) => book[field]);
    const details = book.details && JSON.stringify(book.details);
    return [ids.next().value, ...fields, details, ...keys, line, unread];
  };
  for await (const rows of batches)
    await copyIn(tx, fragment`incoming (${STORED_COLUMNS}, line, unread)`, rows, cellsOf);
  await sql`ANALYZE incoming (id, line, isbn13, title_key)`.run(tx);
}

/** Before `markRepeats`, for the rows that another importer has settled. */
export async function keepOnly(tx: EntityManager, table: Fragment): Promise<void> {
  await sql`DELETE FROM incoming
    WHERE NOT EXISTS (SELECT FROM ${table} kept WHERE kept.line = incoming.line)`.run(tx);
}

export const countNew = (tx: EntityManager): Promise<number> => countOf(tx, NEW_ROWS);

/** Returns how many books it made. */
export async function insertNew(
  staging: Staging,
  importId: string,
  createdBy: string | null,
): Promise<number> {
  const { tx } = staging;
  const wanted = await countNew(tx);
  const created = await sql`
    INSERT INTO books (${STORED_COLUMNS}, import_id, created_by) SELECT ${STORED_COLUMNS}, ${importId}, ${createdBy}
    FROM ${NEW_ROWS} ON CONFLICT (isbn13) DO NOTHING`.run(tx);
  if (created < wanted) {
    // A single book with one of these ISBNs was created meanwhile, and the rows now repeat that.
    await sql`
      WITH overtaken AS (
        INSERT INTO repeats SELECT incoming.id, books.id FROM (SELECT id, isbn13 FROM ${NEW_ROWS}) incoming
        JOIN books USING (isbn13) WHERE books.id <> incoming.id RETURNING *)
      UPDATE repeats SET book_id = overtaken.book_id
      FROM overtaken WHERE repeats.book_id = overtaken.id`.run(tx);
  }
  if (await staging.analyzeAfter(created, fragment`books, book_words`))
    await sql`SELECT gin_clean_pending_list(name::regclass)
      FROM unnest('{books_words,books_title_trigrams,books_author_trigrams}'::text[]) name`.run(tx);
  return created;
}

/** Keeps the books that the file repeats from being deleted before they are referred to. */
export async function holdRepeated(tx: EntityManager): Promise<void> {
  const held = fragment`SELECT FROM books WHERE id IN (SELECT book_id FROM repeats) ORDER BY id FOR KEY SHARE`;
  await countOf(tx, fragment`(${held}) held`);
  // One may have gone just before. The first of its rows is then a new book, which the others repeat.
  await sql`
    WITH gone AS (
      SELECT book_id, min(id::text)::uuid AS heir FROM repeats
      WHERE NOT EXISTS (SELECT FROM books WHERE id = book_id) AND NOT EXISTS (SELECT FROM incoming WHERE id = book_id)
      GROUP BY book_id
    ), heirs AS (DELETE FROM repeats WHERE id IN (SELECT heir FROM gone))
    UPDATE repeats SET book_id = heir
    FROM gone WHERE repeats.book_id = gone.book_id AND id <> heir`.run(tx);
}

/** The first duplicates, each with the book that it matched, for `listDropped`. */
export const droppedRows = (isDryRun: boolean): Fragment => fragment`
  WITH first AS MATERIALIZED (SELECT * FROM repeats ORDER BY id LIMIT ${MAX_LISTED})
  SELECT dropped.line, dropped.title AS label, CASE WHEN NOT ${isDryRun} OR earlier.id IS NULL THEN book_id END AS id,
    coalesce(earlier.title, books.title) AS matched, earlier.line AS earlier
  FROM first JOIN incoming dropped USING (id) LEFT JOIN incoming earlier ON earlier.id = book_id LEFT JOIN books ON books.id = book_id`;

export async function notePreview({ tx, tally }: Staging): Promise<void> {
  const rows = await sql<BookRow & { line: number }>`
    SELECT line, ${BOOK_COLUMNS} FROM ${NEW_ROWS} ORDER BY id LIMIT ${PREVIEW_SIZE}`.rows(tx);
  tally.preview.push(
    ...rows.map((row) => Object.assign({ line: row.line }, toBook(row), { id: undefined })),
  );
}

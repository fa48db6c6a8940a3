// Decides which copies the rows of `incoming_copies` make.
import { type Described, isSameBook } from '../../books/import/same-book.js';
import { described, keepOnly, STAGED_BOOKS } from '../../books/import/staged-books.js';
import { countOf, fragment, sql } from '../../core/database/sql.js';
import { fail, msg } from '../../core/errors/api-error.js';
import type { Columns } from '../../formats/tables/vocabulary.js';
import type { ImportJob } from '../../imports/importer.js';
import { BULK_LIMITS } from '../../imports/limits.js';
import { quoted } from '../../imports/row-messages.js';
import type { Finding, Staging } from '../../imports/staging.js';
import type { CopyField } from './headings.js';
import { COPY_DETAILS } from './row-to-copy.js';
import { rejectRepeatedCodes } from './staged-codes.js';

export const INCOMING_COPIES = fragment`incoming_copies`;

// A blank cell says nothing, and a blank state is staged as available. Lending gives the other states.
const DIFFERS_FROM_COPY = fragment`
  (given.call_number IS NOT NULL AND given.call_number IS DISTINCT FROM copies.call_number
    OR given.location IS NOT NULL AND given.location IS DISTINCT FROM copies.location
    OR given.type IS NOT NULL AND given.type IS DISTINCT FROM copies.type
    OR given.price IS NOT NULL AND given.price IS DISTINCT FROM copies.price
    OR given.note IS NOT NULL AND given.note IS DISTINCT FROM copies.note
    OR given.state NOT IN ('available', 'onLoan', copies.state) AND copies.state <> 'lost')`;

type Doubt = Finding<{ label: string; matched: string; row: Described; book: Described }>;

/**
 * Takes out the rows whose barcode is repeated or known, before any book is made for them.
 * Those that are the known copy are left in `known_copies`.
 */
export async function settleBarcodes(job: ImportJob<unknown, unknown>): Promise<void> {
  const { staging, tally } = job;
  await rejectRepeatedCodes(job, INCOMING_COPIES, 'barcode');
  await sql`
    CREATE TEMP TABLE known_copies ON COMMIT DROP AS
    SELECT line, code AS label, copies.id, books.title AS matched, described AS row, ${described(fragment`books`)} AS book,
      ${DIFFERS_FROM_COPY} AS differs
    FROM incoming_copies given JOIN copies ON barcode_key = key JOIN books ON books.id = copies.book_id JOIN ${STAGED_BOOKS} USING (line);
    ANALYZE known_copies (line, id);
    DELETE FROM incoming_copies WHERE line IN (SELECT line FROM known_copies)`.run(staging.tx);
  await keepOnly(staging.tx, INCOMING_COPIES);
  const doubts = sql<Doubt>`SELECT line, label, matched, row::json, book::json FROM known_copies WHERE row <> book ORDER BY line`;
  await staging.reject(
    fragment`known_copies`,
    doubts,
    ({ row, book, label, matched }) =>
      !isSameBook(row, book) &&
      msg`The barcode ${quoted(label)} is on a copy of another book, ${quoted(matched)}`,
  );
  const differing = await countOf(staging.tx, fragment`known_copies WHERE differs`);
  if (differing > 0)
    tally.warnOfFile(
      msg`The file has other details for ${differing} of the copies that the library has already. An import changes no copy, so they stay as they are`,
    );
}

// Some lists give each copy a row, and repeat the book's number of copies in all of them.
const LISTED = sql`
  CREATE TEMP TABLE listed ON COMMIT DROP AS
  SELECT line, book_id, is_new_book, code, key, ${COPY_DETAILS},
    CASE WHEN code IS NOT NULL AND quantity <= count(code) OVER (PARTITION BY book_id) THEN 1 ELSE quantity END AS quantity
  FROM incoming_copies JOIN ${STAGED_BOOKS} USING (line);
  ANALYZE listed (book_id, code, key, quantity)`;

/**
 * Fills `stock`, where each row has the number of copies `wanted` of it. Rows without a barcode count the
 * copies that are there already: of the same book, and alike in those of the telling columns that the file has.
 */
export async function countWanted(
  staging: Staging,
  { callNumber, location, type }: Columns<CopyField>,
): Promise<number> {
  const { tx } = staging;
  const shelf = fragment`ROW(CASE WHEN ${Boolean(callNumber)} THEN lower(call_number) END,
    CASE WHEN ${Boolean(location)} THEN lower(location) END, CASE WHEN ${Boolean(type)} THEN lower(type) END)::text`;
  await LISTED.run(tx);
  await sql`
    CREATE TEMP TABLE stock ON COMMIT DROP AS
    WITH present AS (
      SELECT book_id, ${shelf} AS shelf, count(*) AS count, min(copies.id::text)::uuid AS copy_id FROM copies
      WHERE book_id IN (SELECT book_id FROM listed WHERE code IS NULL)
        AND NOT EXISTS (SELECT FROM known_copies WHERE known_copies.id = copies.id)
      GROUP BY 1, 2)
    SELECT *, quantity AS wanted, NULL::uuid AS copy_id FROM listed WHERE code IS NOT NULL
    UNION ALL
    SELECT listed.*, least(quantity, greatest(0,
      sum(quantity) OVER (PARTITION BY listed.book_id, ${shelf} ORDER BY line) - coalesce(count, 0)))::integer, copy_id
    FROM listed LEFT JOIN present ON present.book_id = listed.book_id AND shelf = ${shelf}
    WHERE code IS NULL`.run(tx);
  await sql`ANALYZE stock (line, book_id, wanted)`.run(tx);
  const unusual = sql<Finding<{ isCoded: boolean; quantity: number; wanted: number }>>`
    SELECT line, code IS NOT NULL AS "isCoded", quantity, wanted FROM stock
    WHERE wanted > 0 AND (wanted < quantity OR code IS NOT NULL AND quantity > 1) ORDER BY line`;
  await staging.warn(unusual, ({ isCoded, quantity, wanted }) =>
    isCoded
      ? msg`The row has one barcode for ${quantity} copies, so the others get new ones`
      : msg`Of the row's ${quantity} copies, the library has ${quantity - wanted} already`,
  );
  const { total } = await sql<{ total: number }>`
    SELECT coalesce(sum(wanted), 0) AS total FROM stock`.one(tx);
  if (total <= BULK_LIMITS.rows) return total;
  throw fail.unreadable`The quantities come to more than ${BULK_LIMITS.rows.toLocaleString('en')} copies; split the file`;
}

/** Fills `new_copies`, with one row for each. Their ids count up from the time in the import's own. */
export const newCopies = (importId: string) => sql`
  CREATE TEMP TABLE new_copies ON COMMIT DROP AS
  SELECT (${importId.slice(0, 24)} || lpad(to_hex(row_number() OVER (ORDER BY line, nth)), 12, '0'))::uuid AS id,
    line, book_id, CASE nth WHEN 1 THEN code END AS code, CASE nth WHEN 1 THEN key END AS key, ${COPY_DETAILS}
  FROM (SELECT *, generate_series(1, wanted) AS nth FROM stock) each_copy`;

// Decides which copies the rows of `incoming` make. Each row's `extra` comes from `rowToCopy`.
import type { EntityManager } from 'typeorm';
import { described } from '../../books/import/repeats.js';
import { type Described, isSameBook } from '../../books/import/same-book.js';
import { MATCHED_ROWS } from '../../books/import/staging.js';
import { ApiError } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import type { ImportJob } from '../../imports/importer.js';
import { BULK_LIMITS } from '../../imports/limits.js';
import { quoted } from '../../imports/row-messages.js';
import type { Tally } from '../../imports/tally.js';
import { rejectRepeatedCodes, rejectRows, warnOfRows } from './staged-rows.js';

export const COPY_DETAILS = 'call_number, location, type, price, note, state';

interface Doubt {
  line: number;
  label: string;
  matched: string;
  row: Described;
  book: Described;
}

/**
 * Takes out the rows whose barcode is repeated or known, before any book is made for them.
 * Those that are the known copy are left in `known_copies`.
 */
export async function settleBarcodes(job: ImportJob<unknown, unknown>): Promise<void> {
  const { tx, tally } = job;
  const [code, key] = [`(extra ->> 'code')`, `(extra ->> 'key')`];
  await rejectRepeatedCodes(job, 'incoming', 'barcode', code, key);
  await tx.query(`
    CREATE TEMP TABLE known_copies ON COMMIT DROP AS
    SELECT line, ${code} AS label, copies.id, books.title AS matched, ${described('incoming')}::text AS row, ${described('books')}::text AS book
    FROM incoming JOIN copies ON barcode_key = ${key} JOIN books ON books.id = book_id;
    CREATE INDEX ON known_copies (line); ANALYZE known_copies (line, id);
    DELETE FROM incoming WHERE line IN (SELECT line FROM known_copies)`);
  const doubts =
    'SELECT line, label, matched, row::json, book::json FROM known_copies WHERE row <> book ORDER BY line';
  await rejectRows<Doubt>(
    tx,
    tally,
    'known_copies',
    doubts,
    ({ row, book, label, matched }) =>
      !isSameBook(row, book) &&
      msg`The barcode ${quoted(label)} is on a copy of another book, ${quoted(matched)}`,
  );
}

// Some lists give each copy a row, and repeat the book's number of copies in all of them.
const STOCK = `
  CREATE TEMP TABLE stock ON COMMIT DROP AS
  SELECT line, book_id, id = book_id AS is_new_book, code, key, "callNumber" AS call_number, location, type, price, note, state,
    CASE WHEN code IS NOT NULL AND quantity <= count(code) OVER (PARTITION BY book_id) THEN 1 ELSE quantity END AS quantity
  FROM ${MATCHED_ROWS} matched, jsonb_to_record(extra) AS cells (
    code text, key text, "callNumber" text, location text, type text, price integer, note text, state text, quantity integer);
  ANALYZE stock (book_id, code, key, quantity)`;

/**
 * Fills `stock`, where each row has the number of copies `wanted` of it. Rows without a barcode
 * count the copies that are there already: of the same book, and alike in the columns `compared`.
 */
export async function countWanted(
  tx: EntityManager,
  tally: Tally,
  compared: string[],
): Promise<number> {
  const shelf = `ROW(${compared.map((column) => `lower(${column})`).join()})::text`;
  await tx.query(`${STOCK};
    CREATE TEMP TABLE wanted_stock ON COMMIT DROP AS
    WITH present AS (
      SELECT book_id, ${shelf} AS shelf, count(*) AS count, min(copies.id::text)::uuid AS copy_id FROM copies
      WHERE book_id IN (SELECT book_id FROM stock WHERE code IS NULL)
        AND NOT EXISTS (SELECT FROM known_copies WHERE known_copies.id = copies.id)
      GROUP BY 1, 2)
    SELECT *, quantity AS wanted, NULL::uuid AS copy_id FROM stock WHERE code IS NOT NULL
    UNION ALL
    SELECT stock.*, least(quantity, greatest(0,
        sum(quantity) OVER (PARTITION BY stock.book_id, ${shelf} ORDER BY line) - coalesce(count, 0)))::integer, copy_id
    FROM stock LEFT JOIN present ON present.book_id = stock.book_id AND shelf = ${shelf} WHERE code IS NULL;
    DROP TABLE stock; ALTER TABLE wanted_stock RENAME TO stock; ANALYZE stock (book_id, wanted)`);
  await warnOfRows<{ line: number; code: string | null; quantity: number; wanted: number }>(
    tx,
    tally,
    `SELECT line, code, quantity, wanted FROM stock
     WHERE wanted > 0 AND (wanted < quantity OR code IS NOT NULL AND quantity > 1) ORDER BY line`,
    ({ code, quantity, wanted }) =>
      code
        ? msg`The row has one barcode for ${quantity} copies, so the others get new ones`
        : msg`Of the row's ${quantity} copies, the library has ${quantity - wanted} already`,
  );
  const [{ total }] = await tx.query<[{ total: number }]>(
    'SELECT coalesce(sum(wanted), 0) AS total FROM stock',
  );
  if (total <= BULK_LIMITS.rows) return total;
  throw new ApiError(
    'unreadable',
    msg`The quantities come to more than ${BULK_LIMITS.rows.toLocaleString('en')} copies; split the file`,
  );
}

/** One row for each new copy. Their ids count up from the time in the import's own. */
export const newCopies = (importId: string): string => `
  SELECT ('${importId.slice(0, 24)}' || lpad(to_hex(row_number() OVER (ORDER BY line, nth)), 12, '0'))::uuid AS id,
    line, book_id, CASE nth WHEN 1 THEN code END AS code, CASE nth WHEN 1 THEN key END AS key, ${COPY_DETAILS}
  FROM (SELECT *, generate_series(1, wanted) AS nth FROM stock) each_copy`;

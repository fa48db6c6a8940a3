// A made-up library in mid-term, written straight into the tables. Scale 1 has 1,000,000 copies.
import { nameOf } from './names.js';

const TABLES = ['books', 'copies', 'readers', 'loans', 'holds', 'fees'];

/** Ids rise with their numbers, as the service's do with time, and lie before any that it makes. */
const id = (number) => `('00000000000070008000' || lpad(to_hex(${number}), 12, '0'))::uuid`;
const upTo = (count) => `generate_series(0::bigint, ${count} - 1) n`;
const scattered = (count) => `(n * 7919 % ${count})`;

const catalogue = ({ copies, readers }) => `
  -- An author has ten books, and a fifth of the books are in series of five. Each has two of 40 subjects.
  INSERT INTO books (id, title, title_key, author, author_key, details, words)
  SELECT ${id('n')}, 'Book ' || n, 'book ' || n, 'Writer ' || writer, 'writer ' || writer,
    jsonb_strip_nulls(jsonb_build_object('subjects', ARRAY[one, two], 'series', series, 'volume', (n % 5 + 1)::text,
      'language', CASE WHEN n % 10 = 0 THEN 'spa' ELSE 'eng' END, 'description', repeat('A line about it. ', 15))),
    concat_ws(' ', 'book:1A', n || ':1A', 'writer:1B', writer || ':1B', series || ':1C', one || ':1D', two || ':1D')::tsvector
  FROM (SELECT n, 'w' || ${scattered(copies / 40)} AS writer, 'topic' || n % 7 AS one, 'topic' || 7 + n % 33 AS two,
    CASE WHEN n % 25 < 5 THEN 'saga' || n / 25 END AS series FROM ${upTo(copies / 4)}) described;

  -- Every tenth book has all its four copies out, and two books in ten have one out.
  INSERT INTO copies (id, book_id, barcode, barcode_key, call_number, location, price, state, last_seen_at, added_on)
  SELECT ${id('n')}, ${id('n / 4')}, 'B' || lpad(n::text, 8, '0'), 'b' || lpad(n::text, 8, '0'),
    (n / 4 % 1000)::text, 'Floor ' || n % 3, 1500,
    CASE WHEN n % 40 < 4 OR n % 20 = 5 THEN 'onLoan' WHEN n % 400 = 9 THEN 'onHoldShelf' ELSE 'available' END, now(),
    CASE WHEN n >= ${copies * 0.98} THEN current_date - 1 END
  FROM ${upTo(copies)};

  INSERT INTO readers (id, card, card_key, name, name_key, group_name, group_key, keep_history)
  SELECT ${id('n')}, 'R' || n, 'r' || n, name, lower(name), 'G' || n / 30, 'g' || n / 30, n % 10 = 0
  FROM (SELECT name, nth - 1 AS n FROM unnest(string_to_array($$${Array.from({ length: readers }, (_, n) => nameOf(n)).join()}$$, ',')) WITH ORDINALITY names (name, nth)) named`;

const LOAN = `loans (id, copy_id, book_id, group_name, fine_per_day, grace_days, loaned_at, loaned_on, due_date,
  reader_id, state, returned_at, closed_at, is_kept, notice_stage, notice_on)`;
const loanOf = (number) =>
  `${id(number)}, ${id('copy')}, ${id('copy / 4')}, 'G' || reader / 30, 10, 0, at, at::date, at::date + 21`;

/** Five years of records. Those of the last 30 days have their readers, as do those of one reader in ten. */
const past = (count, { copies, readers }) => `(
  SELECT n, copy, reader, closed, closed - interval '14 days' AS at, is_old AND reader % 10 = 0 AS is_kept,
    CASE WHEN NOT is_old OR reader % 10 = 0 THEN ${id('reader')} END AS reader_id
  FROM (SELECT n, ${scattered(copies)} AS copy, ${scattered(readers)} AS reader, n < ${count} * (1 - 29.0 / 1825) AS is_old,
      now() - interval '1825 days' * (1 - n::float / ${count}) AS closed FROM ${upTo(count)}) dated) past`;

const loans = (size) => `
  INSERT INTO ${LOAN}
  SELECT ${loanOf('n')}, reader_id, 'returned', closed, closed, is_kept, 0, at::date + 21 FROM ${past(size.pastLoans, size)};

  -- Half of the readers have three books each. An eighth of these are overdue, and have had a notice.
  INSERT INTO ${LOAN}
  SELECT ${loanOf(`${size.pastLoans} + n`)}, ${id('reader')}, 'open', NULL, NULL, false,
    CASE WHEN age > 21 THEN 2 WHEN age > 18 THEN 1 ELSE 0 END,
    CASE WHEN age > 21 THEN at::date + 29 WHEN age > 18 THEN at::date + 22 ELSE at::date + 21 END
  FROM (SELECT n, copy, ${scattered(size.readers / 2)} * 2 AS reader, n % 25 AS age, now() - n % 25 * interval '1 day' AS at
    FROM (SELECT row_number() OVER () AS n, substr(barcode, 2)::bigint AS copy FROM copies WHERE state = 'onLoan') lent) open`;

const holds = (size) => `
  INSERT INTO holds (id, book_id, reader_id, state, placed_at, closed_at, is_kept)
  SELECT ${id('n')}, ${id('copy / 4')}, reader_id, 'filled', at, closed, is_kept FROM ${past(size.pastLoans / 10, size)};

  INSERT INTO holds (id, book_id, reader_id, state, placed_at)
  SELECT ${id(`${size.pastLoans} + n`)}, ${id('n / 2 * 40')}, ${id(scattered(size.readers))}, 'queued', now()
  FROM ${upTo(Math.floor(size.copies / 80))};

  INSERT INTO holds (id, book_id, reader_id, state, placed_at, copy_id, pickup_by)
  SELECT ${id(`${size.pastLoans * 2} + n`)}, ${id('n * 100 + 2')}, ${id(scattered(size.readers))}, 'ready', now(),
    ${id('n * 400 + 9')}, current_date + 1 + (n % 7)::integer
  FROM ${upTo(Math.floor(size.copies / 400))}`;

/** One past loan in twenty was fined, and all but the latest 5% of the fines were paid. */
const fees = ({ pastLoans, readers }) => `
  INSERT INTO fees (id, reader_id, at, kind, amount)
  SELECT ${id('n * 2 + step')}, ${id(scattered(readers))}, now(), kind, amount
  FROM ${upTo(pastLoans / 20)}, (VALUES (0, 'overdue', 50), (1, 'payment', -50)) entry (step, kind, amount)
  WHERE step = 0 OR n < ${pastLoans / 20} * 0.95`;

/** Fills a migrated, empty database, with triggers off and the indexes made afterwards. */
export async function fillLibrary(database, scale) {
  const readers = Math.max(2, Math.round(scale * 1000)) * 100;
  const size = { readers, copies: readers * 10, pastLoans: readers * 30 };
  const { rows: indexes } = await database.query(
    `SELECT indexname, indexdef FROM pg_indexes
     WHERE tablename = ANY($1) AND indexname NOT IN (SELECT conname FROM pg_constraint)`,
    [TABLES],
  );
  await database.query(`BEGIN;
    SET LOCAL session_replication_role = replica; SET LOCAL maintenance_work_mem = '512MB'; SET LOCAL TimeZone = UTC;
    DROP INDEX ${indexes.map(({ indexname }) => indexname).join()};
    ${[catalogue, loans, holds, fees].map((rows) => rows(size)).join(';')};
    INSERT INTO book_counts VALUES (gen_random_uuid(), ${size.copies / 4});
    ${indexes.map(({ indexdef }) => indexdef).join(';')};
    COMMIT`);
  await database.query('VACUUM ANALYZE');
  await database.query('CHECKPOINT');
}

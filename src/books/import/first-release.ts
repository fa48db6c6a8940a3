// Release 1.0 read no volume or edition, took no imprint apart, and knew fewer headings. A file that
// it imported must still add nothing, so rows are also compared as that release would have stored them.
import { sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { quoted } from '../../imports/row-messages.js';
import type { Staging } from '../../imports/staging.js';
import type { FieldsRead } from './first-release-headings.js';
import { NEW_ROWS } from './staged-books.js';

// Of the rows that shared a title, an author and a year, that release stored the first. The others stay new.
const heirs = (read: FieldsRead) => sql`
  CREATE TEMP TABLE heirs ON COMMIT DROP AS
  WITH old AS MATERIALIZED (
    SELECT id, title_key, coalesce(author_key, '') AS author_key, subtitle, publisher,
      coalesce(year, CASE WHEN ${read.year} THEN substring(publisher FROM '(\\d{4})\\D*$') END, '') AS year
    FROM books WHERE id IN (SELECT id FROM namesakes WHERE place ^@ '0') AND import_id IS NULL AND details IS NULL
      AND NOT EXISTS (SELECT FROM repeats WHERE book_id = books.id)
  ), given AS (
    SELECT DISTINCT ON (1, 2, 3) title_key, CASE WHEN ${read.author} THEN coalesce(author_key, '') ELSE '' END AS author_key,
      CASE WHEN ${read.year} THEN coalesce(year, '') ELSE '' END AS year, id, line, title, subtitle, publisher, details
    FROM ${NEW_ROWS} AND isbn13 IS NULL AND title_key IN (SELECT title_key FROM old) ORDER BY 1, 2, 3, id)
  SELECT DISTINCT ON (given.id) given.id, old.id AS book_id, line, title, details ?| '{volume,edition}' AS says_more
  FROM given JOIN old USING (title_key, author_key, year)
  WHERE (given.subtitle IS NULL OR lower(given.subtitle) = lower(old.subtitle)
      OR old.subtitle IS NULL AND (details ? 'volume' OR NOT ${read.subtitle}))
    AND (given.publisher IS NULL OR strpos(lower(old.publisher), lower(given.publisher)) > 0
      OR old.publisher IS NULL AND NOT ${read.publisher})
  ORDER BY given.id, old.id`;

/** Comes after `markRepeats`, whose table `namesakes` it reads. */
export async function settleAsFirstRelease(staging: Staging, read: FieldsRead): Promise<void> {
  await heirs(read).run(staging.tx);
  await sql`
    ANALYZE heirs (id, book_id);
    UPDATE repeats SET book_id = heirs.book_id FROM heirs WHERE repeats.book_id = heirs.id;
    INSERT INTO repeats SELECT id, book_id FROM heirs;
    ANALYZE repeats`.run(staging.tx);
  const doubts = sql<{ line: number; title: string }>`
    SELECT line, title FROM heirs WHERE says_more ORDER BY line`;
  await staging.warn(
    doubts,
    ({ title }) =>
      msg`The row was taken for the catalogue's ${quoted(title)}, which has no volume or edition; if it is another book, give that one its own`,
  );
}

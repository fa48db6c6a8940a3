// Decides which rows of `incoming` are books already, in the catalogue or further up the file.
import type { EntityManager } from 'typeorm';
import { batchesOf } from '../../core/database/batches-of.js';
import { countOf, fragment, joined, sql } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { quoted } from '../../imports/row-messages.js';
import type { Staging } from '../../imports/staging.js';
import { type Described, isSameBook } from './same-book.js';
import { described, NEW_ROWS } from './staged-books.js';

const MAX_COMPARED = 5;

export interface FileTraits {
  /** Its rows were each a book already, however alike they are. */
  isOwnExport: boolean;
  /** If not, a row is no different for lacking one. */
  hasAuthors: boolean;
}

const HOLDER = fragment`id, isbn13, title, title_key, author_key, subtitle, publisher, year, details`;

// An ISBN is held by the catalogue's book or, failing that, by the first row that has it.
const CLAIMS = sql`
  CREATE TEMP TABLE others (id uuid) ON COMMIT DROP;
  CREATE TEMP TABLE claims ON COMMIT DROP AS
  WITH holders AS (
    SELECT ${HOLDER} FROM books WHERE isbn13 IN (SELECT isbn13 FROM incoming)
    UNION ALL
    (SELECT DISTINCT ON (isbn13) ${HOLDER} FROM incoming
     WHERE isbn13 IN (SELECT isbn13 FROM incoming GROUP BY isbn13 HAVING count(*) > 1)
       AND NOT EXISTS (SELECT FROM books WHERE books.isbn13 = incoming.isbn13)
     ORDER BY isbn13, id)
  )
  SELECT incoming.id, line, isbn, holders.id AS book_id, holders.title,
    ${described(fragment`incoming`)} AS row, ${described(fragment`holders`)} AS holder
  FROM incoming JOIN holders USING (isbn13) WHERE incoming.id <> holders.id`;

interface Claim {
  id: string;
  line: number;
  isbn: string;
  bookId: string;
  title: string;
  row: Described;
  holder: Described;
}

/** A row with a taken ISBN is that book, or else goes on without the ISBN. */
async function settleIsbns({ tx, tally }: Staging): Promise<void> {
  await CLAIMS.run(tx);
  const unlike = sql<Claim>`
    SELECT id, line, isbn, title, book_id AS "bookId", row::json, holder::json FROM claims WHERE row <> holder ORDER BY book_id, id`;
  // "History" may be volume 1 or volume 2, but not both, so rows must also agree with those taken before.
  let taken: Claim[] = [];
  const isOther = (claim: Claim): boolean => {
    taken = taken.filter(({ bookId }) => bookId === claim.bookId).slice(0, MAX_COMPARED);
    if (
      ![claim.holder, ...taken.map(({ row }) => row)].every((known) => isSameBook(claim.row, known))
    )
      return true;
    taken.push(claim);
    return false;
  };
  for await (const claims of batchesOf(tx, unlike, 500)) {
    const others = claims.filter(isOther);
    for (const { line, isbn, title } of others)
      tally.warn(
        line,
        msg`The ISBN ${quoted(isbn)} belongs to ${quoted(title)}, which is another book, so this one has none`,
      );
    await sql`INSERT INTO others SELECT unnest(${others.map(({ id }) => id)}::uuid[])`.run(tx);
  }
  await sql`
    ANALYZE others, claims (id);
    UPDATE incoming SET isbn = NULL, isbn13 = NULL FROM others WHERE others.id = incoming.id;
    INSERT INTO repeats SELECT id, book_id FROM claims WHERE NOT EXISTS (SELECT FROM others WHERE others.id = claims.id);
    ANALYZE repeats`.run(tx);
}

// A row that leaves one of these blank says nothing by it.
const OPTIONAL = [fragment`subtitle`, fragment`publisher`, fragment`year`, fragment`edition`];

/** "Dahl, Roald" is "Roald Dahl". A name in East Asian letters may lack the space between its parts. */
const AUTHOR = fragment`coalesce((SELECT string_agg(word, ' ' ORDER BY word) FROM regexp_split_to_table(author_key, '[ ,.;]+|(?<=[ぁ-鿿가-힣])') word WHERE word <> ''), '')`;
const COMPARED = fragment`id, title_key, ${AUTHOR} AS author, coalesce(lower(details ->> 'volume'), '') AS volume,
  lower(subtitle) AS subtitle, lower(publisher) AS publisher, year, lower(details ->> 'edition') AS edition`;

// Only the titles that stand more than once, which in most files are few. `place` puts the catalogue first.
const NAMESAKES = sql`
  CREATE TEMP TABLE namesakes ON COMMIT DROP AS
  WITH unsure AS MATERIALIZED (SELECT DISTINCT title_key FROM ${NEW_ROWS} AND isbn13 IS NULL),
    known AS MATERIALIZED (
      SELECT ${COMPARED} FROM unsure JOIN books USING (title_key) WHERE left(books.title_key, 100) = left(unsure.title_key, 100))
  SELECT *, '0' || id AS place, false AS is_unsure FROM known
  UNION ALL
  SELECT ${COMPARED}, '1' || id, isbn13 IS NULL FROM ${NEW_ROWS} AND title_key IN (
    SELECT title_key FROM known
    UNION ALL
    SELECT title_key FROM incoming JOIN unsure USING (title_key) GROUP BY title_key HAVING count(*) > 1);
  ANALYZE namesakes`;

/** A row with no ISBN is the first book that agrees with all that the row says. */
async function settleTheRest(
  tx: EntityManager,
  { isOwnExport, hasAuthors }: FileTraits,
): Promise<void> {
  await NAMESAKES.run(tx);
  const givenBy = fragment`ARRAY[${joined(OPTIONAL.map((column) => fragment`${column} IS NOT NULL`))}]`;
  const sets = sql<{ given: boolean[] }>`
    SELECT DISTINCT ${givenBy} AS given /* not null */ FROM namesakes WHERE is_unsure`;
  // One join for each set of given fields, since a join on "blank or equal" would compare all with all.
  for (const { given } of await sets.rows(tx)) {
    const always = hasAuthors ? fragment`title_key, volume, author` : fragment`title_key, volume`;
    const keys = joined([always, ...OPTIONAL.filter((_, at) => given[at])]);
    await sql`
      INSERT INTO repeats SELECT id, right(first, 36)::uuid FROM (
        SELECT id, place, is_unsure AND ${givenBy} = ${given} AS is_judged, min(place COLLATE "C") OVER (PARTITION BY ${keys}) AS first FROM namesakes
      ) grouped
      WHERE is_judged AND first <> place AND (first ^@ '0' OR NOT ${isOwnExport})`.run(tx);
  }
  await sql`ANALYZE repeats`.run(tx);
}

// Release 1.1 knew fewer headings, so a book that it imported may lack what the same row gives now.
const READ_LESS = fragment`${NEW_ROWS} AND id IN (
  WITH old AS MATERIALIZED (SELECT * FROM namesakes WHERE place ^@ '0'
    AND id IN (SELECT books.id FROM books JOIN imports ON imports.id = import_id WHERE updated IS NULL))
  SELECT given.id FROM namesakes given JOIN old USING (title_key, volume)
  WHERE given.is_unsure AND old.author IN ('', given.author) AND coalesce(old.year = given.year, true)
    AND coalesce(old.publisher = given.publisher, true) AND coalesce(old.subtitle = given.subtitle, true)
    AND NOT EXISTS (SELECT FROM repeats WHERE book_id = old.id))`;

export async function askAboutOldImports({ tx, tally }: Staging): Promise<void> {
  const twins = await countOf(tx, READ_LESS);
  if (twins === 0) return;
  const text = msg`An earlier import saved ${twins} of these books with fewer details. If they are the same books, undo that import, or they are there twice`;
  tally.ask({ reason: 'madeBefore', text, proposal: [] });
}

export async function markRepeats(staging: Staging, traits: FileTraits): Promise<void> {
  await settleIsbns(staging);
  await settleTheRest(staging.tx, traits);
}

import { isDeepStrictEqual } from 'node:util';
import { Any, type EntityManager } from 'typeorm';
import { fragment, sql } from '../../core/database/sql.js';
import { foldText } from '../../core/text/fold.js';
import { type BookDetails, toDetails } from '../book-details.js';
import { keysOf } from '../book-keys.js';
import { BookEntity } from '../book.entity.js';
import { type Described, isSameBook } from '../import/same-book.js';
import { seriesOf } from '../series.js';
import { mainTitleOf, withAnyArticle } from '../words.js';
import type { Edition } from './isbn-source.js';

const FILLED = ['author', 'publisher', 'year', 'pages', 'image'] as const;

/** Gives a locked book what it lacks and the edition has, unless a person cleared it. Returns whether there was anything. */
export async function fillGaps(
  tx: EntityManager,
  book: BookEntity,
  edition: Edition,
  isbn = book.isbn,
): Promise<boolean> {
  const isWanted = (name: string): boolean => !book.clearedFields?.includes(name);
  const gaps: Partial<BookEntity> = Object.fromEntries(
    FILLED.filter(isWanted).flatMap((name) =>
      book[name] === null && edition[name] !== null ? [[name, edition[name]]] : [],
    ),
  );
  const offered: BookDetails = Object.fromEntries(
    Object.entries(edition.details ?? {}).filter(([name]) => isWanted(name)),
  );
  // A number belongs to its own series.
  if (seriesOf(book) ?? !isWanted('series')) offered.series = offered.volume = undefined;
  const details = toDetails(Object.assign(offered, book.details));
  if (
    Object.keys(gaps).length === 0 &&
    isDeepStrictEqual(details, book.details) &&
    isbn === book.isbn
  )
    return false;
  const changes = { ...gaps, isbn, details };
  await tx.update(BookEntity, book.id, { ...changes, ...keysOf(Object.assign({}, book, changes)) });
  return true;
}

const nameOf = ({ title, author }: Edition | BookEntity) => ({
  title: foldText(title),
  author: author && foldText(author),
  volume: null,
});

/** ISBNs get mistyped and reused, so a source may have another book under one. */
export const hasSameName = (book: BookEntity, edition: Edition): boolean =>
  isSameBook(nameOf(book), nameOf(edition));

const describe = (book: Edition | BookEntity): Described => ({
  ...nameOf(book),
  volume: book.details?.volume?.toLowerCase() ?? null,
  subtitle: book.subtitle?.toLowerCase(),
  edition: book.details?.edition?.toLowerCase(),
  publisher: book.publisher?.toLowerCase(),
  year: book.year,
});

// A book that staff added has a creator until its first copy, as a reader's own book has.
const IS_THE_LIBRARYS = fragment`(created_by IS NULL OR EXISTS (SELECT FROM user_roles JOIN roles ON name = role_name
  WHERE user_id = created_by AND 'books:write:any' = ANY(permissions)))`;

/** Locks and returns the library's own record of this edition, if it has just one, and that has no ISBN. */
export async function lockRecordWithoutIsbn(
  tx: EntityManager,
  edition: Edition,
): Promise<BookEntity | undefined> {
  if (!edition.author) return undefined;
  const titles = [foldText(edition.title), ...withAnyArticle(mainTitleOf(foldText(edition.title)))];
  const found = await sql<{ id: string }>`
    SELECT id FROM books WHERE left(title_key, 100) = ANY(${titles}) AND isbn IS NULL AND author IS NOT NULL AND ${IS_THE_LIBRARYS}
    ORDER BY id LIMIT 50 FOR NO KEY UPDATE`.rows(tx);
  const books = await tx.findBy(BookEntity, { id: Any(found.map(({ id }) => id)) });
  const same = books.filter((book) => isSameBook(describe(edition), describe(book)));
  return same.length === 1 ? same[0] : undefined;
}

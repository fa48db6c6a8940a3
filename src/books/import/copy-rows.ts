import { randomBytes } from 'node:crypto';
import { v7 as uuid } from 'uuid';
import { keysOf } from '../book-keys.js';
import type { BookFields } from '../books.dto.js';

export const COPY_COLUMNS =
  'id, created_by, title, subtitle, author, gender, publisher, year, pages, isbn, image, isbn13, title_key, author_key, gender_key, words';
const COPY_ESCAPES: Record<string, string> = {
  '\\': '\\\\',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
};
const COPY_CHUNK = 64 * 1024;

/** Ascending ids. The random bytes are drawn in bulk, since a call for each row costs a quarter of its time. */
function* newIds(): Generator<string, never> {
  for (let seq = 0, msecs = 0; ;) {
    const pool = randomBytes(16 * 256);
    msecs = Math.max(msecs, Date.now());
    for (let at = 0; at < pool.length; at += 16)
      yield uuid({ msecs, seq: seq++, random: pool.subarray(at, at + 16) });
  }
}

function toCopyLine(id: string, book: BookFields, createdBy: string | null): string {
  const { title, subtitle, author, gender, publisher, year, pages, isbn, image } = book;
  const { isbn13, titleKey, authorKey, genderKey, words } = keysOf(book);
  const values = [
    id,
    createdBy,
    title,
    subtitle,
    author,
    gender,
    publisher,
    year,
    pages,
    isbn,
    image,
    isbn13,
    titleKey,
    authorKey,
    genderKey,
    words,
  ];
  const cells = values.map((value) =>
    value === null
      ? '\\N'
      : String(value).replace(/[\\\t\n\r]/g, (found) => COPY_ESCAPES[found] ?? ''),
  );
  return `${cells.join('\t')}\n`;
}

/** The books in the text format of PostgreSQL's COPY. */
export async function* toCopyRows(
  books: AsyncIterable<BookFields>,
  createdBy: string | null,
): AsyncGenerator<string> {
  const ids = newIds();
  let chunk = '';
  for await (const book of books) {
    chunk += toCopyLine(ids.next().value, book, createdBy);
    if (chunk.length < COPY_CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

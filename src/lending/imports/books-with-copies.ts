import { NIL } from 'uuid';
import { BOOK_COLUMNS, type BookRow } from '../../books/book-selection.js';
import type { Database } from '../../core/database/database.js';
import { type Selection, sql } from '../../core/database/sql.js';
import { BATCH_SIZE } from '../../imports/export/stream-batches.js';
import type { Copy } from '../records/copies.dto.js';
import { NAMED_COPY_DETAILS } from './row-to-copy.js';

export interface BookWithCopies extends BookRow {
  copies: Pick<
    Copy,
    'barcode' | 'callNumber' | 'location' | 'type' | 'price' | 'note' | 'state' | 'dueDate'
  >[];
  lastKey: string;
}

/** The next batch of the selected copies, by book. A book that has more copies than a batch comes several times. */
export async function booksWithCopies(
  database: Database,
  { where }: Selection,
  after?: BookWithCopies,
): Promise<{ rows: BookWithCopies[]; isLast: boolean }> {
  const [bookId, key] = [after?.id ?? NIL, after?.lastKey ?? ''];
  const rows = await sql<BookWithCopies>`
    SELECT ${BOOK_COLUMNS}, copies, "lastKey" FROM books JOIN (
      SELECT book_id AS id, json_agg(copy ORDER BY barcode) AS copies, max(barcode_key) AS "lastKey" FROM (
        SELECT book_id, barcode_key, barcode, ${NAMED_COPY_DETAILS},
          (SELECT due_date FROM loans WHERE copy_id = copies.id AND loans.state = 'open') AS "dueDate"
        FROM copies
        WHERE ${where} AND book_id >= ${bookId} AND (book_id > ${bookId} OR barcode_key > ${key})
        ORDER BY book_id, barcode_key LIMIT ${BATCH_SIZE}
      ) copy GROUP BY book_id
    ) batch USING (id) WHERE books.id >= ${bookId} ORDER BY id`.rows(database);
  const isLast = rows.reduce((sum, { copies }) => sum + copies.length, 0) < BATCH_SIZE;
  // The last book may be cut short, so it starts the next batch.
  return { rows: isLast || rows.length === 1 ? rows : rows.slice(0, -1), isLast };
}

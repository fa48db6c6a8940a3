import { fragment, type Fragment } from '../../core/database/sql.js';
import type { Day } from '../policy/calendar.js';
import { withReaderDetails } from './reader-details.js';

/** Selects a `Loan` from `loans`. */
export const loanColumns = (today: Day, isForDesk: boolean): Fragment =>
  withReaderDetails(
    fragment`loans.id, copy_id AS "copyId", book_id AS "bookId",
      (SELECT barcode FROM copies WHERE id = copy_id), (SELECT title FROM books WHERE id = book_id),
      reader_id AS "readerId", loaned_at AS "loanedAt", due_date AS "dueDate", returned_at AS "returnedAt", renewals,
      state, state = 'open' AND due_date < ${today} AS overdue /* not null */`,
    isForDesk,
  );

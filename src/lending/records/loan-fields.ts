import { fragment, type Fragment } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { type FileFields, importedOf } from '../../imports/file-fields.js';
import type { Day } from '../policy/days.js';
import type { Loan } from './loans.dto.js';
import { withReaderDetails } from './reader-details.js';
import { BARCODE_HEADINGS, CARD_HEADINGS, READER_ID_HEADINGS } from './shared-fields.js';

export const LOAN_FIELDS = {
  barcode: { label: msg`Barcode`, exportAt: 5, single: true },
  card: { label: msg`Card`, exportAt: 3, single: true },
  dueDate: { label: msg`Due date`, exportAt: 7, single: true },
  loanedOn: { label: msg`Lent on`, exportAt: null, single: true },
  returnedOn: { label: msg`Returned on`, exportAt: null },
  state: { label: msg`State`, exportAt: 10 },
  group: { exportAt: 1 },
  readerName: { exportAt: 2 },
  title: { exportAt: 4 },
  loanedAt: { exportAt: 6 },
  returnedAt: { exportAt: 8 },
  renewals: { exportAt: 9 },
  overdue: { exportAt: 11 },
  id: { exportAt: 12 },
  copyId: null,
  bookId: null,
  readerId: null,
} as const satisfies FileFields<Loan>;

export const IMPORTED_LOAN_FIELDS = importedOf(LOAN_FIELDS, {
  barcode: `${BARCODE_HEADINGS}, item barcode, book barcode, copy`,
  card: `${CARD_HEADINGS}, ${READER_ID_HEADINGS}`,
  dueDate: `due date, due, due on, due back, return by, fällig, fällig am, fälligkeit, rückgabe bis, leihfrist, échéance, date d'échéance, retour prévu, date de retour prévue, à rendre le, vencimiento, fecha de vencimiento, vencimento, devolução prevista, scadenza, data di scadenza, inleverdatum, förfallodatum, termin zwrotu, срок возврата, вернуть до, 应还日期, 應還日期, 到期日, 返却期限, 返却予定日, 반납예정일`,
  loanedOn: `loaned on, loaned at, loan date, issue date, issued, checkout date, checked out, checked out at, out date, issued date, borrowed, date borrowed, date out, ausleihdatum, ausgeliehen am, date de prêt, date d'emprunt, fecha de préstamo, data de empréstimo, data prestito, uitleendatum, data wypożyczenia, дата выдачи, 借出日期, 借阅日期, 借閱日期, 貸出日, 대출일`,
  returnedOn: `returned on, returned at, returned, date returned, return date, actual return date, checkin date, checkin time, checked in, checked in at, date in, is return, is returned, rückgabe am, fecha de devolución, data de devolução, tanggal kembali, дата возврата, 返却日, 반납일, zurückgegeben, zurückgegeben am, rendu, rendu le, devuelto, devolvido, restituito, возвращено, 归还日期, 歸還日期`,
  state: 'state, status',
});

/** Selects a `Loan` from `loans`. */
export function loanColumns(today: Day, isForDesk: boolean): Fragment {
  const columns = fragment`loans.id, copy_id AS "copyId", book_id AS "bookId",
    (SELECT barcode FROM copies WHERE id = copy_id), (SELECT title FROM books WHERE id = book_id),
    reader_id AS "readerId", loaned_at AS "loanedAt", due_date AS "dueDate", returned_at AS "returnedAt", renewals,
    state, state = 'open' AND due_date < ${today} AS overdue /* not null */`;
  return withReaderDetails(columns, isForDesk);
}

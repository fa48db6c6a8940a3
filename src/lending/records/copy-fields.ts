import { fragment, type Fragment } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { type FileFields, importedOf } from '../../imports/file-fields.js';
import type { Copy } from './copies.dto.js';
import { BARCODE_HEADINGS, NOTE_HEADINGS, type StoredField } from './shared-fields.js';

/** A stock list has a book's fields too, some of which are exported. */
export const COPY_FIELDS = {
  barcode: { label: msg`Barcode`, exportAt: 1, single: true, stored: 'byHand' },
  callNumber: { label: msg`Shelf mark`, exportAt: 12, stored: ['call_number', 'label'] },
  location: { label: msg`Location`, exportAt: 13, stored: ['location', 'label'] },
  type: { label: msg`Type`, exportAt: 14, stored: ['type', 'label'] },
  price: { label: msg`Price`, exportAt: 15, stored: ['price', 'price'] },
  quantity: { label: msg`Quantity`, exportAt: null, single: true, stored: 'byHand' },
  state: { label: msg`State`, exportAt: 17, stored: ['state', 'state'] },
  note: { label: msg`Note`, exportAt: 16, stored: ['note', 'note'] },
  title: { exportAt: 2 },
  subtitle: { exportAt: 3 },
  author: { exportAt: 4 },
  gender: { exportAt: 5 },
  publisher: { exportAt: 6 },
  year: { exportAt: 7 },
  pages: { exportAt: 8 },
  isbn: { exportAt: 9 },
  volume: { exportAt: 10 },
  edition: { exportAt: 11 },
  id: null,
  bookId: null,
  dueDate: null,
  lastSeenAt: null,
  lastLentOn: null,
  warnings: null,
} as const satisfies FileFields<Copy, StoredField>;

export const IMPORTED_COPY_FIELDS = importedOf(COPY_FIELDS, {
  barcode: BARCODE_HEADINGS,
  callNumber: `call number, call no, shelfmark, classmark, class number, class no, dewey, dewey number, dewey decimal, ddc, classification, classificação, clasificación, signatur, systematik, cote, signatura, signatura topográfica, cota, número de chamada, collocazione, segnatura, signatuur, plaatskenmerk, hyllsignum, sygnatura, yer numarası, шифр, полочный индекс, ббк, 索书号, 索書號, 分类号, 分類號, 請求記号, 청구기호`,
  location: `location, shelving location, shelf location, shelf, room, branch, standort, regal, emplacement, localisation, rayon, ubicación, localización, estante, localização, ubicazione, scaffale, locatie, placering, lokalizacja, umístění, место хранения, полка, 馆藏地, 馆藏地点, 館藏地, 館別, 位置, 配架場所, 所蔵場所, 소장위치`,
  type: `type, item type, copy type, material type, media type, loan type, medienart, medientyp, typ, type de document, support, tipo, tipo de material, soort, materiaalsoort, тип, вид издания, 类型, 類型, 資料種別, 자료유형`,
  price: `replacement price, replacement cost, price, cost, purchase price, unit price, preis, prix, precio, preço, prezzo, prijs, pris, cena, fiyat, цена, стоимость, 价格, 價格, 定价, 定價, 单价, 価格, 定価, 가격, 정가`,
  quantity: `quantity, qty, copies, number of copies, no of copies, copy count, anzahl, exemplare, anzahl exemplare, menge, stück, quantité, exemplaires, nombre d'exemplaires, nb exemplaires, cantidad, ejemplares, número de ejemplares, quantidade, exemplares, quantità, copie, aantal, antal, kpl, ilość, liczba egzemplarzy, adet, количество, кол-во, количество экземпляров, экз, 数量, 數量, 册数, 冊數, 复本数, 冊数, 수량, 권수`,
  state: `state, status, copy status, circulation status, availability, statut, estado, stato, статус, 状态, 狀態, 冊狀態, 館藏狀態,
    withdrawn, lost, missing, not for loan, on loan`,
  note: NOTE_HEADINGS,
});

export const IN_STOCK = fragment`state NOT IN ('missing', 'lost', 'withdrawn')`;

export const SHELF_ORDER = fragment`lower(location), lower(call_number), barcode_key`;

const OPEN_COLUMNS = fragment`copies.id, copies.book_id AS "bookId",
  (SELECT title FROM books WHERE id = copies.book_id) AS title /* not null */, barcode, call_number AS "callNumber",
  location, type, copies.state, (SELECT due_date FROM loans WHERE copy_id = copies.id AND state = 'open') AS "dueDate"`;

/** Selects a `Copy` from `copies`. What is for the desk is not even read for others. */
export const copyColumns = (isForDesk: boolean): Fragment =>
  isForDesk
    ? fragment`${OPEN_COLUMNS}, price, copies.note, last_seen_at AS "lastSeenAt"`
    : fragment`${OPEN_COLUMNS}, NULL::integer AS price, NULL AS note, NULL::timestamptz AS "lastSeenAt"`;

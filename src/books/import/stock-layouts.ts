// Lists of books and copies as other systems write them, after those systems' source and manuals.
import type { Layout, Rewrite } from '../../formats/tables/layout.js';
import type { IMPORTED_BOOK_FIELDS } from '../book-fields.js';
import type { Item } from '../marc/dialects.js';

const ENJU_NAMES: Rewrite[] = [
  [/\|\|[^/]*/g, ''],
  [/\/\//g, ', '],
];

/** The first that fits is taken. */
export const STOCK_LAYOUTS: Layout<keyof typeof IMPORTED_BOOK_FIELDS | keyof Item>[] = [
  {
    name: 'SLiMS books',
    marks: 'title, gmd_name, isbn_issn, item_code',
    columns: {
      author: 'authors, author_name',
      subjects: 'topics, topic',
      description: 'notes',
      pages: 'collation',
      language: 'language_name',
      barcode: 'item_code',
      callNumber: 'call_number, classification',
      type: 'gmd_name',
      ignore: 'image',
    },
    // It writes the extent freely, as in "xii, 230 hlm. ; 21 cm".
    values: { notes: [[/\\n/g, '\n']], collation: [[/^\D*$/, '']] },
    hasBareBooks: true,
    unheaded: {
      headings: `title, gmd_name, edition, isbn_issn, publisher_name, publish_year, collation, series_title, call_number,
        language_name, place_name, classification, notes, image, sor, authors, topics, item_code`,
      firstRow: /^[^\t]+(\t[^\t]*){14}\t+<[^\t]*>(\t(<[^\t]*>)?){0,2}$/,
    },
  },
  {
    name: 'SLiMS items',
    marks: 'item_code, coll_type_name, item_status_name',
    columns: {
      barcode: 'item_code',
      type: 'coll_type_name',
      location: 'site, location_name',
      state: 'item_status_name',
    },
    values: { price: [[/^0$/, '']] },
    unheaded: {
      headings: `item_code, call_number, coll_type_name, inventory_code, received_date, supplier_name, order_no, location_name,
        order_date, item_status_name, site, source, invoice, price, price_currency, invoice_date, input_date, last_update, title`,
      firstRow: /^[^\t]+(\t[^\t]*){15}\t\d{4}-\d\d-\d\d[^\t]*\t[^\t]*\t[^\t]+$/,
    },
  },
  {
    name: 'Koha item search',
    marks: 'Barcode, Shelving location, Inventory number, Lost status, Withdrawn status',
    columns: {
      barcode: 'Barcode',
      location: 'Shelving location, Current library, Permanent library',
      state: 'Withdrawn status, Lost status, Not for loan status, Not for loan, Due date',
      ignore: 'Item number',
    },
  },
  {
    name: 'Koha items',
    marks: 'barcode, itemcallnumber',
    columns: {
      barcode: 'barcode',
      callNumber: 'itemcallnumber',
      location: 'location, homebranch',
      type: 'itype, itemtype',
      price: 'replacementprice, price',
      note: 'itemnotes_nonpublic, itemnotes',
      state: 'withdrawn, wthdrawn, itemlost, notforloan, onloan',
      publisher: 'publishercode',
      year: 'copyrightdate, publicationyear',
      volume: 'enumchron',
    },
  },
  {
    name: 'Evergreen item status',
    marks: 'Barcode, Item Status, Alert Message',
    columns: {
      barcode: 'Barcode',
      state: 'Item Status',
      note: 'Alert Message',
      type: 'Circulation Modifier',
    },
  },
  {
    name: 'FOLIO items',
    marks: 'Item HRID, Barcode, Permanent loan type',
    columns: {
      title: 'Title, Instance (Title Publisher Publication date)',
      author: 'Contributor Names',
      barcode: 'Barcode',
      callNumber: 'Effective call number, Item level call number, Call Number',
      location: 'Item effective location, Effective Location',
      type: 'Material type',
      state: 'Status',
    },
    values: { Status: [[/;.*/s, '']] },
  },
  {
    name: 'Enju resources',
    marks: 'original_title, item_identifier',
    columns: {
      title: 'original_title',
      isbn: 'isbn',
      year: 'pub_date, year_of_publication',
      volume: 'volume_number_string, volume_number',
      edition: 'edition_string, edition',
      series: 'series_statement_original_title, series_original_title',
      barcode: 'item_identifier',
      location: 'shelf, library',
      type: 'checkout_type',
      price: 'item_price',
      note: 'item_note',
      state: 'circulation_status, use_restriction',
    },
    values: {
      creator: ENJU_NAMES,
      publisher: ENJU_NAMES,
      use_restriction: [[/^(?!Not For Loan|In Library Use Only).*/i, '']],
    },
    skips: 'dummy',
    hasBareBooks: true,
  },
];

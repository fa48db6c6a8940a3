import { BOOK_VOCABULARY } from '../../books/import/headings.js';
import { msg } from '../../core/languages/phrase.js';
import type { Columns, Vocabulary } from '../../formats/tables/vocabulary.js';
import { IMPORTED_COPY_FIELDS } from '../records/copy-fields.js';
import { IMPORTED_LOAN_FIELDS } from '../records/loan-fields.js';
import { IMPORTED_READER_FIELDS } from '../records/reader-fields.js';

const STOCK = { ...BOOK_VOCABULARY.fields, ...IMPORTED_COPY_FIELDS };

export type CopyField = keyof typeof STOCK;
export type ReaderField = keyof typeof IMPORTED_READER_FIELDS;
export type LoanField = keyof typeof IMPORTED_LOAN_FIELDS;

export const COPY_VOCABULARY = {
  ...BOOK_VOCABULARY,
  fields: STOCK,
  example: 'barcode:A,title:B',
} satisfies Vocabulary<CopyField>;

export const READER_VOCABULARY = {
  fields: IMPORTED_READER_FIELDS,
  // A card with anything else is enough to update a known reader.
  isEnough: (columns: Columns<ReaderField>) =>
    Boolean(columns.name ?? columns.firstName ?? columns.lastName) ||
    (Boolean(columns.card) && Object.keys(columns).length > 1),
  needs: msg`name column: one heading must be "Name", or two "First name" and "Last name"`,
  example: 'name:A,group:B',
} satisfies Vocabulary<ReaderField>;

export const LOAN_VOCABULARY = {
  fields: IMPORTED_LOAN_FIELDS,
  isEnough: ({ barcode, card, dueDate }) => Boolean(barcode && card && dueDate),
  needs: msg`header with the three headings "Barcode", "Card" and "Due date"`,
  example: 'barcode:A,card:B,dueDate:C',
} satisfies Vocabulary<LoanField>;

import { BOOK_VOCABULARY } from '../../books/import/headings.js';
import { msg } from '../../core/languages/phrase.js';
import type { Columns, Vocabulary } from '../../formats/tables/vocabulary.js';
import { importedOf } from '../../imports/file-fields.js';
import { COPY_FIELDS } from '../records/copy-fields.js';
import { LOAN_FIELDS } from '../records/loan-fields.js';
import { READER_FIELDS } from '../records/reader-fields.js';

const STOCK = { ...BOOK_VOCABULARY.fields, ...importedOf(COPY_FIELDS) };
const [READERS, LOANS] = [importedOf(READER_FIELDS), importedOf(LOAN_FIELDS)];

export type CopyField = keyof typeof STOCK;
export type ReaderField = keyof typeof READERS;
export type LoanField = keyof typeof LOANS;

export const COPY_VOCABULARY = {
  ...BOOK_VOCABULARY,
  fields: STOCK,
  example: 'barcode:A,title:B',
} satisfies Vocabulary<CopyField>;

export const READER_VOCABULARY = {
  fields: READERS,
  // A card with anything else is enough to update a known reader.
  isEnough: (columns: Columns<ReaderField>) =>
    Boolean(columns.name ?? columns.firstName ?? columns.lastName) ||
    (Boolean(columns.card) && Object.keys(columns).length > 1),
  needs: msg`name column: one heading must be "Name", or two "First name" and "Last name"`,
  example: 'name:A,group:B',
} satisfies Vocabulary<ReaderField>;

export const LOAN_VOCABULARY = {
  fields: LOANS,
  isEnough: ({ barcode, card, dueDate }) => Boolean(barcode && card && dueDate),
  needs: msg`header with the three headings "Barcode", "Card" and "Due date"`,
  example: 'barcode:A,card:B,dueDate:C',
} satisfies Vocabulary<LoanField>;

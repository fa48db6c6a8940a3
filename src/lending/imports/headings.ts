import { BOOK_VOCABULARY } from '../../books/import/headings.js';
import { msg, orList } from '../../core/languages/phrase.js';
import type { Columns } from '../../formats/tables/vocabulary.js';
import type { ImportKind } from '../../imports/columns/reviewed-columns.js';
import { IMPORTED_COPY_FIELDS } from '../records/copy-fields.js';
import { IMPORTED_LOAN_FIELDS } from '../records/loan-fields.js';
import { IMPORTED_READER_FIELDS } from '../records/reader-fields.js';
import { COPY_CLUES, LOAN_CLUES, READER_CLUES } from './clues.js';
import { headedByLabels } from './plain-words.js';
import { LOAN_LAYOUTS, READER_LAYOUTS } from './reader-layouts.js';

const STOCK = headedByLabels({ ...BOOK_VOCABULARY.fields, ...IMPORTED_COPY_FIELDS });

export type CopyField = keyof typeof STOCK;
export type ReaderField = keyof typeof IMPORTED_READER_FIELDS;
export type LoanField = keyof typeof IMPORTED_LOAN_FIELDS;

export const COPY_VOCABULARY = {
  ...BOOK_VOCABULARY,
  fields: STOCK,
  clues: { ...BOOK_VOCABULARY.clues, ...COPY_CLUES },
  example: 'barcode:A,title:B',
} satisfies ImportKind<CopyField>;

export const READER_VOCABULARY = {
  fields: headedByLabels(IMPORTED_READER_FIELDS),
  clues: READER_CLUES,
  layouts: READER_LAYOUTS,
  owners: 'reader pupil student patron borrower member legal',
  missingIn(columns: Columns<ReaderField>): ReaderField[] {
    const hasName = columns.name ?? columns.firstName ?? columns.lastName;
    // A card with anything else is enough to update a known reader.
    return (hasName ?? (columns.card && Object.keys(columns).length > 1)) ? [] : ['name'];
  },
  needs: () => msg`name column: one heading must be "Name", or two "First name" and "Last name"`,
  example: 'name:A,group:B',
} satisfies ImportKind<ReaderField>;

const OF_EVERY_LOAN = { barcode: '"Barcode"', card: '"Card"', dueDate: '"Due date"' };
type NeededField = keyof typeof OF_EVERY_LOAN;

export const LOAN_VOCABULARY = {
  fields: IMPORTED_LOAN_FIELDS,
  clues: LOAN_CLUES,
  layouts: LOAN_LAYOUTS,
  owners: 'loan',
  missingIn: (columns: Columns<LoanField>) =>
    (Object.keys(OF_EVERY_LOAN) as NeededField[]).filter((field) => !columns[field]),
  needs: (missing: NeededField[]) =>
    missing.length === 3
      ? msg`header with the three headings "Barcode", "Card" and "Due date"`
      : msg`heading ${orList(missing.map((field) => OF_EVERY_LOAN[field]))}`,
  example: 'barcode:A,card:B,dueDate:C',
} satisfies ImportKind<LoanField>;

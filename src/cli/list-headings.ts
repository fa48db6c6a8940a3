import { BOOK_VOCABULARY } from '../books/import/headings.js';
import { OperatorError } from '../core/errors/operator-error.js';
import { FILLERS, listOf } from '../formats/tables/vocabulary.js';
import type { ImportKind } from '../imports/columns/reviewed-columns.js';
import {
  COPY_VOCABULARY,
  LOAN_VOCABULARY,
  READER_VOCABULARY,
} from '../lending/imports/headings.js';

const KINDS: Record<string, ImportKind> = {
  books: BOOK_VOCABULARY,
  copies: COPY_VOCABULARY,
  readers: READER_VOCABULARY,
  loans: LOAN_VOCABULARY,
};

export function listHeadings(name = 'books'): void {
  const kind = Object.hasOwn(KINDS, name) ? KINDS[name] : undefined;
  if (!kind) throw new OperatorError(`--as must be one of ${Object.keys(KINDS).sort().join(', ')}`);
  for (const [field, { headings }] of Object.entries(kind.fields))
    console.log(`${field}: ${listOf(headings).join(', ')}\n`);
  console.log(
    `Words that are passed over: ${FILLERS.replaceAll(' ', ', ')}\n\nLayouts, each known by all of these headings:`,
  );
  for (const { name: layout, marks, unheaded } of kind.layouts ?? [])
    console.log(`  ${layout}: ${marks}${unheaded ? ' (or with no header)' : ''}`);
}

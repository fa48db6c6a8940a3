import { msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import type { Vocabulary } from '../../formats/tables/vocabulary.js';
import { IMPORTED_BOOK_FIELDS } from '../book-fields.js';
import { DETAILED_COLUMNS, EXPORT_COLUMNS } from '../export-format.js';
import type { ShortIsbns } from './short-isbns.js';

export type BookField = keyof typeof IMPORTED_BOOK_FIELDS;
export type BookHeader = Header<BookField> & { shortIsbns?: ShortIsbns };

// Any table might have these, so they count as the title only beside an author or an ISBN.
const VAGUE_TITLES =
  'book books livre libro livro buch книга наименование 标题 標題 名称 name'.split(' ');

export const BOOK_VOCABULARY = {
  fields: IMPORTED_BOOK_FIELDS,
  isEnough: ({ title: [title] = [], author, isbn }: BookHeader['columns']): boolean =>
    Boolean(title && (!VAGUE_TITLES.includes(title.name) || (author ?? isbn))),
  needs: msg`title column: one heading must be "Title"`,
  example: 'title:B,author:A',
  ownExports: [EXPORT_COLUMNS, DETAILED_COLUMNS],
} as const satisfies Vocabulary<BookField>;

import { msg } from '../../core/languages/phrase.js';
import type { Header } from '../../formats/tables/header.js';
import type { Look } from '../../imports/columns.dto.js';
import { always } from '../../imports/columns/clue.js';
import type { ImportKind } from '../../imports/columns/reviewed-columns.js';
import { IMPORTED_BOOK_FIELDS } from '../book-fields.js';
import { DETAILED_COLUMNS, EXPORT_COLUMNS } from '../export-format.js';
import { recoverIsbn } from './recover-isbn.js';
import type { ShortIsbns } from './short-isbns.js';
import { STOCK_LAYOUTS } from './stock-layouts.js';

export type BookField = keyof typeof IMPORTED_BOOK_FIELDS;
export type BookHeader = Header<BookField> & { shortIsbns?: ShortIsbns };

// Any table might have these, so they count as the title only beside an author or an ISBN.
const VAGUE_TITLES =
  'book books livre libro livro buch книга наименование 标题 標題 名称 name'.split(' ');

const NO_WORDS: Look[] = [
  'rowNumbers',
  'numbers',
  'codes',
  'repeatedCodes',
  'isbns',
  'years',
  'dates',
  'prices',
];
const A_LETTER = /\p{L}/u;

const CLUES: ImportKind<BookField>['clues'] = {
  title: {
    never: NO_WORDS,
    unless: A_LETTER,
    like: ['text', 'names', 'labels'],
    hints: [/tit|bibliogra|werk|work|book|name|descri/],
    against: /author|publisher|borrow|note/,
  },
  author: {
    never: NO_WORDS,
    unless: A_LETTER,
    like: ['names', 'text'],
    hints: [/\baut|writ|creat|responsib|contrib|\bwho\b|composer|artist|editor\b/],
    against:
      /borrow|reader|pupil|student|don|suppl|vendor|publish|owner|\bby\b|locat|place|librar|url|\bid\b|tit/,
    asks: ({ isHinted, look, valuesOf }) =>
      !valuesOf('firstName') && !valuesOf('lastName') && (isHinted || look === 'names'),
  },
  publisher: { never: NO_WORDS, unless: A_LETTER },
  year: {
    never: [
      'rowNumbers',
      'numbers',
      'isbns',
      'prices',
      'names',
      'flags',
      'emailAddresses',
      'webAddresses',
    ],
    like: ['years'],
    isDay: true,
  },
  pages: { never: ['isbns', 'years', 'dates', 'names', 'webAddresses'] },
  isbn: {
    never: [
      'rowNumbers',
      'numbers',
      'codes',
      'repeatedCodes',
      'years',
      'dates',
      'prices',
      'names',
      'text',
    ],
    // A rounded ISBN, a word such as "none", or Calibre's list of other identifiers, is in the right column too.
    unless: {
      test: (text) =>
        /\d[eE]\+?\d|:|^\W*97[89]|^[a-z]{3}\S*$/.test(text) || Boolean(recoverIsbn(text, false)),
    },
    like: ['isbns'],
    asks: always,
  },
};

export const BOOK_VOCABULARY = {
  fields: IMPORTED_BOOK_FIELDS,
  clues: CLUES,
  layouts: STOCK_LAYOUTS,
  owners: 'book item copy',
  missingIn: ({ title: [title] = [], author, isbn }: BookHeader['columns']): 'title'[] =>
    title && (!VAGUE_TITLES.includes(title.name) || (author ?? isbn)) ? [] : ['title'],
  needs: () => msg`title column: one heading must be "Title"`,
  example: 'title:B,author:A',
  // Release 1.1 wrote the details up to the language.
  ownExports: [
    EXPORT_COLUMNS,
    DETAILED_COLUMNS,
    DETAILED_COLUMNS.slice(0, DETAILED_COLUMNS.indexOf('language') + 1),
  ],
} satisfies ImportKind<BookField>;

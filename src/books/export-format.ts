import type { BookRow } from './book-selection.js';

/** A file with exactly these headings is our own, and is imported without tidying. */
export const EXPORT_COLUMNS = [
  'id',
  'title',
  'subtitle',
  'author',
  'gender',
  'publisher',
  'year',
  'pages',
  'isbn',
  'image',
] as const;

const DETAIL_COLUMNS = [
  'description',
  'subjects',
  'series',
  'volume',
  'edition',
  'language',
] as const;

/** With `details=true`. It is our own too. */
export const DETAILED_COLUMNS = [...EXPORT_COLUMNS, ...DETAIL_COLUMNS] as const;

/** A semicolon or backslash within a subject gets a backslash, so that `splitSubjects` is an exact inverse. */
export const joinSubjects = (subjects: string[]): string =>
  subjects.map((subject) => subject.replace(/[\\;]/g, '\\$&')).join('; ');

export const flatten = ({ details, ...book }: BookRow) =>
  Object.assign(book, details, { subjects: joinSubjects(details?.subjects ?? []) });

export const splitSubjects = (cell: string): string[] =>
  (cell.match(/(?:\\[\\;]|[^;]){1,1000}/g) ?? [])
    .map((subject) => subject.trim().replace(/\\([\\;])/g, '$1'))
    .filter(Boolean);

import { exportedOf } from '../imports/file-fields.js';
import { BOOK_FIELDS, OWN_FIELDS } from './book-fields.js';
import type { BookRow } from './book-selection.js';

/** A file with exactly these headings is our own, and is imported without tidying. */
export const EXPORT_COLUMNS = exportedOf(OWN_FIELDS);

/** With `details=true`. It is our own too. */
export const DETAILED_COLUMNS = exportedOf(BOOK_FIELDS);

/** A semicolon or backslash within a subject gets a backslash, so that `splitSubjects` is an exact inverse. */
export const joinSubjects = (subjects: string[]): string =>
  subjects.map((subject) => subject.replace(/[\\;]/g, '\\$&')).join('; ');

export const flatten = ({ details, ...book }: BookRow) =>
  Object.assign(book, details, { subjects: joinSubjects(details?.subjects ?? []) });

export const splitSubjects = (cell: string): string[] =>
  (cell.match(/(?:\\[\\;]|[^;]){1,1000}/g) ?? [])
    .map((subject) => subject.trim().replace(/\\([\\;])/g, '$1'))
    .filter(Boolean);

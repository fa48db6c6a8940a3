import { hasLength } from '../../core/http/validation/fields.js';
import { fieldPhrase, msg, Phrase } from '../../core/languages/phrase.js';
import { toStorable } from '../../core/text/storable.js';
import {
  bracketedItems,
  exactCell,
  isPlaceholder,
  tidyCell,
} from '../../formats/tables/tidy-cell.js';
import type { Column } from '../../formats/tables/vocabulary.js';
import { quoted, tooManyCells, wasCut } from '../../imports/row-messages.js';
import { type BookDetails, DETAIL_LENGTH, MAX_SUBJECTS, toDetails } from '../book-details.js';
import { type BookFields, MAX_LENGTH } from '../books.dto.js';
import { splitSubjects } from '../export-format.js';
import { compactIsbn } from '../isbn.js';
import type { BookField, BookHeader } from './headings.js';
import { recoverSubjects, recoverVolume, volumeInWords } from './recover-details.js';
import { type Imprint, isImprint, splitImprint } from './recover-imprint.js';
import { chooseIsbn, recoverIsbn } from './recover-isbn.js';
import { inReadingOrder, recoverPages, recoverYear, webAddress } from './recover-values.js';

export type Outcome = { book: BookFields; warnings: Phrase[] } | { error: Phrase };
type Recover<T> = (text: string, column: Column) => T | null | undefined;

const TOTAL = /^(grand |sub)?totals?\s*(:[\s\d]*)?$/i;
const SURNAME_FIRST = ['primaryauthor', 'authorlf', 'authorlastfirst', 'authorsort'];
const IMPRINTS = ['imprint', 'publication', 'publicationdetails', '出版項', '出版项'];
const LIMITS = { ...MAX_LENGTH, ...DETAIL_LENGTH };

const DETAILS = Object.keys(DETAIL_LENGTH) as (keyof BookDetails)[];

const asItStands = (text: string): string => text;
const author: Recover<string> = (text, { name }) =>
  SURNAME_FIRST.includes(name) ? inReadingOrder(text) : text;

const firstSubject: Recover<string> = (text) => text.split(/[>|;]/)[0]?.trim();

/** Turns one row's cells into a book's fields. */
class RowReader {
  readonly warnings: Phrase[] = [];

  constructor(
    private readonly header: BookHeader,
    private readonly cells: string[],
  ) {}

  cell({ index }: Column): string {
    return (this.header.isOwnExport ? exactCell : tidyCell)(this.cells[index] ?? '');
  }

  /** From the field's first column that holds something usable. */
  value<T>(field: BookField, recover: Recover<T>): T | null {
    let unread: string | undefined;
    for (const { column, text } of this.filled(field)) {
      const value = recover(text, column);
      if (value) return value;
      if (value === undefined) unread ??= `${column.heading} ${quoted(text)}`;
    }
    if (unread)
      this.warnings.push(
        msg`${unread} cannot be read as the ${fieldPhrase(field)}, and was left out`,
      );
    return null;
  }

  text(field: keyof typeof LIMITS, recover: Recover<string> = asItStands): string | null {
    return this.fit(field, this.value(field, this.header.isOwnExport ? asItStands : recover));
  }

  author(): string | null {
    const [first, last] = [this.value('firstName', asItStands), this.value('lastName', asItStands)];
    const given = this.text('author', author);
    // Beside a first name alone, "Author" heads the surname.
    const isSurname = !this.header.columns.lastName && !given?.includes(' ');
    // Beside an author, two plain name columns are somebody else's, such as the borrower's.
    const parts = this.header.columns.author ? [given && isSurname && first, given] : [first, last];
    return this.fit('author', parts.filter(Boolean).join(' ') || null);
  }

  gender(): string | null {
    return this.header.columns.gender
      ? this.text('gender')
      : this.fit('gender', this.value('subjects', firstSubject));
  }

  imprint(thisYear: number): Imprint {
    const given = this.text('year', (text, { name }) => recoverYear(text, name, thisYear));
    const [first] = this.filled('publisher');
    if (first && !this.header.isOwnExport) {
      const isHeaded = IMPRINTS.includes(first.column.name);
      const parts = (isHeaded || isImprint(first.text)) && splitImprint(first.text);
      // A year other than the row's may be all that tells two editions apart.
      if (parts && (isHeaded || !given || given === parts.year))
        return { publisher: this.fit('publisher', parts.publisher), year: given ?? parts.year };
    }
    return { publisher: this.fit('publisher', first?.text ?? null), year: given };
  }

  details(): BookDetails | null {
    if (!DETAILS.some((field) => this.header.columns[field])) return null;
    return toDetails({
      description: this.text('description'),
      subjects: this.subjects(),
      series: this.text('series'),
      volume: this.text('volume', recoverVolume),
      edition: this.text('edition'),
      language: this.text('language'),
      scriptTitle: this.text('scriptTitle'),
      scriptAuthor: this.text('scriptAuthor'),
    } satisfies Record<keyof BookDetails, unknown>);
  }

  /** Lists show no details, so volumes of one title would look alike without this. */
  subtitle(volume?: string): string | null {
    const given = this.text('subtitle');
    if (given || !volume || this.header.isOwnExport) return given;
    const heading = this.filled('volume')[0]?.column.name;
    // The third book of a series is not the third volume of its title.
    return heading === 'seriesnumber' ? null : volumeInWords(volume, heading);
  }

  isbn(): string | null {
    const { shortIsbns, isOwnExport } = this.header;
    const cells = this.filled('isbn').flatMap(({ column, text }) => {
      const isIdentifier = column.name.startsWith('identifier');
      // With zeros put in front, one accession number in eleven would pass for an ISBN.
      if (isIdentifier && text.length < 10) return [];
      // Calibre lists every kind of identifier, and the others are no failed ISBNs.
      const isList = isIdentifier && text.includes(':');
      const isbn = isList ? /isbn[^:,]*:\s*([^,]+)/i.exec(text)?.[1] : text;
      if (shortIsbns?.isPartial) shortIsbns.note(column, text);
      return isbn ? { text: isbn, hasLostZeros: shortIsbns?.hasLostZeros(column) } : [];
    });
    const given = cells.map(({ text }) => text);
    const [typed = ''] = given;
    if (isOwnExport && typed.length <= MAX_LENGTH.isbn && compactIsbn(typed)) return typed;
    const isbn = chooseIsbn(
      cells.flatMap(({ text, hasLostZeros }) => recoverIsbn(text, hasLostZeros) ?? []),
    );
    if (!isbn && typed) {
      const why = /\de\+?\d|\b97\d{5}0{6}\b/i.test(given.join())
        ? msg`no valid ISBN (a spreadsheet may have rounded it)`
        : msg`no valid ISBN`;
      this.warnings.push(msg`${given.map(quoted).join(', ')} is ${why}, so the book has none`);
    }
    return isbn ?? null;
  }

  private subjects(): string[] | undefined {
    const all = this.value('subjects', this.header.isOwnExport ? splitSubjects : recoverSubjects);
    if (all && all.length > MAX_SUBJECTS)
      this.warnings.push(msg`Only the first ${MAX_SUBJECTS} of ${all.length} subjects were kept`);
    return all?.slice(0, MAX_SUBJECTS).flatMap((subject) => this.fit('subjects', subject) ?? []);
  }

  private filled(field: BookField): { column: Column; text: string }[] {
    const columns = this.header.columns[field];
    if (!columns) return [];
    return columns
      .map((column) => ({ column, text: this.unbracketed(field, this.cell(column)) }))
      .filter(({ text }) => text && (this.header.isOwnExport || !isPlaceholder(text)));
  }

  private unbracketed(field: BookField, text: string): string {
    const items = this.header.isOwnExport ? undefined : bracketedItems(text);
    if (!items) return text;
    return field === 'author' ? inReadingOrder(items.join('|')) : items.join('; ');
  }

  private fit(field: keyof typeof LIMITS, text: string | null): string | null {
    const max = LIMITS[field];
    if (!text || hasLength(text, 0, max)) return text;
    this.warnings.push(wasCut(field, text, max));
    return toStorable(text, max).trim();
  }
}

export function rowToBook(header: BookHeader, cells: string[], thisYear: number): Outcome {
  if (cells.slice(header.cells.length).some((cell) => cell.trim()))
    return { error: tooManyCells(cells.length, header.cells.length) };
  const row = new RowReader(header, cells);
  const [titleColumn] = header.columns.title ?? [];
  const title = titleColumn && row.cell(titleColumn);
  if (!title) return { error: msg`The row has no title` };
  if (!hasLength(title, 1, MAX_LENGTH.title))
    return { error: msg`The title ${quoted(title)} is over ${MAX_LENGTH.title} characters` };
  const details = row.details();
  const book = {
    title,
    subtitle: row.subtitle(details?.volume),
    author: row.author(),
    gender: row.gender(),
    ...row.imprint(thisYear),
    pages: row.value('pages', recoverPages),
    isbn: row.isbn(),
    image: row.text('image', webAddress),
    details: details ?? undefined,
  };
  if (TOTAL.test(title) && !header.isOwnExport && !book.isbn && !/\p{L}/u.test(book.author ?? ''))
    return {
      error: msg`${quoted(title)} looks like a row of totals; if it is a book, give its author`,
    };
  return { book, warnings: row.warnings };
}

import { ApiProperty } from '@nestjs/swagger';
import { PageOf, PageQuery } from '../core/http/page.js';
import { MayBeAbsent, Nullable } from '../core/http/reply-fields.js';
import { IntegerField, Satisfies, TextField, UuidField } from '../core/http/validation/fields.js';
import { RecordField } from '../core/http/validation/records-field.js';
import { BookDetails, ChangeDetails } from './book-details.js';
import { compactIsbn, ISBN_COMPLAINT } from './isbn.js';

export const MAX_LENGTH = {
  title: 1000,
  subtitle: 1000,
  author: 2000,
  gender: 255,
  publisher: 500,
  year: 50,
  isbn: 40,
  image: 2048,
};
export const MAX_PAGES = 2_147_483_647;

const Optional = (
  name: keyof typeof MAX_LENGTH,
  example: string,
  more: object = {},
): PropertyDecorator => TextField({ max: MAX_LENGTH[name], optional: true, example, ...more });

export const IsbnField = (more: { description?: string; example?: string }): PropertyDecorator =>
  TextField({
    max: MAX_LENGTH.isbn,
    optional: true,
    rules: [Satisfies((text) => compactIsbn(text) !== undefined, ISBN_COMPLAINT)],
    ...more,
  });

class OptionalFields {
  @Optional('subtitle', 'There and Back Again') subtitle?: string | null;
  @Optional('author', 'J.R.R. Tolkien') author?: string | null;

  @Optional('gender', 'Fantasy', {
    alias: 'genre',
    description: 'The genre; a field named genre works too',
  })
  gender?: string | null;

  @Optional('publisher', 'HarperCollins') publisher?: string | null;
  @Optional('year', '1937', { acceptsNumber: true }) year?: string | null;
  @IntegerField({ min: 1, max: MAX_PAGES, optional: true, example: 310 }) pages?: number | null;

  @IsbnField({ example: '978-0-261-10221-7' }) isbn?: string | null;

  @Optional('image', 'https://example.com/covers/the-hobbit.jpg') image?: string | null;

  @RecordField(ChangeDetails, { optional: true }) details?: ChangeDetails | null;
}

export class CreateBook extends OptionalFields {
  @TextField({ max: MAX_LENGTH.title, example: 'The Hobbit' }) title!: string;
}

export class UpdateBook extends OptionalFields {
  @Optional('title', 'The Hobbit') title?: string | null;
}

export class PatchBook extends OptionalFields {
  @TextField({ max: MAX_LENGTH.title, optional: 'absent', example: 'The Hobbit' }) title?: string;
}

export const FilterField = (description: string, alias?: string): PropertyDecorator =>
  TextField({ max: MAX_LENGTH.title, optional: true, description, alias });

export class BookQuery extends PageQuery {
  @FilterField(
    'Searches title, subtitle, author, series, subjects and ISBN; best match first. A parameter named search works too',
    'search',
  )
  q?: string | null;
  @FilterField('Part of the title') title?: string | null;
  @FilterField('Part of the author') author?: string | null;
  @FilterField('The whole genre; a parameter named genre works too', 'genre') gender?:
    string | null;
  @IsbnField({ description: 'The whole ISBN, in either form' }) isbn?: string | null;
  @UuidField({
    optional: true,
    description: 'Continues after this book id, at the same cost at any depth',
  })
  after?: string | null;
}

export class Book {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @Nullable({ example: 'Fantasy' }) gender!: string | null;
  @Nullable({ example: 'J.R.R. Tolkien' }) author!: string | null;
  @Nullable({ example: 'https://example.com/covers/the-hobbit.jpg' }) image!: string | null;
  @ApiProperty({ example: 'The Hobbit' }) title!: string;
  @Nullable({ example: 'There and Back Again' }) subtitle!: string | null;
  @Nullable({ example: 'HarperCollins' }) publisher!: string | null;
  @Nullable({ example: '1937' }) year!: string | null;
  @Nullable({ type: 'integer', example: 310 }) pages!: number | null;
  @Nullable({ example: '978-0-261-10221-7' }) isbn!: string | null;
  @MayBeAbsent('Absent if the book has none', { type: BookDetails }) details?: BookDetails;
}

export type BookFields = Omit<Book, 'id'>;

export class BookPage extends PageOf(Book) {
  @MayBeAbsent('Only if q was corrected or loosened: the words that the first book holds', {
    example: 'master magician',
  })
  searched_for?: string;

  @MayBeAbsent('With searched_for: the words of q that the first book lacks', { type: [String] })
  ignored_words?: string[];
}

export function toBook(
  book: Partial<Omit<Book, 'details'>> &
    Pick<Book, 'id' | 'title'> & { details?: BookDetails | null },
): Book {
  const {
    id,
    gender = null,
    author = null,
    image = null,
    title,
    subtitle = null,
    publisher = null,
    year = null,
    pages = null,
    isbn = null,
  } = book;
  const fields = { id, gender, author, image, title, subtitle, publisher, year, pages, isbn };
  return book.details ? { ...fields, details: book.details } : fields;
}

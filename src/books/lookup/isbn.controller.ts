import { Controller, Get, Query, Res } from '@nestjs/common';
import { ApiProperty, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { OptionalUser, type Principal, Requires } from '../../access/decorators.js';
import { PathParam } from '../../core/http/params.js';
import { MayBeAbsent, Nullable } from '../../core/http/reply-fields.js';
import { BooleanField } from '../../core/http/validation/fields.js';
import { Answers } from '../../core/openapi/answers.js';
import type { BookEntity } from '../book.entity.js';
import { compactIsbn, ISBN_COMPLAINT } from '../isbn.js';
import { IsbnLookup } from './isbn-lookup.js';

class LookupQuery {
  @BooleanField({
    optional: true,
    description:
      'If the library has this title and author with no ISBN, that book gets it, and none is added. It needs books:write:any',
  })
  matchTitle?: boolean | null;
}

class BookByIsbn {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @Nullable({ example: '9780261102217' }) isbn!: string | null;
  @ApiProperty({ example: 'The Hobbit' }) title!: string;
  @Nullable({ example: 'There and Back Again' }) subtitle!: string | null;
  @ApiProperty({ type: [String] }) publishers!: string[];
  @Nullable({ example: 'March 1991' }) publishDate!: string | null;
  @Nullable({ type: 'integer' }) numberOfPages!: number | null;
  @ApiProperty({ type: [String] }) authors!: string[];
  @MayBeAbsent('With matchTitle: the library had this book, and it has been given the ISBN')
  matched?: boolean;
}

function toBookByIsbn(book: BookEntity): BookByIsbn {
  const { id, isbn, title, subtitle, author, publisher } = book;
  return {
    id,
    isbn,
    title,
    subtitle,
    publishers: book.publishers ?? (publisher ? [publisher] : []),
    publishDate: book.publishDate ?? book.year,
    numberOfPages: book.pages,
    authors: book.authors ?? (author ? [author] : []),
  };
}

function Isbn(): ParameterDecorator {
  return PathParam({
    name: 'isbn',
    parse: compactIsbn,
    complaint: ISBN_COMPLAINT,
    schema: { example: '9780261102217' },
  });
}

@ApiTags('Books')
@Controller('api/v1/books/isbn')
export class IsbnController {
  constructor(private readonly lookup: IsbnLookup) {}

  @Get(':isbn')
  @Requires('books:read')
  @ApiResponse({
    status: 201,
    type: BookByIsbn,
    description: 'Fetched from a source and saved, which needs books:create',
  })
  @Answers('Find a book by ISBN, in the catalogue or else in the ISBN sources', {
    type: BookByIsbn,
    errors: ['notFound', 'conflict'],
  })
  async find(
    @Isbn() isbn: string,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Query() { matchTitle }: LookupQuery,
    @OptionalUser() user?: Principal,
  ): Promise<BookByIsbn> {
    const { book, how } = await this.lookup.find(isbn, user, matchTitle ?? false);
    if (how === 'added') reply.status(201);
    return Object.assign(toBookByIsbn(book), how === 'matched' && { matched: true });
  }
}

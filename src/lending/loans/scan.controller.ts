import { Controller, Get, Query } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import { CurrentUser, type Principal } from '../../access/decorators.js';
import { Book } from '../../books/books.dto.js';
import { BooksService } from '../../books/books.service.js';
import { Nullable } from '../../core/http/reply-fields.js';
import { Answers } from '../../core/openapi/answers.js';
import { CopyLists } from '../copies/copy-lists.js';
import { DeskOnly } from '../desk/desk-access.js';
import { CodeField } from '../lending-fields.js';
import { ReaderLists } from '../readers/reader-lists.js';
import { Copy } from '../records/copies.dto.js';
import { Reader } from '../records/readers.dto.js';

class ScanQuery {
  @CodeField({ description: 'A card, a barcode or an ISBN' }) code!: string;
}

class Scan {
  @Nullable({ type: Reader }) reader!: Reader | null;
  @Nullable({ type: Copy }) copy!: Copy | null;
  @ApiProperty({
    type: Book,
    nullable: true,
    description: "The copy's book, or the one with that ISBN",
  })
  book!: Book | null;
}

@ApiTags('Loans')
@Controller('api/v1/scan')
export class ScanController {
  constructor(
    private readonly books: BooksService,
    private readonly readers: ReaderLists,
    private readonly copies: CopyLists,
  ) {}

  @Get()
  @DeskOnly()
  @Answers('Say what a scanned code is', { type: Scan })
  async scan(@Query() { code }: ScanQuery, @CurrentUser() user: Principal): Promise<Scan> {
    const reader = await this.readers.withCard(code, user);
    const copy = await this.copies.withBarcode(code, user);
    const book = copy ? await this.books.find(copy.bookId) : await this.books.withIsbn(code);
    return { reader, copy, book };
  }
}

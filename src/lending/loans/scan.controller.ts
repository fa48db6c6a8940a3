import { Controller, Get, Query } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import { CurrentUser, type Principal } from '../../access/decorators.js';
import { Book } from '../../books/books.dto.js';
import { BooksService } from '../../books/books.service.js';
import { toIsbn13 } from '../../books/isbn.js';
import { Database } from '../../core/database/database.js';
import { MayBeAbsent, Nullable } from '../../core/http/reply-fields.js';
import { Answers } from '../../core/openapi/answers.js';
import { CopyLists } from '../copies/copy-lists.js';
import { firstKnownCode } from '../desk/codes.js';
import { DeskOnly } from '../desk/desk-access.js';
import { asOnUsKeyboard, readingsOf } from '../desk/scan-readings.js';
import { CodeField } from '../lending-fields.js';
import { ReaderLists } from '../readers/reader-lists.js';
import { Copy } from '../records/copies.dto.js';
import { Reader } from '../records/readers.dto.js';

class ScanQuery {
  @CodeField({ description: 'A card, a barcode or an ISBN' }) code!: string;
  @CodeField({
    optional: true,
    description: 'The keys that were pressed, as a US keyboard types them',
  })
  keys?: string | null;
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
  @MayBeAbsent('If the code is an ISBN that the catalogue lacks: its 13 digits') isbn?: string;
  @MayBeAbsent('If the code was not taken as it is: what it was taken for') readAs?: string;
}

/** For a code that nothing has, and that may become a new barcode. */
function plainReading({ code, keys }: ScanQuery): string {
  return keys && /\P{ASCII}/u.test(code) ? keys : asOnUsKeyboard(code);
}

@ApiTags('Loans')
@Controller('api/v1/scan')
export class ScanController {
  constructor(
    private readonly database: Database,
    private readonly books: BooksService,
    private readonly readers: ReaderLists,
    private readonly copies: CopyLists,
  ) {}

  @Get()
  @DeskOnly()
  @Answers('Say what a scanned code is', {
    type: Scan,
    description:
      "An exact match goes first. Failing that, it allows for Codabar's letters, Follett's zeros, EAN add-ons, and AZERTY, Cyrillic and Zhuyin keyboards.",
  })
  async scan(@Query() query: ScanQuery, @CurrentUser() user: Principal): Promise<Scan> {
    const readings = readingsOf(query.code, query.keys);
    const readAs = (code: string) => (code === query.code ? undefined : code);
    const known = await firstKnownCode(this.database, readings);
    if (known) {
      const reader = await this.readers.withCard(known, user);
      const copy = await this.copies.withBarcode(known, user);
      const book = copy ? await this.books.find(copy.bookId) : await this.books.withIsbn(known);
      return { reader, copy, book, readAs: readAs(known) };
    }
    const code = readings.find((reading) => toIsbn13(reading)) ?? plainReading(query);
    const book = await this.books.withIsbn(code);
    return {
      reader: null,
      copy: null,
      book,
      isbn: book ? undefined : toIsbn13(code),
      readAs: readAs(code),
    };
  }
}

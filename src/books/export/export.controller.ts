import { Controller, Get, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { OptionalUser, type Principal, Requires } from '../../access/decorators.js';
import { ApiError } from '../../core/errors/api-error.js';
import { BooleanField } from '../../core/http/validation/fields.js';
import {
  AnswersCsvOrMarc,
  download,
  type ExportFormat,
  FormatField,
} from '../../imports/export/download.js';
import { FilterField, IsbnField } from '../books.dto.js';
import { ExportService } from './export.service.js';

class ExportQuery {
  @FilterField('A search; gives at most its 1,000 best matches', 'search') q?: string | null;
  @FilterField('Part of the title') title?: string | null;
  @FilterField('Part of the author') author?: string | null;
  @FilterField('The whole genre', 'genre') gender?: string | null;
  @IsbnField({ description: 'The whole ISBN, in either form' }) isbn?: string | null;
  @BooleanField({ optional: true, description: 'Only the books in your collection' }) collection?:
    boolean | null;
  @BooleanField({ optional: true, description: 'Adds a CSV column for each of the details' })
  details?: boolean | null;
  @FormatField() format?: ExportFormat | null;
}

@ApiTags('Books')
@Controller('api/v1/books/export')
export class ExportController {
  constructor(private readonly books: ExportService) {}

  @Get()
  @Requires('books:read')
  @AnswersCsvOrMarc('Download the catalogue as CSV or MARC')
  async export(
    @Query() { q, collection, details, format, ...asked }: ExportQuery,
    @OptionalUser() user?: Principal,
  ): Promise<StreamableFile> {
    if (collection && !user) throw new ApiError('noCredential');
    const filters = { ...asked, collectedBy: collection ? user?.id : undefined };
    if (format && format !== 'csv')
      return download(await this.books.asMarc(format, filters, q), 'books', format);
    return download(await this.books.asCsv(filters, q, Boolean(details)), 'books');
  }
}

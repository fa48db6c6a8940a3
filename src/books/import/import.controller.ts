import { Controller, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { type Caller, CurrentCaller, RequiresAny } from '../../access/decorators.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers } from '../../core/openapi/answers.js';
import { ImportReport } from '../../imports/import.dto.js';
import { ImportService } from '../../imports/import.service.js';
import { TakesFile } from '../../imports/takes-file.js';
import { BookImporter, BookImportQuery } from './book-importer.js';

@ApiTags('Books')
@Translated()
@Controller('api/v1/books/import')
export class ImportController {
  constructor(
    private readonly imports: ImportService,
    private readonly books: BookImporter,
  ) {}

  @Post()
  @RequiresAny('books:import', 'books:import:bulk')
  @TakesFile(BookImportQuery)
  @Answers('Import a CSV, TSV, .xlsx, .xls or .ods file', {
    type: ImportReport,
    errors: ['unreadable', 'invalid', 'conflict'],
    description:
      'An export from Goodreads, LibraryThing, StoryGraph or Calibre, or any table with a Title column, as the form field or as the whole body. ' +
      'At most 20,000 rows and 25 MB; with books:import:bulk, 2,000,000 rows and 500 MB.',
  })
  import(@Req() request: FastifyRequest, @CurrentCaller() caller: Caller): Promise<ImportReport> {
    return this.imports.fromUpload(this.books, request.raw, caller);
  }
}

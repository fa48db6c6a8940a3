import { Controller, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { type Caller, CurrentCaller } from '../../access/decorators.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers } from '../../core/openapi/answers.js';
import { ImportQuery, ImportReport } from '../../imports/import.dto.js';
import { ImportService } from '../../imports/import.service.js';
import { TakesFile } from '../../imports/takes-file.js';
import { DeskOnly } from '../desk/desk-access.js';
import { CopyImporter } from './copy-importer.js';
import {
  CopyImportReport,
  DatedImportQuery,
  ReaderImportQuery,
  ReaderImportReport,
} from './imports.dto.js';
import { LoanImporter } from './loan-importer.js';
import { ReaderImporter } from './reader-importer.js';

@Translated()
@Controller('api/v1')
export class LendingImportsController {
  constructor(
    private readonly imports: ImportService,
    private readonly copies: CopyImporter,
    private readonly readers: ReaderImporter,
    private readonly loans: LoanImporter,
  ) {}

  @ApiTags('Copies')
  @Post('copies/import')
  @DeskOnly()
  @TakesFile(ImportQuery)
  @Answers('Import a stock list', {
    type: CopyImportReport,
    errors: ['unreadable', 'invalid', 'conflict'],
    description:
      'Each row is a copy, or as many as its quantity says, and makes its book if need be.',
  })
  importCopies(
    @Req() request: FastifyRequest,
    @CurrentCaller() caller: Caller,
  ): Promise<ImportReport> {
    return this.imports.fromUpload(this.copies, request.raw, caller);
  }

  @ApiTags('Readers')
  @Post('readers/import')
  @DeskOnly()
  @TakesFile(ReaderImportQuery)
  @Answers('Import a class list', {
    type: ReaderImportReport,
    errors: ['unreadable', 'invalid', 'conflict'],
    description: 'A known card is updated from the cells that are filled.',
  })
  importReaders(
    @Req() request: FastifyRequest,
    @CurrentCaller() caller: Caller,
  ): Promise<ImportReport> {
    return this.imports.fromUpload(this.readers, request.raw, caller);
  }

  @ApiTags('Loans')
  @Post('loans/import')
  @DeskOnly()
  @TakesFile(DatedImportQuery)
  @Answers('Import open loans', {
    type: ImportReport,
    errors: ['unreadable', 'invalid', 'conflict'],
    description:
      'Each row needs a barcode, a card and a due date. Import the copies and readers first.',
  })
  importLoans(
    @Req() request: FastifyRequest,
    @CurrentCaller() caller: Caller,
  ): Promise<ImportReport> {
    return this.imports.fromUpload(this.loans, request.raw, caller);
  }
}

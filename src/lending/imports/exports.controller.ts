import { Controller, Get, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentUser, type Principal } from '../../access/decorators.js';
import {
  AnswersCsv,
  AnswersCsvOrMarc,
  download,
  type ExportFormat,
  FormatField,
} from '../../imports/export/download.js';
import { DeskOnly } from '../desk/desk-access.js';
import { CopyFilters } from '../records/copies.dto.js';
import { ReaderFilters } from '../records/readers.dto.js';
import { LendingExports } from './exports.js';

class CopyExportQuery extends CopyFilters {
  @FormatField() format?: ExportFormat | null;
}

@Controller('api/v1')
export class LendingExportsController {
  constructor(private readonly exports: LendingExports) {}

  @ApiTags('Copies')
  @Get('copies/export')
  @DeskOnly()
  @AnswersCsvOrMarc('Download copies with their books, as CSV or MARC that imports again')
  async exportCopies(
    @Query() { format, ...filters }: CopyExportQuery,
    @CurrentUser() user: Principal,
  ): Promise<StreamableFile> {
    if (format && format !== 'csv')
      return download(await this.exports.copiesAsMarc(format, filters, user), 'copies', format);
    return download(await this.exports.copies(filters, user), 'copies');
  }

  @ApiTags('Readers')
  @Get('readers/export')
  @DeskOnly()
  @AnswersCsv('Download readers, as CSV that imports again')
  async exportReaders(
    @Query() filters: ReaderFilters,
    @CurrentUser() user: Principal,
  ): Promise<StreamableFile> {
    return download(await this.exports.readers(filters, user), 'readers');
  }
}

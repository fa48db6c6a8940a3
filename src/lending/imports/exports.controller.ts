import { Controller, Get, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentUser, type Principal } from '../../access/decorators.js';
import { as852, asKoha952 } from '../../books/marc/holdings.js';
import { ReplyLanguage } from '../../core/http/request-language.js';
import type { Language } from '../../core/languages/languages.js';
import {
  AnswersCsv,
  AnswersCsvOrMarc,
  download,
  type ExportFormat,
  FormatField,
} from '../../imports/export/download.js';
import { DeskOnly } from '../desk/desk-access.js';
import { LabelField } from '../lending-fields.js';
import { CopyFilters } from '../records/copies.dto.js';
import { ReaderFilters } from '../records/readers.dto.js';
import { LendingExports } from './exports.js';

class CopyExportQuery extends CopyFilters {
  @FormatField() format?: ExportFormat | null;
  @LabelField({
    description: "Writes each copy in MARC as Koha's 952, at the library with this code",
  })
  kohaBranch?: string | null;
  @LabelField({ description: "Koha's code of the type for a copy that has none. BK if left out" })
  kohaType?: string | null;
}

@Controller('api/v1')
export class LendingExportsController {
  constructor(private readonly exports: LendingExports) {}

  @ApiTags('Copies')
  @Get('copies/export')
  @DeskOnly()
  @AnswersCsvOrMarc('Download copies with their books, as CSV or MARC that imports again')
  async exportCopies(
    @Query() { format, kohaBranch, kohaType, ...filters }: CopyExportQuery,
    @CurrentUser() user: Principal,
    @ReplyLanguage() language: Language,
  ): Promise<StreamableFile> {
    const write = kohaBranch ? asKoha952(kohaBranch, kohaType ?? 'BK') : as852;
    if (format && format !== 'csv')
      return download(
        await this.exports.copiesAsMarc(format, filters, user, write),
        'copies',
        format,
      );
    return download(await this.exports.copies(filters, user, language), 'copies');
  }

  @ApiTags('Readers')
  @Get('readers/export')
  @DeskOnly()
  @AnswersCsv('Download readers, as CSV that imports again')
  async exportReaders(
    @Query() filters: ReaderFilters,
    @CurrentUser() user: Principal,
    @ReplyLanguage() language: Language,
  ): Promise<StreamableFile> {
    return download(await this.exports.readers(filters, user, language), 'readers');
  }
}

import {
  applyDecorators,
  Body,
  Controller,
  Get,
  Patch,
  Query,
  StreamableFile,
} from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { CurrentUser, type Principal } from '../../access/decorators.js';
import { Database } from '../../core/database/database.js';
import { fail, invalidField, msg } from '../../core/errors/api-error.js';
import { ReplyLanguage } from '../../core/http/request-language.js';
import type { Language } from '../../core/languages/languages.js';
import { markStepDone } from '../../core/library/library-record.js';
import { Answers, MayFail } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import {
  CardQuery,
  ChangePrintQueue,
  LabelQuery,
  Paper,
  PrintCheck,
  type Printing,
  PrintQueue,
} from './labels.dto.js';
import { LabelsService, type Printed } from './labels.service.js';
import { PrintQueueService } from './print-queue.service.js';

const AnswersPdf = (summary: string): MethodDecorator =>
  applyDecorators(
    ApiOperation({ summary, description: 'Print it at actual size, not fitted to the page.' }),
    ApiResponse({
      status: 200,
      description: 'Success',
      content: { 'application/pdf': { schema: { type: 'string', format: 'binary' } } },
    }),
    MayFail('notFound'),
  );

const CHECKING = {
  type: PrintCheck,
  errors: ['notFound' as const],
  description: 'It takes the same parameters as the PDF.',
};

const asFile = (pdf: Buffer, name: string): StreamableFile =>
  new StreamableFile(pdf, {
    type: 'application/pdf',
    disposition: `attachment; filename="${name}.pdf"`,
  });

const toCheck = ({ labels, pages, parts, problems }: Printed): PrintCheck => ({
  labels,
  pages,
  parts,
  problems,
});

@Controller('api/v1')
export class LabelsController {
  constructor(
    private readonly database: Database,
    private readonly printing: LabelsService,
    private readonly queue: PrintQueueService,
  ) {}

  @Get('copies/labels')
  @ApiTags('Copies')
  @DeskOnly()
  @AnswersPdf('Download barcode or spine labels for copies')
  async labels(
    @Query() query: LabelQuery,
    @CurrentUser() user: Principal,
    @ReplyLanguage() language: Language,
  ): Promise<StreamableFile> {
    return this.download('labels', query, await this.printing.ofCopies(query, user, language));
  }

  @Get('copies/labels/check')
  @ApiTags('Copies')
  @DeskOnly()
  @Answers('Say what would go wrong with these labels, before paper is used', CHECKING)
  async checkLabels(
    @Query() query: LabelQuery,
    @CurrentUser() user: Principal,
    @ReplyLanguage() language: Language,
  ): Promise<PrintCheck> {
    return toCheck(await this.printing.ofCopies(query, user, language));
  }

  @Get('readers/cards')
  @ApiTags('Readers')
  @DeskOnly()
  @AnswersPdf("Download readers' cards, labels for them, or a class's barcodes")
  async cards(
    @Query() query: CardQuery,
    @CurrentUser() user: Principal,
    @ReplyLanguage() language: Language,
  ): Promise<StreamableFile> {
    return this.download('cards', query, await this.printing.ofReaders(query, user, language));
  }

  @Get('readers/cards/check')
  @ApiTags('Readers')
  @DeskOnly()
  @Answers('Say what would go wrong with these cards, before paper is used', CHECKING)
  async checkCards(
    @Query() query: CardQuery,
    @CurrentUser() user: Principal,
    @ReplyLanguage() language: Language,
  ): Promise<PrintCheck> {
    return toCheck(await this.printing.ofReaders(query, user, language));
  }

  @Get('printing/test-page')
  @ApiTags('Copies')
  @DeskOnly()
  @AnswersPdf("Download the outlines of a sheet's labels")
  async testPage(
    @Query() paper: Paper,
    @ReplyLanguage() language: Language,
  ): Promise<StreamableFile> {
    return asFile(await this.printing.testPage(paper, language), 'test-page');
  }

  @Patch('printing/queue')
  @ApiTags('Copies')
  @DeskOnly()
  @Answers('Add copies and readers to the print queue, or take them out', {
    type: PrintQueue,
    description: 'The filter toPrint lists and prints them.',
  })
  changeQueue(@Body() body: ChangePrintQueue): Promise<PrintQueue> {
    return this.queue.change(body);
  }

  private async download(
    name: string,
    { part }: Printing,
    { pdf, parts, total }: Printed,
  ): Promise<StreamableFile> {
    if (!part && parts > 1)
      throw invalidField(
        'part',
        msg`is needed for ${total} labels: ask for part=1 to part=${parts}, or filter`,
      );
    if (!pdf)
      throw fail.notFound`None of these copies has a call number, so there is nothing to print`;
    await markStepDone(this.database, 'labels');
    return asFile(pdf, name);
  }
}

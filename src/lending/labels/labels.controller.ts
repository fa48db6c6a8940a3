import { applyDecorators, Controller, Get, Query, StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { CurrentUser, type Principal } from '../../access/decorators.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { fail, invalidField, msg } from '../../core/errors/api-error.js';
import type { Page, PageQuery } from '../../core/http/page.js';
import { markStepDone, readLibrary } from '../../core/library/library-record.js';
import { MayFail } from '../../core/openapi/answers.js';
import { CopyLists } from '../copies/copy-lists.js';
import { DeskOnly } from '../desk/desk-access.js';
import { ReaderLists } from '../readers/reader-lists.js';
import type { Label } from './draw-labels.js';
import { CardQuery, LabelQuery, LABELS_PER_PART, type Printing } from './labels.dto.js';
import { labelsOn, SHEETS } from './sheets.js';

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

const pageOf = ({ part }: Printing): PageQuery => ({
  page: (part ?? 1) - 1,
  size: LABELS_PER_PART,
});

@Controller('api/v1')
export class LabelsController {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly copies: CopyLists,
    private readonly readers: ReaderLists,
  ) {}

  @Get('copies/labels')
  @ApiTags('Copies')
  @DeskOnly()
  @AnswersPdf('Download barcode labels for copies')
  async labels(
    @Query() query: LabelQuery,
    @CurrentUser() user: Principal,
  ): Promise<StreamableFile> {
    const copies = await this.copies.list(Object.assign(query, pageOf(query)), user);
    return this.print('labels', query, copies, ({ title, barcode, callNumber }) => ({
      heading: title,
      code: barcode,
      aside: callNumber,
    }));
  }

  @Get('readers/cards')
  @ApiTags('Readers')
  @DeskOnly()
  @AnswersPdf("Download barcode labels for readers' cards")
  async cards(@Query() query: CardQuery, @CurrentUser() user: Principal): Promise<StreamableFile> {
    const readers = await this.readers.list(Object.assign(query, pageOf(query)), user);
    const { name: owner } = await readLibrary(this.database.manager);
    return this.print('cards', query, readers, ({ name, card, group }) => ({
      owner,
      heading: name,
      code: card,
      aside: group,
    }));
  }

  private async print<T>(
    name: string,
    { sheet, start, part }: Printing,
    found: Page<T>,
    toLabel: (record: T) => Label,
  ): Promise<StreamableFile> {
    const most = labelsOn(SHEETS[sheet]);
    if (start > most) throw invalidField('start', msg`must be at most ${most} on this sheet`);
    if (found.count === 0) throw fail.notFound`Nothing matches, so there is nothing to print`;
    if (!part && found.total_pages > 1)
      throw invalidField(
        'part',
        msg`is needed for ${found.total_count} labels: ask for part=1 to part=${found.total_pages}, or filter`,
      );
    // Most instances never print, and need not hold these libraries in memory.
    const { drawLabels } = await import('./draw-labels.js');
    const pdf = await drawLabels(
      found.page.map(toLabel),
      SHEETS[sheet],
      start - 1,
      this.settings.labelFont,
    );
    await markStepDone(this.database, 'labels');
    return new StreamableFile(pdf, {
      type: 'application/pdf',
      disposition: `attachment; filename="${name}.pdf"`,
    });
  }
}

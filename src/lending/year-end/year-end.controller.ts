import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller } from '../../access/decorators.js';
import type { Caller } from '../../access/principal.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { type Page, PageOf, PageQuery } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { DryRun, withDryRun } from '../desk/dry-run.js';
import { ReaderLists } from '../readers/reader-lists.js';
import { Reader } from '../records/readers.dto.js';
import { EndYear, UndoneYearEnd, YearEndRecord, YearEndResult } from './year-end.dto.js';
import { UNDO_DAYS } from './year-end.entity.js';
import { YearEndService } from './year-end.service.js';

@ApiTags('Readers')
@Translated()
@Controller('api/v1/readers')
export class YearEndController {
  constructor(
    private readonly yearEnds: YearEndService,
    private readonly readers: ReaderLists,
  ) {}

  @Post('year-end')
  @DeskOnly()
  @Answers('Move classes up, and let classes or single readers leave', {
    type: YearEndResult,
    description: `It can be undone for ${UNDO_DAYS} days. Then each leaver is deleted, as soon as nothing is outstanding.`,
  })
  end(
    @Body() body: EndYear,
    @Query() query: DryRun,
    @CurrentActor() actor: Actor,
  ): Promise<YearEndResult> {
    return this.yearEnds.end(withDryRun(body, query), actor);
  }

  @Get('year-end')
  @DeskOnly()
  @Answers(`List the year's ends of the last ${UNDO_DAYS} days, newest first`, {
    type: PageOf(YearEndRecord),
  })
  list(@Query() query: PageQuery): Promise<Page<YearEndRecord>> {
    return this.yearEnds.list(query);
  }

  @Delete('year-end/:id')
  @DeskOnly()
  @Answers("Undo a year's end", { type: UndoneYearEnd, errors: ['notFound', 'conflict'] })
  undo(@Id() id: string, @CurrentActor() actor: Actor): Promise<UndoneYearEnd> {
    return this.yearEnds.undo(id, actor);
  }

  @Post(':id/readmit')
  @DeskOnly()
  @Answers('Take one leaver back, into the class that they left', {
    type: Reader,
    errors: ['notFound'],
  })
  async readmit(@Id() id: string, @CurrentCaller() { user, actor }: Caller): Promise<Reader> {
    await this.yearEnds.readmit(id, actor);
    return this.readers.find(id, user);
  }
}

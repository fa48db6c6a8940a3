import {
  Body,
  Controller,
  Delete,
  Get,
  Post,
  Query,
  Res,
  type StreamableFile,
} from '@nestjs/common';
import { ApiBody, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { CurrentCaller, CurrentUser } from '../../access/decorators.js';
import type { Caller, Principal } from '../../access/principal.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { type Page, PageOf } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers } from '../../core/openapi/answers.js';
import { AnswersCsv, download } from '../../imports/export/download.js';
import { DeskOnly, DeskOrOwn } from '../desk/desk-access.js';
import { IdempotencyKey, TakesIdempotencyKey } from '../desk/idempotency.js';
import {
  Lend,
  Loan,
  LoanFilters,
  LoanQuery,
  Renew,
  Return,
  Returned,
} from '../records/loans.dto.js';
import { LoanLists } from './loan-lists.js';
import { LoansService } from './loans.service.js';
import { ReturnsService } from './returns.service.js';
import { UndoScansService } from './undo-scans.service.js';

@ApiTags('Loans')
@Controller('api/v1')
export class LoansController {
  constructor(
    private readonly loans: LoansService,
    private readonly returns: ReturnsService,
    private readonly lists: LoanLists,
    private readonly undo: UndoScansService,
  ) {}

  @Post('loans')
  @DeskOnly()
  @ApiResponse({
    status: 200,
    type: Loan,
    description: 'The reader has this copy already, and nothing changed',
  })
  @Answers('Lend a copy', { status: 201, type: Loan, errors: ['notFound', 'refused'] })
  async lend(
    @Body() body: Lend,
    @CurrentCaller() caller: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Loan> {
    const { loan, isNew } = await this.loans.lend(body, caller);
    if (!isNew) reply.status(200);
    return loan;
  }

  @Post('returns')
  @Translated()
  @DeskOnly()
  @Answers('Return a copy, and set it aside if somebody waits for it', {
    type: Returned,
    errors: ['notFound'],
  })
  return(@Body() body: Return, @CurrentUser() user: Principal): Promise<Returned> {
    return this.returns.scan(body, user);
  }

  @Post('loans/:id/renew')
  @DeskOrOwn()
  @TakesIdempotencyKey()
  @ApiBody({ type: Renew, required: false })
  @Answers('Renew a loan', { type: Loan, errors: ['notFound', 'refused'] })
  renew(
    @Id() id: string,
    @Body() body: Renew,
    @CurrentCaller() caller: Caller,
    @IdempotencyKey() key?: string,
  ): Promise<Loan> {
    return this.loans.renew(id, body, caller, key);
  }

  @Post('loans/:id/lost')
  @DeskOnly()
  @Answers("Close a loan as lost, and charge the copy's price", {
    type: Loan,
    errors: ['notFound', 'refused'],
  })
  markLost(@Id() id: string, @CurrentUser() user: Principal): Promise<Loan> {
    return this.loans.markLost(id, user);
  }

  @Delete('loans/:id')
  @DeskOnly()
  @Answers('Undo a loan that was made by mistake, within an hour', {
    status: 204,
    errors: ['notFound', 'conflict', 'refused'],
  })
  undoLoan(@Id() id: string, @CurrentActor() actor: Actor): Promise<void> {
    return this.undo.undoLoan(id, actor);
  }

  @Post('loans/:id/reopen')
  @DeskOnly()
  @Answers('Undo a return and its fine, within an hour', {
    type: Loan,
    errors: ['notFound', 'conflict'],
  })
  undoReturn(@Id() id: string, @CurrentCaller() caller: Caller): Promise<Loan> {
    return this.undo.undoReturn(id, caller);
  }

  @Get('loans')
  @DeskOrOwn()
  @Answers('List loans', { type: PageOf(Loan) })
  list(@Query() query: LoanQuery, @CurrentUser() user: Principal): Promise<Page<Loan>> {
    return this.lists.list(query, user);
  }

  @Get('loans/export')
  @DeskOrOwn()
  @AnswersCsv('Download loans as CSV, such as the overdue ones of a class')
  async export(
    @Query() filters: LoanFilters,
    @CurrentUser() user: Principal,
  ): Promise<StreamableFile> {
    return download(await this.lists.export(filters, user), 'loans');
  }

  @Get('loans/:id')
  @DeskOrOwn()
  @Answers('Read a loan', { type: Loan, errors: ['notFound'] })
  find(@Id() id: string, @CurrentUser() user: Principal): Promise<Loan> {
    return this.lists.find(id, user);
  }
}

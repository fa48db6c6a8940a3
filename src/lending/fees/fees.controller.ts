import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentUser, type Principal } from '../../access/decorators.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { type Page, PageOf, PageQuery } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly, DeskOrOwn } from '../desk/desk-access.js';
import { IdempotencyKey, TakesIdempotencyKey } from '../desk/idempotency.js';
import { EnterFee, Fee } from '../records/fees.dto.js';
import { FeesService } from './fees.service.js';

@ApiTags('Readers')
@Controller('api/v1/readers/:id/fees')
export class FeesController {
  constructor(private readonly fees: FeesService) {}

  @Get()
  @DeskOrOwn()
  @Answers("List a reader's fines, charges and payments", {
    type: PageOf(Fee),
    errors: ['notFound'],
  })
  list(
    @Id() id: string,
    @Query() query: PageQuery,
    @CurrentUser() user: Principal,
  ): Promise<Page<Fee>> {
    return this.fees.list(id, query, user);
  }

  @Post()
  @DeskOnly()
  @TakesIdempotencyKey()
  @Answers('Enter a charge, payment, waiver or refund', {
    status: 201,
    type: Fee,
    errors: ['notFound', 'conflict'],
  })
  enter(
    @Id() id: string,
    @Body() fee: EnterFee,
    @CurrentActor() actor: Actor,
    @IdempotencyKey() key?: string,
  ): Promise<Fee> {
    return this.fees.enter(id, fee, actor, key);
  }
}

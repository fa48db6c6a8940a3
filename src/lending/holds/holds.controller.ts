import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, CurrentUser } from '../../access/decorators.js';
import type { Caller, Principal } from '../../access/principal.js';
import { type Page, PageOf, PageQuery } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly, DeskOrOwn } from '../desk/desk-access.js';
import {
  CopyToPull,
  Hold,
  HoldQuery,
  MoveHold,
  PlaceHold,
  SuspendHold,
} from '../records/holds.dto.js';
import { HoldLists } from './hold-lists.js';
import { HoldsService } from './holds.service.js';

@ApiTags('Holds')
@Controller('api/v1/holds')
export class HoldsController {
  constructor(
    private readonly holds: HoldsService,
    private readonly lists: HoldLists,
  ) {}

  @Post()
  @DeskOrOwn()
  @Answers('Queue for a book', {
    status: 201,
    type: Hold,
    errors: ['notFound', 'refused'],
    description: 'For yourself, name no reader.',
  })
  place(@Body() body: PlaceHold, @CurrentCaller() caller: Caller): Promise<Hold> {
    return this.holds.place(body, caller);
  }

  @Get()
  @DeskOrOwn()
  @Answers('List holds', { type: PageOf(Hold) })
  list(@Query() query: HoldQuery, @CurrentUser() user: Principal): Promise<Page<Hold>> {
    return this.lists.list(query, user);
  }

  @Get('pull-list')
  @DeskOnly()
  @Answers('List the copies to fetch from the shelves; scan each as a return', {
    type: PageOf(CopyToPull),
  })
  toPull(@Query() query: PageQuery): Promise<Page<CopyToPull>> {
    return this.lists.toPull(query);
  }

  @Get(':id')
  @DeskOrOwn()
  @Answers('Read a hold', { type: Hold, errors: ['notFound'] })
  find(@Id() id: string, @CurrentUser() user: Principal): Promise<Hold> {
    return this.lists.find(id, user);
  }

  @Patch(':id')
  @DeskOrOwn()
  @Answers('Suspend or resume a hold', { type: Hold, errors: ['notFound', 'conflict', 'refused'] })
  suspend(
    @Id() id: string,
    @Body() body: SuspendHold,
    @CurrentUser() user: Principal,
  ): Promise<Hold> {
    return this.holds.suspend(id, body, user);
  }

  @Post(':id/move')
  @DeskOnly()
  @Answers('Give a hold another place in its queue', {
    type: Hold,
    errors: ['notFound', 'conflict', 'refused'],
  })
  move(@Id() id: string, @Body() body: MoveHold, @CurrentCaller() caller: Caller): Promise<Hold> {
    return this.holds.move(id, body, caller);
  }

  @Delete(':id')
  @DeskOrOwn()
  @Answers('Cancel a hold', { status: 204, errors: ['notFound', 'refused'] })
  cancel(@Id() id: string, @CurrentUser() user: Principal): Promise<void> {
    return this.holds.cancel(id, user);
  }
}

import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, CurrentUser } from '../../access/decorators.js';
import type { Caller, Principal } from '../../access/principal.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { type Page, PageOf } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly, DeskOrOwn } from '../desk/desk-access.js';
import { ChangeReader, CreateReader, Group, Reader, ReaderQuery } from '../records/readers.dto.js';
import { MAX_GROUPS, ReaderLists } from './reader-lists.js';
import { ReadersService } from './readers.service.js';

@ApiTags('Readers')
@Controller('api/v1/readers')
export class ReadersController {
  constructor(
    private readonly readers: ReadersService,
    private readonly lists: ReaderLists,
  ) {}

  @Post()
  @Translated()
  @DeskOnly()
  @Answers('Give someone a card', { status: 201, type: Reader, errors: ['notFound', 'conflict'] })
  async create(
    @Body() reader: CreateReader,
    @CurrentCaller() { user, actor }: Caller,
  ): Promise<Reader> {
    return this.lists.find(await this.readers.create(reader, actor), user);
  }

  @Get()
  @DeskOrOwn()
  @Answers('List or find readers', { type: PageOf(Reader) })
  list(@Query() query: ReaderQuery, @CurrentUser() user: Principal): Promise<Page<Reader>> {
    return this.lists.list(query, user);
  }

  @Get('groups')
  @DeskOnly()
  @Answers(`List the classes, up to ${MAX_GROUPS}`, { type: [Group] })
  groups(): Promise<Group[]> {
    return this.lists.groups();
  }

  @Get('me')
  @DeskOrOwn()
  @Answers('Read the reader that your account is linked to', { type: Reader, errors: ['notFound'] })
  own(@CurrentUser() user: Principal): Promise<Reader> {
    return this.lists.own(user);
  }

  @Get(':id')
  @Translated()
  @DeskOrOwn()
  @Answers('Read a reader', { type: Reader, errors: ['notFound'] })
  find(@Id() id: string, @CurrentUser() user: Principal): Promise<Reader> {
    return this.lists.find(id, user);
  }

  @Patch(':id')
  @Translated()
  @DeskOrOwn()
  @Answers('Change a reader; null clears a field', {
    type: Reader,
    errors: ['notFound', 'conflict'],
    description: 'Readers may change their own keepHistory, and nothing else.',
  })
  async change(
    @Id() id: string,
    @Body() changes: ChangeReader,
    @CurrentCaller() caller: Caller,
  ): Promise<Reader> {
    await this.readers.change(id, changes, caller);
    return this.lists.find(id, caller.user);
  }

  @Delete(':id')
  @DeskOnly()
  @Answers('Delete a reader, and cancel their holds', {
    status: 204,
    errors: ['notFound', 'conflict'],
  })
  remove(@Id() id: string, @CurrentActor() actor: Actor): Promise<void> {
    return this.readers.remove(id, actor);
  }
}

import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentUser, OptionalUser, type Principal, RequiresAny } from '../../access/decorators.js';
import { type Page, PageOf } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import {
  Availability,
  AvailabilityQuery,
  ChangeCopy,
  Copy,
  CopyQuery,
  CreateCopy,
  idsIn,
  Stocktake,
  StocktakeResult,
} from '../records/copies.dto.js';
import { CopiesService } from './copies.service.js';
import { CopyLists } from './copy-lists.js';

@ApiTags('Copies')
@Controller('api/v1')
export class CopiesController {
  constructor(
    private readonly copies: CopiesService,
    private readonly lists: CopyLists,
  ) {}

  @Post('copies')
  @Translated()
  @DeskOnly()
  @Answers('Add a copy of a book', { status: 201, type: Copy, errors: ['notFound', 'conflict'] })
  async create(@Body() copy: CreateCopy, @CurrentUser() user: Principal): Promise<Copy> {
    return this.lists.find(await this.copies.create(copy), user);
  }

  @Get('copies')
  @RequiresAny('books:read', 'lending:desk')
  @Answers('List the copies', { type: PageOf(Copy) })
  list(@Query() query: CopyQuery, @OptionalUser() user?: Principal): Promise<Page<Copy>> {
    return this.lists.list(query, user);
  }

  @Get('copies/:id')
  @Translated()
  @RequiresAny('books:read', 'lending:desk')
  @Answers('Read a copy', { type: Copy, errors: ['notFound'] })
  find(@Id() id: string, @OptionalUser() user?: Principal): Promise<Copy> {
    return this.lists.find(id, user);
  }

  @Patch('copies/:id')
  @Translated()
  @DeskOnly()
  @Answers('Change a copy; null clears a field', { type: Copy, errors: ['notFound', 'conflict'] })
  async change(
    @Id() id: string,
    @Body() changes: ChangeCopy,
    @CurrentUser() user: Principal,
  ): Promise<Copy> {
    await this.copies.change(id, changes);
    return this.lists.find(id, user);
  }

  @Delete('copies/:id')
  @DeskOnly()
  @Answers('Delete a copy', { status: 204, errors: ['notFound', 'conflict'] })
  remove(@Id() id: string): Promise<void> {
    return this.copies.remove(id);
  }

  @Post('copies/seen')
  @DeskOnly()
  @Answers('Record copies as seen, in a stocktake', { type: StocktakeResult })
  takeStock(@Body() { barcodes }: Stocktake): Promise<StocktakeResult> {
    return this.copies.takeStock(barcodes);
  }

  @Get('availability')
  @RequiresAny('books:read', 'lending:desk')
  @Answers('How many copies of these books are on the shelf', { type: [Availability] })
  availability(@Query() { bookIds }: AvailabilityQuery): Promise<Availability[]> {
    return this.lists.availability(idsIn(bookIds));
  }
}

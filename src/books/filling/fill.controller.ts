import { Body, Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Administrative, Requires } from '../../access/decorators.js';
import { Answers } from '../../core/openapi/answers.js';
import { FillQueue } from './fill-queue.js';
import { FillProgress, StartFilling } from './fill.dto.js';

@ApiTags('Catalogue')
@Administrative()
@Controller('api/v1/books/fill')
export class FillController {
  constructor(private readonly fills: FillQueue) {}

  @Post()
  @Requires('books:write:any')
  @Answers('Have missing covers and details fetched in the background', {
    status: 202,
    type: FillProgress,
    errors: ['conflict'],
    description: 'Only empty fields are filled.',
  })
  async start(@Body() { bookIds }: StartFilling): Promise<FillProgress> {
    await this.fills.add(bookIds ?? undefined);
    return this.fills.progress();
  }

  @Get()
  @Requires('books:write:any')
  @Answers('See how far that has come', { type: FillProgress })
  progress(): Promise<FillProgress> {
    return this.fills.progress();
  }

  @Delete()
  @Requires('books:write:any')
  @Answers('Stop that; what was filled stays', { status: 204 })
  stop(): Promise<void> {
    return this.fills.stop();
  }
}

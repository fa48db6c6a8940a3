import { Body, Controller, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller } from '../../access/decorators.js';
import { type Caller, demand } from '../../access/principal.js';
import { Id } from '../../core/http/params.js';
import { msg } from '../../core/languages/phrase.js';
import { Answers } from '../../core/openapi/answers.js';
import { DeskOnly } from '../desk/desk-access.js';
import { DryRun, withDryRun } from '../desk/dry-run.js';
import { MergeBooks, MergedBooks } from './merge.dto.js';
import { MergeService } from './merge.service.js';

@ApiTags('Copies')
@Controller('api/v1/books')
export class MergeController {
  constructor(private readonly merging: MergeService) {}

  @Post(':id/merge')
  @DeskOnly()
  @Answers('Merge a duplicate into this book, with its copies, loans and holds', {
    type: MergedBooks,
    errors: ['notFound'],
    description: 'It needs books:write:any too, and cannot be undone.',
  })
  merge(
    @Id() id: string,
    @Body() body: MergeBooks,
    @Query() query: DryRun,
    @CurrentCaller() { user, actor }: Caller,
  ): Promise<MergedBooks> {
    demand(user, 'books:write:any', msg`Merging books`);
    return this.merging.merge(id, withDryRun(body, query), actor);
  }
}

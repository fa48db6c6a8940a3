import {
  Body,
  Controller,
  Get,
  HttpCode,
  Post,
  Query,
  Req,
  type StreamableFile,
} from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { FastifyRequest } from 'fastify';
import {
  Administrative,
  CurrentCaller,
  RateLimited,
  Requires,
  Sensitive,
} from '../../access/decorators.js';
import type { Caller } from '../../access/principal.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { withoutIdleLimit } from '../../core/http/connections.js';
import { type Page, PageOf, PageQuery } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers, MayFail } from '../../core/openapi/answers.js';
import { Backup, DownloadBackup } from './backups.dto.js';
import { BackupsService } from './backups.service.js';

@ApiTags('Administration')
@Administrative()
@Controller('api/v1/admin/backups')
export class BackupsController {
  constructor(private readonly backups: BackupsService) {}

  @Get()
  @Translated()
  @Requires('backups:manage')
  @Answers('List the backups and the failed attempts, newest first', { type: PageOf(Backup) })
  list(@Query() query: PageQuery): Promise<Page<Backup>> {
    return this.backups.list(query);
  }

  @Post()
  @Translated()
  @Requires('backups:manage')
  @Answers('Make a backup now, and prove it by a trial restore', {
    status: 201,
    type: Backup,
    description: 'A failure is a 503 that gives the reason.',
  })
  make(@CurrentActor() actor: Actor, @Req() { socket }: FastifyRequest): Promise<Backup> {
    return withoutIdleLimit(socket, () => this.backups.makeNow(actor, () => !socket.destroyed));
  }

  @Post(':id/download')
  @HttpCode(200)
  @Sensitive()
  @RateLimited()
  @Requires('backups:manage')
  @ApiOperation({ summary: 'Download a backup, for library-api restore' })
  @ApiResponse({
    status: 200,
    description: 'Success',
    content: { 'application/gzip': { schema: { type: 'string', format: 'binary' } } },
  })
  @MayFail('notFound', 'wrongCredential', 'otpRequired')
  download(
    @Id() id: string,
    @Body() proof: DownloadBackup,
    @CurrentCaller() caller: Caller,
  ): Promise<StreamableFile> {
    return this.backups.download(id, proof, caller);
  }
}

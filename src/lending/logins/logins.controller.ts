import { Body, Controller, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { FastifyRequest } from 'fastify';
import { Administrative, Requires, Sensitive } from '../../access/decorators.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { withoutIdleLimit } from '../../core/http/connections.js';
import { Id } from '../../core/http/params.js';
import { Translated } from '../../core/http/translate-reply.js';
import { Answers } from '../../core/openapi/answers.js';
import { DryRun, withDryRun } from '../desk/dry-run.js';
import { MakeLogins, NewPassword, ReaderLogins } from './logins.dto.js';
import { LoginsService } from './logins.service.js';

@ApiTags('Readers')
@Administrative()
@Controller('api/v1/readers')
export class LoginsController {
  constructor(private readonly logins: LoginsService) {}

  @Post('logins')
  @Sensitive()
  @Requires('readers:logins')
  @Answers('Make logins for the readers who have no account', {
    status: 201,
    type: ReaderLogins,
    errors: ['notFound', 'conflict'],
    description:
      'All or none. Each takes as long as a login does, so ask for a few at a time to show progress.',
  })
  make(
    @Body() body: MakeLogins,
    @Query() query: DryRun,
    @CurrentActor() actor: Actor,
    @Req() { socket }: FastifyRequest,
  ): Promise<ReaderLogins> {
    return withoutIdleLimit(socket, () =>
      this.logins.make(withDryRun(body, query), actor, () => !socket.destroyed),
    );
  }

  @Post(':id/login/reset')
  @Translated()
  @Sensitive()
  @Requires('readers:logins')
  @Answers("Give a reader's login a new password, and end its logins", {
    type: NewPassword,
    errors: ['notFound', 'conflict'],
    description:
      'Only for an account that readers/logins made, and that has no role but ROLE_USER.',
  })
  reset(@Id() id: string, @CurrentActor() actor: Actor): Promise<NewPassword> {
    return this.logins.reset(id, actor);
  }
}

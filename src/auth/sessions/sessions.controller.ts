import { Controller, Delete, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Authenticated, CurrentCaller, CurrentUser, Sensitive } from '../../access/decorators.js';
import type { Caller, Principal } from '../../access/principal.js';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { Session } from './sessions.dto.js';
import { SessionsService } from './sessions.service.js';

@ApiTags('Authentication')
@Controller('api/v1/auth/sessions')
export class SessionsController {
  constructor(private readonly sessions: SessionsService) {}

  @Get()
  @Authenticated()
  @Answers('List your logins, newest first', { type: [Session] })
  list(@CurrentUser() user: Principal): Promise<Session[]> {
    return this.sessions.list(user);
  }

  @Delete(':id')
  @Sensitive()
  @Authenticated()
  @Answers('End one of your logins', { status: 204, errors: ['notFound'] })
  endOne(@Id() id: string, @CurrentCaller() { user, actor }: Caller): Promise<void> {
    return this.sessions.endOne(user.id, id, actor);
  }

  @Delete()
  @Sensitive()
  @Authenticated()
  @Answers('End all your logins, this one too', { status: 204 })
  endAll(@CurrentCaller() { user, actor }: Caller): Promise<void> {
    return this.sessions.endAll(user.id, actor);
  }
}

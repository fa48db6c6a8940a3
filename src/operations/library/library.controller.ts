import { Body, Controller, Get, Post, Put, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { FastifyReply } from 'fastify';
import {
  Administrative,
  BeforeEnrolment,
  BeyondRules,
  CurrentCaller,
  OptionalUser,
  Public,
  RateLimited,
  ReadsCredential,
  Requires,
  RequiresAny,
  Sensitive,
} from '../../access/decorators.js';
import type { Caller, Principal } from '../../access/principal.js';
import { Tokens } from '../../auth/auth.dto.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { Answers } from '../../core/openapi/answers.js';
import { ChangeLibrary, FirstSteps, Library, Setup } from './library.dto.js';
import { LibraryService } from './library.service.js';
import { SetupService } from './setup.service.js';

@ApiTags('Library')
@Controller('api/v1')
export class LibraryController {
  constructor(
    private readonly library: LibraryService,
    private readonly setup: SetupService,
  ) {}

  @Get('library')
  @Public()
  @BeyondRules()
  @BeforeEnrolment()
  @ReadsCredential()
  @Answers("Read the library's name and switches", { type: Library })
  read(@OptionalUser() user?: Principal): Promise<Library> {
    return this.library.read(user);
  }

  @Put('library')
  @Sensitive()
  @Administrative()
  @Requires('access:manage')
  @Answers("Change the library's name and switches; absent fields stay", {
    type: Library,
    errors: ['conflict'],
    description: 'publicCatalogue and registration change the access rules.',
  })
  change(@Body() changes: ChangeLibrary, @CurrentCaller() caller: Caller): Promise<Library> {
    return this.library.change(changes, caller);
  }

  @Get('library/first-steps')
  @Administrative()
  @RequiresAny('lending:desk', 'access:manage')
  @Answers('See which of the first steps after set-up are done', { type: FirstSteps })
  firstSteps(): Promise<FirstSteps> {
    return this.library.firstSteps();
  }

  @Post('setup')
  @Public()
  @BeyondRules()
  @RateLimited()
  @Answers('Set the library up, with the token that the service printed', {
    status: 201,
    type: Tokens,
    errors: ['conflict'],
    description:
      'Makes the first administrator, applies the library preset, closes registration and turns backups on.',
  })
  setUp(
    @Body() setup: Setup,
    @CurrentActor() actor: Actor,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Tokens> {
    return this.setup.setUp(setup, actor, reply);
  }
}

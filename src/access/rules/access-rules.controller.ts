import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { Answers } from '../../core/openapi/answers.js';
import { BeyondRules, Requires, Sensitive } from '../decorators.js';
import { AccessRule } from './access-rules.dto.js';
import { AccessRulesService } from './access-rules.service.js';

@ApiTags('Administration')
@BeyondRules()
@Controller('api/v1/admin/access-rules')
export class AccessRulesController {
  constructor(private readonly rules: AccessRulesService) {}

  @Get()
  @Requires('access:manage')
  @Answers('List the access rules', { type: [AccessRule] })
  list(): Promise<AccessRule[]> {
    return this.rules.list();
  }

  @Put()
  @Sensitive()
  @Requires('access:manage')
  @ApiBody({ type: [AccessRule] })
  @Answers('Replace all access rules; the most specific one wins', { type: [AccessRule] })
  replace(@Body() body: unknown, @CurrentActor() actor: Actor): Promise<AccessRule[]> {
    return this.rules.replace(body, actor);
  }
}

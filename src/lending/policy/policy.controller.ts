import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Administrative,
  Authenticated,
  BeforeEnrolment,
  OpenToKeys,
  Requires,
} from '../../access/decorators.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { Answers } from '../../core/openapi/answers.js';
import { LendingPolicy } from './policy.dto.js';
import { PolicyService } from './policy.service.js';

@ApiTags('Lending policy')
@Controller('api/v1/lending/policy')
export class PolicyController {
  constructor(private readonly policy: PolicyService) {}

  @Get()
  @BeforeEnrolment()
  @Authenticated()
  @OpenToKeys()
  @Answers('Read the calendar, the limits and the fines', { type: LendingPolicy })
  read(): Promise<LendingPolicy> {
    return this.policy.read();
  }

  @Put()
  @Requires('lending:policy')
  @Administrative()
  @Answers('Replace the whole policy; absent fields take their defaults', { type: LendingPolicy })
  replace(@Body() policy: LendingPolicy, @CurrentActor() actor: Actor): Promise<LendingPolicy> {
    return this.policy.replace(policy, actor);
  }
}

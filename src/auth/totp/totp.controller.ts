import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Authenticated,
  BeforeEnrolment,
  CurrentUser,
  RateLimited,
  Sensitive,
} from '../../access/decorators.js';
import type { Principal } from '../../access/principal.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { Answers } from '../../core/openapi/answers.js';
import { ConfirmTotp, DisableTotp, Enrollment, EnrollTotp, RecoveryCodes } from './totp.dto.js';
import { TotpService } from './totp.service.js';

@ApiTags('Credentials')
@RateLimited()
@Controller('api/v1/auth/totp')
export class TotpController {
  constructor(private readonly totp: TotpService) {}

  @Post('enroll')
  @BeforeEnrolment()
  @Sensitive()
  @Authenticated()
  @Answers('Get a secret for an authenticator app', {
    type: Enrollment,
    errors: ['wrongCredential', 'conflict'],
  })
  enroll(
    @Body() { password }: EnrollTotp,
    @CurrentUser() user: Principal,
    @CurrentActor() actor: Actor,
  ): Promise<Enrollment> {
    return this.totp.enroll(user, password, actor);
  }

  @Post('confirm')
  @BeforeEnrolment()
  @Authenticated()
  @Answers('Turn the second factor on', {
    type: RecoveryCodes,
    errors: ['wrongCredential', 'conflict'],
  })
  confirm(
    @Body() { otp }: ConfirmTotp,
    @CurrentUser() user: Principal,
    @CurrentActor() actor: Actor,
  ): Promise<RecoveryCodes> {
    return this.totp.confirm(user, otp, actor);
  }

  @Post('disable')
  @Sensitive()
  @Authenticated()
  @Answers('Turn the second factor off', { status: 204, errors: ['wrongCredential', 'conflict'] })
  disable(
    @Body() body: DisableTotp,
    @CurrentUser() user: Principal,
    @CurrentActor() actor: Actor,
  ): Promise<void> {
    return this.totp.disable(user, body, actor);
  }
}

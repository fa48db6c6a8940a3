import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Authenticated,
  BeforeEnrolment,
  CurrentCaller,
  RateLimited,
  Sensitive,
} from '../../access/decorators.js';
import type { Caller } from '../../access/principal.js';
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
  enroll(@Body() { password }: EnrollTotp, @CurrentCaller() caller: Caller): Promise<Enrollment> {
    return this.totp.enroll(caller, password);
  }

  @Post('confirm')
  @BeforeEnrolment()
  @Authenticated()
  @Answers('Turn the second factor on', {
    type: RecoveryCodes,
    errors: ['wrongCredential', 'conflict'],
  })
  confirm(@Body() { otp }: ConfirmTotp, @CurrentCaller() caller: Caller): Promise<RecoveryCodes> {
    return this.totp.confirm(caller, otp);
  }

  @Post('disable')
  @Sensitive()
  @Authenticated()
  @Answers('Turn the second factor off', { status: 204, errors: ['wrongCredential', 'conflict'] })
  disable(@Body() body: DisableTotp, @CurrentCaller() caller: Caller): Promise<void> {
    return this.totp.disable(caller, body);
  }
}

import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Authenticated,
  BeforeEnrolment,
  CurrentCaller,
  Public,
  RateLimited,
  Sensitive,
} from '../../access/decorators.js';
import type { Caller } from '../../access/principal.js';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { Answers } from '../../core/openapi/answers.js';
import { Captcha } from '../captcha/captcha.js';
import { AccountMails } from '../mails/account-mails.js';
import { EmailService } from './email.service.js';
import { PasswordService } from './password.service.js';
import {
  Address,
  ChangeEmail,
  ChangePassword,
  MailedToken,
  ResetPassword,
} from './recovery.dto.js';

@ApiTags('Credentials')
@RateLimited()
@Controller('api/v1/auth')
export class RecoveryController {
  constructor(
    private readonly passwords: PasswordService,
    private readonly emails: EmailService,
    private readonly mails: AccountMails,
    private readonly captcha: Captcha,
  ) {}

  @Post('password/change')
  @BeforeEnrolment()
  @Sensitive()
  @Authenticated()
  @Answers('Change your password, and end your other logins', {
    status: 204,
    errors: ['wrongCredential'],
  })
  changePassword(@Body() body: ChangePassword, @CurrentCaller() caller: Caller): Promise<void> {
    return this.passwords.change(caller, body);
  }

  @Post('password/forgot')
  @Public()
  @Answers('Mail a reset token, if the address is known', {
    status: 202,
    errors: ['captchaRequired'],
  })
  async forgotPassword(@Body() { email, captcha }: Address): Promise<void> {
    await this.captcha.admitStranger(captcha);
    return this.mails.request('reset-password', email);
  }

  @Post('password/reset')
  @Public()
  @Answers('Set a new password with a reset token, and end all logins', { status: 204 })
  resetPassword(@Body() body: ResetPassword, @CurrentActor() actor: Actor): Promise<void> {
    return this.passwords.reset(body, actor);
  }

  @Post('email/verify')
  @Public()
  @Answers('Verify an address with a mailed token', { status: 204, errors: ['conflict'] })
  verifyEmail(@Body() { token }: MailedToken, @CurrentActor() actor: Actor): Promise<void> {
    return this.emails.verify(token, actor);
  }

  @Post('email/resend')
  @Public()
  @Answers('Mail a new verification token, if the address needs one', { status: 202 })
  resendVerification(@Body() { email }: Address): Promise<void> {
    return this.mails.request('verify-email', email);
  }

  @Post('email/change')
  @Sensitive()
  @Authenticated()
  @Answers('Move to a new address, once it is verified', {
    status: 202,
    errors: ['wrongCredential'],
  })
  changeEmail(@Body() body: ChangeEmail, @CurrentCaller() caller: Caller): Promise<void> {
    return this.emails.requestChange(caller, body);
  }
}

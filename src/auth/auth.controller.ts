import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import {
  BeforeEnrolment,
  BeyondRules,
  PresentedUser,
  Public,
  RateLimited,
  ReadsCredential,
} from '../access/decorators.js';
import type { Principal } from '../access/principal.js';
import { type Actor, CurrentActor } from '../core/audit/audit.js';
import type { ApiError } from '../core/errors/api-error.js';
import { AcceptsForm } from '../core/http/body.js';
import { Answers } from '../core/openapi/answers.js';
import { Login, Registered, Registration, Tokens } from './auth.dto.js';
import { Captcha } from './captcha/captcha.js';
import { LoginService } from './login.service.js';
import { RegistrationService } from './registration.service.js';
import { RefreshRequest } from './sessions/sessions.dto.js';

const Reply = (): ParameterDecorator => Res({ passthrough: true });

@ApiTags('Authentication')
@RateLimited()
@Controller('api/v1/auth')
export class AuthController {
  constructor(
    private readonly registration: RegistrationService,
    private readonly logins: LoginService,
    private readonly captcha: Captcha,
  ) {}

  @Post('register')
  @Public()
  @Answers('Create an account', {
    status: 201,
    type: Registered,
    errors: ['conflict', 'captchaRequired'],
  })
  async register(
    @Body() body: Registration,
    @CurrentActor() { ip, requestId }: Actor,
  ): Promise<Registered> {
    await this.captcha.admitStranger(body.captcha);
    await this.registration.register(body, { ip, requestId });
    return {
      username: body.username,
      email: body.email,
      message: 'User registered successfully',
      status: true,
    };
  }

  @Post('login')
  @Public()
  @BeyondRules()
  @AcceptsForm()
  @Answers('Log in', {
    status: 201,
    type: Tokens,
    errors: [
      'wrongCredential',
      'otpRequired',
      'captchaRequired',
      'accountDisabled',
      'emailUnverified',
      'passwordExpired',
      'rateLimited',
      'lockedOut',
    ],
  })
  logIn(
    @Body() body: Login,
    @CurrentActor() actor: Actor,
    @Reply() reply: FastifyReply,
  ): Promise<Tokens> {
    return this.logins.logIn(body, actor, reply);
  }

  @Post('refresh')
  @Public()
  @BeyondRules()
  @ApiBody({ type: RefreshRequest, required: false })
  @Answers('Trade a refresh token for new tokens', {
    type: Tokens,
    errors: ['tokenExpired', 'tokenInvalid', 'tokenRevoked'],
  })
  refresh(
    @Body() body: RefreshRequest,
    @CurrentActor() actor: Actor,
    @Reply() reply: FastifyReply,
  ): Promise<Tokens> {
    return this.logins.refresh(body, actor, reply);
  }

  @Post('logout')
  @BeforeEnrolment()
  @Public()
  @ReadsCredential()
  @BeyondRules()
  @ApiBody({ type: RefreshRequest, required: false })
  @Answers('End the login of the access token or, with no valid one, of the refresh token', {
    status: 204,
  })
  logOut(
    @PresentedUser() caller: Principal | ApiError,
    @Body() body: RefreshRequest,
    @CurrentActor() actor: Actor,
    @Reply() reply: FastifyReply,
  ): Promise<void> {
    return this.logins.logOut(caller, body, actor, reply);
  }
}

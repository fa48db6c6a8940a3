import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BeyondRules, Public, RateLimited } from '../../access/decorators.js';
import { Answers } from '../../core/openapi/answers.js';
import { CaptchaChallenge } from './captcha.dto.js';
import { Challenges } from './challenges.js';

@ApiTags('Authentication')
@Controller('api/v1/auth/captcha')
export class CaptchaController {
  constructor(private readonly challenges: Challenges) {}

  @Get()
  @Public()
  @BeyondRules()
  @RateLimited()
  @Answers('Get a proof-of-work challenge, in the format of ALTCHA', { type: CaptchaChallenge })
  challenge(): Promise<CaptchaChallenge> {
    return this.challenges.issue();
  }
}

import { Controller, Get, Res } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { BeyondRules, Public } from '../access/decorators.js';
import { chooseLanguage } from '../core/http/request-language.js';
import { LANGUAGES } from '../core/languages/languages.js';
import { Answers } from '../core/openapi/answers.js';

class KnownLanguage {
  @ApiProperty({ example: 'es' }) tag!: string;
  @ApiProperty({ example: 'Español' }) name!: string;
  @ApiProperty({ description: 'Whether the headers of this request choose it' }) chosen!: boolean;
}

@ApiTags('Users')
@Controller('api/v1/languages')
export class LanguagesController {
  @Get()
  @Public()
  @BeyondRules()
  @Answers('List the languages that the header User-Lang can choose', { type: [KnownLanguage] })
  list(@Res({ passthrough: true }) reply: FastifyReply): KnownLanguage[] {
    const chosen = chooseLanguage(reply);
    return LANGUAGES.map(({ tag, name }) => ({ tag, name, chosen: tag === chosen.tag }));
  }
}

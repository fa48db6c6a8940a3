import { Body, Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Authenticated,
  CurrentCaller,
  CurrentUser,
  RateLimited,
  Sensitive,
} from '../../access/decorators.js';
import type { Caller, Principal } from '../../access/principal.js';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { ApiKey, CreateApiKey, NewApiKey } from './api-keys.dto.js';
import { ApiKeysService } from './api-keys.service.js';

@ApiTags('Credentials')
@Controller('api/v1/auth/api-keys')
export class ApiKeysController {
  constructor(private readonly keys: ApiKeysService) {}

  @Post()
  @Sensitive()
  @Authenticated()
  @RateLimited()
  @Answers('Make an API key, for a website or a kiosk', {
    status: 201,
    type: NewApiKey,
    errors: ['wrongCredential', 'otpRequired', 'conflict'],
  })
  create(@Body() body: CreateApiKey, @CurrentCaller() caller: Caller): Promise<NewApiKey> {
    return this.keys.create(caller, body);
  }

  @Get()
  @Authenticated()
  @Answers('List your API keys, newest first', { type: [ApiKey] })
  list(@CurrentUser() user: Principal): Promise<ApiKey[]> {
    return this.keys.list(user.id);
  }

  @Delete(':id')
  @Authenticated()
  @Answers('End one of your API keys', { status: 204, errors: ['notFound'] })
  remove(@Id() id: string, @CurrentCaller() { user, actor }: Caller): Promise<void> {
    return this.keys.remove(user.id, id, actor);
  }
}

import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Administrative,
  CurrentCaller,
  Requires,
  RequiresAny,
  Sensitive,
} from '../../access/decorators.js';
import type { Caller } from '../../access/principal.js';
import { type Page, PageOf } from '../../core/http/page.js';
import { Id } from '../../core/http/params.js';
import { Answers } from '../../core/openapi/answers.js';
import { Account, AccountQuery, ChangeAccount, CreateAccount, ResetToken } from './accounts.dto.js';
import { AccountsService } from './accounts.service.js';

@ApiTags('Administration')
@Administrative()
@Controller('api/v1/admin/users')
export class AccountsController {
  constructor(private readonly accounts: AccountsService) {}

  @Get()
  @Requires('users:read:any')
  @Answers('List the accounts, with address, roles and state', { type: PageOf(Account) })
  list(@Query() query: AccountQuery): Promise<Page<Account>> {
    return this.accounts.list(query);
  }

  @Get(':id')
  @Requires('users:read:any')
  @Answers('Read an account, with address, roles and state', {
    type: Account,
    errors: ['notFound'],
  })
  find(@Id() id: string): Promise<Account> {
    return this.accounts.find(id);
  }

  @Post()
  @Sensitive()
  @Requires('users:write:any')
  @Answers('Create an account for someone', { status: 201, type: Account, errors: ['conflict'] })
  create(@Body() body: CreateAccount, @CurrentCaller() caller: Caller): Promise<Account> {
    return this.accounts.create(body, caller);
  }

  @Patch(':id')
  @Sensitive()
  @RequiresAny('users:write:any', 'access:manage')
  @Answers('Change roles or the address, or disable or enable an account', {
    type: Account,
    errors: ['notFound', 'conflict'],
  })
  change(
    @Id() id: string,
    @Body() body: ChangeAccount,
    @CurrentCaller() caller: Caller,
  ): Promise<Account> {
    return this.accounts.change(id, body, caller);
  }

  @Post(':id/password-reset')
  @Sensitive()
  @Requires('users:write:any')
  @Answers('Get a password reset token to hand over in person', {
    type: ResetToken,
    errors: ['notFound', 'conflict'],
  })
  issueReset(@Id() id: string, @CurrentCaller() caller: Caller): Promise<ResetToken> {
    return this.accounts.issueReset(id, caller);
  }

  @Post(':id/unlock')
  @Requires('users:write:any')
  @Answers('Lift a lockout', { status: 204, errors: ['notFound'] })
  unlock(@Id() id: string, @CurrentCaller() caller: Caller): Promise<void> {
    return this.accounts.unlock(id, caller);
  }

  @Delete(':id/sessions')
  @Sensitive()
  @Requires('users:write:any')
  @Answers("End all of an account's logins", { status: 204, errors: ['notFound'] })
  endLogins(@Id() id: string, @CurrentCaller() caller: Caller): Promise<void> {
    return this.accounts.endLogins(id, caller);
  }

  @Delete(':id/totp')
  @Sensitive()
  @Requires('users:write:any')
  @Answers('Remove a lost second factor', { status: 204, errors: ['notFound'] })
  removeTotp(@Id() id: string, @CurrentCaller() caller: Caller): Promise<void> {
    return this.accounts.removeTotp(id, caller);
  }
}

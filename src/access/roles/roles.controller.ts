import { Body, Controller, Delete, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Actor, CurrentActor } from '../../core/audit/audit.js';
import { Answers } from '../../core/openapi/answers.js';
import { Administrative, Requires, Sensitive } from '../decorators.js';
import { Role, RoleName, SaveRole } from './roles.dto.js';
import { RolesService } from './roles.service.js';

@ApiTags('Administration')
@Administrative()
@Controller('api/v1/admin/roles')
export class RolesController {
  constructor(private readonly roles: RolesService) {}

  @Get()
  @Requires('access:manage')
  @Answers('List the roles', { type: [Role] })
  list(): Promise<Role[]> {
    return this.roles.list();
  }

  @Put(':name')
  @Sensitive()
  @Requires('access:manage')
  @Answers('Create a role, or replace its permissions', { type: Role, errors: ['conflict'] })
  save(
    @RoleName() name: string,
    @Body() { permissions }: SaveRole,
    @CurrentActor() actor: Actor,
  ): Promise<Role> {
    return this.roles.save({ name, permissions }, actor);
  }

  @Delete(':name')
  @Sensitive()
  @Requires('access:manage')
  @Answers('Delete a role, and take it from all who have it', {
    type: Role,
    errors: ['notFound', 'conflict'],
  })
  remove(@RoleName() name: string, @CurrentActor() actor: Actor): Promise<Role> {
    return this.roles.remove(name, actor);
  }
}

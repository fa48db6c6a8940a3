import { Module } from '@nestjs/common';
import { APP_GUARD, DiscoveryModule } from '@nestjs/core';
import { invalidField, msg } from '../core/errors/api-error.js';
import { Feature } from '../core/features/feature.js';
import { AccessGuard } from './access.guard.js';
import { AdmissionGuard } from './admission.guard.js';
import { grantNewPermissions, KnownPermissionEntity } from './roles/new-permissions.js';
import { RoleEntity, UserRoleEntity } from './roles/role.entity.js';
import { RolesController } from './roles/roles.controller.js';
import { RolesService } from './roles/roles.service.js';
import { RouteTable } from './route-table.js';
import { AccessRuleEntity } from './rules/access-rule.entity.js';
import { AccessRulesController } from './rules/access-rules.controller.js';
import { AccessRulesService } from './rules/access-rules.service.js';

@Feature({
  entities: [RoleEntity, UserRoleEntity, KnownPermissionEntity, AccessRuleEntity],
  afterMigrations: grantNewPermissions,
  permissions: { 'access:manage': ['ROLE_ADMIN'] },
  auditActions: ['role.saved', 'role.deleted', 'access_rules.replaced'],
  constraints: { user_roles_role_fk: () => invalidField('roles', msg`must name existing roles`) },
  tags: { Administration: 'Accounts, roles, access rules, keys and the audit trail' },
})
@Module({
  imports: [DiscoveryModule],
  controllers: [RolesController, AccessRulesController],
  providers: [
    RouteTable,
    RolesService,
    AccessRulesService,
    // Guards run in this order.
    { provide: APP_GUARD, useClass: AdmissionGuard },
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
  exports: [RouteTable, AccessRulesService],
})
export class AccessModule {}

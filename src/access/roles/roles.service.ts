import { Injectable } from '@nestjs/common';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { fail, invalidField } from '../../core/errors/api-error.js';
import { Features } from '../../core/features/features.js';
import { complaintAbout } from '../permissions.js';
import { keepingAnAdministrator } from './administrators.js';
import { ROLE_ADMIN, ROLE_USER, RoleEntity } from './role.entity.js';
import type { Role } from './roles.dto.js';

const MAX_ROLES = 1000;

const toRole = ({ name, permissions }: RoleEntity): Role => ({ name, permissions });

@Injectable()
export class RolesService {
  constructor(
    private readonly database: Database,
    private readonly features: Features,
  ) {}

  async list(): Promise<Role[]> {
    return (await this.database.manager.find(RoleEntity, { order: { name: 'ASC' } })).map(toRole);
  }

  save(role: Role, actor: Actor): Promise<Role> {
    return this.database.transaction(async (tx) => {
      // It may keep the permission of a module that this instance runs without.
      const held = (await tx.findOneBy(RoleEntity, { name: role.name }))?.permissions ?? [];
      const gained = role.permissions.filter((name) => !held.includes(name));
      const complaint = complaintAbout(gained, this.features);
      if (complaint) throw invalidField('permissions', complaint);
      await keepingAnAdministrator(tx, () => tx.upsert(RoleEntity, role, ['name']));
      if ((await tx.count(RoleEntity)) > MAX_ROLES)
        throw fail.conflict`There can be at most ${MAX_ROLES} roles`;
      await audit(tx, 'role.saved', actor, role.name, { permissions: role.permissions });
      return toRole(role);
    });
  }

  remove(name: string, actor: Actor): Promise<Role> {
    if (name === ROLE_USER || name === ROLE_ADMIN) {
      throw fail.conflict`${name} is built in; its permissions can be changed instead`;
    }
    return this.database.transaction((tx) =>
      keepingAnAdministrator(tx, async () => {
        const role = await tx.findOneBy(RoleEntity, { name });
        if (!role) throw fail.notFound`There is no such role`;
        await tx.delete(RoleEntity, { name });
        await audit(tx, 'role.deleted', actor, name);
        return toRole(role);
      }),
    );
  }
}

import type { EntityManager } from 'typeorm';
import { fragment } from '../../core/database/sql.js';
import { invalidField, msg } from '../../core/errors/api-error.js';
import { RoleEntity, UserRoleEntity } from './role.entity.js';

const MAX_NAMED = 50;

/** SQL for the roles of the row in `users`, ROLE_USER first as in the original's tokens. */
export const ROLES_OF_USER = fragment`ARRAY(SELECT role_name FROM user_roles WHERE user_id = users.id
  ORDER BY role_name <> 'ROLE_USER', role_name)`;

/** Names the roles that exist, so call it only for someone with access:manage. */
export async function refuseUnknownRoles(manager: EntityManager, roles: string[]): Promise<void> {
  const known = (await manager.find(RoleEntity, { order: { name: 'ASC' } })).map(
    ({ name }) => name,
  );
  const unknown = roles.find((name) => !known.includes(name));
  if (!unknown) return;
  const more = known.length > MAX_NAMED ? msg`, and more at GET /api/v1/admin/roles` : '';
  throw invalidField(
    'roles',
    msg`must name existing roles, and ${unknown} is none. These exist: ${known.slice(0, MAX_NAMED).join(', ')}${more}`,
  );
}

export async function grantRoles(
  tx: EntityManager,
  userId: string,
  roles: string[],
): Promise<void> {
  const grants = roles.map((roleName) => ({ userId, roleName }));
  await tx.createQueryBuilder().insert().into(UserRoleEntity).values(grants).orIgnore().execute();
}

export async function replaceRoles(
  tx: EntityManager,
  userId: string,
  roles: string[],
): Promise<void> {
  await tx.delete(UserRoleEntity, { userId });
  await grantRoles(tx, userId, roles);
}

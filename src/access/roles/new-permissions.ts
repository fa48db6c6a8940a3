import { Entity, type EntityManager, PrimaryColumn } from 'typeorm';
import { sql } from '../../core/database/sql.js';
import type { PermissionGrants } from '../../core/features/feature.js';
import { ROLE_ADMIN } from './role.entity.js';

/** Those that have been handed out, so that one which an administrator took away stays away. */
@Entity('known_permissions')
export class KnownPermissionEntity {
  @PrimaryColumn('text') name!: string;
}

/** Gives each permission that this database has not met to the built-in roles that it names. */
export async function grantNewPermissions(
  tx: EntityManager,
  grants: PermissionGrants,
): Promise<void> {
  const known = (await tx.find(KnownPermissionEntity)).map(({ name }) => name);
  for (const [name, roles] of Object.entries(grants)) {
    if (known.includes(name)) continue;
    await tx.insert(KnownPermissionEntity, { name });
    await sql`UPDATE roles SET permissions = permissions || ${name}::text
      WHERE name = ANY(${[...roles, ROLE_ADMIN]}) AND ${name} <> ALL(permissions)`.run(tx);
  }
}

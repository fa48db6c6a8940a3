import { Injectable } from '@nestjs/common';
import type { Principal } from '../access/principal.js';
import { ROLES_OF_USER } from '../access/roles/user-roles.js';
import { Settings } from '../core/config/settings.js';
import { Database } from '../core/database/database.js';
import { LiveCache } from '../core/database/live-cache.js';
import { prepared } from '../core/database/sql.js';
import { fail } from '../core/errors/api-error.js';
import { Features } from '../core/features/features.js';

const MAX_CACHED = 20_000;

const principalsOf = (ids: readonly string[]) => prepared<Principal>`
  SELECT id, username, ${ROLES_OF_USER} AS roles, password_hash IS NOT NULL AND NOT totp_enabled AS "lacksSecondFactor",
    ARRAY(SELECT unnest(permissions) FROM user_roles JOIN roles ON name = role_name WHERE user_id = users.id) AS permissions
  FROM users WHERE id = ANY(${ids}) AND enabled`;

/** Who an account is and what it may do, as of now rather than as of its token. */
@Injectable()
export class Principals {
  private readonly accounts: LiveCache<Principal | undefined>;

  constructor(database: Database, features: Features, { logins }: Settings) {
    const isRequiredOf = ({ roles }: Principal): boolean =>
      logins.totpRequiredRoles.some(
        (role) => role === '*' || roles.some((own) => own.toUpperCase() === role.toUpperCase()),
      );
    const read = database.batchedRead(principalsOf);
    this.accounts = new LiveCache<Principal | undefined>(
      database.changes,
      'accounts',
      MAX_CACHED,
      async (id) => {
        const account = await read(id);
        return (
          account && {
            ...account,
            lacksSecondFactor: account.lacksSecondFactor && isRequiredOf(account),
            permissions: features.permissions.filter((name) => account.permissions.includes(name)),
          }
        );
      },
    );
  }

  async of(id: string): Promise<Principal> {
    const account = await this.accounts.get(id);
    if (!account) throw fail.tokenRevoked`The token is revoked: its account is disabled or deleted`;
    return account;
  }
}

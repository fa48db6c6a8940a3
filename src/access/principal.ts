import type { Actor } from '../core/audit/audit.js';
import { ApiError, fail, msg, needsPermission } from '../core/errors/api-error.js';
import type { Claims } from './claim-rules.js';
import type { Permission } from './permissions.js';

/** The authenticated caller, with the roles and permissions that the account has now. */
export interface Principal {
  readonly id: string;
  readonly username: string;
  readonly roles: readonly string[];
  readonly permissions: readonly Permission[];
  /** Absent with HTTP Basic and with an API key. */
  readonly claims?: Claims;
  /** The login behind one of our own tokens. */
  readonly session?: { readonly id: string; readonly expiresAt: Date };
  /** With an API key, `permissions` are those that the key has too. */
  readonly apiKeyId?: string;
  /** TOTP_REQUIRED_ROLES names one of the roles, and the account has no second factor. */
  readonly lacksSecondFactor?: boolean;
  /** The login is older than RECENT_LOGIN. */
  readonly isLoginOld?: boolean;
}

/** Who asks for a change, and how the audit trail names them. */
export interface Caller {
  user: Principal;
  actor: Actor;
}

declare module 'fastify' {
  interface FastifyRequest {
    user?: Principal;
  }
}

export function can(user: Principal | undefined, permission: Permission): boolean {
  return user?.permissions.includes(permission) ?? false;
}

export function demand(
  user: Principal | undefined,
  permission: Permission,
  action = msg`This`,
): asserts user {
  if (!user) throw new ApiError('noCredential');
  if (!can(user, permission)) throw needsPermission(action, permission);
}

export function demandRecentLogin({ isLoginOld }: Principal): void {
  if (isLoginOld) throw new ApiError('loginTooOld');
}

export function refuseKeyOnOwnAccount({ id, apiKeyId }: Principal, targetId: string): void {
  if (apiKeyId && id === targetId) throw fail.forbidden`An API key cannot change its own account`;
}

import { ApiError, fail, needsPermission } from '../core/errors/api-error.js';
import { andList, msg, orList } from '../core/languages/phrase.js';
import type { Access } from './decorators.js';
import { can, type Principal } from './principal.js';
import type { Route } from './route-table.js';

export function meet({ policy, permissions }: Access, user?: Principal): void {
  if (policy === 'permitAll') return;
  if (policy === 'denyAll') throw fail.forbidden`This route is closed`;
  if (!user) throw new ApiError('noCredential');
  const needed = permissions ?? [];
  if (
    policy === 'anyOf'
      ? needed.some((name) => can(user, name))
      : needed.every((name) => can(user, name))
  )
    return;
  throw needsPermission(msg`This`, policy === 'anyOf' ? orList(needed) : andList(needed));
}

/** Being logged in is no permission. No rule opens to keys a route that is closed to them, or that needs more of them. */
export function meetAsKey({ access, keysNeed }: Route, demands: Access[], key: Principal): void {
  if (!access || (access.policy === 'authenticated' && !keysNeed))
    throw fail.forbidden`This route takes no API key; log in instead`;
  if (demands.some(({ policy }) => policy === 'authenticated'))
    meet(keysNeed ? { policy: 'allOf', permissions: keysNeed } : access, key);
}

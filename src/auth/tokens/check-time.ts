import { type Claims, invalidToken } from '../../access/claim-rules.js';
import type { Leeway, TimeClaim } from '../../core/config/token-settings.js';
import { ApiError, msg } from '../../core/errors/api-error.js';

export interface TimePolicy {
  leeway: Leeway;
  checkIssuedAt: boolean;
}

export function leewayFor(claim: TimeClaim, leeway: Leeway): number {
  return typeof leeway === 'number' ? leeway : (leeway[claim] ?? 0);
}

function timeClaim(claims: Claims, name: TimeClaim): number | undefined {
  const value = claims[name];
  if (value === undefined || (typeof value === 'number' && Number.isFinite(value))) return value;
  throw invalidToken(msg`its ${name} claim is not a number`);
}

/** `now` is in seconds. */
export function checkTime(
  claims: Claims,
  now: number,
  { leeway, checkIssuedAt }: TimePolicy,
): void {
  const expires = timeClaim(claims, 'exp');
  const notBefore = timeClaim(claims, 'nbf') ?? now;
  const issued = timeClaim(claims, 'iat') ?? now;
  if (expires === undefined) throw invalidToken(msg`it has no exp claim`);
  if (now >= expires + leewayFor('exp', leeway)) throw new ApiError('tokenExpired');
  if (notBefore > now + leewayFor('nbf', leeway)) throw invalidToken(msg`it is not valid yet`);
  if (checkIssuedAt && issued > now + leewayFor('iat', leeway))
    throw invalidToken(msg`it was issued in the future`);
}

import type { Claims } from '../../access/claim-rules.js';
import type { TrustedIssuer } from '../../core/config/token-settings.js';
import { leewayFor } from '../tokens/check-time.js';

/** In milliseconds by our clock, which the issuer's may be ahead of. An undated token could be of any age. */
export function earliestIssue({ iss, iat, nbf }: Claims, issuers: TrustedIssuer[]): number {
  const { leeway = 0, backdates = 0 } = issuers.find(({ issuer }) => issuer === iss) ?? {};
  return (Number(iat ?? nbf ?? 0) + backdates - leewayFor('iat', leeway)) * 1000;
}

/** Late enough to refuse this very token, even if its issuer backdated it less than we were told. */
export function logoutTime(claims: Claims, issuers: TrustedIssuer[], now: number): Date {
  const dated = Math.min(Number(claims.iat ?? claims.nbf ?? 0), now / 1000);
  return new Date(Math.max(now, Math.ceil(earliestIssue({ ...claims, iat: dated }, issuers))));
}

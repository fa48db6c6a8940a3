import { isDeepStrictEqual } from 'node:util';
import { ApiError } from '../errors/api-error.js';

export type Claims = Readonly<Record<string, unknown>>;

/** Says what is wrong with a verified token's claims, or nothing if they pass. */
export type ClaimRule = (claims: Claims) => string | undefined;

/** Provide a `ClaimRule[]` under this token, in any module, to apply it to every token. */
export const CLAIM_RULES = Symbol('CLAIM_RULES');

/** An absent claim arrives as undefined. A predicate that throws refuses the token. */
export function claimSatisfies(
  name: string,
  predicate: (value: unknown, claims: Claims) => boolean,
  complaint = 'is not accepted',
): ClaimRule {
  return (claims) => {
    try {
      // Strictly true, so that the promise of an async predicate cannot pass for a yes.
      const verdict: unknown = predicate(
        Object.hasOwn(claims, name) ? claims[name] : undefined,
        claims,
      );
      if (verdict === true) return undefined;
    } catch {
      // Refused below.
    }
    return `its ${name} claim ${complaint}`;
  };
}

const holds = (list: unknown[], wanted: unknown): boolean =>
  list.some((item) => isDeepStrictEqual(item, wanted));
const audiencesIn = (aud: unknown): unknown[] => (Array.isArray(aud) ? aud : [aud]);

/** A null claim is present. */
export const claimPresent = (name: string): ClaimRule =>
  claimSatisfies(name, (value) => value !== undefined, 'is missing');

export const claimOneOf = (name: string, ...accepted: unknown[]): ClaimRule =>
  claimSatisfies(name, (value) => value !== undefined && holds(accepted, value));

export const claimEquals = (name: string, expected: unknown): ClaimRule =>
  claimOneOf(name, expected);

export const claimIsNull = (name: string): ClaimRule => claimEquals(name, null);

export const claimContains = (name: string, ...required: unknown[]): ClaimRule =>
  claimSatisfies(
    name,
    (value) => Array.isArray(value) && required.every((item) => holds(value, item)),
  );

export const issuerIs = (...issuers: string[]): ClaimRule => claimOneOf('iss', ...issuers);

export const subjectIs = (subject: string): ClaimRule => claimEquals('sub', subject);

export const tokenIdIs = (id: string): ClaimRule => claimEquals('jti', id);

export const audienceAllOf = (...audiences: string[]): ClaimRule =>
  claimSatisfies(
    'aud',
    (aud) => aud !== undefined && audiences.every((wanted) => audiencesIn(aud).includes(wanted)),
  );

export const audienceAnyOf = (...audiences: string[]): ClaimRule =>
  claimSatisfies('aud', (aud) => audiences.some((wanted) => audiencesIn(aud).includes(wanted)));

export function enforce(rules: readonly ClaimRule[], claims: Claims): void {
  for (const rule of rules) {
    const complaint = rule(claims);
    if (complaint !== undefined) throw invalidToken(complaint);
  }
}

export function invalidToken(complaint: string): ApiError {
  return new ApiError('tokenInvalid', `The token is invalid: ${complaint}`);
}

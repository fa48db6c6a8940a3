import { isDeepStrictEqual } from 'node:util';
import type { ValueProvider } from '@nestjs/common';
import { ApiError, fail } from '../core/errors/api-error.js';
import { msg, type Phrase, toPhrase } from '../core/languages/phrase.js';
import { isJsonObject } from '../core/text/json.js';

export type Claims = Readonly<Record<string, unknown>>;

/** Says what is wrong with a verified token's claims, or nothing if they pass. */
export type ClaimRule = (claims: Claims) => string | undefined;

export class ApplicationRules {
  constructor(readonly rules: ClaimRule[]) {}
}

/** A Nest provider, for any module, that applies these rules to every token. */
export function provideClaimRules(...rules: ClaimRule[]): ValueProvider {
  // A token of its own, because Nest keeps only the last provider of each.
  return { provide: Symbol('claim rules'), useValue: new ApplicationRules(rules) };
}

/** The claim of that very name or, failing that, at a path such as `realm_access.roles`. */
function claimIn(claims: Claims, name: string): unknown {
  if (Object.hasOwn(claims, name)) return claims[name];
  const step = (value: unknown, key: string): unknown =>
    isJsonObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return name.split('.').reduce(step, claims);
}

// A rule gives plain text, as programs expect, so its phrase is kept beside it.
const faults = new WeakMap<ClaimRule, Phrase>();

/** An absent claim arrives as undefined. A predicate that throws refuses the token. */
export function claimSatisfies(
  name: string,
  predicate: (value: unknown, claims: Claims) => boolean,
  complaint: Phrase | string = msg`is not accepted`,
): ClaimRule {
  const fault = msg`its ${name} claim ${toPhrase(complaint)}`;
  const rule: ClaimRule = (claims) => {
    try {
      // Strictly true, so that the promise of an async predicate cannot pass for a yes.
      const verdict: unknown = predicate(claimIn(claims, name), claims);
      if (verdict === true) return undefined;
    } catch {
      // Refused below.
    }
    return fault.in();
  };
  faults.set(rule, fault);
  return rule;
}

const holds = (list: unknown[], wanted: unknown): boolean =>
  list.some((item) => isDeepStrictEqual(item, wanted));
const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

/** A null claim is present. */
export const claimPresent = (name: string): ClaimRule =>
  claimSatisfies(name, (value) => value !== undefined, msg`is missing`);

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
    (aud) => aud !== undefined && audiences.every((wanted) => asList(aud).includes(wanted)),
  );

export const audienceAnyOf = (...audiences: string[]): ClaimRule =>
  claimSatisfies('aud', (aud) => audiences.some((wanted) => asList(aud).includes(wanted)));

/** OAuth lists scopes in one text, separated by spaces. Some issuers use an array. */
export const scopesIn = (value: unknown): unknown[] =>
  typeof value === 'string' ? value.split(' ') : asList(value);

/** Reads `scope` or, in a token with none, `scp`, as Entra ID and Okta name it. */
export const scopeContains = (...required: string[]): ClaimRule =>
  claimSatisfies('scope', (scope, { scp }) =>
    required.every((wanted) => scopesIn(scope === undefined ? scp : scope).includes(wanted)),
  );

export function enforce(rules: readonly ClaimRule[], claims: Claims): void {
  for (const rule of rules) {
    const complaint = rule(claims);
    if (complaint !== undefined) throw invalidToken(faults.get(rule) ?? toPhrase(complaint));
  }
}

export function invalidToken(complaint: Phrase): ApiError {
  return fail.tokenInvalid`The token is invalid: ${complaint}`;
}

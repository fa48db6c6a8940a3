import {
  audienceAnyOf,
  claimOneOf,
  type ClaimRule,
  claimSatisfies,
  issuerIs,
} from '../../access/claim-rules.js';
import type { Clock } from '../../core/clock.js';
import type { Settings } from '../../core/config/settings.js';
import type { TrustedIssuer } from '../../core/config/token-settings.js';
import { UUID } from '../../core/http/validation/fields.js';
import { msg } from '../../core/languages/phrase.js';
import { isStorable } from '../../core/text/storable.js';
import type { TimePolicy } from './check-time.js';
import { rulesFromJson } from './json-rules.js';
import type { VerifyingKey } from './keys/key-material.js';
import { RemoteKeys } from './keys/remote-keys.js';

interface KeySource {
  find(kid?: string): Promise<VerifyingKey | undefined>;
}

/** What one issuer's tokens are held to. */
export interface TokenPolicy extends TimePolicy {
  isOurs: boolean;
  keys: KeySource;
  rules: ClaimRule[];
}

const isText = (name: string): ClaimRule =>
  claimSatisfies(
    name,
    (value) =>
      typeof value === 'string' && value !== '' && value.length <= 255 && isStorable(value),
    msg`must be text`,
  );

const isId = (name: string): ClaimRule =>
  claimSatisfies(
    name,
    (value) => typeof value === 'string' && UUID.test(value) && value === value.toLowerCase(),
    msg`must be a UUID`,
  );

/** Cognito's access tokens have no `aud`, and name the app client in `client_id`. */
function addressedTo(audience: string[]): ClaimRule {
  const byAudience = audienceAnyOf(...audience);
  const byClient = claimOneOf('client_id', ...audience);
  return (claims) =>
    (claims.aud === undefined && claims.token_use === 'access' ? byClient : byAudience)(claims);
}

export function ownPolicy(
  { issuer, audience, leeway, checkIssuedAt }: Settings['tokens'],
  keys: KeySource,
): TokenPolicy {
  const rules = [
    issuerIs(issuer),
    // RFC 7519: a token addressed to someone is refused by everyone else.
    audience ? audienceAnyOf(audience) : claimSatisfies('aud', (aud) => aud === undefined),
    ...['sub', 'jti'].map(isText),
    ...['uid', 'sid'].map(isId),
    claimSatisfies('authorities', (value) => typeof value === 'string', msg`must be text`),
  ];
  return { isOurs: true, keys, rules, leeway, checkIssuedAt };
}

export function outsidePolicy(trusted: TrustedIssuer, clock: Clock): TokenPolicy {
  const { issuer, jwksUri, audience, claims, leeway, checkIssuedAt } = trusted;
  const rules = [
    issuerIs(issuer),
    addressedTo(audience),
    isText('sub'),
    ...rulesFromJson('TRUSTED_ISSUERS claims', claims),
  ];
  return { isOurs: false, keys: new RemoteKeys(jwksUri, clock), rules, leeway, checkIssuedAt };
}

import { createPublicKey } from 'node:crypto';
import type { Clock } from '../../../core/clock.js';
import { ApiError, msg } from '../../../core/errors/api-error.js';
import { fetchJson } from '../../../core/http/fetch-json.js';
import { isJsonObject } from '../../../core/text/json.js';
import type { VerifyingKey } from './key-material.js';

const FETCH_LIMITS = { timeoutMs: 3000, maxBytes: 256 * 1024 };
const REFETCH_PAUSE_MS = 5000;
const FRESH_FOR_MS = 5 * 60_000;
const USABLE_FOR_MS = 60 * 60_000;

// By key type or curve. The first applies to a key that names no algorithm.
const ALGORITHMS_FOR = new Map<unknown, VerifyingKey['algorithm'][]>([
  ['RSA', ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512']],
  ['P-256', ['ES256']],
  ['P-384', ['ES384']],
  ['P-521', ['ES512']],
]);

/** Nothing for a key that is symmetric, weak, malformed or not meant for signatures. */
function toVerifyingKeys(jwk: unknown): VerifyingKey[] {
  if (!isJsonObject(jwk) || (jwk.use ?? 'sig') !== 'sig') return [];
  const algorithm = ALGORITHMS_FOR.get(jwk.crv ?? jwk.kty)?.find(
    (name) => name === (jwk.alg ?? name),
  );
  try {
    const verifyWith = createPublicKey({ key: jwk, format: 'jwk' });
    const isStrong = (verifyWith.asymmetricKeyDetails?.modulusLength ?? Infinity) >= 2048;
    return algorithm && isStrong
      ? [{ kid: typeof jwk.kid === 'string' ? jwk.kid : undefined, algorithm, verifyWith }]
      : [];
  } catch {
    return [];
  }
}

/** An outside issuer's JWKS. Failed fetches are paced like any other, so an outage is not hammered. */
export class RemoteKeys {
  private keys: VerifyingKey[] = [];
  private fetchedAt = -Infinity;
  private triedAt = -Infinity;
  private fetching = Promise.resolve();
  private failure?: unknown;

  constructor(
    private readonly url: string,
    private readonly clock: Clock,
  ) {}

  async find(kid?: string): Promise<VerifyingKey | undefined> {
    const known = this.lookUp(kid);
    if (known) {
      if (this.clock.now() - this.fetchedAt > FRESH_FOR_MS) void this.refetch();
      return known;
    }
    await this.refetch();
    if (!this.failure) return this.lookUp(kid);
    throw new ApiError('upstreamFailed', msg`The token's issuer did not give out its keys`, {
      cause: this.failure,
    });
  }

  private lookUp(kid?: string): VerifyingKey | undefined {
    if (this.clock.now() - this.fetchedAt > USABLE_FOR_MS) return undefined;
    return this.keys.find((key) => (kid === undefined ? this.keys.length === 1 : key.kid === kid));
  }

  private refetch(): Promise<void> {
    if (this.clock.now() - this.triedAt >= REFETCH_PAUSE_MS) {
      this.triedAt = this.clock.now();
      this.fetching = this.fetchKeys().catch((error: unknown) => {
        this.failure = error;
      });
    }
    return this.fetching;
  }

  private async fetchKeys(): Promise<void> {
    const body = await fetchJson(this.url, FETCH_LIMITS);
    if (!isJsonObject(body) || !Array.isArray(body.keys))
      throw new Error('The answer is not a JWKS');
    this.keys = body.keys.flatMap(toVerifyingKeys);
    this.fetchedAt = this.clock.now();
    this.failure = undefined;
  }
}

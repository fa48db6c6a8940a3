import { Injectable } from '@nestjs/common';
import type { Principal } from '../../access/principal.js';
import { Clock } from '../../core/clock.js';
import { Database } from '../../core/database/database.js';
import { LiveCache } from '../../core/database/live-cache.js';
import { fail } from '../../core/errors/api-error.js';
import { sha256 } from '../../core/text/secrets.js';
import { Principals } from '../principals.js';
import { ApiKeyEntity } from './api-key.entity.js';

const MAX_CACHED = 5000;
const NOTE_USE_EVERY_MS = 60_000;

/** Who calls with an API key. */
@Injectable()
export class KeyHolders {
  private readonly keys: LiveCache<ApiKeyEntity>;

  constructor(
    private readonly database: Database,
    private readonly principals: Principals,
    private readonly clock: Clock,
  ) {
    this.keys = new LiveCache(database.changes, 'api_keys', MAX_CACHED, async (digest) => {
      const key = await database.manager.findOneBy(ApiKeyEntity, { digest });
      if (!key) throw fail.tokenRevoked`The API key is unknown, or has been ended`;
      return key;
    });
  }

  async of(secret: string): Promise<Principal> {
    const key = await this.keys.get(sha256(secret));
    const now = new Date(this.clock.now());
    if (key.expiresAt && key.expiresAt <= now) throw fail.tokenExpired`The API key has expired`;
    const owner = await this.principals.of(key.userId);
    this.noteUse(key, now);
    const permissions = owner.permissions.filter((name) => key.permissions.includes(name));
    return { ...owner, permissions, apiKeyId: key.id };
  }

  /** No request waits for this, and a note that fails is made good by the next. */
  private noteUse(key: ApiKeyEntity, now: Date): void {
    if (now.getTime() - (key.lastUsedAt?.getTime() ?? 0) < NOTE_USE_EVERY_MS) return;
    key.lastUsedAt = now;
    this.database.manager.update(ApiKeyEntity, key.id, { lastUsedAt: now }).catch(() => undefined);
  }
}

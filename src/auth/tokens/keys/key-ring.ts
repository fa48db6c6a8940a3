import { Injectable } from '@nestjs/common';
import { Clock } from '../../../core/clock.js';
import { Settings } from '../../../core/config/settings.js';
import { Database } from '../../../core/database/database.js';
import { LiveCache } from '../../../core/database/live-cache.js';
import { Vault } from '../../secrets/vault.js';
import { configuredKeys, openKey, type OwnKey } from './key-material.js';
import { KeyStore } from './key-store.js';
import { SigningKeyEntity } from './signing-key.entity.js';

export interface RingKey extends OwnKey {
  signs: boolean;
  /** Absent for a key from the settings that the database does not know. */
  stored?: SigningKeyEntity;
  expiresAt: Date | null;
}

/** The keys that this instance signs and verifies with: those stored, and those in its settings. */
@Injectable()
export class KeyRing {
  private readonly keys: LiveCache<RingKey[]>;

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: KeyStore,
    private readonly vault: Vault,
    private readonly clock: Clock,
  ) {
    this.keys = new LiveCache(database.changes, 'signing_keys', 1, () => this.load());
  }

  async list(): Promise<RingKey[]> {
    return (await this.keys.get()).filter((key) => this.isLive(key));
  }

  async signingKey(): Promise<OwnKey> {
    const key = await this.lookUp();
    if (!key) {
      // An instance with JWT_SECRET has retired the stored key, and this one lacks that secret.
      await this.store.adoptSettings();
      return this.signingKey();
    }
    if (key.stored && key.stored.longestTokenLife < this.store.tokenLife) {
      await this.store.coverTokenLife(this.database.manager, key.kid);
    }
    return key;
  }

  /** A token that names no key is tried against the signing key. */
  async find(kid?: string): Promise<OwnKey | undefined> {
    const known = await this.lookUp(kid);
    if (known) return known;
    // The key may be a moment old.
    await this.database.changes.catchUp();
    return this.lookUp(kid);
  }

  private isLive({ expiresAt }: RingKey): boolean {
    return !expiresAt || expiresAt.getTime() > this.clock.now();
  }

  private async lookUp(kid?: string): Promise<RingKey | undefined> {
    return (await this.keys.get()).find(
      (key) => (kid === undefined ? key.signs : key.kid === kid) && this.isLive(key),
    );
  }

  private async load(): Promise<RingKey[]> {
    const rows = await this.database.manager.find(SigningKeyEntity, {
      order: { createdAt: 'DESC' },
    });
    const { current, previous } = configuredKeys(this.settings.tokens);
    const ring = new Map<string, RingKey>();
    for (const stored of rows) {
      const key = openKey(stored, this.settings.tokens, this.vault);
      const { expiresAt, material } = stored;
      if (key)
        ring.set(key.kid, {
          ...key,
          stored,
          expiresAt,
          signs: !current && !expiresAt && material !== null,
        });
    }
    for (const key of [previous, current]) {
      if (key)
        ring.set(key.kid, {
          ...key,
          stored: ring.get(key.kid)?.stored,
          expiresAt: null,
          signs: key === current,
        });
    }
    return [...ring.values()];
  }
}

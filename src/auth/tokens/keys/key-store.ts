import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull, LessThan } from 'typeorm';
import { type Actor, audit } from '../../../core/audit/audit.js';
import { nowIn } from '../../../core/clock.js';
import { Settings } from '../../../core/config/settings.js';
import type { Algorithm } from '../../../core/config/token-settings.js';
import { Database } from '../../../core/database/database.js';
import { lock } from '../../../core/database/locks.js';
import { fail } from '../../../core/errors/api-error.js';
import { Vault } from '../../secrets/vault.js';
import { leewayFor } from '../check-time.js';
import { configuredKeys, generateMaterial, openKey } from './key-material.js';
import { SigningKeyEntity } from './signing-key.entity.js';

// Another instance may sign with a retired key for the second that it takes to hear of it.
const HANDOVER_SECONDS = 2;

/** Changes to the signing keys. */
@Injectable()
export class KeyStore {
  private readonly configured;
  readonly tokenLife: number;

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly vault: Vault,
  ) {
    this.configured = configuredKeys(settings.tokens);
    this.tokenLife = settings.tokens.ttl + leewayFor('exp', settings.tokens.leeway);
  }

  /** Makes the signing key the one that the settings ask for, which is a rotation if it was another. */
  adoptSettings(): Promise<void> {
    const { algorithm } = this.settings.tokens;
    const kid = this.configured.current?.kid;
    return this.withActiveKey(async (tx, active) => {
      const suits = kid ? active?.kid === kid : active?.material && active.algorithm === algorithm;
      if (!active || !suits) await this.replace(tx, active, algorithm, {}, kid);
    });
  }

  /** Notes that this instance signs with the key, whose retirement must then outlast its tokens. */
  async coverTokenLife(manager: EntityManager, kid: string): Promise<void> {
    const longestTokenLife = this.tokenLife;
    await manager.update(
      SigningKeyEntity,
      { kid, longestTokenLife: LessThan(longestTokenLife) },
      { longestTokenLife },
    );
  }

  /** Keeps the algorithm, so that a command run with other settings cannot change it. */
  async rotate(actor: Actor): Promise<string> {
    await this.vault.demandKeys();
    return this.withActiveKey((tx, active) => {
      if (this.configured.current || active?.material === null) {
        throw fail.conflict`The key is JWT_SECRET. To rotate, move it to JWT_SECRET_PREVIOUS, set a new one and restart`;
      }
      return this.replace(tx, active, active?.algorithm ?? this.settings.tokens.algorithm, actor);
    });
  }

  remove(kid: string, actor: Actor): Promise<void> {
    return this.withActiveKey(async (tx, active) => {
      const stored = await tx.findOneBy(SigningKeyEntity, { kid });
      // A secret that this process lacks may be in another's settings, and would go on verifying there.
      const isElsewhere = stored && !openKey(stored, this.settings.tokens, this.vault);
      if (isElsewhere || Object.values(this.configured).some((key) => key?.kid === kid)) {
        throw fail.conflict`That key is JWT_SECRET or JWT_SECRET_PREVIOUS; change the setting and restart`;
      }
      if (kid === active?.kid) throw fail.conflict`That key is signing tokens; rotate first`;
      if (!stored) throw fail.notFound`There is no such key`;
      await tx.delete(SigningKeyEntity, { kid });
      await audit(tx, 'key.deleted', actor, kid);
    });
  }

  private withActiveKey<T>(
    work: (tx: EntityManager, active: SigningKeyEntity | null) => Promise<T>,
  ): Promise<T> {
    return this.database.transaction(async (tx) => {
      await lock(tx, 'signingKeys');
      return work(tx, await tx.findOneBy(SigningKeyEntity, { expiresAt: IsNull() }));
    });
  }

  private async replace(
    tx: EntityManager,
    active: SigningKeyEntity | null,
    algorithm: Algorithm,
    actor: Actor,
    configuredKid?: string,
  ): Promise<string> {
    const kid = configuredKid ?? randomBytes(12).toString('hex');
    const material = configuredKid ? null : this.vault.seal(await generateMaterial(algorithm), kid);
    if (active) {
      const expiresAt = new Date(
        nowIn(tx).getTime() + (active.longestTokenLife + HANDOVER_SECONDS) * 1000,
      );
      await tx.update(SigningKeyEntity, active.kid, { expiresAt });
      await audit(tx, 'key.rotated', actor, kid, { algorithm });
    }
    const longestTokenLife = this.tokenLife;
    // An upsert, because a secret that comes back into the settings has its old id.
    await tx.upsert(
      SigningKeyEntity,
      { kid, algorithm, material, longestTokenLife, expiresAt: null },
      ['kid'],
    );
    return kid;
  }
}

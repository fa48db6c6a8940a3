import { Injectable } from '@nestjs/common';
import { v7 as uuid } from 'uuid';
import { complaintAbout } from '../../access/permissions.js';
import { type Caller, demand, type Principal } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Clock } from '../../core/clock.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';
import { fail, invalidField, msg } from '../../core/errors/api-error.js';
import { Features } from '../../core/features/features.js';
import { randomToken, sha256 } from '../../core/text/secrets.js';
import { CredentialCheck } from '../credential-check.js';
import { ApiKeyEntity, KEY_PREFIX } from './api-key.entity.js';
import type { ApiKey, CreateApiKey, NewApiKey } from './api-keys.dto.js';

const MAX_KEYS = 20;

@Injectable()
export class ApiKeysService {
  constructor(
    private readonly database: Database,
    private readonly credentials: CredentialCheck,
    private readonly features: Features,
    private readonly clock: Clock,
  ) {}

  create({ user: owner, actor }: Caller, body: CreateApiKey): Promise<NewApiKey> {
    const { name, permissions } = body;
    this.checkPermissions(owner, permissions);
    const createdAt = new Date(this.clock.now());
    const expiresAt = body.expiresAt ? new Date(body.expiresAt) : null;
    if (expiresAt && expiresAt <= createdAt)
      throw invalidField('expiresAt', msg`must not be in the past`);

    return this.credentials.reconfirmAll(owner.id, body, actor, async (tx) => {
      if ((await tx.countBy(ApiKeyEntity, { userId: owner.id })) >= MAX_KEYS)
        throw fail.conflict`An account can have ${MAX_KEYS} API keys; delete one first`;
      const key = KEY_PREFIX + randomToken();
      const shown = { id: uuid(), name, permissions, createdAt, expiresAt, lastUsedAt: null };
      await tx.insert(ApiKeyEntity, { ...shown, userId: owner.id, digest: sha256(key) });
      await audit(tx, 'api_key.created', actor, owner.id, { keyId: shown.id, permissions });
      return { ...shown, key };
    });
  }

  list(userId: string): Promise<ApiKey[]> {
    return sql<ApiKey>`
      SELECT id, name, permissions, created_at AS "createdAt", expires_at AS "expiresAt", last_used_at AS "lastUsedAt"
       FROM api_keys WHERE user_id = ${userId} ORDER BY id DESC`.rows(this.database);
  }

  remove(userId: string, id: string, actor: Actor): Promise<void> {
    return this.database.transaction(async (tx) => {
      const { affected } = await tx.delete(ApiKeyEntity, { id, userId });
      if (!affected) throw fail.notFound`There is no such key`;
      await audit(tx, 'api_key.deleted', actor, userId, { keyId: id });
    });
  }

  private checkPermissions(owner: Principal, permissions: string[]): void {
    const complaint = complaintAbout(permissions, this.features);
    if (complaint) throw invalidField('permissions', complaint);
    for (const permission of permissions) demand(owner, permission, msg`Making that key`);
    if (permissions.includes('access:manage'))
      throw invalidField(
        'permissions',
        msg`must not hold access:manage, with which a key could take over its account`,
      );
  }
}

import { Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Administrative, Public, Requires, Sensitive } from '../../../access/decorators.js';
import { type Actor, CurrentActor } from '../../../core/audit/audit.js';
import { Database } from '../../../core/database/database.js';
import { fail, msg } from '../../../core/errors/api-error.js';
import { PathParam } from '../../../core/http/params.js';
import { Answers } from '../../../core/openapi/answers.js';
import { KeyRing } from './key-ring.js';
import { KeyStore } from './key-store.js';
import { KeySet, KeySummary, toKeySet, toKeySummary } from './keys.dto.js';

const KID = /^[\w-]{1,64}$/;
const Kid = (): ParameterDecorator =>
  PathParam({
    name: 'kid',
    parse: (text) => KID.exec(text)?.[0],
    complaint: msg`must be a key id from the list of keys`,
    schema: { pattern: KID.source },
  });

@ApiTags('Administration')
@Administrative()
@Controller('api/v1/admin/keys')
export class KeysController {
  constructor(
    private readonly ring: KeyRing,
    private readonly store: KeyStore,
  ) {}

  @Get()
  @Requires('keys:manage')
  @Answers('List the signing keys', { type: [KeySummary] })
  async list(): Promise<KeySummary[]> {
    return (await this.ring.list()).map(toKeySummary);
  }

  @Post('rotate')
  @Sensitive()
  @Requires('keys:manage')
  @Answers('Sign with a new key; the old one goes on verifying', {
    status: 201,
    type: KeySummary,
    errors: ['conflict'],
  })
  async rotate(@CurrentActor() actor: Actor): Promise<KeySummary> {
    const kid = await this.store.rotate(actor);
    const key = (await this.list()).find((listed) => listed.kid === kid);
    if (!key) throw fail.notFound`There is no such key`;
    return key;
  }

  @Delete(':kid')
  @Sensitive()
  @Requires('keys:manage')
  @Answers('Delete a retired key, and so refuse its tokens', {
    status: 204,
    errors: ['notFound', 'conflict'],
  })
  remove(@Kid() kid: string, @CurrentActor() actor: Actor): Promise<void> {
    return this.store.remove(kid, actor);
  }
}

@ApiTags('Operations')
@Controller('.well-known/jwks.json')
export class JwksController {
  constructor(
    private readonly ring: KeyRing,
    private readonly database: Database,
  ) {}

  @Get()
  @Public()
  @Answers('The public keys that verify our tokens; none under an HMAC algorithm', { type: KeySet })
  async read(): Promise<KeySet> {
    // A peer asks because it has met a new key, which another instance may have only just made.
    await this.database.changes.catchUp();
    return toKeySet(await this.ring.list());
  }
}

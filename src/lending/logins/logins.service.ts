import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { endApiKeys } from '../../auth/api-keys/end-keys.js';
import { Lockout } from '../../auth/lockout.js';
import { PasswordService } from '../../auth/recovery/password.service.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { nowIn } from '../../core/clock.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { fragment } from '../../core/database/sql.js';
import { ApiError, fail, invalidField } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';
import { Passwords } from '../../users/passwords.js';
import { UserEntity } from '../../users/user.entity.js';
import { lockAll } from '../desk/locks.js';
import { lockReaderLogin } from '../readers/reader-login.js';
import { groupKeyOf } from '../records/reader-keys.js';
import { ReaderEntity } from '../records/reader.entity.js';
import {
  type MakeLogins,
  MAX_LOGINS,
  type NewPassword,
  type ReaderLogin,
  type ReaderLogins,
} from './logins.dto.js';
import { slipPassword } from './slip-password.js';
import { type Candidate, candidatesWhere, storeLogins, withUsernames } from './store-logins.js';

const needsLogin = ({ hasAccount, hasLeft }: Candidate): boolean => !hasAccount && !hasLeft;

function report(asked: Candidate[], made: ReaderLogin[], present: Candidate[]): ReaderLogins {
  const served = new Set(made.map(({ readerId }) => readerId));
  const reasons = new Map(
    present.map(
      ({ readerId, hasAccount }) => [readerId, hasAccount ? 'hasAccount' : 'hasLeft'] as const,
    ),
  );
  return {
    logins: made.map(({ readerId, name, group, username, password }) => ({
      readerId,
      name,
      group,
      username,
      password,
    })),
    leftOut: asked
      .filter(({ readerId }) => !served.has(readerId))
      .map(({ readerId, name }) => ({
        readerId,
        name,
        reason: reasons.get(readerId) ?? 'deleted',
      })),
  };
}

@Injectable()
export class LoginsService {
  /** One hash at a time for all requests together, which leaves the other threads to people who log in. */
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly database: Database,
    private readonly passwords: Passwords,
    private readonly passwordService: PasswordService,
    private readonly lockout: Lockout,
  ) {}

  /** `isWanted` is whether the caller still waits: nobody else would ever see the passwords. */
  async make(request: MakeLogins, actor: Actor, isWanted: () => boolean): Promise<ReaderLogins> {
    const asked = await this.readersIn(request);
    const needing = asked.filter(needsLogin);
    if (request.dryRun)
      return report(asked, await withUsernames(this.database.manager, needing), asked);

    const secrets = new Map<string, { password: string; hash: string }>();
    for (const { readerId } of needing) {
      const password = slipPassword();
      secrets.set(readerId, {
        password,
        hash: await this.oneAtATime(() => this.passwords.hash(password)),
      });
      if (!isWanted()) throw fail.tooSlow`The client left before the logins were made`;
    }
    return this.database.transaction(async (tx) => {
      await lock(tx, 'reader logins');
      // Hashing took a while, so the readers are read again.
      const ids = asked.map(({ readerId }) => readerId);
      await lockAll(tx, 'readers', fragment`SELECT unnest(${ids}::uuid[])`, 'UPDATE');
      const present = await candidatesWhere(fragment`id = ANY(${ids})`).rows(tx);
      const still = present.flatMap((reader) => {
        const secret = secrets.get(reader.readerId);
        return secret && needsLogin(reader) ? { ...reader, ...secret } : [];
      });
      const logins = await withUsernames(tx, still);
      if (logins.length > 0) await storeLogins(tx, logins, actor);
      return report(asked, logins, present);
    });
  }

  async reset(readerId: string, actor: Actor): Promise<NewPassword> {
    const password = slipPassword();
    const hash = await this.passwords.hash(password);
    return this.database.transaction(async (tx) => {
      const reader = await tx.findOneBy(ReaderEntity, { id: readerId });
      if (!reader) throw fail.notFound`There is no such reader`;
      if (!reader.userId) throw fail.conflict`${reader.name} has no login`;
      const user = await lockReaderLogin(tx, readerId);
      if (!user)
        throw fail.forbidden`Only an administrator can reset this password: the desk did not make the account, or it has another role too`;
      if (reader.leftAt) throw fail.conflict`${reader.name} has left`;
      if (!user.enabled)
        throw fail.conflict`The account is disabled; an administrator can enable it`;
      await this.passwordService.replace(tx, user, hash);
      await tx.update(UserEntity, user.id, { passwordPrintedAt: nowIn(tx) });
      await endApiKeys(tx, user.id, actor);
      await this.lockout.lift(tx, user.id);
      await audit(tx, 'reader.login_reset', actor, readerId, { userId: user.id });
      const warnings = user.totpEnabled
        ? [msg`This login also asks for a second factor, which only an administrator can remove`]
        : undefined;
      return { username: user.username, password, warnings };
    });
  }

  private async readersIn({ group, readerIds }: MakeLogins): Promise<Candidate[]> {
    if (Boolean(group) === Boolean(readerIds?.length))
      throw fail.invalid`Give either group or readerIds`;
    const ids = (readerIds ?? []).map((id) => id.toLowerCase());
    const readers = await candidatesWhere(
      group ? fragment`group_key = ${groupKeyOf(group)}` : fragment`id = ANY(${ids})`,
    ).rows(this.database);
    const unknown = ids.find((id) => !readers.some(({ readerId }) => readerId === id));
    if (unknown)
      throw new ApiError('notFound', msg`There is no reader ${unknown}`, { field: 'readerIds' });
    if (readers.length === 0)
      throw new ApiError('notFound', msg`No reader is in that class`, { field: 'group' });
    if (readers.length > MAX_LOGINS)
      throw invalidField(
        'group',
        msg`has over ${MAX_LOGINS} readers; give them in parts, as readerIds`,
      );
    return readers;
  }
}

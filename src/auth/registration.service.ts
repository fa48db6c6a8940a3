import { Injectable } from '@nestjs/common';
import { ROLE_USER } from '../access/roles/role.entity.js';
import { type Actor, audit } from '../core/audit/audit.js';
import { Database } from '../core/database/database.js';
import { Passwords } from '../users/passwords.js';
import { insertUser } from '../users/user-records.js';
import { AccountMails } from './mails/account-mails.js';

type NewAccount = Omit<Parameters<typeof insertUser>[1], 'passwordHash'> & { password: string };

@Injectable()
export class RegistrationService {
  constructor(
    private readonly database: Database,
    private readonly passwords: Passwords,
    private readonly mails: AccountMails,
  ) {}

  /** Returns the new account's id. An actor with an id is an administrator, acting for someone else. */
  async register(
    { username, email, password, name, birthDate, language }: NewAccount,
    actor: Actor,
    roles = [ROLE_USER],
  ): Promise<string> {
    const passwordHash = await this.passwords.accept(password);
    return this.database.transaction(async (tx) => {
      const id = await insertUser(
        tx,
        { username, email, name, birthDate, language, passwordHash },
        roles,
      );
      await audit(
        tx,
        actor.actorId ? 'user.created' : 'user.registered',
        { ...actor, actorId: actor.actorId ?? id },
        id,
        { roles },
      );
      await this.mails.queue(tx, 'verify-email', email ?? null);
      return id;
    });
  }
}

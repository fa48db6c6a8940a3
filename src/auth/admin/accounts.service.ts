import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import {
  type Caller,
  demand,
  type Principal,
  refuseKeyOnOwnAccount,
} from '../../access/principal.js';
import { keepingAnAdministrator, shieldAdministrator } from '../../access/roles/administrators.js';
import { ROLE_USER } from '../../access/roles/role.entity.js';
import { refuseUnknownRoles, replaceRoles, ROLES_OF_USER } from '../../access/roles/user-roles.js';
import { audit } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { allOf, countOf, fragment, sql } from '../../core/database/sql.js';
import { fail, msg } from '../../core/errors/api-error.js';
import { offsetOf, type Page, toPage } from '../../core/http/page.js';
import { foldAddress, foldIdentity } from '../../core/text/fold.js';
import { lockUser } from '../../users/user-records.js';
import type { UserEntity } from '../../users/user.entity.js';
import { endApiKeys } from '../api-keys/end-keys.js';
import { Lockout } from '../lockout.js';
import { EmailService } from '../recovery/email.service.js';
import { PasswordService } from '../recovery/password.service.js';
import { setEnabled } from '../recovery/pending-changes.js';
import { RegistrationService } from '../registration.service.js';
import { endAllLogins } from '../sessions/end-sessions.js';
import { TotpService } from '../totp/totp.service.js';
import type {
  Account,
  AccountQuery,
  ChangeAccount,
  CreateAccount,
  ResetToken,
} from './accounts.dto.js';

type AccountRow = Omit<Account, 'lockedOut'>;

const ACCOUNTS = fragment`users LEFT JOIN (SELECT user_id, issuer, subject FROM outside_identities) outside ON user_id = id`;
const SELECT_ACCOUNTS = fragment`
  SELECT id, username AS "userName", name, birth_date AS "birthDate", email, email_verified AS "emailVerified",
    ${ROLES_OF_USER} AS roles, enabled, totp_enabled AS "totpEnabled", created_at AS "createdAt",
    is_reader_login AS "readerLogin", issuer, subject
  FROM ${ACCOUNTS}`;

/** A password, or an address to reset one by, would be a way in that the issuer cannot close. */
function refuseOutsideAccount({ passwordHash }: UserEntity): void {
  if (!passwordHash)
    throw fail.conflict`This account logs in at an outside issuer, which keeps its password and address`;
}

/** What administrators do to other people's accounts. */
@Injectable()
export class AccountsService {
  constructor(
    private readonly database: Database,
    private readonly registration: RegistrationService,
    private readonly passwords: PasswordService,
    private readonly emails: EmailService,
    private readonly totp: TotpService,
    private readonly lockout: Lockout,
  ) {}

  async list(query: AccountQuery): Promise<Page<Account>> {
    const q = query.q ?? '';
    const hasText = fragment`strpos(username_key, ${foldIdentity(q)}) > 0 OR strpos(email_key, ${foldIdentity(q)}) > 0
      OR strpos(email_key, ${foldAddress(q)}) > 0 OR strpos(lower(name), lower(${q})) > 0 OR subject = ${q}`;
    const matches = allOf(
      fragment`(${hasText})`,
      query.role &&
        fragment`id IN (SELECT user_id FROM user_roles WHERE role_name = ${query.role})`,
    );
    const accounts = await sql<AccountRow>`
      ${SELECT_ACCOUNTS} WHERE ${matches}
      ORDER BY id LIMIT ${query.size} OFFSET ${offsetOf(query)}`.rows(this.database);
    return toPage(
      await this.withLockouts(accounts),
      await countOf(this.database, fragment`${ACCOUNTS} WHERE ${matches}`),
      query,
    );
  }

  async find(id: string): Promise<Account> {
    const [account] = await this.withLockouts(
      await sql<AccountRow>`${SELECT_ACCOUNTS} WHERE id = ${id}`.rows(this.database),
    );
    if (!account) throw fail.notFound`There is no such user`;
    return account;
  }

  async create(account: CreateAccount, { user: caller, actor }: Caller): Promise<Account> {
    const roles = account.roles ?? [ROLE_USER];
    if (roles.join() !== ROLE_USER) {
      demand(caller, 'access:manage', msg`Choosing roles`);
      await refuseUnknownRoles(this.database.manager, roles);
    }
    return this.find(await this.registration.register(account, actor, roles));
  }

  async change(
    id: string,
    { roles, enabled, email }: ChangeAccount,
    { user: caller, actor }: Caller,
  ): Promise<Account> {
    if (roles) demand(caller, 'access:manage', msg`Changing roles`);
    if (!roles || typeof enabled === 'boolean') demand(caller, 'users:write:any');
    await this.database.transaction((tx) =>
      keepingAnAdministrator(tx, async () => {
        const user = await this.lockTarget(tx, id, caller);
        if (roles) {
          await refuseUnknownRoles(tx, roles);
          await replaceRoles(tx, id, roles);
          await audit(tx, 'user.roles_changed', actor, id, { roles });
        }
        if (email && email !== user.email) {
          demand(caller, 'users:write:any', msg`Changing an address`);
          refuseOutsideAccount(user);
          await this.emails.correct(tx, user, email, actor);
        }
        if (typeof enabled !== 'boolean' || enabled === user.enabled) return;
        await setEnabled(tx, user, enabled);
        if (!enabled) {
          await endAllLogins(tx, id);
          await endApiKeys(tx, id, actor);
        }
        await audit(tx, enabled ? 'user.enabled' : 'user.disabled', actor, id);
      }),
    );
    return this.find(id);
  }

  issueReset(id: string, { user: caller, actor }: Caller): Promise<ResetToken> {
    return this.database.transaction(async (tx) => {
      refuseOutsideAccount(await this.lockTarget(tx, id, caller));
      return { token: await this.passwords.issueReset(tx, id, actor) };
    });
  }

  unlock(id: string, { user: caller, actor }: Caller): Promise<void> {
    return this.database.transaction(async (tx) => {
      await this.lockTarget(tx, id, caller);
      await this.lockout.lift(tx, id);
      await audit(tx, 'user.unlocked', actor, id);
    });
  }

  endLogins(id: string, { user: caller, actor }: Caller): Promise<void> {
    return this.database.transaction(async (tx) => {
      await this.lockTarget(tx, id, caller);
      await endAllLogins(tx, id);
      await audit(tx, 'sessions.ended', actor, id);
    });
  }

  removeTotp(id: string, { user: caller, actor }: Caller): Promise<void> {
    return this.database.transaction(async (tx) =>
      this.totp.remove(tx, await this.lockTarget(tx, id, caller), 'totp.removed', actor),
    );
  }

  private async lockTarget(tx: EntityManager, id: string, caller: Principal): Promise<UserEntity> {
    refuseKeyOnOwnAccount(caller, id);
    const user = await lockUser(tx, id);
    await shieldAdministrator(tx, id, caller);
    return user;
  }

  private async withLockouts(rows: AccountRow[]): Promise<Account[]> {
    const locked = await this.lockout.lockedAmong(rows.map(({ id }) => id));
    return rows.map((row) => ({ ...row, lockedOut: locked.includes(row.id) }));
  }
}

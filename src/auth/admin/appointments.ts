import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { hasAdministrator } from '../../access/roles/administrators.js';
import { ROLE_ADMIN, ROLE_USER, RoleEntity } from '../../access/roles/role.entity.js';
import { grantRoles } from '../../access/roles/user-roles.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { nowIn } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { OperatorError } from '../../core/errors/operator-error.js';
import { Features } from '../../core/features/features.js';
import { toApiError } from '../../core/http/error-response.js';
import { validate } from '../../core/http/validation/validate.js';
import { randomToken } from '../../core/text/secrets.js';
import { Passwords } from '../../users/passwords.js';
import {
  byLoginName,
  findAndLockUser,
  insertUser,
  type NewUser,
} from '../../users/user-records.js';
import { UserEntity } from '../../users/user.entity.js';
import { endApiKeys } from '../api-keys/end-keys.js';
import { Credentials } from '../auth.dto.js';
import { Lockout } from '../lockout.js';
import { PasswordService } from '../recovery/password.service.js';
import { setEnabled } from '../recovery/pending-changes.js';
import { TotpService } from '../totp/totp.service.js';

export interface Rescue {
  /** Creates the account if there is none. */
  email?: string;
  resetPassword?: boolean;
  removeTotp?: boolean;
}

/** Makes administrators on the operator's word alone: from the settings, the command line or a set-up link. */
@Injectable()
export class Appointments {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly passwords: Passwords,
    private readonly passwordService: PasswordService,
    private readonly totp: TotpService,
    private readonly lockout: Lockout,
    private readonly features: Features,
  ) {}

  async appointFirst(): Promise<void> {
    if (!this.settings.firstAdministrator) return;
    try {
      const credentials = validate(Credentials, this.settings.firstAdministrator);
      await this.database.transaction(async (tx) => {
        await lock(tx, 'administrators');
        // Never a promotion: anyone could have registered that name first.
        if (!(await hasAdministrator(tx)))
          await this.empower(tx, await this.create(tx, credentials));
      });
    } catch (error) {
      const [problem] = toApiError(error).problems;
      if (!problem?.field) throw error;
      const advice =
        toApiError(error).failure === 'conflict'
          ? '; to promote that account, run: library-api admin <username>'
          : '';
      throw new OperatorError(`ADMIN_${problem.field.toUpperCase()}: ${problem.message}${advice}`);
    }
  }

  /** Returns the new password, if one was made. */
  appoint(
    username: string,
    { email, resetPassword, removeTotp }: Rescue,
  ): Promise<string | undefined> {
    const password = randomToken();
    return this.database.transaction(async (tx) => {
      await lock(tx, 'administrators');
      const user = await findAndLockUser(tx, byLoginName(username));
      if (user && email)
        throw new OperatorError(`${username} exists; leave out --email to promote that account`);
      if (!user && !email)
        throw new OperatorError(
          `There is no user ${username}; register first, or add --email ADDRESS to create one`,
        );
      if (user && !user.enabled) await setEnabled(tx, user, true);
      const id =
        user?.id ?? (await this.create(tx, validate(Credentials, { username, email, password })));
      await this.empower(tx, id);
      if (user && removeTotp) await this.totp.remove(tx, user, 'totp.removed', {});
      if (user && resetPassword) {
        await this.passwordService.replace(tx, user, await this.passwords.hash(password));
        await endApiKeys(tx, user.id, {});
        await audit(tx, 'password.reset', {}, user.id);
      }
      if (user && !resetPassword) return undefined;
      await tx.update(UserEntity, id, { passwordPrintedAt: nowIn(tx) });
      return password;
    });
  }

  /** The lock `administrators` must be held. Returns the account's id. */
  async appointNew(tx: EntityManager, account: NewUser, origin: Actor): Promise<string> {
    const id = await insertUser(tx, account, [ROLE_USER]);
    const actor = { ...origin, actorId: id };
    await audit(tx, 'user.created', actor, id);
    await this.empower(tx, id, actor);
    return id;
  }

  private async create(
    tx: EntityManager,
    { username, email, password }: Credentials,
  ): Promise<string> {
    const passwordHash = await this.passwords.accept(password);
    const id = await insertUser(tx, { username, email, name: username, passwordHash }, [ROLE_USER]);
    await audit(tx, 'user.created', {}, id);
    return id;
  }

  /** Clears everything but the credentials that could keep an administrator out. */
  private async empower(tx: EntityManager, id: string, actor: Actor = {}): Promise<void> {
    const role = await tx.findOneBy(RoleEntity, { name: ROLE_ADMIN });
    if (!role?.permissions.includes('access:manage')) {
      const { permissions } = this.features;
      await tx.upsert(RoleEntity, { name: ROLE_ADMIN, permissions }, ['name']);
      await audit(tx, 'role.saved', actor, ROLE_ADMIN, { permissions });
    }
    await grantRoles(tx, id, [ROLE_ADMIN]);
    await tx.update(UserEntity, id, { emailVerified: true });
    await this.lockout.lift(tx, id);
    await audit(tx, 'user.roles_changed', actor, id, {
      granted: ROLE_ADMIN,
      enabled: true,
      unlocked: true,
    });
  }
}

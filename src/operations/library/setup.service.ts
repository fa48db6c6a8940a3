import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { RouteTable } from '../../access/route-table.js';
import { Appointments } from '../../auth/admin/appointments.js';
import type { Tokens } from '../../auth/auth.dto.js';
import { LoginService } from '../../auth/login.service.js';
import { SessionsService } from '../../auth/sessions/sessions.service.js';
import type { Actor } from '../../core/audit/audit.js';
import { Database } from '../../core/database/database.js';
import { lock } from '../../core/database/locks.js';
import { setZoneAndCurrency } from '../../lending/policy/policy.service.js';
import { Passwords } from '../../users/passwords.js';
import type { Setup } from './library.dto.js';
import { changeLibrary } from './library.service.js';
import { applyPreset } from './preset.js';
import { checkSetupToken, voidSetupTokens } from './setup-links.js';

@Injectable()
export class SetupService {
  constructor(
    private readonly database: Database,
    private readonly routes: RouteTable,
    private readonly passwords: Passwords,
    private readonly appointments: Appointments,
    private readonly sessions: SessionsService,
    private readonly logins: LoginService,
  ) {}

  /** All or nothing, so that a refused password or name costs no token. */
  async setUp(
    { token, name, timeZone, currency, publicCatalogue, admin }: Setup,
    { ip, requestId, userAgent }: Actor,
    reply: FastifyReply,
  ): Promise<Tokens> {
    // A wrong token costs no hash.
    await checkSetupToken(this.database.manager, token);
    const { password, ...person } = admin;
    // Never a common one: a real library may well run outside production mode.
    const passwordHash = await this.passwords.accept(password, 'admin.password', true);
    const grant = await this.database.transaction(async (tx) => {
      await lock(tx, 'administrators');
      await checkSetupToken(tx, token);
      await voidSetupTokens(tx);
      const origin = { ip, requestId, userAgent };
      const actorId = await this.appointments.appointNew(tx, { ...person, passwordHash }, origin);
      const [actor, routes] = [{ ...origin, actorId }, this.routes.all()];
      await setZoneAndCurrency(tx, timeZone, currency, actor);
      await applyPreset(tx, routes, actor);
      await changeLibrary(
        tx,
        routes,
        { name, publicCatalogue, registration: false, backups: true },
        actor,
      );
      return this.sessions.start(tx, actorId, false, origin);
    });
    return this.logins.answer(grant, reply);
  }
}

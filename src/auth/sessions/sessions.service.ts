import { Injectable } from '@nestjs/common';
import { type EntityManager, MoreThan } from 'typeorm';
import { v7 as uuid } from 'uuid';
import type { Principal } from '../../access/principal.js';
import { type Actor, audit } from '../../core/audit/audit.js';
import { Clock } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { ApiError, fail } from '../../core/errors/api-error.js';
import { randomToken, sha256 } from '../../core/text/secrets.js';
import { lockUser } from '../../users/user-records.js';
import { logoutTime } from '../outside/issue-time.js';
import { endAllLogins } from './end-sessions.js';
import { RefreshTokenEntity, SessionEntity } from './session.entity.js';
import type { Session } from './sessions.dto.js';

const MAX_LISTED = 1000;

export interface Grant {
  session: Pick<SessionEntity, 'id' | 'userId' | 'expiresAt'>;
  refreshToken: string;
}

@Injectable()
export class SessionsService {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async start(
    tx: EntityManager,
    userId: string,
    rememberMe: boolean,
    actor: Actor,
  ): Promise<Grant> {
    const { sessionTtl, rememberMeTtl } = this.settings.logins;
    const now = this.now();
    const expiresAt = new Date(now.getTime() + (rememberMe ? rememberMeTtl : sessionTtl) * 1000);
    const session = { id: uuid(), userId, expiresAt };
    await tx.insert(SessionEntity, {
      ...session,
      createdAt: now,
      lastUsedAt: now,
      ip: actor.ip,
      userAgent: actor.userAgent,
    });
    await audit(tx, 'login.succeeded', { ...actor, actorId: userId }, userId, {
      sessionId: session.id,
    });
    return this.grant(tx, session);
  }

  async refresh(refreshToken: string, actor: Actor): Promise<Grant> {
    const grant = await this.database.transaction(async (tx) => {
      const { session, token } = await this.lockByToken(tx, refreshToken);
      const now = this.now();
      if (session.ended) return undefined;
      // Tokens count in whole seconds, so none could be issued in a login's last fraction of one.
      const end = Math.floor(session.expiresAt.getTime() / 1000) * 1000;
      const idleEnd = session.lastUsedAt.getTime() + this.settings.logins.idleTtl * 1000;
      if (Math.min(end, idleEnd) <= now.getTime()) {
        throw fail.tokenExpired`The login has expired; log in again`;
      }
      if (!token.spentAt) await tx.update(RefreshTokenEntity, token.digest, { spentAt: now });
      else if (
        now.getTime() - token.spentAt.getTime() >=
        this.settings.logins.refreshGrace * 1000
      ) {
        // Two parties hold this token, and there is no telling which is the thief.
        await tx.update(SessionEntity, session.id, { ended: true });
        await audit(tx, 'refresh.reused', actor, session.userId, { sessionId: session.id });
        return undefined;
      }
      await tx.update(SessionEntity, session.id, { lastUsedAt: now });
      return this.grant(tx, session);
    });
    if (!grant) throw new ApiError('tokenRevoked');
    return grant;
  }

  async list({ id: userId, session }: Principal): Promise<Session[]> {
    const open = { userId, ended: false, expiresAt: MoreThan(this.now()) };
    const idleSince = new Date(this.clock.now() - this.settings.logins.idleTtl * 1000);
    const sessions = await this.database.manager.find(SessionEntity, {
      where: [
        { ...open, lastUsedAt: MoreThan(idleSince) },
        ...(session ? [{ ...open, id: session.id }] : []),
      ],
      order: { id: 'DESC' },
      take: MAX_LISTED,
    });
    return sessions.map(({ id, createdAt, lastUsedAt, ip, userAgent }) => ({
      id,
      createdAt,
      lastUsedAt,
      ip,
      userAgent,
      current: id === session?.id,
    }));
  }

  /** HTTP Basic has no login to end, and an outside issuer's tokens can only be ended together. */
  logOut({ id, session, claims }: Principal, actor: Actor): Promise<void> {
    return this.database.transaction(async (tx) => {
      if (session) await this.end(tx, id, session.id, actor);
      else if (claims) {
        await endAllLogins(
          tx,
          id,
          logoutTime(claims, this.settings.tokens.trustedIssuers, this.clock.now()),
        );
        await audit(tx, 'logout', actor, id);
      }
    });
  }

  logOutByToken(refreshToken: string, actor: Actor): Promise<void> {
    return this.database.transaction(async (tx) => {
      const { session } = await this.lockByToken(tx, refreshToken);
      await this.end(tx, session.userId, session.id, { ...actor, actorId: session.userId });
    });
  }

  endOne(userId: string, id: string, actor: Actor): Promise<void> {
    return this.database.transaction(async (tx) => {
      if (!(await this.end(tx, userId, id, actor))) throw fail.notFound`There is no such login`;
    });
  }

  endAll(userId: string, actor: Actor): Promise<void> {
    return this.database.transaction(async (tx) => {
      const { passwordHash } = await lockUser(tx, userId);
      // Over Basic there may be nothing to end, and repeats must not fill the audit trail.
      if (passwordHash && !(await tx.existsBy(SessionEntity, { userId, ended: false }))) return;
      await endAllLogins(tx, userId);
      await audit(tx, 'sessions.ended', actor, userId);
    });
  }

  private async end(tx: EntityManager, userId: string, id: string, actor: Actor): Promise<boolean> {
    const { affected } = await tx.update(
      SessionEntity,
      { id, userId, ended: false },
      { ended: true },
    );
    if (affected) await audit(tx, 'logout', actor, userId, { sessionId: id });
    return Boolean(affected);
  }

  private async grant(tx: EntityManager, session: Grant['session']): Promise<Grant> {
    const refreshToken = randomToken();
    await tx.insert(RefreshTokenEntity, { digest: sha256(refreshToken), sessionId: session.id });
    return { session, refreshToken };
  }

  /** The token is read once its login is locked, so that parallel refreshes see each other's work. */
  private async lockByToken(tx: EntityManager, refreshToken: string) {
    const digest = sha256(refreshToken);
    const token = await tx.findOneBy(RefreshTokenEntity, { digest });
    const session =
      token &&
      (await tx.findOne(SessionEntity, {
        where: { id: token.sessionId },
        lock: { mode: 'for_no_key_update' },
      }));
    if (!session) throw fail.tokenInvalid`The refresh token is unknown; log in again`;
    return { session, token: await tx.findOneByOrFail(RefreshTokenEntity, { digest }) };
  }

  private now(): Date {
    return new Date(this.clock.now());
  }
}

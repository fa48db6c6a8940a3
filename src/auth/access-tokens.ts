import { Injectable } from '@nestjs/common';
import type { Principal } from '../access/principal.js';
import type { Actor } from '../core/audit/audit.js';
import { Clock } from '../core/clock.js';
import { Settings } from '../core/config/settings.js';
import { Database } from '../core/database/database.js';
import { LiveCache } from '../core/database/live-cache.js';
import { prepared } from '../core/database/sql.js';
import { ApiError } from '../core/errors/api-error.js';
import { OutsideAccounts } from './outside/outside-accounts.js';
import { Principals } from './principals.js';
import { SessionActivity } from './sessions/session-activity.js';
import type { Grant } from './sessions/sessions.service.js';
import { type SignedToken, TokenSigner } from './tokens/token-signer.js';
import type { VerifiedToken } from './tokens/token-verifier.js';

type OpenLogin = Grant['session'] & { createdAt: Date };

const MAX_CACHED = 50_000;

/** Joins tokens to accounts and logins, in both directions. */
@Injectable()
export class AccessTokens {
  private readonly sessions: LiveCache<OpenLogin | undefined>;

  constructor(
    private readonly settings: Settings,
    private readonly signer: TokenSigner,
    private readonly principals: Principals,
    private readonly outside: OutsideAccounts,
    private readonly activity: SessionActivity,
    private readonly clock: Clock,
    database: Database,
  ) {
    const read = database.batchedRead(
      (ids) => prepared<OpenLogin>`
        SELECT id, user_id AS "userId", created_at AS "createdAt", expires_at AS "expiresAt"
        FROM sessions WHERE id = ANY(${ids}) AND NOT ended`,
    );
    this.sessions = new LiveCache(database.changes, 'sessions', MAX_CACHED, read);
  }

  issue(
    { id, username, roles }: Principal,
    session: NonNullable<Principal['session']>,
  ): Promise<SignedToken> {
    return this.signer.sign(
      { sub: username, authorities: roles.join(), uid: id, sid: session.id },
      session.expiresAt,
    );
  }

  /** Who holds a verified token, unless it is revoked. `origin` is asked for only to audit a new account. */
  async holderOf({ claims, isOurs }: VerifiedToken, origin: () => Actor): Promise<Principal> {
    if (!isOurs)
      return {
        ...(await this.principals.of(await this.outside.accountFor(claims, origin()))),
        claims,
        isLoginOld: this.isOld(Number(claims.auth_time) * 1000),
      };

    const session = await this.sessions.get(claims.sid as string);
    if (!session || session.userId !== claims.uid) throw new ApiError('tokenRevoked');
    if (session.expiresAt.getTime() <= this.clock.now()) throw new ApiError('tokenExpired');
    const { id, username, roles, permissions, lacksSecondFactor } = await this.principals.of(
      session.userId,
    );
    const isLoginOld = this.isOld(session.createdAt.getTime());
    return { id, username, roles, permissions, lacksSecondFactor, claims, session, isLoginOld };
  }

  /** A fresh token, if JWT_RENEW_WITHIN calls for one and it would outlast the one presented. */
  renew(user: Principal): Promise<SignedToken | undefined> | undefined {
    const { renewWithin } = this.settings.tokens;
    const { session } = user;
    if (!renewWithin || !session) return undefined;
    const expires = Number(user.claims?.exp) * 1000;
    const isDue =
      expires - this.clock.now() <= renewWithin * 1000 &&
      expires + 1000 <= session.expiresAt.getTime();
    return this.activity
      .note(session)
      .then((isActive) => (isActive && isDue ? this.issue(user, session) : undefined));
  }

  /** A login whose time is unknown is old. */
  private isOld(loggedInAt: number): boolean {
    const { recentWithin } = this.settings.logins;
    return recentWithin !== undefined && !(this.clock.now() - loggedInAt <= recentWithin * 1000);
  }
}

import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Principal } from '../access/principal.js';
import type { Actor } from '../core/audit/audit.js';
import { Clock } from '../core/clock.js';
import { Settings } from '../core/config/settings.js';
import { ApiError, fail, invalidField, msg } from '../core/errors/api-error.js';
import { AccessTokens } from './access-tokens.js';
import type { Login, Tokens } from './auth.dto.js';
import { CredentialCheck } from './credential-check.js';
import { Principals } from './principals.js';
import type { RefreshRequest } from './sessions/sessions.dto.js';
import { type Grant, SessionsService } from './sessions/sessions.service.js';
import { TokenCarriers } from './token-carriers.js';
import { TokenVerifier } from './tokens/token-verifier.js';

@Injectable()
export class LoginService {
  constructor(
    private readonly credentials: CredentialCheck,
    private readonly sessions: SessionsService,
    private readonly principals: Principals,
    private readonly tokens: AccessTokens,
    private readonly carriers: TokenCarriers,
    private readonly verifier: TokenVerifier,
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {}

  async logIn(login: Login, actor: Actor, reply: FastifyReply): Promise<Tokens> {
    const grant = await this.credentials.logIn(login, actor, (tx, user) =>
      this.sessions.start(tx, user.id, login.rememberMe ?? false, actor),
    );
    if (this.settings.logins.replacesToken) await this.endPresentedLogin(reply.request, actor);
    return this.answer(grant, reply);
  }

  async refresh(body: RefreshRequest, actor: Actor, reply: FastifyReply): Promise<Tokens> {
    const refreshToken = body.refreshToken ?? this.carriers.refreshToken(reply.request);
    if (!refreshToken) throw invalidField('refreshToken', msg`is required and must not be blank`);
    return this.answer(await this.sessions.refresh(refreshToken, actor), reply);
  }

  async logOut(
    caller: Principal | ApiError,
    body: RefreshRequest,
    actor: Actor,
    reply: FastifyReply,
  ): Promise<void> {
    const refreshToken = body.refreshToken ?? this.carriers.refreshToken(reply.request);
    // Also when the logout is refused: no script can clear a dead cookie.
    this.carriers.clear(reply);
    const hasToken = !(caller instanceof ApiError) && caller.claims;
    if (refreshToken && !hasToken) await this.sessions.logOutByToken(refreshToken, actor);
    else if (caller instanceof ApiError) throw caller;
    else if (caller.apiKeyId) throw fail.forbidden`This route takes no API key; log in instead`;
    else await this.sessions.logOut(caller, actor);
  }

  /** A token that is no longer valid leaves nothing to end. */
  private async endPresentedLogin(request: FastifyRequest, actor: Actor): Promise<void> {
    const token = this.carriers.accessToken(request);
    try {
      const verified = token && (await this.verifier.verify(token));
      if (!verified || !verified.isOurs) return;
      const holder = await this.tokens.holderOf(verified, () => actor);
      await this.sessions.logOut(holder, { ...actor, actorId: holder.id });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
    }
  }

  async answer({ session, refreshToken }: Grant, reply: FastifyReply): Promise<Tokens> {
    const user = await this.principals.of(session.userId);
    const access = await this.tokens.issue(user, session);
    const loginSeconds = Math.ceil((session.expiresAt.getTime() - this.clock.now()) / 1000);
    this.carriers.deliver(reply, access, refreshToken, loginSeconds);
    return {
      username: user.username,
      message: 'Login successful',
      status: true,
      token: access.token,
      jwt: access.token,
      type: 'Bearer',
      expiresIn: access.lifeSeconds * 1000,
      refreshToken,
    };
  }
}

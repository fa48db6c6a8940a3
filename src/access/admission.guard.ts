import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Settings } from '../core/config/settings.js';
import { ApiError } from '../core/errors/api-error.js';
import { addressOf, bearerOf, requestOf } from '../core/http/params.js';
import { FairShare } from '../core/limits/fair-share.js';
import { RateLimit } from '../core/limits/rate-limit.js';
import { isJsonObject } from '../core/text/json.js';
import { sha256 } from '../core/text/secrets.js';
import { Authenticator } from './authenticator.js';
import type { Access } from './decorators.js';
import { type Route, RouteTable } from './route-table.js';
import { AccessRulesService } from './rules/access-rules.service.js';

declare module 'fastify' {
  interface FastifyRequest {
    admitted?: { route: Route; demands: Access[] };
  }
}

/** Finds out who calls, and has the request wait for that caller's turn. `AccessGuard` comes next, and decides. */
@Injectable()
export class AdmissionGuard implements CanActivate {
  constructor(
    private readonly settings: Settings,
    private readonly routes: RouteTable,
    private readonly rules: AccessRulesService,
    private readonly rateLimit: RateLimit,
    private readonly fairShare: FairShare,
    private readonly authenticator: Authenticator,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = requestOf(context);
    const route = this.routes.find(context.getClass(), context.getHandler());
    if (!route) return false;
    if (route.takesMetricsToken && this.bearsMetricsToken(request)) {
      request.admitted = { route, demands: [] };
      return true;
    }
    this.authenticator.refuseCrossSiteWrite(request);

    const demands = await this.rules.demandsOn(route);
    await this.identify(context, route, demands);
    // The account may have been disabled, or the token revoked, while the request stood in line.
    if ((await this.takeTurn(request, route)) && (request.user?.claims ?? request.user?.apiKeyId))
      await this.identify(context, route, demands);
    const { user } = request;
    // A logout must work also for someone whose address is over its limit.
    if (route.rateLimited && !(route.readsCredential && user))
      await this.rateLimit.count(addressOf(request));
    request.admitted = { route, demands };
    return true;
  }

  private async identify(
    context: ExecutionContext,
    route: Route,
    demands: Access[],
  ): Promise<void> {
    // A stale token that a client sends everywhere must not keep it from logging in.
    const ignoresCaller =
      route.access?.policy === 'permitAll' &&
      !route.readsCredential &&
      !route.claimRules?.length &&
      demands.every(({ policy }) => policy === 'permitAll' || policy === 'denyAll');
    if (ignoresCaller) return;
    try {
      await this.authenticator.identify(context);
    } catch (error) {
      if (!route.readsCredential || !(error instanceof ApiError)) throw error;
      requestOf(context).credentialError = error;
    }
  }

  /** Resolves to whether the request had to wait. */
  private takeTurn(request: FastifyRequest, route: Route): Promise<boolean> | false {
    const { user, body, routeOptions } = request;
    // Uploads have slots of their own.
    if (user && routeOptions.config.body === 'upload') return false;
    // The health checks get a lane of their own too, where no catalogue reader can delay them.
    const hasOwnLane = route.rateLimited ?? (!user && route.beyondRules);
    if (!hasOwnLane) return this.fairShare.admit(request, user?.id, route.light);
    const name = user?.id ?? (isJsonObject(body) ? (body.username ?? body.email) : undefined);
    return this.fairShare.admitClaimant(request, routeOptions.url ?? '', name);
  }

  private bearsMetricsToken(request: FastifyRequest): boolean {
    const { metricsToken } = this.settings;
    // Digests are compared, so that the time taken says nothing of the token.
    return metricsToken !== undefined && sha256(bearerOf(request) ?? '') === sha256(metricsToken);
  }
}

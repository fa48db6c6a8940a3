import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ApiError, fail, needsPermission } from '../core/errors/api-error.js';
import { requestOf } from '../core/http/params.js';
import { andList, msg, orList } from '../core/languages/phrase.js';
import { Authenticator } from './authenticator.js';
import { type ClaimRule, enforce } from './claim-rules.js';
import type { Access } from './decorators.js';
import { can, demandRecentLogin, type Principal } from './principal.js';
import type { Route } from './route-table.js';

function meet({ policy, permissions }: Access, user?: Principal): void {
  if (policy === 'permitAll') return;
  if (policy === 'denyAll') throw fail.forbidden`This route is closed`;
  if (!user) throw new ApiError('noCredential');
  const needed = permissions ?? [];
  if (
    policy === 'anyOf'
      ? needed.some((name) => can(user, name))
      : needed.every((name) => can(user, name))
  )
    return;
  throw needsPermission(msg`This`, policy === 'anyOf' ? orList(needed) : andList(needed));
}

/** Being logged in is no permission. No rule opens to keys a route that is closed to them, or that needs more of them. */
function meetAsKey({ access, keysNeed }: Route, demands: Access[], key: Principal): void {
  if (!access || (access.policy === 'authenticated' && !keysNeed))
    throw fail.forbidden`This route takes no API key; log in instead`;
  if (demands.some(({ policy }) => policy === 'authenticated'))
    meet(keysNeed ? { policy: 'allOf', permissions: keysNeed } : access, key);
}

function meetClaimRules(rules: ClaimRule[] = [], user?: Principal): void {
  if (rules.length === 0) return;
  if (!user?.claims) throw new ApiError('noCredential');
  enforce(rules, user.claims);
}

/** Decides, before every controller route, whether the caller may use it. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(private readonly authenticator: Authenticator) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const { user, admitted } = requestOf(context);
    if (!admitted) return false;
    const { route, demands } = admitted;
    if (user?.lacksSecondFactor && !route.beforeEnrolment)
      throw new ApiError('secondFactorMissing');
    for (const demand of demands) meet(demand, user);
    if (user && route.sensitive) demandRecentLogin(user);
    if (user?.apiKeyId) meetAsKey(route, demands, user);
    meetClaimRules(route.claimRules, user);

    if (user && !route.readsCredential)
      await this.authenticator.renew(user, context.switchToHttp().getResponse<FastifyReply>());
    return true;
  }
}

import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ApiError } from '../core/errors/api-error.js';
import { requestOf } from '../core/http/params.js';
import { Authenticator } from './authenticator.js';
import { type ClaimRule, enforce } from './claim-rules.js';
import { meet, meetAsKey } from './demands.js';
import { demandRecentLogin, type Principal } from './principal.js';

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

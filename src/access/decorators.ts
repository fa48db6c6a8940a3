import { applyDecorators, createParamDecorator, SetMetadata } from '@nestjs/common';
import { ApiExtension, ApiSecurity } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { actorOf } from '../core/audit/audit.js';
import { ApiError } from '../core/errors/api-error.js';
import { requestOf } from '../core/http/params.js';
import { MayFail } from '../core/openapi/answers.js';
import type { ClaimRule } from './claim-rules.js';
import type { Permission } from './permissions.js';
import type { Caller, Principal } from './principal.js';

// What the parameter decorators below give.
export type { Caller, Principal };

export const POLICIES = ['permitAll', 'denyAll', 'authenticated', 'anyOf', 'allOf'] as const;

export interface Access {
  policy: (typeof POLICIES)[number];
  permissions?: readonly Permission[] | null;
}

export const ACCESS = Symbol('access');
export const TRAITS = Symbol('traits');

/** What else the guard must know of a route. */
export interface Traits {
  beyondRules?: boolean;
  administrative?: boolean;
  rateLimited?: boolean;
  light?: boolean;
  readsCredential?: boolean;
  takesMetricsToken?: boolean;
  claimRules?: ClaimRule[];
  keysNeed?: Permission[];
  sensitive?: boolean;
  beforeEnrolment?: boolean;
  ruledAs?: { method: string; paths: string[] };
}

function Protected(access: Access): MethodDecorator {
  return applyDecorators(
    SetMetadata(ACCESS, access),
    ApiSecurity('bearer'),
    ApiSecurity('basic'),
    ApiExtension('x-access', access),
    // An outside issuer's keys may be out of reach.
    MayFail('upstreamFailed'),
  );
}

/** Traits add up: those of the controller, and those of the method. */
function Trait(trait: Traits): ClassDecorator & MethodDecorator {
  return (target: object, _?: string | symbol, descriptor?: PropertyDescriptor) => {
    const holder = (descriptor?.value ?? target) as object;
    const others = (Reflect.getMetadata(TRAITS, holder) ?? []) as Traits[];
    Reflect.defineMetadata(TRAITS, [...others, trait], holder);
  };
}

/** Needs no credential. A route with none of these four decorators is closed to everyone. */
export const Public = (): MethodDecorator =>
  applyDecorators(SetMetadata(ACCESS, { policy: 'permitAll' }), ApiSecurity({}));

export const Authenticated = (): MethodDecorator => Protected({ policy: 'authenticated' });

export const Requires = (...permissions: Permission[]): MethodDecorator =>
  Protected({ policy: 'allOf', permissions });

export const RequiresAny = (...permissions: Permission[]): MethodDecorator =>
  Protected({ policy: 'anyOf', permissions });

/** The caller needs a token whose claims pass these rules too. */
export const RequiresClaims = (...claimRules: ClaimRule[]) => Trait({ claimRules });

/** On an `@Authenticated()` route, which is closed to API keys otherwise: lets in those with these permissions. */
export const OpenToKeys = (...keysNeed: Permission[]) => Trait({ keysNeed });

/** With RECENT_LOGIN set, it takes a login of at most that age. */
export const Sensitive = () => Trait({ sensitive: true });

/** Open to an account that has yet to enrol the second factor that its role requires. */
export const BeforeEnrolment = () => Trait({ beforeEnrolment: true });

/** No access rule applies, so that none can lock administrators out. */
export const BeyondRules = () => Trait({ beyondRules: true });

/** Access rules can tighten the route, but not loosen it. */
export const Administrative = () => Trait({ administrative: true });

/** It shows or changes what an older route does, so that one's access rule holds here too, unless a rule names this one. */
export const RuledAs = (method: string, ...paths: string[]) =>
  Trait({ ruledAs: { method, paths } });

/** Counts toward AUTH_RATE_LIMIT. */
export const RateLimited = () => Trait({ rateLimited: true });

/** Small, and served by a query that it shares, so one caller may have many under way. */
export const Light = () => Trait({ light: true });

/** On a public route: a credential is checked if there is one, and a bad one is left to `@PresentedUser()`. */
export const ReadsCredential = (): MethodDecorator =>
  applyDecorators(Trait({ readsCredential: true }), ApiSecurity('bearer'));

/** METRICS_TOKEN opens the route too. */
export const TakesMetricsToken = () => Trait({ takesMetricsToken: true });

declare module 'fastify' {
  interface FastifyRequest {
    credentialError?: ApiError;
  }
}

function userOf(request: FastifyRequest): Principal {
  if (!request.user) throw new ApiError('noCredential');
  return request.user;
}

/** The caller. Answers 401 where an access rule let an anonymous one in. */
export const CurrentUser = createParamDecorator((_: unknown, context) =>
  userOf(requestOf(context)),
);

/** `@CurrentUser()` and `@CurrentActor()` in one. */
export const CurrentCaller = createParamDecorator((_: unknown, context): Caller => {
  const request = requestOf(context);
  return { user: userOf(request), actor: actorOf(request) };
});

/** The caller, on a route that can also serve an anonymous one. */
export const OptionalUser = createParamDecorator((_: unknown, context) => requestOf(context).user);

/** The caller, or the error that says why there is none. */
export const PresentedUser = createParamDecorator((_: unknown, context) => {
  const { user, credentialError } = requestOf(context);
  return user ?? credentialError ?? new ApiError('noCredential');
});

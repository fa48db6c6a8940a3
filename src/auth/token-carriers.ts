import { Injectable } from '@nestjs/common';
import { parse, serialize } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Settings } from '../core/config/settings.js';
import { fail } from '../core/errors/api-error.js';
import { BEARER, bearerOf } from '../core/http/params.js';
import type { SignedToken } from './tokens/token-signer.js';

// Browsers let no other host, subdomains included, set a cookie with this prefix.
const ACCESS_COOKIE = '__Host-access_token';
const REFRESH_COOKIE = '__Host-refresh_token';
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** The ways a token travels: the Authorization header and, where they are on, JWT_HEADER and cookies. */
@Injectable()
export class TokenCarriers {
  private readonly http: Settings['http'];

  constructor(settings: Settings) {
    this.http = settings.http;
  }

  accessToken(request: FastifyRequest): string | undefined {
    return (
      this.fromHeaders(request) ??
      (request.headers.authorization ? undefined : this.cookie(request, ACCESS_COOKIE))
    );
  }

  refreshToken(request: FastifyRequest): string | undefined {
    return this.cookie(request, REFRESH_COOKIE);
  }

  deliver(
    reply: FastifyReply,
    access: SignedToken,
    refreshToken: string,
    loginSeconds: number,
  ): void {
    reply.header('authorization', `Bearer ${access.token}`);
    this.setCookie(reply, ACCESS_COOKIE, access.token, access.lifeSeconds);
    this.setCookie(reply, REFRESH_COOKIE, refreshToken, loginSeconds);
  }

  deliverRenewed(reply: FastifyReply, { token, lifeSeconds }: SignedToken): void {
    reply.header('authorization', `Bearer ${token}`);
    if (!this.fromHeaders(reply.request)) this.setCookie(reply, ACCESS_COOKIE, token, lifeSeconds);
  }

  clear(reply: FastifyReply): void {
    for (const name of [ACCESS_COOKIE, REFRESH_COOKIE]) this.setCookie(reply, name, '', 0);
  }

  /** SameSite lets sibling hosts and other ports through, and does not stop a forged login. */
  refuseCrossSiteWrite(request: FastifyRequest): void {
    if (
      !this.http.authCookies ||
      SAFE_METHODS.includes(request.method) ||
      this.fromHeaders(request)
    )
      return;
    const { origin, 'sec-fetch-site': site } = request.headers;
    if (origin && this.http.corsOrigins.includes(origin)) return;
    // A request with neither header does not come from a browser.
    const isOwn = site
      ? site === 'same-origin' || site === 'none'
      : !origin || origin.split('://')[1] === request.host;
    if (!isOwn)
      throw fail.forbidden`Writes from another site are refused, unless it is in CORS_ORIGINS`;
  }

  private fromHeaders(request: FastifyRequest): string | undefined {
    const { tokenHeader } = this.http;
    return (
      bearerOf(request) ??
      (tokenHeader && (request.headers[tokenHeader]?.toString().replace(BEARER, '') || undefined))
    );
  }

  private cookie({ headers }: FastifyRequest, name: string): string | undefined {
    return this.http.authCookies && headers.cookie
      ? parse(headers.cookie)[name] || undefined
      : undefined;
  }

  private setCookie(reply: FastifyReply, name: string, value: string, maxAge: number): void {
    if (!this.http.authCookies) return;
    reply.header(
      'set-cookie',
      serialize(name, value, {
        httpOnly: true,
        secure: true,
        sameSite: 'strict',
        path: '/',
        maxAge,
      }),
    );
  }
}

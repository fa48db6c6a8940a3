import { randomUUID } from 'node:crypto';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Settings } from '../config/settings.js';
import { fail } from '../errors/api-error.js';
import { parseBodies } from './body.js';
import { compressReplies } from './compress.js';
import { cutOffSlowBody, refuseConnection, SERVER_LIMITS } from './connections.js';
import { sendError } from './error-response.js';
import { collectRoutes } from './route-hints.js';
import { SECURITY_HEADERS } from './security-headers.js';

type HttpSettings = Settings['http'];

const IDLE_SOCKET_MS = 60_000;

function stamp(request: FastifyRequest, reply: FastifyReply): FastifyReply {
  return reply.headers(SECURITY_HEADERS).header('x-request-id', request.id);
}

function noSchemas(): never {
  throw new Error('Fastify schemas are not in use here; declare a DTO instead');
}

function trustOf({
  trustProxy,
}: HttpSettings): string[] | false | ((address: string, hop: number) => boolean) {
  if (typeof trustProxy !== 'number') return trustProxy;
  return trustProxy > 0 && ((_, hop) => hop < trustProxy);
}

function allowOrigins(
  adapter: FastifyAdapter,
  { corsOrigins, authCookies, tokenHeader }: HttpSettings,
): void {
  adapter.enableCors({
    origin: corsOrigins.includes('*') ? '*' : corsOrigins,
    credentials: authCookies,
    methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
    allowedHeaders: [
      'Authorization',
      'Content-Type',
      'User-Lang',
      'Plain-Words',
      ...(tokenHeader ? [tokenHeader] : []),
    ],
    exposedHeaders: [
      'Authorization',
      'Content-Disposition',
      'Retry-After',
      'WWW-Authenticate',
      'X-Request-Id',
    ],
    strictPreflight: false,
    maxAge: 600,
  });
}

/** Fastify, with the limits, headers and body parsing that every route shares. */
export function createAdapter(settings: HttpSettings): FastifyAdapter {
  const options = {
    genReqId: () => randomUUID(),
    trustProxy: trustOf(settings),
    requestTimeout: 3_600_000,
    connectionTimeout: IDLE_SOCKET_MS,
    // Requests that arrive during a shutdown are served, on a connection that then closes.
    return503OnClosing: false,
    routerOptions: { maxParamLength: SERVER_LIMITS.maxHeaderSize },
    // Saves loading Fastify's schema compilers.
    schemaController: {
      compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas },
    },
    clientErrorHandler: refuseConnection,
    frameworkErrors: (_: Error, request: FastifyRequest, reply: FastifyReply) =>
      sendError(stamp(request, reply), fail.invalid`The URL is malformed`),
  };
  const adapter = settings.tls
    ? new FastifyAdapter({
        ...options,
        https: { ...settings.tls, ...SERVER_LIMITS, handshakeTimeout: 10_000 },
      })
    : new FastifyAdapter({ ...options, http: SERVER_LIMITS });

  const fastify = adapter.getInstance();
  fastify.decorate('offeredLanguages', settings.languages);
  parseBodies(fastify);
  compressReplies(fastify);
  collectRoutes(fastify);
  adapter.setOnRequestHook((request, reply, done) => {
    stamp(request, reply);
    cutOffSlowBody(request.raw, reply.raw);
    done();
  });
  if (settings.corsOrigins.length > 0) allowOrigins(adapter, settings);
  return adapter;
}

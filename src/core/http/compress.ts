import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

declare module 'fastify' {
  interface FastifyContextConfig {
    isCompressed?: boolean;
  }
}

/** For a large reply that holds no token, since a compressed size can give one away. */
export const Compressed = (): MethodDecorator => RouteConfig({ isCompressed: true });

export const acceptsGzip = ({ headers }: FastifyRequest): boolean =>
  /\bgzip\b(?! *; *q=0(\.0*)? *(,|$))/i.test(headers['accept-encoding'] ?? '');

async function compress(request: FastifyRequest, reply: FastifyReply, payload: unknown) {
  reply.header('vary', [reply.getHeader('vary') ?? [], 'accept-encoding'].flat().join(', '));
  if (typeof payload !== 'string' || !acceptsGzip(request)) return payload;
  reply.header('content-encoding', 'gzip');
  return promisify(gzip)(payload);
}

/** The hook is added route by route, so that the others pay nothing for it. */
export function compressReplies(fastify: FastifyInstance): void {
  fastify.addHook('onRoute', (route) => {
    if (route.config?.isCompressed) route.onSend = [compress, route.onSend ?? []].flat();
  });
}

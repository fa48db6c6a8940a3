import { isUtf8 } from 'node:buffer';
import type { Readable } from 'node:stream';
import { applyDecorators } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiConsumes } from '@nestjs/swagger';
import type { FastifyInstance, FastifyRequest, onRequestHookHandler } from 'fastify';
import { ApiError, fail } from '../errors/api-error.js';
import { parseJson } from '../text/json.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    body?: 'form' | 'upload';
  }
  interface FastifyRequest {
    bodyBytes?: number;
  }
}

const MAX_BODY_BYTES = 1024 * 1024;
const FORM = 'application/x-www-form-urlencoded';
const JSON_TYPES = ['application/json', 'application/merge-patch+json'];

/** The route takes a form as well as JSON. */
export const AcceptsForm = (): MethodDecorator =>
  applyDecorators(RouteConfig({ body: 'form' }), ApiConsumes('application/json', FORM));

/** The route reads the request stream itself, whatever its type. */
export const AcceptsUpload = (): MethodDecorator => RouteConfig({ body: 'upload' });

const tooLarge = (): ApiError => fail.tooLarge`The body must be at most 1 MiB`;

export function readBounded(
  stream: Readable,
  maxBytes: number,
  refusal: () => ApiError,
): Promise<Buffer | ApiError> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > maxBytes) resolve(refusal());
      else chunks.push(chunk);
    });
    stream.once('end', () => resolve(Buffer.concat(chunks)));
    stream.once('error', () => resolve(fail.unreadable`The body was cut off`));
  });
}

/** The parsed body, or the error that `readableBody` throws later. */
async function parseBody(request: FastifyRequest, stream: Readable): Promise<unknown> {
  const { headers, routeOptions } = request;
  const accepts = routeOptions.config.body;
  if (accepts === 'upload') return undefined;
  const bytes =
    Number(headers['content-length']) > MAX_BODY_BYTES
      ? tooLarge()
      : await readBounded(stream, MAX_BODY_BYTES, tooLarge);
  if (bytes instanceof ApiError) return bytes;
  if (bytes.length === 0) return undefined;
  request.bodyBytes = bytes.length;

  const type = headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
  const text = bytes.toString().replace(/^\ufeff/, '');
  // curl labels JSON as a form unless told otherwise, and deserves to hear so.
  const isForm = type === FORM && accepts === 'form' && !text.startsWith('{');
  if (!isForm && !JSON_TYPES.includes(type)) {
    return fail.unsupportedType`Send JSON with the header Content-Type: application/json`;
  }
  if (!isUtf8(bytes)) return fail.unreadable`The body must be in UTF-8`;
  const body = isForm ? Object.fromEntries(new URLSearchParams(text)) : parseJson(text);
  return body === undefined ? fail.unreadable`The body is not well-formed JSON` : body;
}

/** Fastify refuses a malformed type such as "csv" before any parser is asked. */
const ignoreFileType: onRequestHookHandler = ({ headers }, _, done) => {
  if (!/^multipart\//i.test(headers['content-type'] ?? '')) delete headers['content-type'];
  done();
};

export function parseBodies(fastify: FastifyInstance): void {
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', parseBody);
  fastify.addHook('onRoute', (route) => {
    if (route.config?.body === 'upload') route.onRequest = ignoreFileType;
  });
}

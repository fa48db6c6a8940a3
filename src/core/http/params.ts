import { isIP } from 'node:net';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { invalidField, type Phrase } from '../errors/api-error.js';
import { UUID, UUID_COMPLAINT } from './validation/fields.js';

export function requestOf(context: ExecutionContext): FastifyRequest {
  return context.getArgByIndex<FastifyRequest>(0);
}

export const BEARER = /^bearer +/i;

export function bearerOf({ headers: { authorization } }: FastifyRequest): string | undefined {
  return authorization && BEARER.test(authorization)
    ? authorization.replace(BEARER, '')
    : undefined;
}

interface PathParameter {
  name: string;
  /** Returns the value to use, or nothing if the text is not acceptable. */
  parse: (text: string) => string | undefined;
  complaint: Phrase;
  schema: { format?: string; pattern?: string; example?: string };
}

const ParsedParam = createParamDecorator(({ name, parse, complaint }: PathParameter, context) => {
  const value = parse(
    (requestOf(context).params as Record<string, string | undefined>)[name] ?? '',
  );
  if (value === undefined) throw invalidField(name, complaint);
  return value;
});

/** A checked and documented path parameter. */
export function PathParam(parameter: PathParameter): ParameterDecorator {
  const { name, schema } = parameter;
  return (target, key = '', index) => {
    const method = Object.getOwnPropertyDescriptor(target, key) as PropertyDescriptor;
    ApiParam({ name, schema: { type: 'string', ...schema } })(target, key, method);
    ParsedParam(parameter)(target, key, index);
  };
}

export function Id(name = 'id'): ParameterDecorator {
  const parse = (text: string): string | undefined =>
    UUID.test(text) ? text.toLowerCase() : undefined;
  return PathParam({ name, parse, complaint: UUID_COMPLAINT, schema: { format: 'uuid' } });
}

/** Where a request came from, for limits, logins and the audit trail. */
export interface RequestOrigin {
  ip?: string;
  requestId?: string;
  userAgent?: string;
}

export function addressOf(request: FastifyRequest): string | undefined {
  // Some proxies append the client's port. Anything that is still no address counts as the proxy.
  const reported = (request.ip as string | undefined)?.replace(
    /^([\d.]+):\d+$|^\[(.+)\](?::\d+)?$/,
    '$1$2',
  );
  return reported && isIP(reported) ? reported : request.socket.remoteAddress;
}

export function originOf(request: FastifyRequest): RequestOrigin {
  return {
    ip: addressOf(request),
    requestId: request.id,
    userAgent: request.headers['user-agent']?.slice(0, 300),
  };
}

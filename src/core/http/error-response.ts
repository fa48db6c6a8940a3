import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { fromDatabaseError } from '../database/database-errors.js';
import {
  ApiError,
  fail,
  type Failure,
  msg,
  type Problem,
  translateError,
} from '../errors/api-error.js';
import { codeOf } from '../errors/operator-error.js';
import { ENGLISH } from '../languages/languages.js';
import { Log } from '../logging/log.js';
import { MayBeAbsent } from './reply-fields.js';
import { chooseLanguage } from './request-language.js';
import { routeHint } from './route-hints.js';

class ErrorDetail {
  @ApiProperty({ example: '0100' }) code!: string;
  @ApiProperty({ example: 'birthDate must not be in the future' }) message!: string;
  @ApiProperty({ required: false, example: 'birthDate' }) field?: string;
  @MayBeAbsent('With code 0501, the rule that refuses') reason?: string;
}

export class ErrorResponse {
  @ApiProperty({ type: [ErrorDetail] }) errors!: ErrorDetail[];
  @ApiProperty({ format: 'date-time' }) timestamp!: string;
}

const BY_STATUS: Record<number, Failure> = {
  400: 'invalid',
  401: 'noCredential',
  403: 'forbidden',
  404: 'notFound',
  409: 'conflict',
  413: 'tooLarge',
  415: 'unsupportedType',
  429: 'rateLimited',
  502: 'upstreamFailed',
  503: 'unavailable',
};

// How Nest words the NotFoundException that it throws when no route matches.
const NO_ROUTE = /^Cannot [A-Z-]+ \S+$/;

const KNOWN_SCHEME = /^(bearer|basic) /i;

const isNoRoute = (error: unknown): boolean =>
  error instanceof HttpException && error.getStatus() === 404 && NO_ROUTE.test(error.message);

const noRoute = (hint = msg`see /swagger-ui/index.html`): ApiError =>
  fail.notFound`There is no such route; ${hint}`;

function problemsOf(error: HttpException): Problem<string>[] {
  const { message } = error.getResponse() as { message?: unknown };
  const listed = Array.isArray(message) ? message.filter((text) => typeof text === 'string') : [];
  return (listed.length > 0 ? listed : [error.message]).map((text) => ({ message: text }));
}

/** Any thrown value as the failure that the client is told of. */
export function toApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  const status = error instanceof HttpException ? error.getStatus() : 0;
  if (isNoRoute(error)) return noRoute();
  const isFastifys415 = status === 415 && !(error instanceof UnsupportedMediaTypeException);
  if (isFastifys415 || codeOf(error) === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') {
    return fail.unsupportedType`The content type is malformed; send application/json`;
  }
  const failure = BY_STATUS[status] ?? (status >= 400 && status < 500 ? 'invalid' : undefined);
  if (failure) return new ApiError(failure, problemsOf(error as HttpException));
  return fromDatabaseError(error) ?? new ApiError('bug', undefined, { cause: error });
}

/** As `toApiError`, but says how to mend the mistakes that only the request shows. */
function explain(thrown: unknown, request: FastifyRequest): ApiError {
  if (isNoRoute(thrown)) return noRoute(routeHint(request));
  const error = toApiError(thrown);
  const { authorization } = request.headers;
  const isUnread =
    thrown === error &&
    error.failure === 'noCredential' &&
    authorization &&
    !KNOWN_SCHEME.test(authorization);
  return isUnread
    ? fail.noCredential`The Authorization header must be the word Bearer, a space and the token, with no quotes`
    : error;
}

export function errorBody({ code, problems }: ApiError): ErrorResponse {
  return {
    errors: problems.map(({ message, field, reason }) => ({ code, message, field, reason })),
    // eslint-disable-next-line no-restricted-syntax -- it decides nothing
    timestamp: new Date().toISOString(),
  };
}

/** RFC 6750. Never a Basic challenge: browsers would open a dialog over Swagger UI. */
function challengeFor(error: ApiError, request: FastifyRequest): string | undefined {
  const challenge = 'Bearer realm="library-api"';
  if (error.status === 401)
    return error.failure.startsWith('token') ? `${challenge}, error="invalid_token"` : challenge;
  // Only a caller who came with a token has claims.
  const { user } = request as { user?: { claims?: object } };
  return error.lacksPermission && user?.claims
    ? `${challenge}, error="insufficient_scope"`
    : undefined;
}

function withErrorHeaders(reply: FastifyReply, error: ApiError): FastifyReply {
  const challenge = challengeFor(error, reply.request);
  if (challenge) reply.header('www-authenticate', challenge);
  if (error.retryAfterSeconds) reply.header('retry-after', error.retryAfterSeconds);
  reply.removeHeader('content-disposition');
  return reply.status(error.status).type('application/json; charset=utf-8');
}

function translated(error: ApiError, reply: FastifyReply): ApiError {
  const language = chooseLanguage(reply);
  return language === ENGLISH ? error : translateError(error, language);
}

export function sendError(reply: FastifyReply, error: ApiError): void {
  withErrorHeaders(reply, error).send(errorBody(translated(error, reply)));
}

@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const error = explain(thrown, reply.request);
    if (error.cause) {
      const level = error.failure === 'bug' ? 'error' : 'warn';
      this.log.write[level]({ err: error.cause, requestId: reply.request.id }, error.message);
    }
    if (reply.raw.headersSent) reply.raw.destroy();
    else this.render(translated(error, reply), withErrorHeaders(reply, error));
  }

  /** Override this for another format. The status and headers are set already. */
  protected render(error: ApiError, reply: FastifyReply): void {
    reply.send(errorBody(error));
  }
}

import { applyDecorators, HttpCode, type Type } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import { type Failure, FAILURES, MEANINGS } from '../errors/api-error.js';
import { ErrorResponse } from '../http/error-response.js';

interface Answer {
  status?: number;
  type?: Type | [Type];
  /** Beyond those that the route's method, parameters and access imply. */
  errors?: Failure[];
  description?: string;
}

export function MayFail(...failures: Failure[]): MethodDecorator {
  const responses = failures.map((failure) => {
    const { status, code } = FAILURES[failure];
    return ApiResponse({
      status,
      type: ErrorResponse,
      description: `${code}: ${MEANINGS[failure].in()}`,
    });
  });
  return applyDecorators(...responses);
}

/** Sets a route's success status and documents it. */
export function Answers(
  summary: string,
  { status = 200, type, errors = [], description }: Answer = {},
): MethodDecorator {
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary, description }),
    ApiResponse({ status, type, description: type ? 'Success' : 'Success, with no body' }),
    MayFail(...errors),
  );
}

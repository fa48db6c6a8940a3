// DTOs as the NestJS manual writes them, with class-validator's and class-transformer's decorators.
import { HttpException, type Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validate, type ValidationError } from 'class-validator';
import { aboutField, ApiError, fail, msg } from '../../errors/api-error.js';
import type { JsonObject } from '../../text/json.js';
import { fillFields, shapeOf } from './dto-shape.js';

// class-transformer recurses, and takes quadratic time over an object's keys.
const MAX_DEPTH = 32;
const MAX_VALUES = 10_000;
// class-transformer would take an object's "constructor" for its class.
const UNSAFE_KEYS = ['constructor', '__proto__'];

function boundedCopy(source: JsonObject): JsonObject {
  let values = 0;
  const copy = (value: unknown, depth: number): unknown => {
    if (depth > MAX_DEPTH || values++ > MAX_VALUES) {
      throw fail.tooLarge`A request may hold at most ${MAX_VALUES.toLocaleString('en')} values, ${MAX_DEPTH} levels deep`;
    }
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
    return Object.fromEntries(
      Object.entries(value)
        .filter(([key]) => !UNSAFE_KEYS.includes(key))
        .map(([key, item]) => [key, copy(item, depth + 1)]),
    );
  };
  return copy(source, 0) as JsonObject;
}

function failsToConvert(type: Type<object>, source: JsonObject): boolean {
  try {
    plainToInstance(type, source);
    return false;
  } catch {
    return true;
  }
}

/** A `@Transform` runs before any check, so one that throws has been given the wrong kind of value. */
function convert(type: Type<object>, source: JsonObject): object {
  try {
    return plainToInstance(type, boundedCopy(source));
  } catch (cause) {
    if (cause instanceof ApiError || cause instanceof HttpException) throw cause;
    const problems = shapeOf(type)
      .stock.filter((name) => name in source)
      .filter((name) => failsToConvert(type, boundedCopy({ [name]: source[name] })))
      .map((field) => aboutField(field, msg`has the wrong type or form`));
    throw new ApiError('invalid', problems.length > 0 ? problems : undefined, { cause });
  }
}

/** The DTO, and all those within it. */
function dtosIn(value: unknown): object[] {
  if (Array.isArray(value) || value instanceof Set || value instanceof Map)
    return [...value.values()].flatMap(dtosIn);
  if (!(value instanceof Object) || typeof value.constructor !== 'function') return [];
  const { nested } = shapeOf(value.constructor as Type);
  return [value, ...nested.flatMap((name) => dtosIn((value as JsonObject)[name]))];
}

/** Properties with no validation decorator are dropped, at every level. */
export async function checkStockDto(
  type: Type<object>,
  source: JsonObject,
): Promise<{ value: object; errors: ValidationError[] }> {
  const value = convert(type, source);
  const withFields = dtosIn(value).filter(
    (dto) => shapeOf(dto.constructor as Type).fields.size > 0,
  );
  for (const dto of withFields) fillFields(dto, { ...dto });
  // Each check of our fields relies on the one before it. Stock checks stand alone, and all report.
  const stopAtFirstError = withFields.length > 0;
  return { value, errors: await validate(value, { whitelist: true, stopAtFirstError }) };
}

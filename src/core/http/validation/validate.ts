import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { ApplicationConfig, DiscoveryService } from '@nestjs/core';
import { validate as validateAsync, validateSync, type ValidationError } from 'class-validator';
import { Clock } from '../../clock.js';
import { aboutField, ApiError, fail, type Problem } from '../../errors/api-error.js';
import { msg, Phrase } from '../../languages/phrase.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';
import { fillFields, shapeOf } from './dto-shape.js';
import { isNestsPipe, typesWithNestsPipe } from './own-pipes.js';
import { checkStockDto } from './stock-dto.js';
import { checkTimes } from './time-fields.js';

const FIRST_ERROR = { stopAtFirstError: true };

/** One problem for each field. A nested one is named by its path, such as `seats.0.label`. */
function problemsIn(errors: ValidationError[], parents: string[] = []): Problem[] {
  return errors.flatMap(({ property, constraints = {}, contexts = {}, children = [] }) => {
    const path = property ? [...parents, property] : parents;
    const field = path.join('.');
    const [first, ...others] = Object.entries(constraints).map(([check, text]) => {
      const { complaint } = (contexts[check] ?? {}) as { complaint?: unknown };
      if (complaint instanceof Phrase) return aboutField(field, complaint).message;
      // The message of a program's own check is its key, without the field's name.
      if (!text.startsWith(`${property} `)) return new Phrase(text);
      return aboutField(field, new Phrase(text.slice(property.length + 1))).message;
    });
    const message = first && others.reduce((all, one) => msg`${all}; ${one}`, first);
    return [...(message ? [{ message, field }] : []), ...problemsIn(children, path)];
  });
}

/** For a class of our field decorators. Copies those fields alone, so nothing else reaches a service. */
export function check<T extends object>(
  type: Type<T>,
  source: JsonObject,
): { value: T; problems: Problem[] } {
  const value = fillFields(new type(), source);
  return { value, problems: problemsIn(validateSync(value, FIRST_ERROR)) };
}

/** A body that could not be read arrives as its error, so that the guard has had its say first. */
export function readableBody(body: unknown): unknown {
  if (body instanceof ApiError) throw body;
  return body;
}

function objectIn(input: unknown = {}): JsonObject {
  const source = readableBody(input);
  if (!isJsonObject(source)) throw fail.invalid`The body must be a JSON object`;
  return source;
}

export function validate<T extends object>(type: Type<T>, input?: unknown): T {
  const { value, problems } = check(type, objectIn(input));
  if (problems.length > 0) throw new ApiError('invalid', problems);
  return value;
}

/** Needs no class-transformer. Asynchronous all the same, for a field may carry a custom check too. */
async function checkFields(type: Type<object>, source: JsonObject, now: number) {
  const value = fillFields(new type(), source);
  checkTimes.set(value, now);
  return { value, errors: await validateAsync(value, FIRST_ERROR) };
}

/** Validates every `@Body()`, `@Query()` and `@Param()` whose class has validation decorators. */
@Injectable()
export class ValidationPipe implements PipeTransform {
  private pipedTypes?: Set<unknown>;

  constructor(
    private readonly config: ApplicationConfig,
    private readonly discovery: DiscoveryService,
    private readonly clock: Clock,
  ) {}

  async transform(input: unknown, { type, metatype }: ArgumentMetadata): Promise<unknown> {
    if (type === 'custom') return input;
    if (!metatype) return readableBody(input);
    const { fields, stock } = shapeOf(metatype);
    if (fields.size === 0 && (stock.length === 0 || this.isLeftToNest(metatype)))
      return readableBody(input);
    const checkDto = stock.length > 0 ? checkStockDto : checkFields;
    const { value, errors } = await checkDto(
      metatype as Type<object>,
      objectIn(input),
      this.clock.now(),
    );
    if (errors.length > 0) throw new ApiError('invalid', problemsIn(errors));
    return value;
  }

  /** A program's own pipe has its own options, and a `@Transform()` must not run twice. */
  private isLeftToNest(metatype: unknown): boolean {
    this.pipedTypes ??= typesWithNestsPipe(this.discovery);
    return this.pipedTypes.has(metatype) || this.config.getGlobalPipes().some(isNestsPipe);
  }
}

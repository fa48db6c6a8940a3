// Each decorator states a field once: how it is tidied, how it is checked, and its OpenAPI schema.
import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsDefined,
  IsIn,
  IsInt,
  IsOptional,
  IsString,
  Max,
  Min,
  ValidateBy,
  ValidateIf,
  type ValidationArguments,
  type ValidationOptions,
} from 'class-validator';
import { msg, type Phrase } from '../../languages/phrase.js';
import { isStorable } from '../../text/storable.js';
import { DeclareField, type Tidy } from './dto-shape.js';

export interface FieldOptions {
  /** `true`: may be absent, null or blank. `'absent'`: may be left out, but not emptied. */
  optional?: boolean | 'absent';
  /** Another name under which the value is accepted. */
  alias?: string;
  description?: string;
  example?: unknown;
  default?: unknown;
}

interface TextOptions extends FieldOptions {
  min?: number;
  max: number;
  format?: string;
  /** Secrets are taken byte for byte, and never stored as text. */
  secret?: boolean;
  acceptsNumber?: boolean;
  rules?: PropertyDecorator[];
}

export const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
export const UUID_COMPLAINT = msg`must be a UUID such as 0192b3a4-5c6d-7e8f-9a0b-1c2d3e4f5a6b`;

const trimmed = (value: unknown): unknown =>
  typeof value === 'string' ? value.trim() || null : value;
const lowered = (value: unknown): unknown =>
  typeof value === 'string' ? trimmed(value.toLowerCase()) : value;

/** The options of a check. Its complaint also travels as context, since class-validator's messages are text. */
export const saying = (complaint: Phrase): ValidationOptions => ({
  message: `$property ${complaint.in()}`,
  context: { complaint },
});

/** A check on text, which runs only once the value is known to be text. */
export const Satisfies = (
  test: (text: string, checked?: ValidationArguments) => boolean,
  complaint: Phrase,
): PropertyDecorator =>
  ValidateBy({ name: complaint.in(), validator: { validate: test } }, saying(complaint));

export function Field(
  options: FieldOptions,
  schema: object,
  tidy: Tidy,
  checks: PropertyDecorator[],
): PropertyDecorator {
  const { optional = false, alias, description, example } = options;
  const required = IsDefined(saying(msg`is required and must not be blank`));
  const presence =
    optional === true
      ? [IsOptional()]
      : [ValidateIf((_, value) => !optional || value !== undefined), required];
  const documented = {
    description,
    example,
    default: options.default,
    required: !optional,
    ...schema,
  };
  return applyDecorators(
    ApiProperty({
      ...documented,
      ...(optional === true && { nullable: true }),
    }),
    DeclareField((given, source) => {
      let value = tidy(given, source);
      if (alias && alias in source) value ??= tidy(source[alias], source);
      return value ?? options.default ?? value;
    }),
    ...presence,
    ...checks,
  );
}

/** Counts code points, as JSON Schema does. */
export function hasLength(text: string, min: number, max: number): boolean {
  if (text.length <= max && text.length >= 2 * min) return true;
  const length = text.length > 2 * max ? Infinity : Array.from(text).length;
  return length >= min && length <= max;
}

export function TextField(options: TextOptions): PropertyDecorator {
  const { min = 1, max, secret, format = secret ? 'password' : undefined, rules = [] } = options;
  const tidy: Tidy = (value) => {
    if (secret) return value === '' ? null : value;
    return options.acceptsNumber && Number.isSafeInteger(value) ? String(value) : trimmed(value);
  };
  const schema = {
    type: 'string',
    format,
    maxLength: max,
    ...(options.optional !== true && { minLength: min }),
  };
  return Field(options, schema, tidy, [
    IsString(
      saying(options.acceptsNumber ? msg`must be one text or whole number` : msg`must be one text`),
    ),
    Satisfies(
      (text) => hasLength(text, min, max),
      min > 1
        ? msg`must be ${min} to ${max} characters long`
        : msg`must be at most ${max} characters long`,
    ),
    ...(secret
      ? []
      : [Satisfies(isStorable, msg`must not hold NUL or unpaired surrogate characters`)]),
    ...rules,
  ]);
}

export function IntegerField(
  options: FieldOptions & { min: number; max: number },
): PropertyDecorator {
  const { min, max } = options;
  const outOfRange = saying(msg`must be a whole number from ${min} to ${max}`);
  const tidy: Tidy = (value) =>
    typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : trimmed(value);
  return Field(options, { type: 'integer', minimum: min, maximum: max }, tidy, [
    IsInt(outOfRange),
    Min(min, outOfRange),
    Max(max, outOfRange),
  ]);
}

export function DecimalField(
  options: FieldOptions & { min: number; max: number },
): PropertyDecorator {
  const { min, max } = options;
  const outOfRange = saying(msg`must be a number from ${min} to ${max}`);
  const tidy: Tidy = (value) =>
    typeof value === 'string' && /^\s*-?\d*\.?\d+\s*$/.test(value) ? Number(value) : trimmed(value);
  return Field(options, { type: 'number', minimum: min, maximum: max }, tidy, [
    Min(min, outOfRange),
    Max(max, outOfRange),
  ]);
}

// Queries and forms carry booleans as text; a ticked checkbox sends "on".
const BOOLEANS = new Map<unknown, boolean>([
  ['true', true],
  ['on', true],
  ['false', false],
]);

export function BooleanField(options: FieldOptions): PropertyDecorator {
  return Field(
    options,
    { type: 'boolean' },
    (value) => BOOLEANS.get(lowered(value)) ?? trimmed(value),
    [IsBoolean(saying(msg`must be true or false`))],
  );
}

export function ChoiceField(
  choices: readonly string[],
  options: FieldOptions = {},
): PropertyDecorator {
  const tidy: Tidy = (value) =>
    choices.find((choice) => lowered(choice) === lowered(value)) ?? trimmed(value);
  return Field(options, { type: 'string', enum: choices }, tidy, [
    IsIn(choices, saying(msg`must be one of ${choices.join(', ')}`)),
  ]);
}

export function UuidField(options: FieldOptions): PropertyDecorator {
  return Field(options, { type: 'string', format: 'uuid' }, lowered, [
    IsString(saying(UUID_COMPLAINT)),
    Satisfies((text) => UUID.test(text), UUID_COMPLAINT),
  ]);
}

interface ListOptions extends FieldOptions {
  max: number;
  items: { enum?: readonly string[]; format?: string; pattern?: string };
  accepts: (item: string) => boolean;
  /** What the list holds, in the plural. */
  of: Phrase;
}

export function ListField({ max, items, accepts, of, ...options }: ListOptions): PropertyDecorator {
  const noList = saying(msg`must be a list of at most ${max} ${of}`);
  const tidy: Tidy = (value) =>
    Array.isArray(value) ? [...new Set(value.map(trimmed))] : trimmed(value);
  const validate = (list: unknown[]): boolean =>
    list.every((item) => typeof item === 'string' && accepts(item));
  return Field(
    options,
    { type: 'array', maxItems: max, items: { type: 'string', ...items } },
    tidy,
    [
      IsArray(noList),
      ArrayMaxSize(max, noList),
      ValidateBy({ name: 'items', validator: { validate } }, noList),
    ],
  );
}

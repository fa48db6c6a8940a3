import type { Type } from '@nestjs/common';
import { ArrayMaxSize, IsArray, IsInstance, ValidateNested } from 'class-validator';
import { msg } from '../../languages/phrase.js';
import { isJsonObject } from '../../text/json.js';
import { fillFields } from './dto-shape.js';
import { Field, type FieldOptions, saying } from './fields.js';

/** A list of objects, each tidied and checked as a DTO of that class. */
export function RecordsField(
  type: Type<object>,
  { max, ...options }: FieldOptions & { max: number },
): PropertyDecorator {
  const noList = saying(msg`must be a list of at most ${max} objects`);
  const tidy = (value: unknown): unknown =>
    Array.isArray(value)
      ? value
          .slice(0, max + 1)
          .map((entry) => (isJsonObject(entry) ? fillFields(new type(), entry) : null))
      : value;
  return Field(options, { type: [type], maxItems: max }, tidy, [
    IsArray(noList),
    ArrayMaxSize(max, noList),
    IsInstance(type, { each: true, ...noList }),
    ValidateNested({ each: true }),
  ]);
}

/** One such object. Any other value but null counts as left out, as it did while the field was unknown. */
export function RecordField(type: Type<object>, options: FieldOptions): PropertyDecorator {
  const tidy = (value: unknown): unknown => {
    if (isJsonObject(value)) return fillFields(new type(), value);
    return value === null ? null : undefined;
  };
  return Field(options, { type }, tidy, [ValidateNested()]);
}

import type { Type } from '@nestjs/common';
import { shapeOf } from '../core/http/validation/dto-shape.js';
import { validate } from '../core/http/validation/validate.js';
import type { FormField } from './upload.js';

/** A bare `?dryRun` means true, while `?dryRun=` is blank like any other field. */
export function parametersIn(url = ''): FormField[] {
  const parts = url.replace(/^[^?]*\??/, '').split('&');
  return [
    ...new URLSearchParams(parts.map((part) => part.replace(/^[^=]+$/, '$&=true')).join('&')),
  ];
}

/** Names count in any spelling, and an option is on if any field says so: a missed dry run cannot be undone. */
export function optionsIn<T extends object>(type: Type<T>, fields: FormField[]): T {
  const known = [...shapeOf(type).fields.keys()] as (keyof T & string)[];
  const options = validate(type);
  for (const [name, value] of fields) {
    const letters = name.toLowerCase().replace(/[^a-z]/g, '');
    const option = known.find((one) => one.toLowerCase() === letters);
    if (!option) continue;
    const given = validate(type, { [option]: value })[option];
    if (given !== null && options[option] !== true) options[option] = given;
  }
  return options;
}

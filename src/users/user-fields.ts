import { applyDecorators } from '@nestjs/common';
import { isEmail, IsEmpty, IsOptional, IsString } from 'class-validator';
import { Clock } from '../core/clock.js';
import { invalidField, msg } from '../core/errors/api-error.js';
import { DeclareField } from '../core/http/validation/dto-shape.js';
import { type FieldOptions, Satisfies, TextField } from '../core/http/validation/fields.js';
import { checkTimes, isCalendarDate } from '../core/http/validation/time-fields.js';
import { emailColumns } from './user-records.js';

const USERNAME = /^(?!\p{M})[\p{L}\p{M}\p{Nd}._-]+$/u;
// Letters and marks that show as nothing would let one name pass for another.
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
// Quoted local parts are legal, but are not worth their risk in a mail header.
const UNSAFE_IN_ADDRESS = /[\s"\p{C}]/u;
const EARLIEST_TIME_ZONE_MS = 14 * 3_600_000;

export const MAX_NAME_LENGTH = 255;

export const isAddress = (text: string): boolean => !UNSAFE_IN_ADDRESS.test(text) && isEmail(text);

export const UsernameField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({
    min: 3,
    max: 64,
    example: 'john.doe',
    ...options,
    rules: [
      Satisfies(
        (text) => USERNAME.test(text) && !INVISIBLE.test(text),
        msg`must hold only letters, digits, ".", "_" and "-"`,
      ),
    ],
  });

export const EmailField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({
    max: 254,
    format: 'email',
    example: 'john.doe@example.com',
    ...options,
    rules: [Satisfies(isAddress, msg`must be an e-mail address such as john.doe@example.com`)],
  });

export const NewPasswordField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({ min: 8, max: 128, secret: true, example: 'quiet-reading-room-42', ...options });

/** A password to be checked. One that breaks the rules is simply wrong. */
export const PasswordField = (): PropertyDecorator =>
  TextField({ max: 1024, secret: true, example: 'quiet-reading-room-42' });

export const NameField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({ max: MAX_NAME_LENGTH, example: 'John Doe', ...options });

export const BirthDateField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({
    max: 40,
    format: 'date',
    example: '1990-05-15',
    ...options,
    rules: [
      Satisfies(
        isCalendarDate,
        msg`must be a real date, written YYYY-MM-DD`.orPlainly(msg`must be a real date`),
      ),
      Satisfies(
        (text, checked) =>
          Date.parse(text) <=
          ((checked && checkTimes.get(checked.object)) ?? new Clock().now()) +
            EARLIEST_TIME_ZONE_MS,
        msg`must not be in the future`,
      ),
    ],
  });

const trimmed = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);

/** A field that this route cannot change, and must not seem to. Null or blank passes. */
export const ChangedElsewhere = (route: string): PropertyDecorator =>
  applyDecorators(
    DeclareField(trimmed),
    IsEmpty({ message: `$property cannot be changed here; use ${route}` }),
  );

/** For `refuseOtherEmail`. It stays out of the OpenAPI document, since it changes nothing. */
export const EchoedEmailField = (): PropertyDecorator =>
  applyDecorators(DeclareField(trimmed), IsOptional(), IsString());

/** Clients send back what they read, so the address that the account has already passes. */
export function refuseOtherEmail(
  given: string | null | undefined,
  current: string | null,
  route: string,
): void {
  if (given && emailColumns(given).emailKey !== (current && emailColumns(current).emailKey))
    throw invalidField('email', msg`cannot be changed here; use ${route}`);
}

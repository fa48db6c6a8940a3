import {
  type FieldOptions,
  IntegerField,
  Satisfies,
  TextField,
} from '../core/http/validation/fields.js';
import { isCalendarDate } from '../core/http/validation/time-fields.js';
import { msg } from '../core/languages/phrase.js';
import { foldIdentity } from '../core/text/fold.js';
import { MAX_AMOUNT } from './money.js';

export const MAX_LENGTH = { code: 64, label: 100, note: 1000 };

/** One key for every letter case of a barcode or card. */
export const codeKeyOf = (code: string): string => foldIdentity(code);

export const isCode = (text: string): boolean => !/\p{C}/u.test(text);

export const CodeField = (options: FieldOptions): PropertyDecorator =>
  TextField({
    max: MAX_LENGTH.code,
    ...options,
    rules: [Satisfies(isCode, msg`must not hold control or invisible characters`)],
  });

/** A short name that the library chooses: a class, a shelf, a type. */
export const LabelField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({ max: MAX_LENGTH.label, optional: true, ...options });

export const NoteField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({ max: MAX_LENGTH.note, optional: true, example: '', ...options });

export const AmountField = ({
  min = 0,
  ...options
}: FieldOptions & { min?: number }): PropertyDecorator =>
  IntegerField({ min, max: MAX_AMOUNT, description: 'In minor units, such as cents', ...options });

export const isDay = (text: string): boolean => isCalendarDate(text) && /^(19|2[01])/.test(text);

export const DayField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({
    max: 40,
    format: 'date',
    ...options,
    rules: [
      Satisfies(
        isDay,
        msg`must be a real date from 1900 to 2199, written YYYY-MM-DD`.orPlainly(
          msg`must be a real date from 1900 to 2199`,
        ),
      ),
    ],
  });

import { msg } from '../../languages/phrase.js';
import { Satisfies, TextField } from './fields.js';

/** By DTO, the time at which the pipe checks it, since a decorator can have no `Clock` injected. */
export const checkTimes = new WeakMap<object, number>();

/** Whether `YYYY-MM-DD` names a day that exists. */
export function isCalendarDate(text: string): boolean {
  const time = /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

const TIME_OF_DAY =
  /^(T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-](0\d|1[0-4]):[0-5]\d))?$/;

export const InstantField = (description: string): PropertyDecorator =>
  TextField({
    max: 40,
    optional: true,
    description,
    example: '',
    rules: [
      Satisfies(
        (text) => isCalendarDate(text.slice(0, 10)) && TIME_OF_DAY.test(text.slice(10)),
        msg`must be a date, or a time such as 2026-01-31T09:30:00Z`,
      ),
    ],
  });

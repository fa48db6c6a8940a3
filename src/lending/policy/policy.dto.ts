import { IANAZone } from 'luxon';
import {
  BooleanField,
  Field,
  type FieldOptions,
  hasLength,
  IntegerField,
  ListField,
  Satisfies,
  TextField,
} from '../../core/http/validation/fields.js';
import { RecordsField } from '../../core/http/validation/records-field.js';
import { validate } from '../../core/http/validation/validate.js';
import { msg } from '../../core/languages/phrase.js';
import { isStorable } from '../../core/text/storable.js';
import { AmountField, DayField, LabelField } from '../lending-fields.js';
import { type Day, WEEKDAYS } from './days.js';

const Count = (fallback: number, max: number, description: string, min = 0): PropertyDecorator =>
  IntegerField({ min, max, optional: true, default: fallback, example: fallback, description });

const MAX_NAME = 200;

export class ClosedDates {
  // Release 1.1 ignored the field, so what does not fit counts as left out.
  @Field(
    {
      optional: true,
      example: 'Winter holidays',
      description: `Any value but a text of up to ${MAX_NAME} characters is left out`,
    },
    { type: 'string' },
    (name) =>
      typeof name === 'string' && hasLength(name.trim(), 1, MAX_NAME) && isStorable(name)
        ? name.trim()
        : undefined,
    [],
  )
  name?: string | null;

  @DayField({ example: '2027-12-24' }) from!: Day;
  @DayField({ example: '2028-01-02', description: 'The last closed day' }) to!: Day;
}

export class LendingRule {
  @LabelField({ example: '', description: 'Of the reader; null for any' }) category: string | null =
    null;
  @LabelField({ example: '', description: 'Of the copy; null for any' }) type: string | null = null;
  @Count(21, 3650, 'With 0, a loan is due on the same day') loanDays!: number;
  @Count(10, 10_000, 'Counts only loans of the type, if the rule names one') maxLoans!: number;
  @Count(2, 1000, 'Of one loan') maxRenewals!: number;
  @Count(5, 1000, 'Read from the rules that name no type') maxHolds!: number;
  @AmountField({ optional: true, default: 0, example: 0 }) finePerDay!: number;
  @Count(0, 365, 'Open days that a loan may be late for free') graceDays!: number;
  @AmountField({ optional: true, example: 500 }) maxFine: number | null = null;
  @DayField({
    optional: true,
    example: null,
    description: 'Nothing falls due after this day. Ignored once it has passed',
  })
  dueBy: Day | null = null;
  @IntegerField({
    min: 0,
    max: 3650,
    optional: true,
    example: null,
    description: 'A loan can be renewed from so many days before it is due',
  })
  renewWithinDays: number | null = null;
}

export const TimeZoneField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({
    max: 64,
    example: 'UTC',
    ...options,
    // Newer versions of Node.js take an offset too, which other instances might not.
    rules: [
      Satisfies(
        (name) => /^[a-z]/i.test(name) && IANAZone.isValidZone(name),
        msg`must name a time zone, such as Europe/London`,
      ),
    ],
  });

export const CurrencyField = (options: FieldOptions = {}): PropertyDecorator =>
  TextField({
    max: 64,
    example: 'USD',
    ...options,
    rules: [Satisfies((code) => /^[A-Z]{3}$/.test(code), msg`must be three capitals, such as EUR`)],
  });

export class LendingPolicy {
  @TimeZoneField({ optional: true, default: 'UTC' }) timeZone!: string;
  @CurrencyField({ optional: true, default: 'USD' }) currency!: string;

  @IntegerField({
    min: 0,
    max: 4,
    optional: true,
    example: null,
    description:
      'The decimal places of an amount: with 2, 250 is 2.50. Left out, it stays for as long as the currency does',
  })
  currencyDigits?: number | null;

  @ListField({
    optional: true,
    default: [],
    example: ['sunday'],
    max: WEEKDAYS.length,
    items: { enum: WEEKDAYS },
    accepts: (day) => WEEKDAYS.some((name) => name === day),
    of: msg`of these: ${WEEKDAYS.join(', ')}`,
  })
  closedWeekdays!: string[];

  @RecordsField(ClosedDates, { optional: true, default: [], max: 200 })
  closedDates!: ClosedDates[];

  @Count(7, 365, 'How long a copy waits for its reader') pickupDays!: number;
  @IntegerField({
    min: 1,
    max: 3650,
    optional: true,
    example: null,
    description: 'A queued hold lapses after so many days',
  })
  holdDays: number | null = null;
  @Count(2, 365, 'How long before the due date a reminder goes out') reminderDays!: number;
  @Count(30, 36_500, 'How long a closed loan or hold keeps its reader') historyDays!: number;
  @BooleanField({ optional: true, default: false, example: false }) blockOnOverdue!: boolean;
  @AmountField({ optional: true, example: 1000 }) maxOwed: number | null = null;

  @RecordsField(LendingRule, { optional: true, default: [validate(LendingRule)], max: 200 })
  rules!: LendingRule[];
}

import { fragment, type Fragment } from '../../core/database/sql.js';
import { ApiError, msg, type Phrase } from '../../core/errors/api-error.js';
import { foldText } from '../../core/text/fold.js';
import { quoted } from '../../imports/row-messages.js';
import { isDay } from '../lending-fields.js';
import type { Calendar } from '../policy/calendar.js';
import { addDays, type Day } from '../policy/days.js';

export const DATE_ORDERS = ['dayFirst', 'monthFirst'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The day that a cell means in each order, if any. */
export type Readings = Partial<Record<DateOrder, Day>>;

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'pl', 'ru'];
const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;
const TIME = /[ t,]+\d{1,2}:\d\d.*$/;
const SPREADSHEET_EPOCH = '1899-12-30';
const LONGEST_DATE = 60;
const MAX_REMEMBERED = 10_000;

function monthNames(): Map<string, string> {
  const names = new Map([['sep', '9']]);
  for (const language of LANGUAGES.toReversed()) {
    for (const month of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
      for (let at = 0; at < 12; at++) {
        const name = format.formatToParts(Date.UTC(2000, at)).find(({ type }) => type === 'month');
        names.set(foldText(name?.value ?? '').replace('.', ''), String(at + 1));
      }
    }
  }
  return names;
}

/** Taiwan counts its years from 1912, and Thailand from 543 BC. */
function inFull(year: string): string {
  if (year.length === 2) return `20${year}`;
  if (/^[01]\d\d$/.test(year)) return String(Number(year) + 1911);
  return /^2[56]\d\d$/.test(year) ? String(Number(year) - 543) : year;
}

function dayOf(year = '', month = '', day = ''): Day | undefined {
  const text = `${inFull(year)}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDay(text) ? text : undefined;
}

const certainly = (day?: Day): Readings => ({ dayFirst: day, monthFirst: day });

/** Reads a file's dates in both orders, and learns from all of them which one is meant. */
export class DateReader {
  private readonly months = monthNames();
  private readonly seen = new Map<string, Readings>();
  /** The first date that fits only this order, or that fits both and means two days. */
  private readonly examples: Partial<Record<DateOrder | 'either', string>> = {};

  constructor(private readonly calendar: Calendar) {}

  /** Nothing, if the text is no date in either order. */
  read(text: string): Readings | undefined {
    if (text.length > LONGEST_DATE) return undefined;
    const readings = this.seen.get(text) ?? this.readingsOf(text);
    if (this.seen.size < MAX_REMEMBERED) this.seen.set(text, readings);
    const { dayFirst, monthFirst } = readings;
    if (dayFirst !== monthFirst)
      this.examples[dayFirst ? (monthFirst ? 'either' : 'dayFirst') : 'monthFirst'] ??= text;
    return (dayFirst ?? monthFirst) ? readings : undefined;
  }

  /** Once all dates are read. Throws if neither they nor the caller settle it. */
  order(given?: DateOrder | null): DateOrder {
    if (given) return given;
    const { dayFirst, monthFirst, either } = this.examples;
    let doubt: Phrase;
    if (dayFirst && monthFirst)
      doubt = msg`${quoted(dayFirst)} has the day first, and ${quoted(monthFirst)} the month`;
    else if (either && !dayFirst && !monthFirst)
      doubt = msg`no date shows whether the day or the month comes first in ${quoted(either)}`;
    else return monthFirst ? 'monthFirst' : 'dayFirst';
    throw new ApiError(
      'unreadable',
      msg`Nothing was imported: ${doubt}. Add dateOrder=dayFirst or dateOrder=monthFirst (--date-order on the command line)`.orPlainly(
        msg`Nothing was imported: ${doubt}. Choose below what 03/04 means`,
      ),
      { field: 'dateOrder' },
    );
  }

  private readingsOf(cell: string): Readings {
    if (INSTANT.test(cell))
      return certainly(dayOf(...this.calendar.dayOf(new Date(cell)).split('-')));
    const text = foldText(cell).replace(TIME, '');
    if (/^[2-7]\d{4}(\.\d+)?$/.test(text))
      return certainly(addDays(SPREADSHEET_EPOCH, parseInt(text)));
    const numbers =
      /^(\d{4}|1[01]\d)(\d\d)(\d\d)$/.exec(text)?.slice(1) ?? text.match(/\d+/g) ?? [];
    const [first = '', second, third] = numbers;
    const isYearFirst = first.length >= 3;
    if (numbers.length === 2) {
      // The last such word, as a weekday may come before it and look like a month.
      const name = text.match(/\p{L}+/gu)?.findLast((word) => this.months.has(word));
      const month = this.months.get(name ?? '-');
      return certainly(isYearFirst ? dayOf(first, month, second) : dayOf(second, month, first));
    }
    if (numbers.length !== 3) return {};
    if (isYearFirst) return certainly(dayOf(first, second, third));
    return { dayFirst: dayOf(third, second, first), monthFirst: dayOf(third, first, second) };
  }
}

/** For a `date[]` column, which holds a date until the order is known. */
export const bothReadings = (readings?: Readings): string | undefined =>
  readings && `{${DATE_ORDERS.map((order) => readings[order] ?? 'NULL').join()}}`;

/** The day in a `date[]` column of `bothReadings`. */
export const dayIn = (column: Fragment, order: DateOrder): Fragment =>
  fragment`${column}[${DATE_ORDERS.indexOf(order) + 1}]`;

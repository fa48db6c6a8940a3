import { writeDay } from '../../../src/core/languages/fill';
import { formatMoney, MAX_AMOUNT } from '../../../src/lending/money';
import { Failure } from '../api/failure';
import { policy } from '../api/session';
import { locale, t } from './language';

const storedDigits = (): number => policy.value?.currencyDigits ?? 2;

export const money = (amount: number, currencyDigits = storedDigits()): string =>
  formatMoney(amount, { currency: policy.value?.currency ?? 'USD', currencyDigits }, locale);

/** For a field of `type="number"`, and back. Blank is null. */
export const toDecimal = (amount?: number | null, digits = storedDigits()): string =>
  typeof amount === 'number' ? (amount / 10 ** digits).toFixed(digits) : '';

export function fromDecimal(text: string, digits = storedDigits()): number | null {
  if (!text.trim()) return null;
  const amount = Math.round(Number(text) * 10 ** digits);
  // The service would give the limits in cents.
  if (amount < 0 || amount > MAX_AMOUNT)
    throw Failure.saying(
      t(
        '{0} cannot be used: an amount must be from {1} to {2}.',
        text,
        money(0, digits),
        money(MAX_AMOUNT, digits),
      ),
    );
  return amount;
}

export const day = (date: string): string => writeDay(date, locale);

export function moment(time: string): string {
  const timeZone = policy.value?.timeZone ?? undefined;
  return `${day(dayOf(time))}, ${new Date(time).toLocaleTimeString(locale, { timeZone, timeStyle: 'short' })}`;
}

/** As YYYY-MM-DD, in the library's time zone. */
export const dayOf = (time: string | number): string =>
  new Date(time).toLocaleDateString('sv', { timeZone: policy.value?.timeZone ?? undefined });

export const today = (): string => dayOf(Date.now());

/** From 0 for Monday, which 1 January 2024 was. */
export const weekday = (at: number): string =>
  new Date(2024, 0, 1 + at).toLocaleDateString(locale, { weekday: 'long' });

/** As people sort, with 4C before 10B. */
export const inOrder = new Intl.Collator(locale, { numeric: true });

/** Several facts on one line. Those that are blank are left out. */
export const line = (...parts: (string | number | false | null | undefined)[]): string =>
  parts.filter(Boolean).join(' · ');

export const shelfOf = ({
  location,
  callNumber,
}: {
  location: string | null;
  callNumber: string | null;
}): string => line(location, callNumber);

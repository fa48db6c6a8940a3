import { writeDay } from '../../../src/core/languages/fill';
import { policy } from '../api/session';
import { locale } from './language';

const storedDigits = (): number => policy.value?.currencyDigits ?? 2;

export function money(amount: number): string {
  const digits = storedDigits();
  return (amount / 10 ** digits).toLocaleString(locale, {
    style: 'currency',
    currency: policy.value?.currency ?? 'USD',
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
}

/** For a field of `type="number"`, and back. Blank is null. */
export const toDecimal = (amount?: number | null, digits = storedDigits()): string =>
  typeof amount === 'number' ? (amount / 10 ** digits).toFixed(digits) : '';
export const fromDecimal = (text: string, digits = storedDigits()): number | null =>
  text.trim() ? Math.round(Number(text) * 10 ** digits) : null;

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

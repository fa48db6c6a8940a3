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

/** A calendar day, which is the same in every time zone. */
export const day = (date: string): string =>
  new Date(date).toLocaleDateString(locale, {
    timeZone: 'UTC',
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    year: 'numeric',
  });

export const moment = (time: string): string =>
  new Date(time).toLocaleString(locale, {
    timeZone: policy.value?.timeZone ?? undefined,
    dateStyle: 'medium',
    timeStyle: 'short',
  });

/** As YYYY-MM-DD, in the library's time zone. */
export const dayOf = (time: string | number): string =>
  new Date(time).toLocaleDateString('sv', { timeZone: policy.value?.timeZone ?? undefined });

export const today = (): string => dayOf(Date.now());

/** From 0 for Monday, which 1 January 2024 was. */
export const weekday = (at: number): string =>
  new Date(2024, 0, 1 + at).toLocaleDateString(locale, { weekday: 'long' });

/** As people sort, with 4C before 10B. */
export const inOrder = new Intl.Collator(locale, { numeric: true });

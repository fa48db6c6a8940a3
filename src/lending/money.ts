// The pages bundle this file too.
import { localPhrase, type Phrase } from '../core/languages/phrase.js';

export const MAX_AMOUNT = 1_000_000_000;

interface Money {
  currency: string;
  currencyDigits?: number | null;
}

/** Versions of Node.js, and browsers, disagree on their decimals. So a policy stores its own. */
export const DISPUTED_CURRENCIES = ['COP', 'HUF', 'IDR', 'PKR', 'RSD'];

export const decimalPlacesOf = ({ currency, currencyDigits }: Money): number =>
  currencyDigits ??
  new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions()
    .maximumFractionDigits ??
  0;

/** For a policy that replaces another. */
export function digitsAfter(before: Money, { currency, currencyDigits }: Money): number {
  if (currency === before.currency) return currencyDigits ?? decimalPlacesOf(before);
  // A client of release 1.1 changes the currency, and sends the old one's digits back unawares.
  const isEcho =
    currencyDigits === before.currencyDigits && !DISPUTED_CURRENCIES.includes(currency);
  return decimalPlacesOf({ currency, currencyDigits: isEcho ? null : currencyDigits });
}

/** Minor units as people write them: 250 is $2.50, or ¥250. */
export function formatMoney(amount: number, policy: Money, locale = 'en'): string {
  const places = decimalPlacesOf(policy);
  return (amount / 10 ** places).toLocaleString(locale, {
    style: 'currency',
    currency: policy.currency,
    minimumFractionDigits: places,
    maximumFractionDigits: places,
  });
}

export const moneyPhrase = (amount: number, policy: Money): Phrase =>
  localPhrase(formatMoney(amount, policy), (locale) => formatMoney(amount, policy, locale));

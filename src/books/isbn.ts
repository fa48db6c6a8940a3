import { isISBN } from 'class-validator';
import { msg } from '../core/languages/phrase.js';

export const ISBN_COMPLAINT = msg`must be an ISBN-10 or ISBN-13 with the right check digit, such as 978-0-261-10221-7`;
export const ISBN_PREFIX = /^(urn:)?isbn(?:[- ]?1[03](?=[:\s]))?[:\s]*/i;

/** Text copied from a web page often carries marks of direction, and the like. */
export const withoutInvisibles = (text: string): string =>
  text.replace(/[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, '');

/** The 10 or 13 characters of a valid ISBN in any usual spelling. */
export function compactIsbn(text: string): string | undefined {
  const compact = withoutInvisibles(text)
    .trim()
    .replace(ISBN_PREFIX, '')
    .replace(/[\s.\u2010-\u2015\u2212-]/g, '')
    .toUpperCase();
  return /^(97[89]\d{10}|\d{9}[\dX])$/.test(compact) && isISBN(compact) ? compact : undefined;
}

/** The one form in which two spellings of an ISBN are equal. */
export function toIsbn13(text: string): string | undefined {
  const compact = compactIsbn(text);
  if (compact?.length !== 10) return compact;
  const stem = `978${compact.slice(0, 9)}`;
  const sum = Array.from(stem).reduce(
    (total, digit, at) => total + Number(digit) * (at % 2 ? 3 : 1),
    0,
  );
  return `${stem}${(10 - (sum % 10)) % 10}`;
}

/** Nothing for one that starts with 979, which has no older form. */
export function toIsbn10(isbn13: string): string | undefined {
  if (!isbn13.startsWith('978')) return undefined;
  const stem = isbn13.slice(3, 12);
  const sum = Array.from(stem).reduce((total, digit, at) => total + Number(digit) * (at + 1), 0);
  return stem + '0123456789X'.charAt(sum % 11);
}

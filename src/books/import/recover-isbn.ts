import { compactIsbn, ISBN_PREFIX, toIsbn13, withoutInvisibles } from '../isbn.js';

const SCIENTIFIC = /^(\d)[.,](\d+)e\+?(\d+)$/i;
const GROUPED = /^\d{1,3}([,.' \u00a0\u202f])\d{3}(\1\d{3})+$/;
// Six significant digits are what a spreadsheet shows of a long number, and saves.
const ROUNDED = /^97\d{5}0{6}$/;
const RUNS = /(?<![\p{L}\d.])\d[\d\s\u2010-\u2015-]{8,24}[\dx](?![\p{L}\d])/giu;

/** Undoes a spreadsheet's number format. A number that has lost digits stays as it is, and is no ISBN. */
function asDigits(cell: string): string {
  const [, first = '', rest = '', exponent] = SCIENTIFIC.exec(cell) ?? [];
  if (exponent && rest.length === Number(exponent)) return first + rest;
  const whole = cell.replace(/[.,]00?$/, '');
  return GROUPED.test(whole) ? whole.replace(/\D/g, '') : whole;
}

const SHORT = /^\d{6,8}[\dx]$/i;

// Cyrillic and Greek keyboards have letters of their own that look like the check digit X.
const LIKE_X = /(?<=\d[\s-]?)[ХхΧχ×](?![\p{L}\d])/gu;

const cleaned = (cell: string): string =>
  asDigits(
    withoutInvisibles(cell.slice(0, 2000)).normalize('NFKC').trim().replace(/^'/, ''),
  ).replace(LIKE_X, 'X');
const unwrapped = (item: string): string =>
  item.replace(/^[\s='"[({]+|[\s'"\])}]+$/g, '').replace(ISBN_PREFIX, '');

/** Whether the cell is a number that leading zeros would bring to an ISBN's length. */
export const isShort = (cell: string): boolean =>
  !/^\d{10}/.test(cell) && SHORT.test(unwrapped(cleaned(cell)));

function candidatesIn(item: string, hasLostZeros: boolean): string[] {
  const bare = unwrapped(item);
  // Zeros are put back only where the number is all there is.
  if (SHORT.test(bare)) return hasLostZeros ? [bare.padStart(10, '0')] : [];
  return [bare, ...(bare.match(RUNS) ?? []), ...bare.split(/\s+/)];
}

/** The first valid ISBN in a cell, compact. */
export function recoverIsbn(cell: string, hasLostZeros = true): string | undefined {
  const text = cleaned(cell);
  if (/\de\+?\d/i.test(text) || ROUNDED.test(text)) return undefined;
  for (const candidate of text
    .split(/[,;|/\n]/)
    .flatMap((item) => candidatesIn(item, hasLostZeros))) {
    const isbn = compactIsbn(candidate);
    if (isbn && !/^0+$/.test(isbn)) return isbn;
  }
  return undefined;
}

/** Of a row's ISBNs, best column first. One that ends in 0 may be rounded, so it yields to another book's. */
export function chooseIsbn([first, ...others]: string[]): string | undefined {
  if (first?.length !== 13 || !first.endsWith('0')) return first;
  return others.length === 0 || others.some((other) => toIsbn13(other) === first)
    ? first
    : others[0];
}

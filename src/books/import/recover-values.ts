// Each function gives the value, null for a placeholder, or undefined for text it cannot read.
import { fullName } from '../../core/text/full-name.js';
import { MAX_PAGES } from '../books.dto.js';

const THOUSANDS = /(?<=\d)[,.' \u00a0\u202f](?=\d{3}(?!\d))/g;
// Calibre's date for "no date" is 1 January 101, or the evening before in western time zones.
const NO_DATE = /^010[01]-/;

const RANGE = /\d ?(?:[-\u2010-\u2015~〜]+|to|bis|à) ?\d/;
const SIZE = /\d{1,3}(?:[.,]\d)?(?: ?[x×] ?\d{1,3})? ?(?:cm|mm|см|公分|厘米)/gi;
const TAIWAN_DATE = /^(1[01]\d)[/.年-]\d\d?(?:[/.月-]\d\d?日?|月)?$/;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_MS = 86_400_000;
const DATE_HEADING = /dat|fecha|日|시|일/;

const plainNumber = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/^'/, '')
    .replace('−', '-')
    .replace(THOUSANDS, '')
    .replace(/[.,]00?$/, '');

/** Spreadsheets count a date in days. Outside a column of dates, 19xxx and 20xxx are mistyped years. */
function yearOfSerial(number: string, heading: string, thisYear: number): string | undefined {
  if (/^(19|20)/.test(number) && !DATE_HEADING.test(heading)) return undefined;
  const year = new Date(DAY_ZERO + Number(number) * DAY_MS).getUTCFullYear();
  return year <= thisYear + 2 ? String(year) : undefined;
}

export function recoverYear(
  cell: string,
  heading: string,
  thisYear: number,
): string | null | undefined {
  const text = cell.slice(0, 200).normalize('NFKC');
  if (NO_DATE.test(text)) return null;
  const number = plainNumber(text);
  if (/^-?\d{1,4}$/.test(number)) return Number(number) === 0 ? null : String(Number(number));
  if (/^[1-9]\d{4}(\.\d+)?$/.test(text)) return yearOfSerial(text, heading, thisYear);
  const [, ofRepublic] = /民[國国]? ?(\d{1,3})(?!\d)/.exec(text) ?? TAIWAN_DATE.exec(text) ?? [];
  if (ofRepublic) return String(1911 + Number(ofRepublic));
  const [, beforeOurEra] = /(\d{1,4}) ?B\.?C/i.exec(text) ?? [];
  if (beforeOurEra) return `-${Number(beforeOurEra)}`;
  const [, compact] = /^([12]\d{3})(?:0[1-9]|1[0-2]|00)(?:[0-3]\d)?$/.exec(text) ?? [];
  const year = compact ?? /(?<!\d)\d{4}(?!\d)/.exec(text)?.[0];
  return year && String(Number(year));
}

/** The largest number, as in "xxiv; 1463" or "2 v., 830 p.". A range says where a text stands, not how long a book is. */
export function recoverPages(text: string): number | null | undefined {
  const numbers = plainNumber(text.slice(0, 200)).replace(SIZE, '');
  if (/^-|\d[.,/:]\d/.test(numbers) || RANGE.test(numbers)) return undefined;
  const pages = Math.max(...(numbers.match(/\d+/g) ?? []).map(Number));
  if (pages === 0) return null;
  return pages > 0 && pages <= MAX_PAGES ? pages : undefined;
}

/** "Collins, Suzanne" as "Suzanne Collins", for columns that are known to be written that way. */
export function inReadingOrder(names: string): string {
  const turn = (name: string): string => {
    const [last = '', first, ...suffixes] = name.split(',').map((part) => part.trim());
    return [fullName(last, first), ...suffixes].filter(Boolean).join(' ');
  };
  // With no comma, an ampersand is part of a name, as in "Barnes & Noble".
  return names
    .split(names.includes(',') ? /[&|]/ : '|')
    .map(turn)
    .join(', ');
}

export const webAddress = (text: string): string | null =>
  /^https?:\/\/\S+$/i.test(text) ? text : null;

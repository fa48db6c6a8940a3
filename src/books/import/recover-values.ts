// Each function gives the value, null for a placeholder, or undefined for text it cannot read.
import { MAX_PAGES } from '../books.dto.js';

const PLACEHOLDER = /^(unknown|n\/a|#n\/a|nan|none|null|\\n|\[?n\.d\.\]?|\[\]|[?–—-]+)$/i;
const THOUSANDS = /(?<=\d)[,.' \u00a0\u202f](?=\d{3}(?!\d))/g;
// Calibre's date for "no date" is 1 January 101, or the evening before in western time zones.
const NO_DATE = /^010[01]-/;

export const isPlaceholder = (text: string): boolean => PLACEHOLDER.test(text);

const plainNumber = (text: string): string =>
  text
    .replace(/^'/, '')
    .replace('−', '-')
    .replace(THOUSANDS, '')
    .replace(/[.,]00?$/, '');

export function recoverYear(text: string): string | null | undefined {
  if (NO_DATE.test(text)) return null;
  const number = plainNumber(text);
  if (/^-?\d{1,4}$/.test(number)) return Number(number) === 0 ? null : String(Number(number));
  const [, beforeOurEra] = /(\d{1,4}) ?B\.?C/i.exec(text) ?? [];
  if (beforeOurEra) return `-${Number(beforeOurEra)}`;
  const [, compact] = /^([12]\d{3})[01]\d[0-3]\d$/.exec(text) ?? [];
  const year = compact ?? /(?<!\d)\d{4}(?!\d)/.exec(text)?.[0];
  return year && String(Number(year));
}

/** The largest number, as in "xxiv; 1463" or "2 v., 830 p.". */
export function recoverPages(text: string): number | null | undefined {
  const numbers = plainNumber(text.slice(0, 200));
  if (/^-|\d[.,/:-]\d/.test(numbers)) return undefined;
  const pages = Math.max(...(numbers.match(/\d+/g) ?? []).map(Number));
  if (pages === 0) return null;
  return pages > 0 && pages <= MAX_PAGES ? pages : undefined;
}

/** "Collins, Suzanne" as "Suzanne Collins", for columns that are known to be written that way. */
export function inReadingOrder(names: string): string {
  const turn = (name: string): string => {
    const [last = '', first, ...suffixes] = name.split(',').map((part) => part.trim());
    return [first, last, ...suffixes].filter(Boolean).join(' ');
  };
  // With no comma, an ampersand is part of a name, as in "Barnes & Noble".
  return names
    .split(names.includes(',') ? /[&|]/ : '|')
    .map(turn)
    .join(', ');
}

/** The publisher in LibraryThing's "Scholastic Press (2008), Hardcover, 374 pages". */
export function publisherIn(publication: string): string | null {
  const [publisher = ''] = publication.split(
    /\([\d?]{4}|, (?:Edition|Paperback|Hardcover|Mass Market|\d)/,
  );
  return publisher.trim() || null;
}

export const webAddress = (text: string): string | null =>
  /^https?:\/\/\S+$/i.test(text) ? text : null;

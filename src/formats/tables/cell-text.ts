import { type CellObject, SSF } from '@e965/xlsx';

const DAY_MS = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
export const DAYS_TO_1904 = 1462;
// Excel counts a 29 February 1900.
const FALSE_LEAP_DAY = 60;
// The digits that a spreadsheet keeps. Any beyond are the noise of binary fractions.
const PRECISION = 15;

const formats = SSF as { is_date(format: string): boolean };

function dateOf(serial: number): string {
  const days = serial < FALSE_LEAP_DAY ? serial + 1 : serial;
  const date = new Date(DAY_ZERO + Math.round(days * 86_400) * (DAY_MS / 86_400));
  return Number.isNaN(date.getTime()) ? '' : date.toISOString().slice(0, 10);
}

// Decimals, thousands, exponents and currencies, outside a format's quoted text.
const OF_AMOUNTS = /[#0?]\\?[,. ][#0?]{3}|[#0]\.[#0]|E[+-]|\[\$[^-]|%/;

/** A format may write letters and zeros round a number, as in S-00042. */
function isCode(digits: string, format: string, shown: string): boolean {
  if (/^0[\d -]*\d$/.test(shown) && BigInt(shown.replace(/\D/g, '')) === BigInt(digits))
    return true;
  return (
    /[0#"]/.test(format) &&
    !OF_AMOUNTS.test(format.replace(/"[^"]*"/g, '')) &&
    /^[\p{L}\d][\p{L}\d /_.-]*$/u.test(shown) &&
    shown.replace(/\D/g, '').includes(digits)
  );
}

/** A format may add to a code or a price, but never takes a digit away. */
function numberText(value: number, format: string, shown: string): string {
  if (Number.isInteger(value)) {
    const digits = BigInt(value).toString();
    return isCode(digits, format, shown.trim()) ? shown.trim() : digits;
  }
  const exact = Number(value.toPrecision(PRECISION));
  const places = /0\.(0{1,15})/.exec(format)?.[1]?.length ?? 0;
  const padded = exact.toFixed(places);
  return Number(padded) === exact ? padded : String(exact);
}

/** A workbook's cell as text: numbers in full, and dates as YYYY-MM-DD. */
export function cellText({ t, v, z, w = '' }: CellObject, from1904: boolean): string {
  if (t === 's' && typeof z === 'string' && /^"[^"]+"@$/.test(z) && w) return w;
  if (t === 's' || t === 'b') return String(v ?? '');
  if (t !== 'n' || typeof v !== 'number' || !Number.isFinite(v)) return '';
  const format = typeof z === 'string' ? z : '';
  // In a format such as S0000, SheetJS would take the letter for seconds.
  const [, letters, zeros = ''] = /^([A-Z]+-?)(00+)$/.exec(format) ?? [];
  if (letters && Number.isSafeInteger(v)) return letters + String(v).padStart(zeros.length, '0');
  if (!formats.is_date(format)) return numberText(v, format, w);
  const isTime = /[hs]/i.test(format) && !/[dy]/i.test(format.replace(/\[[^\]]*\]/g, ''));
  return isTime ? w : dateOf(from1904 ? v + DAYS_TO_1904 : v);
}

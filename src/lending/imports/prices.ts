import { MAX_AMOUNT } from '../money.js';
import { isCurrency } from './currency-names.js';

// One number, with a sign or the name of a currency on either side. "12,-" and "12/-" are whole amounts.
const PRICE = /^([^\d(−-]*?)(\d[\d.,'’ ]*|[.,]\d+)(?:[-–—]{1,2})?(\D*)$/;
const GROUPED = /^(\d+|[1-9]\d{0,2}(\D\d{2,3})*\D\d{3})?$/;

/** In minor units, of which the currency has `digits` places; nothing if the text is no price. */
export function readPrice(text: string, digits: number): number | undefined {
  // The stop in "Rs.250" is no decimal point.
  const plain = text.normalize('NFKC').replace(/(?<=\p{L})\./gu, ' ');
  const [, prefix = '', amountText, suffix = ''] = PRICE.exec(plain) ?? [];
  const number = amountText?.replace(/\D+$/, '');
  const words = [prefix, suffix].map((side) => side.replace(/\/[-=]$/, '').trim()).filter(Boolean);
  if (!number || !words.every(isCurrency)) return undefined;
  const [, before = '', mark = '', after = ''] = /^(.*)([.,])(\d+)$/.exec(number) ?? [];
  const isThousands =
    before.includes(mark) || (after.length === 3 && digits !== 3 && /^[1-9]\d{0,2}$/.test(before));
  const [whole, fraction] = isThousands ? [number, ''] : [before, after];
  if (!GROUPED.test(whole)) return undefined;
  const amount = Math.round(Number(`0${whole.replace(/\D/g, '')}.${fraction}0e${digits}`));
  return amount <= MAX_AMOUNT ? amount : undefined;
}

export const writePrice = (amount: number, digits: number): string =>
  (amount / 10 ** digits).toFixed(digits);

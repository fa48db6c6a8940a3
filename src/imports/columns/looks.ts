// What a column holds, judged by its values alone.

import { isISBN } from 'class-validator';
import type { Look } from '../columns.dto.js';

/** Of one cell. Only a whole column can tell what its integers and codes are. */
export type Shape = Look | 'integer' | 'code';

const WORD = String.raw`\p{Lu}[\p{L}\p{M}'’-]*\.?`;
const NAME = new RegExp(
  String.raw`^(?!(?:The|An?|Le|La|Les|El|Der|Die|Das) )${WORD}(?:(?:,? |\.?)(?<=[ .])(?:(?:de|da|di|van|von|der|del|la) )?${WORD}){1,3}$`,
  'u',
);

const isIsbn = (text: string): boolean => {
  const digits = text.replace(/[\s='"-]/g, '').toUpperCase();
  return /^(97[89]\d{10}|\d{8,9}[\dX])$/.test(digits) && isISBN(digits.padStart(10, '0'));
};

const SHAPES: [Shape, Pick<RegExp, 'test'>][] = [
  ['flags', /^(y|n|yes|no|true|false|t|f|x|ja|nein|s[ií]|oui|non|sim|não|да|нет|是|否)$/i],
  ['secrets', /^(\$(2[aby]|argon2\w*|[156])\$|\{S?SHA\d*\})\S{12,}$/],
  ['emailAddresses', /^[^\s@]+@[^\s@]+\.[^\s@]+$/],
  ['webAddresses', /^https?:\/\//i],
  ['isbns', { test: isIsbn }],
  ['integer', /^\d+(\.0)?$/],
  [
    'dates',
    /^(\d{3,4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(\d\d){1,2})([ T,]|$)|^\d{2,4}年\d\d?月/,
  ],
  ['dates', /^(\d\d?\.?[ -]\p{L}{3,9}\.?[ -](\d\d){1,2}|\p{L}{3,9}\.? \d\d?, \d{4})( |$)/u],
  ['prices', /^\d\d?[.,]\d$/],
  [
    'prices',
    /^(\p{L}{1,4}\.? )?\d[\d,. ]{0,12}[.,]\d\d( ?\p{L}{1,4}\.?)?$|^\D{0,4}\p{Sc} ?[\d.,]+$|^[\d., ]+[\p{Sc}円元]$/u,
  ],
  ['code', /^(?=.*\d)(\p{Lu}{1,3} )?[\p{L}\d/._#:<>;-]+$/u],
  [
    'streetAddresses',
    /^\d+\w?,? .* (st|street|r(oa)?d|ave(nue)?|lane|drive|way|close|court)\b|(str\.|straße|weg|\b(rue|calle|via|rua)\b|ул\.|[路街]).*\d/i,
  ],
  ['names', /^[\p{sc=Han}\p{sc=Hangul}]{2,3}$/u],
  ['names', { test: (text) => NAME.test(text.split(/ ?[;|&] ?/)[0] ?? '') }],
];

export const shapeOfCell = (text: string): Shape =>
  SHAPES.find(([, shape]) => shape.test(text))?.[0] ?? 'text';

const MOST = 0.7;

function lookOfIntegers(values: string[], uniqueness: number): Look | undefined {
  const numbers = values.map(Number);
  const shareOf = (test: (number: number) => boolean) =>
    numbers.filter(test).length / numbers.length;
  if (shareOf((number) => number <= 1) === 1 && uniqueness < 1) return 'flags';

  const isPadded = values.some((text) => /^0\d/.test(text));
  const counts = (list: number[]): boolean =>
    (list[0] ?? 0) <= 1 && list.every((number, at) => number === (list[0] ?? 0) + at);
  if (!isPadded && numbers.length > 2 && (counts(numbers) || counts(numbers.toReversed())))
    return 'rowNumbers';
  // Years repeat, in all but a short list.
  const isYear = (number: number): boolean => number >= 1450 && number <= 2100;
  if (shareOf(isYear) >= MOST && !isPadded && (uniqueness < 0.9 || numbers.length < 20))
    return 'years';
  const small = uniqueness < 0.9 ? 1000 : numbers.length < 20 && !isPadded ? 100 : 0;
  return shareOf((number) => number < small) >= MOST ? 'numbers' : undefined;
}

/** `uniqueness` is the share of the values that are distinct. */
export function lookOf(values: string[], shapes: Shape[], uniqueness: number): Look {
  if (values.length === 0) return 'nothing';
  const shareOf = (...wanted: Shape[]): number =>
    shapes.filter((shape) => wanted.includes(shape)).length / shapes.length;
  if (shareOf('isbns') > 0.5) return 'isbns';
  if (shareOf('prices') > 0.2 && shareOf('prices', 'integer') >= MOST) return 'prices';
  const ofIntegers = shareOf('integer') >= MOST && lookOfIntegers(values, uniqueness);
  if (ofIntegers) return ofIntegers;
  if (shareOf('integer', 'code', 'isbns') >= MOST)
    return uniqueness >= 0.9 ? 'codes' : 'repeatedCodes';
  const plain = (
    ['flags', 'dates', 'emailAddresses', 'webAddresses', 'streetAddresses'] as const
  ).find((look) => shareOf(look) >= MOST);
  if (plain) return plain;
  if (shareOf('names') > 0.5 && uniqueness > 0.2) return 'names';
  return uniqueness <= 0.5 ? 'labels' : 'text';
}

// The codes that a scan may stand for, given how scanners and keyboard layouts change them.
import { isEAN } from 'class-validator';

const US_LETTERS = 'qwertyuiop[]asdfghjkl;zxcvbnm,./';
const US_DIGITS = '1234567890-';

/** By what a layout types, the US key that was pressed. */
const layoutOf = (typed: string, keys: string): Map<string, string> =>
  new Map(Array.from(typed, (character, at) => [character, keys.charAt(at)]));

const AZERTY = layoutOf(`&é"'(-è_çà)§!aqzwAQZW,?`, `${US_DIGITS}68qawzQAWZmM`);
const RUSSIAN = 'йцукенгшщзхъфывапролджячсмитьбю';
const CYRILLIC = layoutOf(
  `${RUSSIAN}${RUSSIAN.toUpperCase()}іІ`,
  `${US_LETTERS.slice(0, -1)}${US_LETTERS.slice(0, -1).toUpperCase()}sS`,
);
const ZHUYIN = layoutOf(
  'ㄅㄉˇˋㄓˊ˙ㄚㄞㄢㄦㄆㄊㄍㄐㄔㄗㄧㄛㄟㄣㄇㄋㄎㄑㄕㄘㄨㄜㄠㄤㄈㄌㄏㄒㄖㄙㄩㄝㄡㄥ',
  US_DIGITS + US_LETTERS.replace('[]', ''),
);

const retyped = (code: string, layout: Map<string, string>): string =>
  Array.from(code, (character) => layout.get(character) ?? character).join('');

/** A scanner presses the keys of a US keyboard, whichever layout is active. */
export function asOnUsKeyboard(code: string): string {
  // On AZERTY, those keys give no digits.
  if (/[&é"'(èçà§]/.test(code) && !/\d/.test(code)) return retyped(code, AZERTY);
  return retyped(retyped(code, CYRILLIC), ZHUYIN);
}

/** Codabar's start and stop letters, and the two or five digits of price or issue after an EAN. */
function withoutWrapping(code: string): string[] {
  const [, codabar] = /^[a-d]([\d$:/.+-]{2,})[a-d]$/i.exec(code) ?? [];
  const [, ean] = /^(\d{13})[ -]?(\d{2}|\d{5})$/.exec(code) ?? [];
  return [codabar, ean && isEAN(ean) ? ean : undefined].flatMap((inner) => inner ?? []);
}

/** Follett prints the copy T 12345 as T0012345, and a reader's card likewise with P. */
function follettForms(code: string): string[] {
  const [, letter, number] = /^([pt])(?:(?=\d{7}$)| )0*(\d{1,7})$/i.exec(code) ?? [];
  return letter && number
    ? [`${letter} ${number}`, letter + number.padStart(7, '0'), letter + number]
    : [];
}

/** The likeliest first, which is the code as it is. `keys` are those that were pressed, if the caller knows them. */
export function readingsOf(code: string, keys?: string | null): string[] {
  // Sixes and eights alone leave no sure sign of AZERTY.
  const typings = [
    code,
    keys,
    asOnUsKeyboard(code),
    /^[^\d]*[_!-][^\d]*$/.test(code) && retyped(code, AZERTY),
  ].flatMap((one) => one || []);
  return [
    ...new Set([
      ...typings,
      ...typings.flatMap((one) => [...withoutWrapping(one), ...follettForms(one)]),
    ]),
  ];
}

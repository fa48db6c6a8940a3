import { decodeMarc8 } from './marc8.js';

it.each([
  ['accents, which stand before their letter', '\xe1a la communaut\xe2e', 'à la communauté'],
  ['two accents on one letter', 'Vi\xf2\xe3et', 'Việt'],
  ['letters of its own', '\xa1\xe2od\xe2z, \xa2re, Stra\xc7e', 'Łódź, Øre, Straße'],
  ['the halves of a ligature', '\xebt\xecs', 't\ufe20s\ufe21'],
  ['Cyrillic', '\x1b(NwOR\x1b(B 1', 'Вор 1'],
  ['Extended Cyrillic in the upper half', '\x1b)Q\xc4\x1b)!E\xe2e', 'ёé'],
  ['Greek', '\x1b(Sabd\x1b(B', 'αβγ'],
  ['Hebrew and Arabic', '\x1b(2`\x1b(3G', 'אا'],
  ['subscripts', 'H\x1bb2\x1bsO', 'H₂O'],
  ['a subfield code within another script', '\x1b(Nw\x1fbO', 'В\x1fbо'],
  ['references to characters that it lacks', '&#x2603; &#x001E;', '☃ &#x001E;'],
  ['one mark for each East Asian character', '\x1b$1!UZ!F#\x1b(B,', '\ufffd\ufffd,'],
  ['a mark for a broken escape', 'a\x1b', 'a\ufffd'],
])('decodes MARC-8 with %s', (_, bytes, text) => {
  expect(decodeMarc8(Buffer.from(bytes, 'latin1'))).toBe(text);
});

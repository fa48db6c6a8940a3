import { CHARACTER_SETS } from './marc8-sets.js';

export const UNREADABLE = '\ufffd';
export const ESCAPE = 0x1b;
const SUBFIELD_START = 0x1f;
const SPACE = 0x20;
const [ASCII, EXTENDED_LATIN, EAST_ASIAN] = ['B', 'E', '1'];
export const ISO_5426 = 'P';
const EAST_ASIAN_BYTES = 3;
const SELECTION = /^(?:\$?([(,)-])!?|\$)?([\x30-\x7e])/;
const MARK = /\p{Mn}/u;
// Two mark words that do not count in sorting; two join letters or keep them apart.
const CONTROLS = new Map([
  [0x88, ''],
  [0x89, ''],
  [0x8d, '\u200d'],
  [0x8e, '\u200c'],
]);

function characterIn(set: string, byte: number): string {
  if (byte <= SPACE) return String.fromCharCode(byte);
  const character = CONTROLS.get(byte) ?? CHARACTER_SETS.get(set)?.[(byte & 0x7f) - 0x21];
  return character === undefined || character === ' ' ? UNREADABLE : character;
}

/** MARC-8 writes a character that it lacks as `&#x20AC;`. */
export const withoutReferences = (text: string): string =>
  text.replace(/&#x(10[\da-f]{4}|[\da-f]{4,5});/gi, (reference, hex: string) => {
    const point = parseInt(hex, 16);
    return point < SPACE ? reference : String.fromCodePoint(point);
  });

/** Decodes one field. East Asian characters, and bytes that mean nothing, become `UNREADABLE`. */
export function decodeMarc8(bytes: Buffer, highSet = EXTENDED_LATIN): string {
  let lowSet = ASCII;
  let [text, marks] = ['', ''];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes.readUInt8(at);
    if (byte === ESCAPE) {
      const [sequence = '', half, set] =
        SELECTION.exec(bytes.toString('latin1', at + 1, at + 5)) ?? [];
      if (!set) text += UNREADABLE;
      else if (half === ')' || half === '-') highSet = set;
      else lowSet = set === 's' ? ASCII : set;
      at += sequence.length;
    } else if (byte === SUBFIELD_START) {
      // A subfield's code is ASCII, whichever set is selected.
      text += marks + bytes.toString('latin1', at, ++at + 1);
      marks = '';
    } else {
      const set = byte < 0x80 ? lowSet : highSet;
      if (set === EAST_ASIAN && byte > SPACE) at += EAST_ASIAN_BYTES - 1;
      const character = characterIn(set, byte);
      // Marks stand before their letter in MARC-8, and after it in Unicode.
      if (MARK.test(character)) marks += character;
      else [text, marks] = [text + character + marks, ''];
    }
  }
  return withoutReferences(text + marks).normalize('NFC');
}

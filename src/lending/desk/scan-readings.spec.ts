import { readingsOf } from './scan-readings.js';

it.each([
  ['Codabar', 'A31234001234567B', '31234001234567'],
  ['Codabar in small letters', 'a0012d', '0012'],
  ["Follett's zeros", 'T0012345', 'T 12345'],
  ["Follett's zeros, on a card", 'P0000042', 'P 42'],
  ["Follett's number as people type it", 'T 12345', 'T0012345'],
  ['a price after an ISBN', '978026110221751299', '9780261102217'],
  ['an issue after an EAN', '9780261102217 05', '9780261102217'],
  ['AZERTY', 'Bààé&', 'B0021'],
  ['AZERTY, with its moved letters', `QZ?)"'(-è_ç`, 'AWM-3456789'],
  ['AZERTY, with sixes and eights alone', '-_-', '686'],
  ['Belgian AZERTY', 'à§!', '068'],
  ['AZERTY and Codabar', 'Q&é"B', '123'],
  ['Russian', 'И0021', 'B0021'],
  ['Russian and Follett', 'Е0012345', 'T 12345'],
  ['Zhuyin', 'ㄖㄢㄢㄉㄅ', 'b0021'],
  ["Zhuyin's tones", 'Cˇˋˊ˙ㄓㄚㄞ', 'C3467589'],
])('reads through %s: %s may be %s', (_, typed, meant) => {
  expect(readingsOf(typed)[0]).toBe(typed);
  expect(readingsOf(typed)).toContain(meant);
});

it.each(['B0021', '000123', 'P0010', '123456789012345', 'CAB', 'LIB-0042'])(
  'takes %s for nothing else',
  (code) => {
    expect(readingsOf(code)).toEqual([code]);
  },
);

it('tries the keys that were pressed, where an input method made other text of them', () => {
  expect(readingsOf('日', 'A123B')).toEqual(['日', 'A123B', '123']);
});

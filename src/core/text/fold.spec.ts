import { foldAddress, foldIdentity, foldText } from './fold.js';

it.each([
  ['John.Doe', 'JOHN.DOE'],
  ['zoë', 'ZOE\u0308'],
  ['straße', 'STRASSE'],
  ['Οδυσσεύς', 'ΟΔΥΣΣΕΎΣ'],
  ['ｊｏｈｎ', 'john'],
])('takes %s and %s for one identity', (one, other) => {
  expect(foldIdentity(one)).toBe(foldIdentity(other));
});

it.each([
  ['Max@MAßBAND.example', 'max@maßband.example'],
  ['max@XN--MABAND-CTA.example', 'max@maßband.example'],
  ['Groß@Example.com', 'gross@example.com'],
  ['ｍａｘ＠ｅｘａｍｐｌｅ.com', 'max@example.com'],
  ['max@ü.example/path', 'max@ü.example/path'],
  ['max@xn--a.example', 'max@xn--a.example'],
])('folds the address %s', (address, folded) => {
  expect(foldAddress(address)).toBe(folded);
});

it('keeps accents apart in identities', () => {
  expect(foldIdentity('zoë')).not.toBe(foldIdentity('zoe'));
});

it.each([
  ['  Les   Misérables ', 'les miserables'],
  ['Smørrebrød, Łódź, Œuvre', 'smorrebrod, lodz, oeuvre'],
  ['L’Étranger', "l'etranger"],
  ['ВОЙНА', 'воина'],
  ['ガラス', 'ガラス'],
])('folds the text %s', (text, folded) => {
  expect(foldText(text)).toBe(folded);
});

it('folds each Western letter alike, whatever else the text holds', () => {
  const letters = String.fromCharCode(...Array.from({ length: 64 }, (_, at) => 0xc0 + at));
  expect(`${foldText(` A  ${letters}`)} ж`).toBe(foldText(` A  ${letters} Ж`));
});

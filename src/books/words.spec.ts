import fc from 'fast-check';
import { digitsOf, spellingsOf } from './search/numbers.js';
import { respacingsOf, termsOf } from './search/terms.js';
import { typosBetween } from './search/typos.js';
import { toWordVector } from './words.js';

it('weighs each word by the field where it first stands', () => {
  const book = {
    title: "l'ile (saga)",
    author: 'j.r. ile',
    lesser: 'notes',
    subjects: 'maps;saga',
  };
  expect(toWordVector(book)).toBe(
    "'lile':1A 'l':1A 'ile':1A 'j':1B 'r':1B 'jr':1B 'notes':1C 'saga':1C 'maps':1D",
  );
});

it.each([
  ['红楼梦', ['红楼', '楼梦']],
  ['c++ & c#', ['c++', 'and', 'c#']],
  ['20,000 leagues, 3.14', ['20000', 'leagues', '3', '14']],
  ['hawaiʻi', ['hawaii']],
])('splits %s', (text, words) => expect(termsOf(text).map(({ word }) => word)).toEqual(words));

it('lets no tsquery syntax through', () => {
  const wordsFor = (query) => {
    const terms = termsOf(query);
    return terms.flatMap(({ readings }, at) =>
      [...readings, ...respacingsOf(terms, at)].flatMap(({ words }) => words),
    );
  };
  const queries = fc.string({ unit: fc.constantFrom(..."ab1梦'ʻ+#,\\&|!:*() ") });
  fc.assert(
    fc.property(queries, (query) => wordsFor(query).every((word) => /^[\da-z梦+#]+$/.test(word))),
    { seed: 1, numRuns: 1000 },
  );
});

it.each([
  ['13', 'thirteen'],
  ['451', 'four hundred fifty one'],
  ['1000', 'thousand'],
  ['1984', 'nineteen eighty four'],
  ['20000', 'twenty thousand'],
])('takes %s and %s for one number', (digits, words) => {
  expect(spellingsOf(digits)).toContainEqual(words.split(' '));
  expect(digitsOf(words.split(' '))).toBe(digits);
});

it('takes no two numbers for one', () => expect(digitsOf(['one', 'two'])).toBeUndefined());

it.each([
  ['hobbit', 'hobibt', 1],
  ['hobbit', 'hobit', 1],
  ['beautiful', 'beatuiul', 2],
  ['cat', 'dog', 3],
])('counts the typos between %s and %s as %i', (one, other, count) =>
  expect(typosBetween(one, other)).toBe(count),
);

import fc from 'fast-check';
import { termsOf, toWordVector } from './words.js';

it('weighs each word by the field where it first stands', () => {
  expect(toWordVector("l'ile (saga)", 'j.r. ile', 'notes')).toBe(
    "'lile':1A 'l':1A 'ile':1A 'j':1B 'r':1B 'jr':1B 'notes':1C 'saga':1C",
  );
});

it('splits scripts with no spaces into pairs', () => {
  expect(termsOf('红楼梦').map(({ word }) => word)).toEqual(['红楼', '楼梦']);
  expect(termsOf('梦')).toEqual([{ word: '梦', isStart: true }]);
});

it('lets no tsquery syntax through', () => {
  const queries = fc.string({ unit: fc.constantFrom(..."ab梦'\\&|!:*() ") });
  fc.assert(
    fc.property(queries, (query) => termsOf(query).every(({ word }) => /^[ab梦]+$/.test(word))),
    { seed: 1, numRuns: 1000 },
  );
});

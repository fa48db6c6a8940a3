import { chooseIsbn, recoverIsbn } from './recover-isbn.js';

it.each([
  ['5-9990-0005-\u0425', '599900005X'],
  ['="0261102214"', '0261102214'],
  ['[0261102214]', '0261102214'],
  ["'0261102214", '0261102214'],
  ['261102214', '0261102214'],
  ['261102214.0', '0261102214'],
  ['ISBN 0-261-10221-4 (pbk.)', '0261102214'],
  ['none, 9780261102217; 0261102214', '9780261102217'],
  ['9,780,261,102,217', '9780261102217'],
  ['9.780261102217E+12', '9780261102217'],
])('recovers %s', (cell, isbn) => expect(recoverIsbn(cell)).toBe(isbn));

it.each(['9.78026110222e+12', '9,78026E+12', '0261102215', '0000000000', 'shelf 261102214'])(
  'makes no guess at %s',
  (cell) => expect(recoverIsbn(cell)).toBeUndefined(),
);

it('doubts an ISBN that ends in 0 when the row names another book', () => {
  expect(chooseIsbn(['9780141439600', '0261102214'])).toBe('0261102214');
  expect(chooseIsbn(['9780141439600', '0141439602'])).toBe('9780141439600');
});

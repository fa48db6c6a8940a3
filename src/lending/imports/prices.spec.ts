import { readPrice, writePrice } from './prices.js';

it.each([
  ['8.99', 2, 899],
  ['£8.9', 2, 890],
  ['8,99 €', 2, 899],
  ['EUR 1.234,50', 2, 123450],
  ['$1,234.50', 2, 123450],
  ['1\u202f234,50 zł', 2, 123450],
  ["CHF 1'234.50", 2, 123450],
  ['Rs.1,23,456', 2, 12345600],
  ['12,-', 2, 1200],
  ['12', 2, 1200],
  ['.99', 2, 99],
  ['0.500', 2, 50],
  ['16.949999999999999', 2, 1695],
  ['1.500', 2, 150000],
  ['１，５００円', 0, 1500],
  ['1500.00', 0, 1500],
  ['1.500', 3, 1500],
  ['-5', 2, undefined],
  ['850 руб.', 2, 85000],
  ['Rs. 250/-', 2, 25000],
  ['US$ 8.99', 2, 899],
  ['$8.99 CAD', 2, 899],
  ['#DIV/0!', 2, undefined],
  ['donated 2019', 2, undefined],
  ['see p. 12', 2, undefined],
  ['50p', 2, undefined],
  ['gift', 2, undefined],
  ['5 or 6', 2, undefined],
  ['1.2.2027', 2, undefined],
  ['99999999999', 2, undefined],
])('reads the price %s, with %i decimal places, as %s', (text, digits, amount) => {
  expect(readPrice(text, digits)).toBe(amount);
});

it.each([0, 2, 3])('reads back the prices that it writes with %i places', (digits) => {
  for (const amount of [0, 5, 1000, 1250, 123456, 1_000_000_000])
    expect(readPrice(writePrice(amount, digits), digits)).toBe(amount);
});

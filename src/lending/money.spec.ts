import { formatMoney } from './money.js';

it.each([
  [250, 'USD', '$2.50'],
  [5, 'EUR', '€0.05'],
  [0, 'GBP', '£0.00'],
  [-250, 'USD', '-$2.50'],
  [123_456_789, 'AUD', 'A$1,234,567.89'],
  [250, 'JPY', '¥250'],
  [1250, 'KWD', 'KWD\u00a01.250'],
  [250, 'ZZZ', 'ZZZ\u00a02.50'],
])('%i minor units of %s are %s', (amount, currency, text) => {
  expect(formatMoney(amount, { currency })).toBe(text);
});

it.each([
  [0, 'HUF\u00a045,000'],
  [2, 'HUF\u00a0450.00'],
])("goes by the policy's %i digits, whatever this runtime thinks", (currencyDigits, text) => {
  expect(formatMoney(45_000, { currency: 'HUF', currencyDigits })).toBe(text);
});

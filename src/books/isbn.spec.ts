import { toIsbn13 } from './isbn.js';

it.each(['0261102214', '0-261-10221-4', '978 0 261 10221 7', 'ISBN-13: 978‑0‑261‑10221‑7'])(
  'knows %s as one book',
  (spelling) => expect(toIsbn13(spelling)).toBe('9780261102217'),
);

it('takes a check digit of x', () => expect(toIsbn13('080442957x')).toBe('9780804429573'));

it.each(['0261102215', '9780261102218', '261102214', '4006381333931', ''])('refuses "%s"', (text) =>
  expect(toIsbn13(text)).toBeUndefined(),
);

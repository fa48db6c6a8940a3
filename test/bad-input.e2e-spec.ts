import { FORM } from './support/client.js';
import { dump } from './support/database.js';
import { reader, registration } from './support/people.js';
import { startService } from './support/service.js';
import { rawConnection } from './support/stand-ins.js';

let api, me, before;
const stored = async () => {
  const { users, books } = await dump(api.databaseUrl);
  return { users, books };
};
beforeAll(async () => {
  api = await startService();
  me = await reader(api);
  before = await stored();
});
afterEach(async () => expect(await stored()).toEqual(before));

it.each([
  ['broken JSON', '{"title":', {}, 400, '0101'],
  ['bytes that are not UTF-8', Buffer.from('{"title":"caf\xe9"}', 'latin1'), {}, 400, '0101'],
  ['null', 'null', {}, 400, '0100'],
  ['an array', '[]', {}, 400, '0100'],
  ['a string', '"title"', {}, 400, '0100'],
  ['nothing', '', {}, 400, '0100'],
  ['deep nesting', `{"title":${'['.repeat(100_000)}${']'.repeat(100_000)}}`, {}, 400, '0100'],
  ['a prototype', '{"__proto__":{"title":"x"},"constructor":1}', {}, 400, '0100'],
  ['over 1 MiB', JSON.stringify({ title: 'x', pad: 'x'.repeat(1024 * 1024) }), {}, 413, '0102'],
  ['a form', 'title=x', FORM, 415, '0103'],
  ['plain text', '{"title":"x"}', { 'content-type': 'text/plain' }, 415, '0103'],
  ['a malformed type', '{"title":"x"}', { 'content-type': ';;' }, 415, '0103'],
])('refuses %s as a body', async (_, body, headers, status, code) => {
  expect(await me.post('books/create', body, headers)).toFailWith(status, code);
});

it.each([
  ['title', ' '],
  ['title', 7],
  ['title', { a: 1 }],
  ['title', 'a\0b'],
  ['title', '\ud800'],
  ['title', 'x'.repeat(1001)],
  ['author', ['x']],
  ['year', 19.5],
  ['year', true],
  ['pages', 0],
  ['pages', 1.5],
  ['pages', 2 ** 31],
  ['pages', 'many'],
  ['isbn', '9780261102210'],
  ['isbn', '4006381333931'],
  ['isbn', 9780261102217],
])('refuses a book whose %s is bad (%#)', async (field, value) => {
  const reply = await me.post('books/create', { title: 'Fine', [field]: value });
  expect(reply).toFailWith(400, '0100');
  expect(reply.body.errors).toEqual([
    { code: '0100', field, message: expect.stringContaining(field) },
  ]);
});

it.each([
  ['birthDate', '2023-02-29'],
  ['birthDate', '1990-13-01'],
  ['birthDate', '0000-01-01'],
  ['birthDate', '1990-05-15T00:00:00Z'],
  ['birthDate', 19900515],
  ['username', 'ab'],
  ['username', 'a@b.c'],
  ['username', 'chief\u3164'],
  ['username', 'x'.repeat(65)],
  ['email', '"a\r\nBcc: b"@example.com'],
  ['email', 'a\ud800@example.com'],
  ['password', 'x'.repeat(129)],
  ['password', 12345678],
  ['name', 'a\0'],
])('refuses a registration whose %s is bad (%#)', async (field, value) => {
  const reply = await api.post('auth/register', registration({ [field]: value }));
  expect(reply).toFailWith(400, '0100');
  expect(reply.body.errors.map((error) => error.field)).toEqual([field]);
});

it.each([
  'books/findById/7',
  `books/findById/${'a'.repeat(5000)}`,
  'books/findById/%zz',
  'users/x/books',
  'books/isbn/123',
  'books?page=-1',
  'books?page=1.5',
  'books?page=99999999999999999999',
  'books?size=0',
  'books?size=1001',
  'books?size=1&size=2',
  'books?title=%00',
  'books?q=a&q=b',
  'books?after=7',
])('refuses a bad id or parameter (%#)', async (path) => {
  expect(await me.get(path)).toFailWith(400, '0100');
});

it('asks for a credential before it complains of the body', async () => {
  expect(await api.post('books/create', '{')).toFailWith(401, '0300');
});

it('tells a curl user who forgot the content type', async () => {
  const reply = await api.post('auth/login', '{"username":"a","password":"b"}', FORM);
  expect(reply).toFailWith(415, '0103');
  expect(reply.text).toContain('application/json');
});

it.each([
  ['/nowhere', 404, '0200'],
  ['/%zz', 400, '0100'],
  [`/${'x'.repeat(20_000)}`, 431, '0102'],
])(
  'gives a request that reaches no route the usual shape and headers (%#)',
  async (path, status, code) => {
    const reply = await api.get(path);
    expect(reply).toFailWith(status, code);
    expect(reply.headers).toMatchObject({
      'x-request-id': expect.any(String),
      'x-content-type-options': 'nosniff',
    });
  },
);

it('answers what is not HTTP in the usual shape', async () => {
  expect(await (await rawConnection(api, 'HELLO\r\n\r\n')).closed).toMatch(
    /^HTTP\/1.1 400[^]*"code":"0101"/,
  );
});

import { admin, createBook, isbnOf, reader, withRoles } from './support/people.js';
import { startService } from './support/service.js';
import { httpStandIn } from './support/stand-ins.js';
import { tally, times } from './support/wait.js';

let api, me, answer, calls;
const record = (fields) => (response, key) => response.end(JSON.stringify({ [key]: fields }));

beforeAll(async () => {
  const url = await httpStandIn((request, response) => {
    calls.push({ url: request.url, agent: request.headers['user-agent'] });
    answer(response, new URL(request.url, 'http://stand-in').searchParams.get('bibkeys'));
  });
  api = await startService({ OPEN_LIBRARY_URL: url, OPEN_LIBRARY_CONTACT: 'desk@example.org' });
  me = await reader(api);
});
beforeEach(() => {
  calls = [];
});

it('fetches a book once, with all authors, the cover and the year', async () => {
  answer = record({
    title: 'A Made-up Atlas',
    authors: [{ name: 'Ames, Jr.' }, { name: '' }, { name: 'Bell' }],
    publishers: [{ name: 'North' }, { name: 'South' }],
    publish_date: 'Jun 04, 2008',
    number_of_pages: 99,
    subjects: {},
    cover: { large: 'https://covers.example/b/id/7-L.jpg' },
  });
  const fetched = await me.get('books/isbn/978-0-261-10221-7');
  expect(fetched).toAnswer(201);
  expect(fetched.body).toEqual({
    id: expect.any(String),
    isbn: '9780261102217',
    title: 'A Made-up Atlas',
    subtitle: null,
    publishers: ['North', 'South'],
    publishDate: 'Jun 04, 2008',
    numberOfPages: 99,
    authors: ['Ames, Jr.', 'Bell'],
  });
  expect(await me.get('books/isbn/0261102214')).toMatchObject({ status: 200, body: fetched.body });
  expect(calls).toEqual([
    {
      url: '/api/books.json?bibkeys=ISBN:9780261102217&jscmd=data',
      agent: expect.stringMatching(/^library-api\/.*desk@example.org/),
    },
  ]);
  const changed = await me.put(`books/update/${fetched.body.id}`, { author: 'Cole' });
  expect(changed.body).toMatchObject({
    year: '2008',
    image: 'https://covers.example/b/id/7-L.jpg',
  });
  expect((await me.get('books/isbn/0261102214')).body.authors).toEqual(['Cole']);
});

it('makes one call and one book of parallel look-ups, across instances', async () => {
  const twin = (await api.twin()).bearer(me.token);
  answer = record({
    title: 'Wanted\0',
    publish_date: '190u',
    cover: { large: 'https://covers.example/b/id/-1-L.jpg' },
  });
  const replies = await times(10, (n) => (n % 2 ? me : twin).get(`books/isbn/${isbnOf(2)}`));
  expect(tally(replies)).toEqual({ 200: 9, 201: 1 });
  expect(calls).toHaveLength(1);
  expect((await me.get(`books/findById/${replies[0].body.id}`)).body).toMatchObject({
    title: 'Wanted',
    year: null,
    image: null,
  });
});

it('spaces its calls, and refuses a look-up that would wait too long', async () => {
  answer = (response) => response.end('{}');
  const nextTurn = async () =>
    Number((await api.sql(`SELECT expire FROM counters WHERE key = 'open-library'`))[0].expire);
  const start = Date.now();
  await times(4, (n) => me.get(`books/isbn/${isbnOf(30 + n)}`));
  expect((await nextTurn()) - start).toBeGreaterThanOrEqual(4 * 333);
  expect(Date.now() - start).toBeGreaterThanOrEqual(1000);
  await api.sql(`UPDATE counters SET expire = expire + 60000 WHERE key = 'open-library'`);
  expect(await me.get(`books/isbn/${isbnOf(39)}`)).toFailWith(503, '0701');
  await api.sql(`DELETE FROM counters WHERE key = 'open-library'`);
});

it('answers 404 for an unknown or untitled book, and does not ask again at once', async () => {
  answer = record({ authors: [{ name: 'Nobody' }] });
  for (let n = 0; n < 2; n++)
    expect(await me.get(`books/isbn/${isbnOf(4)}`)).toFailWith(404, '0200');
  expect(calls).toHaveLength(1);
});

it.each([
  ['a 404', (response) => response.writeHead(404).end('{}')],
  ['a 429', (response) => response.writeHead(429).end()],
  ['HTML', (response) => response.end('<html>')],
  ['a redirect', (response) => response.writeHead(302, { location: '/elsewhere' }).end()],
  ['too much', record({ title: 'Big', notes: 'x'.repeat(2_000_000) })],
  ['half an answer', (response) => response.write('{')],
])('answers 502 when Open Library gives %s', async (_, failing) => {
  answer = failing;
  expect(await me.get(`books/isbn/${isbnOf(5)}`)).toFailWith(502, '0700');
  expect(calls).toHaveLength(1);
});

it('saves nothing for a caller who may not create books', async () => {
  const chief = await admin(api);
  await chief.put('admin/roles/ROLE_BROWSER', { permissions: ['books:read'] });
  await chief.put('admin/access-rules', [
    { method: 'GET', pattern: '/api/v1/books/**', policy: 'permitAll' },
  ]);
  const { isbn } = await createBook(me, { isbn: isbnOf(6) });
  expect(await api.get(`books/isbn/${isbn}`)).toAnswer(200);
  expect(await api.get(`books/isbn/${isbnOf(7)}`)).toFailWith(401, '0300');
  expect(await (await withRoles(api, ['ROLE_BROWSER'])).get(`books/isbn/${isbnOf(7)}`)).toFailWith(
    403,
    '0400',
  );
  expect(calls).toEqual([]);
});

import { toIsbn10 } from '../src/books/isbn.js';
import { sruAddress } from '../src/books/lookup/sru-source.js';
import { readIsbnSources } from '../src/core/config/isbn-sources.js';
import { SettingReader } from '../src/core/config/setting-reader.js';
import { answer } from './support/front-desk.js';
import { admin, createBook, isbnOf, librarian, reader } from './support/people.js';
import { startService } from './support/service.js';
import { record, sruReply, sruStandIn } from './support/sru.js';
import { httpStandIn } from './support/stand-ins.js';

let api,
  desk,
  first,
  second,
  count = 100;
const bookWith = (isbn, title, ...more) =>
  sruReply(record(`020 $a${isbn}`, `245 $a${title}`, ...more));
const found = async (isbn) =>
  answer(desk.get(`books/findById/${(await answer(desk.get(`books/isbn/${isbn}`), 201)).id}`));

beforeAll(async () => {
  [first, second] = [await sruStandIn({ name: 'First', timeoutMs: 1500 }), await sruStandIn()];
  api = await startService({ ISBN_SOURCES: JSON.stringify([first.source, second.source]) });
  desk = await librarian(api);
});
beforeEach(() => {
  for (const server of [first, second]) Object.assign(server, { replies: {}, asked: [] });
});

it('keeps the description and subjects, under the ISBN that was asked for, and asks no further', async () => {
  const isbn = isbnOf(1);
  first.replies[isbn] = sruReply(
    record(`020 $a${isbnOf(2)}`, '245 $aA related edition'),
    record(
      `020 $a${isbnOf(3)} (hbk.)`,
      `020 $a${toIsbn10(isbn)} (pbk.)`,
      '100 $aMu\u0308ller, Ann',
      '245 $aTides /',
      '264 $bNorth, $c2019',
      '300 $a88 p.',
      '520 $aWhy the sea moves.',
      '650 $aOcean $vJuvenile literature.',
      '653 $a(Produktform)Hardback $aMoon',
    ),
  );
  expect(await found(isbn)).toMatchObject({
    isbn,
    title: 'Tides',
    author: 'Ann Müller',
    publisher: 'North',
    year: '2019',
    pages: 88,
    details: {
      description: 'Why the sea moves.',
      subjects: ['Ocean -- Juvenile literature', 'Moon'],
    },
  });
  expect([first.asked, second.asked]).toEqual([[isbn], []]);
});

it('reads UNIMARC, whose 020 is no ISBN, and asks for the other form too', async () => {
  const isbn = isbnOf(4);
  first.replies[isbn] = sruReply(record(`020 $a${isbn}`, '200 $aUn autre'));
  first.replies[toIsbn10(isbn)] = sruReply(
    record(
      `073 $a${isbn}`,
      '200 $aLa marée',
      '700 $aRoy $bLéa',
      '330 $aLa mer monte.',
      '608 $aJnRoman $2CNLJ',
      '608 $aContes',
    ),
  );
  expect(await found(isbn)).toMatchObject({
    title: 'La marée',
    author: 'Léa Roy',
    gender: 'Contes',
    details: { description: 'La mer monte.' },
  });
});

it.each([
  ['hangs', () => undefined],
  ['hangs up', (response) => response.destroy()],
  ['gives 500', (response) => response.writeHead(500).end()],
  ['redirects', (response) => response.writeHead(302, { location: '/elsewhere' }).end()],
  ['gives a web page', '<html><body>Closed for repairs</body></html>'],
  [
    'gives a diagnostic',
    sruReply().replace('<zs:records>', '<uri>info:srw/diagnostic/1/16</uri><zs:records>'),
  ],
  ['gives Dublin Core', sruReply('<dc><title>Tides</title></dc>')],
  ['breaks off', sruReply().replace('>0<', '>1<').slice(0, -40)],
  ['gives too much', sruReply().padEnd(3_000_000)],
])('goes on, and does not say "not found", when a source %s', async (_, reply) => {
  const [known, unknown] = [isbnOf(count++), isbnOf(count++)];
  first.replies['*'] = reply;
  second.replies[known] = bookWith(known, 'From the second');
  expect((await found(known)).title).toBe('From the second');
  const failure = await desk.get(`books/isbn/${unknown}`);
  expect(failure).toFailWith(502, '0700');
  expect(failure.body.errors[0].message).toMatch(/^First gave no usable answer/);
  expect(first.asked).toEqual([known, unknown]);
});

it('says "not found" when all have said it', async () => {
  const isbn = isbnOf(5);
  expect(await desk.get(`books/isbn/${isbn}`)).toFailWith(404, '0200');
  expect([first.asked, second.asked]).toEqual(Array(2).fill([isbn, toIsbn10(isbn)]));
});

it('passes over a source whose line is long, since each has its own pace', async () => {
  await desk.get(`books/isbn/${isbnOf(6)}`);
  const line = `UPDATE counters SET expire = expire + $1 WHERE key = (SELECT key FROM counters WHERE key LIKE 'sru %' ORDER BY key LIMIT 1)`;
  await api.sql(line, [60_000]);
  const isbn = isbnOf(7);
  for (const server of [first, second]) server.replies[isbn] = bookWith(isbn, 'Either');
  expect((await found(isbn)).title).toBe('Either');
  expect(await desk.get(`books/isbn/${isbnOf(8)}`)).toFailWith(503, '0701');
  await api.sql(line, [-60_000]);
});

it("gives the ISBN to the library's own record of the book, if asked to, and changes nothing typed", async () => {
  const stocked = async (fields) => {
    const book = await createBook(desk, { isbn: null, ...fields });
    await answer(desk.post('copies', { bookId: book.id }), 201);
    return book;
  };
  const own = await stocked({
    title: 'Salt Road',
    author: 'A. Marsh',
    year: '1999',
    pages: null,
    publisher: null,
  });
  await stocked({ title: 'The Salt Road', author: 'Ben Other' });
  const isbn = isbnOf(9);
  first.replies[isbn] = bookWith(
    isbn,
    'The salt road',
    '100 $aMarsh, Ann',
    '264 $c2001',
    '300 $a120 p.',
  );
  expect(await (await reader(api)).get(`books/isbn/${isbn}?matchTitle=true`)).toFailWith(
    403,
    '0400',
  );
  expect(await answer(desk.get(`books/isbn/${isbn}?matchTitle=true`))).toMatchObject({
    id: own.id,
    matched: true,
    isbn,
    title: 'Salt Road',
    authors: ['A. Marsh'],
    publishDate: '1999',
    numberOfPages: 120,
  });
});

it("takes a book with no copy for the library's if staff added it, and not if a reader did", async () => {
  const match = async (account, title, isbn) => {
    const { id } = await createBook(account, {
      isbn: null,
      title,
      author: 'Ann Marsh',
      publisher: null,
    });
    first.replies[isbn] = bookWith(isbn, title, '100 $aMarsh, Ann');
    return (await desk.get(`books/isbn/${isbn}?matchTitle=true`)).body.id === id;
  };
  expect(await match(desk, 'Listed', isbnOf(31))).toBe(true);
  expect(await match(await reader(api), 'Private', isbnOf(32))).toBe(false);
});

it('lets the library choose, unless the settings have', async () => {
  let calls = 0;
  const url = await httpStandIn((_, response) => response.end(`{"calls":${++calls}}`));
  const free = await api.twin({ ISBN_SOURCES: '', OPEN_LIBRARY_URL: url });
  const chief = await admin(free);
  expect((await answer(chief.get('library'))).isbnSources).toEqual(['openlibrary']);
  await chief.get(`books/isbn/${isbnOf(10)}`);
  expect(await answer(chief.put('library', { isbnSources: [] }))).not.toHaveProperty(
    'fixedIsbnSources',
  );
  expect(await chief.get(`books/isbn/${isbnOf(11)}`)).toAnswer(404);
  expect(calls).toBe(1);
  expect(await chief.put('library', { isbnSources: [first.url] })).toAnswer(400);
  await answer(chief.put('library', { isbnSources: ['bnf', 'dnb'] }));
  expect((await answer(desk.get('library'))).fixedIsbnSources).toEqual([
    'First',
    new URL(second.url).host,
  ]);
  const off = await api.twin({ ISBN_SOURCES: '', OPEN_LIBRARY_URL: 'off' });
  expect(await answer(off.bearer(desk.token).get('library'))).toMatchObject({
    isbnSources: ['bnf', 'dnb'],
    fixedIsbnSources: [],
  });
});

const sourcesIn = (ISBN_SOURCES) => readIsbnSources(new SettingReader({ ISBN_SOURCES }));

it('writes the requests of the built-in sources, whose settings can be changed', () => {
  const [bnf, dnb] = sourcesIn('["bnf", {"name": "dnb", "timeoutMs": 900}]');
  const parametersOf = (source) =>
    Object.fromEntries(new URL(sruAddress(source, '123')).searchParams);
  expect(parametersOf(bnf)).toEqual({
    operation: 'searchRetrieve',
    version: '1.2',
    query: 'bib.isbn all "123"',
    maximumRecords: '10',
  });
  expect(parametersOf(dnb)).toMatchObject({
    version: '1.1',
    query: 'NUM=123',
    recordSchema: 'MARC21-xml',
  });
  expect(dnb.timeoutMs).toBe(900);
});

it.each([
  ['dnb,loc', /JSON array/],
  ['["dnb", "google"]', /entry 2, must be one of/],
  ['[{"url": "http://a.test"}]', /needs a url and a query/],
  ['[{"url": "http://a.test", "query": "isbn"}]', /{isbn} in it/],
  ['[{"url": "file:///a", "query": "{isbn}"}]', /must be a URL/],
  ['[{"url": "http://me:secret@a.test", "query": "{isbn}"}]', /no user or password/],
  ['[{"name": "dnb", "timeout": 5}]', /can have only/],
])('refuses ISBN_SOURCES=%s', (text, complaint) =>
  expect(() => sourcesIn(text)).toThrow(complaint),
);

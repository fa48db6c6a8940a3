import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { OpenLibrary } from '../src/books/lookup/open-library.js';
import { answer } from './support/front-desk.js';
import { admin, createBook, isbnOf, librarian, reader } from './support/people.js';
import { coverOf, picture } from './support/pictures.js';
import { startService } from './support/service.js';
import { record, sruReply, sruStandIn } from './support/sru.js';
import { until } from './support/wait.js';

let api, desk, source, stranger, png;
const upload = (person, { id }, bytes) => person.put(`books/${id}/cover`, bytes);

beforeAll(async () => {
  [source, stranger, png] = [
    await sruStandIn(),
    await sruStandIn(),
    await picture().png().toBuffer(),
  ];
  stranger.replies['*'] = png;
  api = await startService({ ISBN_SOURCES: JSON.stringify([source.source]) });
  desk = await librarian(api);
});

it('stores a photo small, upright and without its metadata, and lets a browser keep it', async () => {
  const book = await createBook(desk);
  const photo = await picture(3000, 2000)
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD0: { Artist: 'Ann Lee' } })
    .jpeg()
    .toBuffer();
  const { cover } = await answer(upload(desk, book, photo));
  const stored = await coverOf(api, desk, book.id);
  expect(stored).toMatchObject({ format: 'webp', width: 400, height: 600 });
  expect(stored.exif).toBeUndefined();
  expect((await answer(desk.get(`catalogue/${book.id}`))).cover).toBe(cover);
  const { headers } = await desk.get(cover);
  expect(headers).toMatchObject({
    'content-type': 'image/webp',
    'cache-control': 'private, max-age=31536000, immutable',
  });
  expect(
    await desk.with({ 'if-none-match': headers.etag }).get(`books/${book.id}/cover`),
  ).toMatchObject({ status: 304, headers: { 'cache-control': 'private, no-cache' } });
  expect((await answer(upload(desk, book, png))).cover).not.toBe(cover);
  await answer(desk.delete(`books/${book.id}/cover`), 204);
  expect(await desk.get(cover)).toFailWith(404, '0200');
});

it.each([
  ['nothing', 415, () => Buffer.alloc(0)],
  ['an SVG', 415, () => '<svg xmlns="http://www.w3.org/2000/svg" width="50" height="50"/>'],
  ['a GIF', 415, () => picture().gif().toBuffer()],
  ['half a PNG', 400, () => png.subarray(0, 70)],
  ['one pixel', 400, () => picture(1, 1).png().toBuffer()],
  ['too many pixels', 413, () => picture(5100, 5000).png({ compressionLevel: 1 }).toBuffer()],
  [
    'too many to hold at once',
    413,
    () => picture(4000, 3500).jpeg({ progressive: true }).toBuffer(),
  ],
  ['too many bytes', 413, () => Buffer.concat([png, Buffer.alloc(10 * 1024 * 1024)])],
])('refuses %s, and keeps the cover', async (_, status, make) => {
  const book = await createBook(desk);
  await answer(upload(desk, book, png));
  expect(await upload(desk, book, await make())).toAnswer(status);
  expect(await coverOf(api, desk, book.id)).toMatchObject({ width: 60 });
});

it('lets a reader cover only their own books, and only so many', async () => {
  const me = await reader(api);
  const [mine, other] = [await createBook(me), await createBook(desk)];
  expect(await upload(me, other, png)).toFailWith(403, '0400');
  expect(await me.delete(`books/${other.id}/cover`)).toFailWith(403, '0400');
  await answer(upload(me, mine, png));
  await answer(
    me.post(
      'books/import',
      `Title\n${Array.from({ length: 499 }, (_, n) => `Mine ${n}`).join('\n')}`,
    ),
  );
  await api.sql(
    `INSERT INTO covers (book_id, uploaded_by) SELECT id, $1 FROM books WHERE title LIKE 'Mine %'`,
    [me.id],
  );
  await answer(upload(me, mine, png));
  expect(await upload(me, await createBook(me), png)).toAnswer(409);
});

it('reads two pictures of an account at a time, and frees the place of one whose sender is gone', async () => {
  const [me, other] = [await librarian(api), await librarian(api)];
  const book = await createBook(me);
  const stalled = [1, 2].map(() =>
    request(`${api.origin}/api/v1/books/${book.id}/cover`, {
      method: 'PUT',
      headers: { authorization: `Bearer ${me.token}`, 'content-length': 1000 },
    }).on('error', () => undefined),
  );
  for (const one of stalled) one.write(png.subarray(0, 20));
  // Until both are being read, this one would take a place from them.
  await sleep(500);
  expect(await upload(me, book, png)).toFailWith(503, '0701');
  await answer(upload(other, book, png));
  stalled[0].destroy();
  await until(async () => (await upload(me, book, png)).status === 200);
  stalled[1].destroy();
});

it('follows the rules of the routes that read and change a book', async () => {
  const [chief, book] = [await admin(api), await createBook(desk)];
  await answer(upload(desk, book, png));
  await answer(
    chief.put('admin/access-rules', [
      { method: 'GET', pattern: '/api/v1/books/findById/*', policy: 'permitAll' },
      { method: '*', pattern: '/api/v1/books/update/*', policy: 'denyAll' },
    ]),
  );
  expect(await api.get(`books/${book.id}/cover`)).toAnswer(200);
  expect(await upload(desk, book, png)).toAnswer(403);
  await answer(chief.put('admin/access-rules', []));
});

it("passes a duplicate's cover on in a merge", async () => {
  const [book, duplicate] = [await createBook(desk), await createBook(desk)];
  await answer(upload(desk, duplicate, png));
  await answer(desk.post(`books/${book.id}/merge`, { duplicateId: duplicate.id }));
  expect(await coverOf(api, desk, book.id)).toBeDefined();
});

it("fetches a look-up's cover from the source's own host alone, also after a redirect", async () => {
  const to = (location) => (response) => response.writeHead(302, { location }).end();
  Object.assign(source.replies, {
    '/own.png': png,
    '/near.png': to('/own.png'),
    '/away.png': to(`${stranger.url}/a.png`),
  });
  const images = [`${stranger.url}/b.png`, `${source.url}/away.png`, `${source.url}/near.png`];
  const ids = [];
  for (const [at, image] of images.entries()) {
    source.replies[isbnOf(at + 1)] = sruReply(
      record(`020 $a${isbnOf(at + 1)}`, '245 $aCovered', `856 $3Cover $u${image}`),
    );
    ids.push((await answer(desk.get(`books/isbn/${isbnOf(at + 1)}`), 201)).id);
  }
  await until(() => coverOf(api, desk, ids[2]));
  expect([
    await coverOf(api, desk, ids[0]),
    await coverOf(api, desk, ids[1]),
    ...stranger.asked,
  ]).toEqual([undefined, undefined]);
});

it.each([
  ['https://covers.openlibrary.org/b/id/1-L.jpg', true, true],
  ['https://archive.org/download/a.jpg', false, true],
  ['https://ia800703.us.archive.org/a.jpg', false, true],
  ['https://web.archive.org/save/a', false, false],
  ['https://covers.openlibrary.org.example.com/a.jpg', false, false],
  ['https://covers.openlibrary.org:8443/a.jpg', false, false],
])("takes %s for Open Library's: %s, and after a redirect: %s", (address, ...expected) => {
  const served = (home) =>
    [false, true].map((isRedirected) =>
      new OpenLibrary(home, false).serves(new URL(address), isRedirected),
    );
  expect(served('https://openlibrary.org')).toEqual(expected);
  expect(served('http://127.0.0.1:1')).toEqual([false, false]);
});

import { answer, frontDesk, MONDAY } from './support/front-desk.js';
import { isbnOf } from './support/people.js';
import { coverOf, picture } from './support/pictures.js';
import { sruStandIn } from './support/sru.js';
import { httpStandIn } from './support/stand-ins.js';

const env = { OPEN_LIBRARY_CONTACT: 'desk@example.org' };
let titles, asked, png, stranger, beforeAnswering;

beforeAll(async () => {
  [png, stranger] = [await picture().png().toBuffer(), await sruStandIn()];
  env.OPEN_LIBRARY_URL = await httpStandIn(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://stand-in');
    asked.push(pathname);
    if (pathname === '/b/id/1-L.jpg') return response.end(png);
    if (pathname === '/works/OL1W.json')
      return response.end(JSON.stringify({ description: { value: 'Of the work.' } }));
    const key = searchParams.get('bibkeys');
    const title = titles[key.slice(5)];
    if (title === 'down') return response.writeHead(503).end();
    await beforeAnswering?.();
    const records = {
      data: {
        title,
        publishers: [{ name: 'Theirs' }],
        number_of_pages: 99,
        subjects: [{ name: 'Owls' }],
        cover: { large: `${env.OPEN_LIBRARY_URL}/b/id/1-L.jpg` },
      },
      details: { details: { works: [{ key: '/works/OL1W' }] } },
    };
    response.end(JSON.stringify(title ? { [key]: records[searchParams.get('jscmd')] } : {}));
  });
});
const library = frontDesk(env);
beforeEach(() => {
  [titles, asked, beforeAnswering] = [{}, [], undefined];
});

const add = (fields) => answer(library.desk.post('books/create', fields), 201);
const read = ({ id }) => library.read(`books/findById/${id}`);
let day = 1;
const later = () => library.jumpTo(MONDAY.replace(/01$/, String(++day).padStart(2, '0')));

async function fill(...books) {
  await library.api.sql('DELETE FROM book_fills');
  await answer(library.desk.post('books/fill', { bookIds: books.map(({ id }) => id) }), 202);
  await later();
  return library.read('books/fill');
}

it('fills what is empty, and nothing that was typed, even meanwhile', async () => {
  const book = await add({ title: 'Night Owls', isbn: isbnOf(1), publisher: 'Ours' });
  titles[book.isbn] = 'Night owls';
  beforeAnswering = () => library.desk.patch(`books/update/${book.id}`, { pages: 12 });
  expect(await fill(book)).toMatchObject({ waiting: 0, filled: 1 });
  expect(await read(book)).toMatchObject({
    title: 'Night Owls',
    publisher: 'Ours',
    pages: 12,
    details: { description: 'Of the work.', subjects: ['Owls'] },
  });
  expect(await coverOf(library.api, library.desk, book.id)).toBeDefined();
  expect((await library.read('catalogue?subject=owls')).count).toBe(1);
  asked = [];
  await fill(book);
  expect(asked).toEqual([]);
});

it('leaves empty what a person cleared, also after another edit', async () => {
  const book = await add({
    title: 'Unsuitable',
    isbn: isbnOf(6),
    publisher: 'Ours',
    details: { description: 'Too grown-up.' },
  });
  titles[book.isbn] = book.title;
  const change = (fields) => answer(library.desk.patch(`books/update/${book.id}`, fields));
  await change({ publisher: null, details: { description: null } });
  await change({ year: '1999' });
  await fill(book);
  expect(await read(book)).toMatchObject({ publisher: null, pages: 99 });
  expect((await read(book)).details).toEqual({ subjects: ['Owls'] });
});

it('leaves empty what was cleared in a duplicate, after the merge', async () => {
  const kept = await add({ title: 'Twice' });
  const duplicate = await add({ title: 'Twice', isbn: isbnOf(7), publisher: 'Ours' });
  titles[duplicate.isbn] = 'Twice';
  await answer(library.desk.patch(`books/update/${duplicate.id}`, { publisher: null }));
  await answer(library.desk.post(`books/${kept.id}/merge`, { duplicateId: duplicate.id }));
  await fill(kept);
  expect(await read(kept)).toMatchObject({ publisher: null, pages: 99 });
});

it('fills what was cleared along with a wrong ISBN', async () => {
  const book = await add({ title: 'Wrong', isbn: isbnOf(8), publisher: 'Of the wrong book' });
  titles[isbnOf(9)] = 'Right';
  await answer(
    library.desk.patch(`books/update/${book.id}`, {
      title: 'Right',
      isbn: isbnOf(9),
      publisher: null,
    }),
  );
  await fill(book);
  expect((await read(book)).publisher).toBe('Theirs');
});

it('leaves a removed cover, another title and a foreign address alone', async () => {
  const removed = await add({ title: 'Bare', isbn: isbnOf(2) });
  const other = await add({ title: 'Mistyped', isbn: isbnOf(3) });
  const foreign = await add({ title: 'Foreign', image: `${stranger.url}/a.png` });
  Object.assign(titles, { [removed.isbn]: 'Bare', [other.isbn]: 'Something else' });
  await answer(library.desk.delete(`books/${removed.id}/cover`), 204);
  expect(await fill(removed, other, foreign)).toMatchObject({
    filled: 1,
    otherBook: 1,
    nothingFound: 1,
  });
  expect(await read(other)).toEqual(other);
  for (const { id } of [removed, other, foreign])
    expect(await coverOf(library.api, library.desk, id)).toBeUndefined();
  expect(stranger.asked).toEqual([]);
});

it('tries three times when a source is down, and can be stopped', async () => {
  const book = await add({ title: 'Unlucky', isbn: isbnOf(4) });
  titles[book.isbn] = 'down';
  expect(await fill(book)).toMatchObject({ waiting: 1 });
  for (let n = 0; n < 3; n++) await later();
  expect(await library.read('books/fill')).toMatchObject({ waiting: 0, failed: 1 });
  expect(asked).toHaveLength(3);
  await fill(book);
  await answer(library.desk.delete('books/fill'), 204);
  expect((await library.read('books/fill')).waiting).toBe(0);
});

it('keeps no book from the undoing of its import', async () => {
  titles[isbnOf(5)] = 'Imported';
  const { importId } = await answer(
    library.desk.post('books/import', `Title,ISBN\nImported,${isbnOf(5)}`),
  );
  const book = await library.read(`books/isbn/${isbnOf(5)}`);
  expect((await fill(book)).filled).toBe(1);
  await answer(library.desk.delete(`imports/${importId}`));
  expect(await library.desk.get(`books/findById/${book.id}`)).toAnswer(404);
});

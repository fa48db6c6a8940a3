import { randomUUID } from 'node:crypto';
import { query } from './support/client.js';
import { createBook, isbnOf, librarian, reader, titlesOf } from './support/people.js';
import { startService } from './support/service.js';
import { tally, times } from './support/wait.js';

const FULL = {
  gender: 'Fantasy',
  author: 'Tolkien',
  image: 'cover.jpg',
  title: 'The Hobbit',
  subtitle: 'Back Again',
  publisher: 'Unwin',
  year: '1937',
  pages: 310,
  isbn: '0-261-10221-4',
};

let api, owner;
beforeAll(async () => {
  api = await startService();
  owner = await reader(api);
});
beforeEach(() => api.sql('TRUNCATE books CASCADE'));

const list = (parameters = {}) => owner.get(`books/findAll${query(parameters)}`);

it('creates, reads and deletes a book', async () => {
  const book = await createBook(owner, FULL);
  expect(book).toEqual({ id: expect.any(String), ...FULL });
  expect((await owner.get(`books/findById/${book.id.toUpperCase()}`)).body).toEqual(book);
  expect(await owner.delete(`books/delete/${book.id}`)).toMatchObject({ status: 200, text: '' });
  expect(await owner.get(`books/findById/${book.id}`)).toFailWith(404, '0200');
  expect(await owner.delete(`books/delete/${book.id}`)).toFailWith(404, '0200');
});

it('needs only a title, trims text, and takes genre and a numeric year', async () => {
  const id = randomUUID();
  const book = await createBook(owner, {
    id,
    title: ' Emma ',
    genre: 'Romance',
    year: 1815,
    isbn: ' ',
  });
  expect(book).toEqual({
    id: expect.not.stringMatching(id),
    title: 'Emma',
    gender: 'Romance',
    year: '1815',
    author: null,
    image: null,
    subtitle: null,
    publisher: null,
    pages: null,
    isbn: null,
  });
});

it('takes every spelling of an ISBN for one book, also in a race', async () => {
  const spellings = [
    '0261102214',
    '978-0-261-10221-7',
    'ISBN 978 0 261 10221 7',
    'ISBN-10: 0-261-10221-4',
  ];
  expect(
    tally(
      await times(12, (n) => owner.post('books/create', { title: 'Same', isbn: spellings[n % 4] })),
    ),
  ).toEqual({ 201: 1, 409: 11 });
  expect(
    await owner.put(`books/update/${(await createBook(owner)).id}`, { isbn: spellings[1] }),
  ).toFailWith(409, '0500');
});

it('keeps absent, null and blank fields on PUT, and clears null ones on PATCH', async () => {
  const book = await createBook(owner, FULL);
  const path = `books/update/${book.id}`;
  expect((await owner.put(path, { title: ' ', author: null, year: '1951' })).body).toEqual({
    ...book,
    year: '1951',
  });
  expect((await owner.put(path, '')).body).toEqual({ ...book, year: '1951' });
  const patched = await owner.patch(
    path,
    { isbn: null, genre: null },
    { 'content-type': 'application/merge-patch+json' },
  );
  expect(patched.body).toEqual({ ...book, year: '1951', isbn: null, gender: null });
  expect(await owner.patch(path, { title: null })).toFailWith(400, '0100');
  expect((await owner.get(`books/findById/${book.id}`)).body).toEqual(patched.body);
  await createBook(owner, { isbn: FULL.isbn });
});

it('gives each of many parallel reads its own book', async () => {
  const books = await times(30, (n) => createBook(owner, { isbn: isbnOf(n) }));
  const replies = await times(60, (n) =>
    owner.get(`books/findById/${books[n]?.id ?? randomUUID()}`),
  );
  expect(replies.slice(0, 30).map(({ body }) => body)).toEqual(books);
  expect(tally(replies.slice(30))).toEqual({ 404: 30 });
});

it("lets only a librarian delete a book from someone else's collection", async () => {
  const [book, fan] = [await createBook(owner), await reader(api)];
  await fan.post(`users/${fan.id}/books/${book.id}`);
  expect(await owner.delete(`books/delete/${book.id}`)).toFailWith(409, '0500');
  expect(await (await librarian(api)).delete(`books/delete/${book.id}`)).toAnswer(200);
  expect((await fan.get('users/logged')).body.bookIds).toEqual([]);
});

it('pages as the original does', async () => {
  expect((await list()).body).toMatchObject({
    page: [],
    total_count: 0,
    total_pages: 0,
    next_page: null,
  });
  const books = [];
  for (let n = 0; n < 47; n++) books.push(await createBook(owner));
  expect((await list({ page: 1, size: 10 })).body).toEqual({
    page: books.slice(10, 20),
    count: 10,
    limit: 10,
    offset: 10,
    total_pages: 5,
    total_count: 47,
    previous_page: 1,
    current_page: 2,
    next_page: 3,
  });
  expect((await owner.get('books')).body).toMatchObject({
    page: books.slice(0, 10),
    previous_page: null,
  });
  expect((await list({ page: 4 })).body).toMatchObject({ count: 7, next_page: null });
  expect((await list({ page: 2_000_000_000, size: 1000 })).body).toMatchObject({
    page: [],
    total_count: 47,
  });
  expect((await list({ after: books[4].id, size: 3 })).body).toMatchObject({
    page: books.slice(5, 8),
    total_count: 47,
    next_page: 2,
  });
  expect((await list({ after: books[43].id, size: 3, title: 'book' })).body).toMatchObject({
    page: books.slice(44),
    next_page: null,
  });
});

it('keeps total_count exact under parallel writes', async () => {
  const books = await times(40, () => createBook(owner));
  await times(25, (n) =>
    n < 15 ? owner.delete(`books/delete/${books[n].id}`) : createBook(owner),
  );
  expect((await list()).body.total_count).toBe(35);
});

it('filters past case and accents, with % and _ as plain text', async () => {
  await createBook(owner, { title: 'Les Misérables', author: 'Victor Hugo', gender: 'Épopée' });
  await createBook(owner, { title: '100% Wool_', author: 'Søren Ælling', gender: 'Craft' });
  await createBook(owner, { title: 'Война и мир', author: 'Толстой', gender: 'Épopée russe' });
  const found = async (filters) => titlesOf(await list(filters));
  expect(await found({ title: 'MISERA' })).toEqual(['Les Misérables']);
  expect(await found({ title: 'ВОЙНА' })).toEqual(['Война и мир']);
  expect(await found({ author: 'soren ael' })).toEqual(['100% Wool_']);
  expect(await found({ genre: 'epopee' })).toEqual(['Les Misérables']);
  expect(await found({ title: '%' })).toEqual(['100% Wool_']);
  expect(await found({ title: '_' })).toEqual(['100% Wool_']);
  expect(await found({ title: "\\' OR 1=1 --" })).toEqual([]);
  expect(await found({ title: 'les', gender: 'Craft' })).toEqual([]);
});

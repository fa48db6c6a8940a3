import { randomUUID } from 'node:crypto';
import {
  attempt,
  claimsOf,
  createBook,
  librarian,
  logged,
  logIn,
  reader,
  refresh,
} from './support/people.js';
import { startService } from './support/service.js';

let api;
beforeAll(async () => {
  api = await startService();
});

it('adds books to a collection, lists them and takes them out', async () => {
  const me = await reader(api);
  const book = await createBook(me);
  const entry = `users/${me.id}/books/${book.id}`;
  expect((await me.post(entry)).body).toEqual({
    id: me.id,
    userName: me.username,
    name: me.name,
    birthDate: me.birthDate,
    bookIds: [book.id],
  });
  expect(await me.post(entry)).toFailWith(409, '0500');
  expect(await me.post(`users/${me.id}/books/${randomUUID()}`)).toFailWith(404, '0200');
  expect((await me.get(`users/${me.id}/books`)).body).toMatchObject({
    page: [book],
    total_count: 1,
  });
  expect((await me.delete(entry)).body.bookIds).toEqual([]);
  expect(await me.delete(entry)).toFailWith(404, '0200');
});

it('keeps birth date and collection from other readers, but not from librarians', async () => {
  const [me, other, staff] = [await reader(api), await reader(api), await librarian(api)];
  const book = await createBook(me);
  await me.post(`users/${me.id}/books/${book.id}`);
  const masked = { id: me.id, userName: me.username, name: me.name, birthDate: null, bookIds: [] };
  expect((await other.get(`users/findById/${me.id}`)).body).toEqual(masked);
  expect((await other.get('users/findAll?size=1000')).body.page).toContainEqual(masked);
  expect((await staff.get('users/findAll?size=1000')).body.page).toContainEqual({
    ...masked,
    birthDate: me.birthDate,
    bookIds: [book.id],
  });
  expect(await staff.get(`users/${randomUUID()}/books`)).toFailWith(404, '0200');
});

it('updates all or nothing, and keeps what is absent, blank or empty', async () => {
  const me = await reader(api);
  const [first, second] = [await createBook(me), await createBook(me)];
  const update = (changes) => me.put(`users/update/${me.id}`, changes);
  await update({ bookIds: [first.id] });
  const { body } = await update({
    bookIds: [second.id, second.id.toUpperCase()],
    birthDate: '1980-01-02',
  });
  expect(body).toMatchObject({ bookIds: [second.id], birthDate: '1980-01-02' });
  expect(await update({ name: 'Changed', bookIds: [first.id, randomUUID()] })).toFailWith(
    404,
    '0200',
  );
  expect(await update({ name: 'Changed', userName: 'CHIEF' })).toFailWith(409, '0500');
  expect(
    (await update({ name: ' ', userName: null, birthDate: '', bookIds: [], roles: ['ROLE_ADMIN'] }))
      .body,
  ).toEqual(body);
  expect((await logged(me)).body.roles).toEqual(['ROLE_USER']);
});

it('logs a renamed user in by the new name alone, and gives the old name nothing of theirs', async () => {
  const me = await reader(api);
  await me.put(`users/update/${me.id}`, { userName: 'renamed' });
  expect(await attempt(api, me)).toFailWith(401, '0301');
  expect(claimsOf((await logIn(api, { ...me, username: 'renamed' })).token).sub).toBe('renamed');
  await reader(api, { username: me.username });
  expect((await logged(me)).body).toMatchObject({ id: me.id, userName: 'renamed' });
});

it("stops a deleted user's tokens, and keeps their books", async () => {
  const me = await reader(api);
  const book = await createBook(me);
  expect(await me.delete(`users/delete/${me.id}`)).toMatchObject({ status: 200, text: '' });
  expect(await attempt(api, me)).toFailWith(401, '0301');
  const successor = await reader(api, { username: me.username, email: me.email });
  expect(await logged(me)).toFailWith(401, '0304');
  expect(await refresh(api, me.refreshToken)).toAnswer(401);
  expect((await successor.get(`books/findById/${book.id}`)).body).toEqual(book);
  expect(await successor.delete(`books/delete/${book.id}`)).toFailWith(403, '0400');
});

import fc from 'fast-check';
import { requestsFor } from './support/arbitraries.js';
import { isLendingRoute, lendingScene } from './support/lending-scene.js';
import { loadDocument } from './support/openapi.js';
import { createBook, headerOf, logIn, reader, registration, withRoles } from './support/people.js';
import { picture } from './support/pictures.js';
import { startService } from './support/service.js';
import { sruStandIn } from './support/sru.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const numRuns = Number(process.env.FUZZ_RUNS ?? 100);

async function lendingValues({ name }, caller) {
  const { reader, shelved, idFor } = await lendingScene(caller, caller);
  const { bookId, barcode } = shelved;
  const isNew = /POST .*(copies|readers)$/.test(name);
  const scanned = { barcode, card: reader.card, readerId: reader.id };
  return {
    id: idFor(name),
    bookId,
    bookIds: bookId,
    duplicateId: bookId,
    position: 1,
    username: '',
    userId: '',
    ...(!isNew && scanned),
  };
}

async function readerWithLogin(caller) {
  const { id } = (await caller.post('readers', { name: 'Ann Lee' })).body;
  await caller.post('readers/logins', { readerIds: [id] });
  return id;
}

it('answers any request as the OpenAPI document says, and never with 500', async () => {
  const ISBN_SOURCES = JSON.stringify([(await sruStandIn()).source]);
  const api = await startService({ JWT_ALGORITHM: 'ES256', ISBN_SOURCES });
  const png = await picture().png().toBuffer();
  const openapi = await loadDocument(api);
  const neverSucceeded = [];

  for (const [index, operation] of openapi.operations.entries()) {
    // The examples' password, so that requests which need it can succeed.
    const account = { password: 'quiet-reading-room-42' };
    let caller = await withRoles(api, ['ROLE_ADMIN'], account);
    const [other, book] = [await reader(api), await createBook(caller)];
    if (operation.method === 'DELETE') await other.post(`users/${other.id}/books/${book.id}`);
    await caller.post('admin/keys/rotate');
    if (operation.path.endsWith('/cover')) await caller.put(`books/${book.id}/cover`, png);
    const { username, email } = registration();
    const requests = requestsFor(operation, openapi, {
      id:
        { books: book.id, catalogue: book.id, auth: caller.sid }[operation.path.split('/')[3]] ??
        other.id,
      userId: other.id,
      bookId: book.id,
      bookIds: [book.id],
      kid: headerOf(caller.token).kid,
      refreshToken: other.refreshToken,
      ...(operation.path.endsWith('login')
        ? { username: other.username, password: other.password }
        : { username, userName: username, email }),
      ...(operation.path.includes('/imports/') && {
        id: (await caller.post('books/import', 'Title\nUndone')).body.importId,
      }),
      ...(operation.path.includes('/api-keys/') && {
        id: (await caller.post('auth/api-keys', { name: 'Kiosk', permissions: [], ...account }))
          .body.id,
      }),
      ...(operation.path.includes('/lists/') && {
        id: (await caller.post('catalogue/lists', { name: 'Picks', published: true, bookIds: [] }))
          .body.id,
      }),
      picture: png,
      language: 'es',
      ...(isLendingRoute(operation.name) && (await lendingValues(operation, caller))),
      ...(operation.path.endsWith('/login/reset') && { id: await readerWithLogin(caller) }),
      ...(operation.path.includes('/year-end/') && {
        id: (await caller.post('readers/year-end', { readerIds: [await readerWithLogin(caller)] }))
          .body.id,
      }),
      ...(operation.path.endsWith('/download') && {
        id: (await caller.post('admin/backups')).body.id,
      }),
    });
    const statuses = [];
    await fc.assert(
      fc.asyncProperty(requests, fc.nat(9), async ({ url, body }, die) => {
        const reply = await (die === 5 ? api : caller).send(operation.method, url, body);
        expect(reply.status).toBeLessThan(500);
        expect(openapi.mismatch(operation, reply)).toBeUndefined();
        statuses.push(reply.status);
        if (['0303', '0304'].includes(reply.body?.errors?.[0].code))
          caller = await logIn(api, caller);
      }),
      { seed: seed + index, numRuns, endOnFailure: true },
    );
    if (Math.min(...statuses) >= 300) neverSucceeded.push(operation.name);
    await api.sql(
      'DELETE FROM access_rules; DELETE FROM book_lists; DELETE FROM lending_policy; UPDATE backups SET is_by_hand = false',
    );
  }

  // These need a mailed or printed token, or a one-time code, which cannot be drawn.
  expect(neverSucceeded).toEqual(
    [
      'auth/password/reset',
      'auth/email/verify',
      'auth/totp/confirm',
      'auth/totp/disable',
      'setup',
    ].map((path) => `POST /api/v1/${path}`),
  );
}, 900_000);

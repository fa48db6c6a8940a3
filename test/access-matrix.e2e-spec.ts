import { randomUUID } from 'node:crypto';
import { isLendingRoute, lendingScene } from './support/lending-scene.js';
import { loadDocument } from './support/openapi.js';
import {
  admin,
  createBook,
  isbnOf,
  librarian,
  reader,
  registration,
  withRoles,
} from './support/people.js';
import { picture } from './support/pictures.js';
import { startService } from './support/service.js';

const CALLERS = ['anonymous', 'another user', 'owner', 'librarian', 'administrator'];
const everyone = (status) => [status, status, status, status, status];
const members = (status) => [401, status, status, status, status];
const ownerAndStaff = (status) => [401, 403, status, status, status];
const ownerAndAdmin = (status) => [401, 403, status, 403, status];
const deskOnly = (status) => [401, 403, 403, status, status];
const readerAndDesk = (status) => [401, 404, status, status, status];
const adminOnly = (status) => [401, 403, 403, 403, status];

// Each row: the route, the status for each caller, and the body. `{id}` is the owner's.
const MATRIX = [
  ['GET /health/live', everyone(200)],
  ['GET /health/ready', everyone(200)],
  ['GET /.well-known/jwks.json', everyone(200)],
  ['GET /metrics', adminOnly(200)],
  ['POST auth/register', everyone(201), () => registration()],
  [
    'POST auth/login',
    everyone(201),
    ({ owner: { username, password } }) => ({ username, password }),
  ],
  ['POST auth/refresh', everyone(200), ({ owner: { refreshToken } }) => ({ refreshToken })],
  ['GET auth/captcha', everyone(200)],
  ['POST auth/logout', members(204)],
  ['GET auth/sessions', members(200)],
  ['DELETE auth/sessions', members(204)],
  ['DELETE auth/sessions/{id}', [401, 404, 204, 404, 404]],
  ['POST auth/introspect', adminOnly(200), ({ owner: { token } }) => ({ token })],
  [
    'POST auth/password/change',
    members(204),
    ({ caller }) => ({ currentPassword: caller.password, newPassword: randomUUID() }),
  ],
  ['POST auth/password/forgot', everyone(202), ({ owner: { email } }) => ({ email })],
  [
    'POST auth/password/reset',
    everyone(400),
    () => ({ token: 'unknown', newPassword: randomUUID() }),
  ],
  ['POST auth/email/verify', everyone(400), () => ({ token: 'unknown' })],
  ['POST auth/email/resend', everyone(202), ({ owner: { email } }) => ({ email })],
  [
    'POST auth/email/change',
    members(202),
    ({ caller: { password } }) => ({ password, newEmail: registration().email }),
  ],
  ['POST auth/totp/enroll', members(200), ({ caller: { password } }) => ({ password })],
  ['POST auth/totp/confirm', members(409), () => ({ otp: '123456' })],
  [
    'POST auth/totp/disable',
    members(409),
    ({ caller: { password } }) => ({ password, otp: '123456' }),
  ],
  [
    'POST auth/api-keys',
    members(201),
    ({ caller: { password } }) => ({ name: 'Kiosk', permissions: [], password }),
  ],
  ['GET auth/api-keys', members(200)],
  ['DELETE auth/api-keys/{id}', members(404)],
  ['GET books', members(200)],
  ['GET books/findAll', members(200)],
  ['GET books/findById/{id}', members(200)],
  ['GET books/isbn/{isbn}', members(200)],
  ['GET books/export', members(200)],
  ['POST books/import', members(200), () => 'Title\nImported'],
  ['POST books/create', members(201), () => ({ title: 'New' })],
  ['PUT books/update/{id}', ownerAndStaff(200), () => ({ title: 'Changed' })],
  ['PATCH books/update/{id}', ownerAndStaff(200), () => ({ title: 'Changed' })],
  ['DELETE books/delete/{id}', ownerAndStaff(200)],
  ['GET languages', everyone(200)],
  ['GET users/logged', members(200)],
  ['GET users/findAll', members(200)],
  ['GET users/findById/{id}', members(200)],
  ['PUT users/update/{id}', ownerAndAdmin(200), () => ({ name: 'Changed' })],
  ['DELETE users/delete/{id}', ownerAndAdmin(200)],
  ['GET users/{userId}/books', ownerAndStaff(200)],
  ['POST users/{userId}/books/{bookId}', ownerAndAdmin(409)],
  ['DELETE users/{userId}/books/{bookId}', ownerAndAdmin(200)],
  ['GET admin/users', [401, 403, 403, 200, 200]],
  ['POST admin/users', adminOnly(201), () => registration()],
  ['PATCH admin/users/{id}', adminOnly(200), () => ({ roles: ['ROLE_ADMIN'] })],
  ['POST admin/users/{id}/password-reset', adminOnly(200)],
  ['POST admin/users/{id}/unlock', adminOnly(204)],
  ['DELETE admin/users/{id}/sessions', adminOnly(204)],
  ['DELETE admin/users/{id}/totp', adminOnly(204)],
  ['GET admin/roles', adminOnly(200)],
  ['PUT admin/roles/{name}', adminOnly(200), () => ({ permissions: [] })],
  ['DELETE admin/roles/{name}', adminOnly(200)],
  ['GET admin/access-rules', adminOnly(200)],
  ['PUT admin/access-rules', adminOnly(200), () => []],
  ['GET admin/keys', adminOnly(200)],
  ['POST admin/keys/rotate', adminOnly(201)],
  ['DELETE admin/keys/{kid}', adminOnly(404)],
  ['GET admin/audit', adminOnly(200)],
  ['GET admin/users/{id}', [401, 403, 403, 200, 200]],
  ['GET admin/backups', adminOnly(200)],
  ['POST admin/backups', adminOnly(201)],
  [
    'POST admin/backups/{id}/download',
    adminOnly(404),
    ({ caller: { password } }) => ({ password }),
  ],
  ['GET library', everyone(200)],
  ['PUT library', adminOnly(200), () => ({ name: 'Hill School' })],
  ['GET library/first-steps', deskOnly(200)],
  [
    'POST setup',
    everyone(409),
    () => ({
      token: 'unknown',
      name: 'Mine',
      timeZone: 'UTC',
      currency: 'EUR',
      publicCatalogue: true,
      admin: registration(),
    }),
  ],
  ['GET imports', members(200)],
  ['GET imports/fields', members(200)],
  ['DELETE imports/{id}', readerAndDesk(200)],
  ['GET lending/policy', members(200)],
  ['PUT lending/policy', deskOnly(200), () => ({})],
  ['GET lending/statistics', deskOnly(200)],
  ['GET scan', deskOnly(200)],
  ['GET availability', members(200)],
  ['POST copies', deskOnly(201), ({ book }) => ({ bookId: book.id })],
  ['GET copies', members(200)],
  ['GET copies/labels', deskOnly(200)],
  ['GET readers/cards', deskOnly(200)],
  ['GET copies/{id}', members(200)],
  ['PATCH copies/{id}', deskOnly(200), () => ({ state: 'repair' })],
  ['DELETE copies/{id}', deskOnly(204)],
  ['POST copies/seen', deskOnly(200), ({ scene }) => ({ barcodes: [scene.lent.barcode] })],
  ['POST readers', deskOnly(201), () => ({ name: 'New' })],
  ['GET readers', members(200)],
  ['GET readers/groups', deskOnly(200)],
  ['POST readers/logins', deskOnly(201), ({ scene }) => ({ readerIds: [scene.reader.id] })],
  // The owner registered that account, so nobody may reset it here.
  ['POST readers/{id}/login/reset', [401, 403, 403, 403, 403]],
  ['GET readers/me', [401, 404, 200, 404, 404]],
  ['GET readers/{id}', readerAndDesk(200)],
  ['PATCH readers/{id}', readerAndDesk(200), () => ({ keepHistory: true })],
  ['DELETE readers/{id}', deskOnly(204)],
  ['GET readers/{id}/fees', readerAndDesk(200)],
  ['POST readers/{id}/fees', deskOnly(201), () => ({ kind: 'charge', amount: 1 })],
  [
    'POST loans',
    deskOnly(201),
    ({ scene }) => ({ barcode: scene.shelved.barcode, card: scene.reader.card }),
  ],
  ['POST returns', deskOnly(200), ({ scene }) => ({ barcode: scene.lent.barcode })],
  ['POST loans/{id}/renew', readerAndDesk(200)],
  ['POST loans/{id}/lost', deskOnly(200)],
  ['GET loans', members(200)],
  ['GET loans/export', members(200)],
  ['GET copies/export', deskOnly(200)],
  ['GET readers/export', deskOnly(200)],
  ['POST copies/import', deskOnly(200), () => 'Title\nStocked'],
  ['POST readers/import', deskOnly(200), () => 'Name\nEnrolled'],
  ['POST loans/import', deskOnly(200), () => 'Barcode,Card,Due\n1,2,2027-03-01'],
  ['GET loans/{id}', readerAndDesk(200)],
  [
    'POST holds',
    readerAndDesk(201),
    ({ scene }) => ({ bookId: scene.shelved.bookId, card: scene.reader.card }),
  ],
  ['GET holds', members(200)],
  ['GET holds/pull-list', deskOnly(200)],
  ['GET holds/{id}', readerAndDesk(200)],
  ['PATCH holds/{id}', readerAndDesk(200), () => ({ suspendedUntil: '2199-01-01' })],
  ['DELETE holds/{id}', readerAndDesk(204)],
  ['PATCH loans/{id}', deskOnly(200), () => ({ dueDate: '2030-01-01' })],
  [
    'POST loans/extend',
    deskOnly(200),
    () => ({ dueFrom: '2020-01-01', dueTo: '2020-01-01', dueDate: '2030-01-01' }),
  ],
  ['DELETE loans/{id}', deskOnly(204)],
  ['POST loans/{id}/reopen', deskOnly(200)],
  ['POST holds/{id}/move', deskOnly(200), () => ({ position: 1 })],
  ['POST books/{id}/merge', deskOnly(200), ({ scene }) => ({ duplicateId: scene.lent.bookId })],
  ['POST readers/year-end', deskOnly(200), ({ scene }) => ({ readerIds: [scene.idle.id] })],
  ['GET readers/year-end', deskOnly(200)],
  ['DELETE readers/year-end/{id}', deskOnly(404)],
  ['POST readers/{id}/readmit', deskOnly(200)],
  [
    'POST readers/change',
    deskOnly(200),
    ({ scene }) => ({ readerIds: [scene.reader.id], group: '6A' }),
  ],
  [
    'POST copies/change',
    deskOnly(200),
    ({ scene }) => ({ copyIds: [scene.shelved.id], state: 'withdrawn' }),
  ],
  ['GET lending/figures', deskOnly(200)],
  ['GET copies/labels/check', deskOnly(200)],
  ['GET readers/cards/check', deskOnly(200)],
  ['GET printing/test-page', deskOnly(200)],
  ['PATCH printing/queue', deskOnly(200), () => ({ toPrint: true })],
  ['GET books/{id}/cover', members(404)],
  ['PUT books/{id}/cover', ownerAndStaff(200), () => png],
  ['DELETE books/{id}/cover', ownerAndStaff(204)],
  ['POST books/fill', deskOnly(409), () => ({})],
  ['GET books/fill', deskOnly(200)],
  ['DELETE books/fill', deskOnly(204)],
  ['GET catalogue', members(200)],
  ['GET catalogue/shelves', members(200)],
  ['GET catalogue/{id}', members(200)],
  ['GET catalogue/lists', deskOnly(200)],
  [
    'POST catalogue/lists',
    deskOnly(201),
    ({ book }) => ({ name: 'Picks', published: true, bookIds: [book.id] }),
  ],
  [
    'PUT catalogue/lists/{id}',
    deskOnly(404),
    () => ({ name: 'Picks', published: true, bookIds: [] }),
  ],
  ['DELETE catalogue/lists/{id}', deskOnly(404)],
].map(([route, statuses, body = () => undefined]) => ({
  route: route.replace(/ (?!\/)/, ' /api/v1/'),
  statuses,
  body,
}));

let api, openapi, desk, regulars, png;
let books = 0;
beforeAll(async () => {
  api = await startService();
  openapi = await loadDocument(api);
  desk = await librarian(api);
  png = await picture().png().toBuffer();
  regulars = await newCallers();
  await (await admin(api)).put('admin/roles/ROLE_SPARE', { permissions: [] });
});

const newCallers = async () => ({
  anonymous: api,
  'another user': await reader(api),
  librarian: await librarian(api),
  administrator: await withRoles(api, ['ROLE_ADMIN']),
});

/** An account, and what it owns of the things that the route is about. */
async function newBelongings(route) {
  const owner = await reader(api);
  const book = await createBook(owner, { isbn: isbnOf(2_000_000 + ++books) });
  await owner.post(`users/${owner.id}/books/${book.id}`);
  const scene = isLendingRoute(route) ? await lendingScene(desk, owner) : undefined;
  return { owner, book, scene };
}

it('covers every route', () => {
  expect(MATRIX.map(({ route }) => route).sort()).toEqual(
    openapi.operations.map(({ name }) => name).sort(),
  );
});

it.each(MATRIX)(
  '$route answers each kind of caller as documented',
  async ({ route, statuses, body }) => {
    const [method, template] = route.split(' ');
    const answers = {};
    // The routes under auth/ change the caller's own account or login.
    const callers = template.includes('auth/') ? await newCallers() : regulars;
    let unchanged;
    for (const who of CALLERS) {
      const belongings = unchanged ?? (await newBelongings(route));
      const { owner, book, scene } = belongings;
      const caller = who === 'owner' ? owner : callers[who];
      const id = /v1\/(books|catalogue)/.test(template)
        ? book.id
        : template.includes('auth/')
          ? owner.sid
          : owner.id;
      const search = {
        labels: `?bookId=${scene?.lent.bookId}`,
        cards: `?q=${scene?.reader.card}`,
        scan: `?code=${scene?.lent.barcode}`,
        availability: `?bookIds=${book.id}`,
      };
      const values = {
        id: template.includes('imports/')
          ? (await owner.post('books/import', 'Title\nUndone')).body.importId
          : (scene?.idFor(route) ?? id),
        userId: owner.id,
        bookId: book.id,
        isbn: book.isbn,
        name: 'ROLE_SPARE',
        kid: 'unknown',
      };
      const reply = await caller.send(
        method,
        template.replace(/\{(\w+)\}/g, (_, name) => values[name]) +
          (search[template.split('/').pop()] ?? ''),
        body({ owner, caller, book, scene }),
      );
      answers[who] = reply.status;
      unchanged = method === 'GET' || reply.status >= 400 ? belongings : undefined;
      expect(
        openapi.mismatch(
          openapi.operations.find(({ name }) => name === route),
          reply,
        ),
      ).toBeUndefined();
    }
    expect(answers).toEqual(
      Object.fromEntries(CALLERS.map((who, index) => [who, statuses[index]])),
    );
  },
);

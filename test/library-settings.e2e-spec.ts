import {
  admin,
  attempt,
  createBook,
  librarian,
  reader,
  register,
  withRoles,
} from './support/people.js';
import { startService } from './support/service.js';
import { mailServer } from './support/stand-ins.js';

let api, chief, smtp;
beforeAll(async () => {
  smtp = await mailServer();
  api = await startService({ SMTP_URL: smtp.url, LOCKOUT_THRESHOLD: '2' });
  chief = await admin(api);
});
beforeEach(() => chief.put('admin/access-rules', []));

const rule = (method, path, policy) => ({ method, pattern: `/api/v1/${path}`, policy });
const rules = async () => (await chief.get('admin/access-rules')).body;
const statuses = (...paths) => Promise.all(paths.map(async (path) => (await api.get(path)).status));

describe('the switches', () => {
  it('open the search and the shelves to strangers, and no more', async () => {
    const { id } = await createBook(chief);
    const paths = [
      'books',
      `books/findById/${id}`,
      'copies',
      `availability?bookIds=${id}`,
      'books/export',
      'copies/export',
      'readers',
    ];
    expect((await chief.put('library', { publicCatalogue: true })).body).toMatchObject({
      publicCatalogue: true,
      registration: true,
    });
    expect(await statuses(...paths)).toEqual([200, 200, 200, 200, 401, 401, 401]);
    await chief.put('library', { publicCatalogue: false });
    expect(await statuses(...paths)).toEqual(paths.map(() => 401));
    expect(await rules()).toEqual([]);
  });

  it('show rules that were written by hand, and keep them when nothing is switched', async () => {
    const own = [rule('GET', 'books/**', 'permitAll'), rule('*', 'auth/register', 'denyAll')];
    await chief.put('admin/access-rules', own);
    const { body } = await chief.get('library');
    expect(body).toMatchObject({ publicCatalogue: true, registration: false });
    expect(await chief.put('library', body)).toAnswer(200);
    expect(await rules()).toEqual(own);
    await chief.put('library', { publicCatalogue: false, registration: true });
    expect(await rules()).toEqual([]);
  });

  it('close an export that was open, though the search was not', async () => {
    await chief.put('admin/access-rules', [rule('GET', 'books/export', 'permitAll')]);
    await chief.put('library', { publicCatalogue: false });
    expect(await statuses('books/export')).toEqual([401]);
  });

  it('overrule a wider rule, and leave it in force elsewhere', async () => {
    await chief.put('admin/access-rules', [
      rule('GET', '**', 'permitAll'),
      rule('POST', 'auth/**', 'denyAll'),
    ]);
    await chief.put('library', { publicCatalogue: false, registration: true });
    expect(await statuses('books', 'books/export', 'copies', 'users/findAll')).toEqual([
      401, 401, 401, 200,
    ]);
    expect(await (await reader(api)).get('books')).toAnswer(200);
    expect(await api.post('auth/email/resend', { email: 'a@example.com' })).toAnswer(403);
    expect(await chief.put('admin/access-rules', await rules())).toAnswer(200);
  });

  it('make no more rules than can be sent back', async () => {
    await api.sql(
      `INSERT INTO access_rules SELECT n, 'GET', '/other/' || n, 'denyAll' FROM generate_series(1, 200) n`,
    );
    expect(await chief.put('library', { name: 'Too many', registration: false })).toFailWith(
      409,
      '0500',
    );
    expect((await api.get('library')).body.name).not.toBe('Too many');
  });
});

it('tells staff alone about backups, and answers despite a stale token', async () => {
  const [pupil, desk] = [await reader(api), await librarian(api)];
  for (const caller of [api, pupil, api.bearer('stale')])
    expect(Object.keys((await caller.get('library')).body)).toEqual([
      'name',
      'publicCatalogue',
      'registration',
      'needsSetup',
      'sendsMail',
    ]);
  expect((await desk.get('library')).body).toMatchObject({
    sendsMail: true,
    backups: false,
    lastBackup: null,
    backupOverdue: false,
  });
});

it('signs mails with the name, once there is one', async () => {
  const mailFor = async () => smtp.take((await register(api)).email, /Verify/);
  await chief.put('library', { name: null });
  expect((await mailFor()).text).toMatch(/ignore this mail\.\s*$/);
  await chief.put('library', { name: 'Hill "School" <x@example.com>' });
  await chief.put('library', { backups: false });
  const { text, raw } = await mailFor();
  expect(text).toMatch(/ignore this mail\.\s+Hill "School" <x@example.com>\s*$/);
  expect(raw).toContain('From: "Hill \\"School\\" <x@example.com>" <library-api@localhost>');
});

it('ticks off the first steps as they are taken', async () => {
  const fresh = await startService();
  const head = await admin(fresh);
  const steps = {
    calendar: () => head.put('lending/policy', {}),
    stock: async () => head.post('copies', { bookId: (await createBook(head)).id }),
    readers: () => head.post('readers', { name: 'Ann' }).then(() => reader(fresh)),
    labels: () => head.get('copies/labels'),
    colleague: () => librarian(fresh),
  };
  const done = { calendar: false, stock: false, readers: false, labels: false, colleague: false };
  for (const [name, take] of Object.entries(steps)) {
    expect((await head.get('library/first-steps')).body).toEqual(done);
    await take();
    done[name] = true;
  }
  expect((await head.get('library/first-steps')).body).toEqual(done);
});

describe('for the pages of administration', () => {
  it('an account says whether it is locked out', async () => {
    const { id, username } = await reader(api);
    const isLocked = async () => (await chief.get(`admin/users/${id}`)).body.lockedOut;
    for (const expected of [false, true]) {
      await attempt(api, { username, password: 'a wrong guess' });
      expect(await isLocked()).toBe(expected);
    }
    await chief.post(`admin/users/${id}/unlock`);
    expect(await isLocked()).toBe(false);
  });

  it('accounts are found by role', async () => {
    const { body } = await chief.get('admin/users?role=ROLE_ADMIN&q=e');
    expect(body).toMatchObject({ total_count: 1, page: [{ userName: 'chief' }] });
  });

  it('the audit trail names people only to those who may see them', async () => {
    const pupil = await reader(api);
    await chief.post('readers', { name: 'Ann Lee', userId: pupil.id });
    await chief.put('admin/roles/ROLE_AUDITOR', { permissions: ['audit:read'] });
    const auditor = await withRoles(api, ['ROLE_AUDITOR']);
    const last = async (caller, action) =>
      (await caller.get(`admin/audit?action=${action}`)).body.page[0];
    expect(await last(chief, 'reader.linked')).toMatchObject({
      actorName: 'chief',
      targetName: 'Ann Lee',
    });
    expect(await last(chief, 'user.roles_changed')).toMatchObject({ targetName: auditor.username });
    for (const action of ['reader.linked', 'user.roles_changed', 'role.saved'])
      expect(await last(auditor, action)).toMatchObject({ actorName: null, targetName: null });
  });
});

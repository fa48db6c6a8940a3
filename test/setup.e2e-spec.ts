import { randomUUID } from 'node:crypto';
import { SetupLinks } from '../src/operations/library/setup-links.js';
import { release } from './release/fixture.js';
import { scratchFolder } from './support/cleanup.js';
import { dump, sql } from './support/database.js';
import { movableClock, startInProcess } from './support/in-process.js';
import { oneLine } from './support/operator.js';
import { logged, logIn, refresh, register, registration } from './support/people.js';
import { AUDIT_LOCK, race } from './support/races.js';
import { command, NO_ADMIN, startService } from './support/service.js';
import { tally, times, until } from './support/wait.js';

const tokenIn = ({ stdout }) => /\/app\/setup\?token=([\w-]{43}) /.exec(stdout)?.[1];
const HEAD = { username: 'head', password: randomUUID(), name: 'Head Librarian' };
const setUp = (api, token, more = {}) =>
  api.post('setup', {
    token,
    name: 'Hill School',
    timeZone: 'Asia/Tokyo',
    currency: 'JPY',
    publicCatalogue: false,
    admin: HEAD,
    ...more,
  });
const setupLink = ({ databaseUrl }, env = {}) =>
  command(['setup-link'], { ...NO_ADMIN, ...env, DATABASE_URL: databaseUrl });
const stored = async ({ databaseUrl }) => ({ ...(await dump(databaseUrl)), jobs: null });

describe('set-up', () => {
  it('turns an empty database into a closed library with an administrator', async () => {
    const api = await startService(NO_ADMIN);
    expect(api.run.stdout).toContain(`${api.origin}/app/setup?token=`);
    expect((await api.get('library')).body).toEqual({
      name: null,
      publicCatalogue: false,
      registration: true,
      needsSetup: true,
      sendsMail: false,
    });

    const reply = await setUp(api, tokenIn(api.run));
    expect(reply).toAnswer(201);
    const head = api.bearer(reply.body.token);
    expect(await refresh(api, reply.body.refreshToken)).toAnswer(200);
    expect((await logged(head)).body).toMatchObject({
      name: 'Head Librarian',
      email: null,
      roles: ['ROLE_USER', 'ROLE_ADMIN'],
    });
    expect((await head.get('library')).body).toMatchObject({
      name: 'Hill School',
      registration: false,
      needsSetup: false,
      backups: true,
    });
    expect((await head.get('lending/policy')).body).toMatchObject({
      timeZone: 'Asia/Tokyo',
      currency: 'JPY',
      currencyDigits: 0,
    });
    expect(await api.post('auth/register', registration())).toAnswer(403);
    expect(await api.get('books')).toAnswer(401);

    const person = registration();
    await head.post('admin/users', person);
    const pupil = await logIn(api, person);
    expect([
      (await pupil.get('books')).status,
      (await pupil.post('books/create', { title: 'No' })).status,
      (await pupil.get('users/findAll')).status,
    ]).toEqual([200, 403, 403]);
    expect(JSON.stringify(await stored(api))).not.toContain(tokenIn(api.run));
    expect(tokenIn((await api.twin()).run)).toBeUndefined();
  });

  it('changes nothing, and keeps the token, when it refuses', async () => {
    const api = await startService(NO_ADMIN);
    const token = tokenIn(api.run);
    await register(api, { username: 'early' });
    await until(async () => (await api.sql('SELECT FROM queued_mails')).length === 0);
    const before = await stored(api);
    for (const [status, field, change] of [
      [400, 'token', { token: 'x'.repeat(43) }],
      [400, 'timeZone', { timeZone: 'BST' }],
      [400, 'name', { name: 'Hill\r\nBcc: x@example.com' }],
      [400, 'admin', { admin: 'head' }],
      [400, 'admin.username', { admin: { ...HEAD, username: 'a b' } }],
      [400, 'admin.password', { admin: { ...HEAD, password: 'password1' } }],
      // Never a promotion: anyone could have registered that name.
      [409, 'username', { admin: { ...HEAD, username: 'Early' } }],
    ]) {
      const reply = await setUp(api, token, change);
      expect([reply.status, reply.body.errors[0].field]).toEqual([status, field]);
    }
    expect(await stored(api)).toEqual(before);
    expect(await setUp(api, token, { publicCatalogue: true })).toAnswer(201);
    expect(await api.get('books')).toAnswer(200);
  });

  it.each([
    [
      { PUBLIC_URL: 'https://library.example.org' },
      'open https://library.example.org/app/setup?token=',
    ],
    [{ PUBLISHED_AT: '0.0.0.0:9000' }, 'open http://localhost:9000/app/setup?token='],
    [{ PAGES: 'false', LOG_LEVEL: 'silent' }, 'to POST /api/v1/setup'],
  ])('prints where to go under %j', async (env, text) => {
    expect((await startService({ ...NO_ADMIN, ...env })).run.stdout).toContain(text);
  });
});

describe('the token', () => {
  it('works once, and voids the others, even if the administrator is gone again', async () => {
    const api = await startService(NO_ADMIN);
    const tokens = [tokenIn(api.run), tokenIn(await setupLink(api))];
    expect(await setUp(api, tokens[0])).toAnswer(201);
    await api.sql('DELETE FROM users');
    for (const token of tokens) expect(await setUp(api, token)).toFailWith(400, '0100');
  });

  it('makes one administrator in a race of two instances and two tokens', async () => {
    const one = await startService(NO_ADMIN);
    const two = await one.twin();
    const tries = [
      [one, one],
      [two, one],
      [two, two],
    ].map(
      ([api, printer], at) =>
        () =>
          setUp(api, tokenIn(printer.run), { admin: { ...HEAD, username: `head${at}` } }),
    );
    expect(tally(await race(one, AUDIT_LOCK, ...tries))).toEqual({ 201: 1, 409: 2 });
    expect(await one.sql('SELECT username FROM users')).toEqual([{ username: 'head0' }]);
  });

  it('expires after a day', async () => {
    const clock = movableClock();
    const api = await startInProcess(NO_ADMIN, { clock });
    const token = tokenIn({ stdout: await api.app.get(SetupLinks).onCommand() });
    clock.advance(86_400_000);
    expect(await setUp(api, token)).toFailWith(400, '0100');
    clock.advance(-60_000);
    expect(await setUp(api, token)).toAnswer(201);
  });

  it('is refused, and no new one made, once there is an administrator', async () => {
    const api = await startService(NO_ADMIN);
    await command(['admin', 'other', '--email', 'other@example.com'], {
      DATABASE_URL: api.databaseUrl,
    });
    expect(await setUp(api, tokenIn(api.run))).toFailWith(409, '0500');
    expect(await setupLink(api)).toMatchObject(oneLine('has an administrator already'));
  });

  it('comes from the command alone, once a start has found accounts', async () => {
    const api = await startService(NO_ADMIN);
    await register(api);
    const byCommand = tokenIn(await setupLink(api));
    const restarted = await api.twin();
    expect(restarted.run.stdout).not.toContain('token=');
    expect(await setUp(restarted, tokenIn(api.run))).toFailWith(400, '0100');
    expect(await setUp(restarted, byCommand)).toAnswer(201);
  });

  it('is not printed for an upgraded database that has accounts and no administrator', async () => {
    const DATABASE_URL = await release('1.0').unmigratedDatabase();
    await sql(DATABASE_URL, `DELETE FROM user_roles WHERE role_name <> 'ROLE_USER'`);
    const api = await startService({ ...release('1.0').known.env, ...NO_ADMIN, DATABASE_URL });
    expect(api.run.stdout).not.toContain('token=');
    expect(await api.sql('SELECT FROM setup_tokens')).toEqual([]);
    expect(await setUp(api, tokenIn(await setupLink(api, release('1.0').known.env)))).toAnswer(201);
  });

  it('does not outlast a restore', async () => {
    const [source, api] = await times(2, () => startService(NO_ADMIN));
    await register(source);
    const file = `${scratchFolder()}/backup`;
    await command(['backup', file], { DATABASE_URL: source.databaseUrl });
    expect(await command(['restore', file], { DATABASE_URL: api.databaseUrl })).toMatchObject({
      code: 0,
    });
    for (const { run } of [source, api])
      expect(await setUp(api, tokenIn(run))).toFailWith(400, '0100');
  });
});

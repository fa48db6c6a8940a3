import { randomUUID } from 'node:crypto';
import { createMigratedDatabase, sql } from './support/database.js';
import {
  admin,
  attempt,
  auditOf,
  claimsOf,
  createBook,
  logged,
  logIn,
  reader,
  refresh,
  register,
} from './support/people.js';
import { startService } from './support/service.js';
import { databaseLine } from './support/stand-ins.js';
import { propagation, sleep, tally, times, until } from './support/wait.js';

let one, two, chief;
beforeAll(async () => {
  one = await startService();
  two = await one.twin();
  chief = await admin(one);
});

const outliveGrace = ({ sid }) =>
  one.sql(`UPDATE refresh_tokens SET spent_at = spent_at - interval '11s' WHERE session_id = $1`, [
    sid,
  ]);

describe('refresh', () => {
  it('ends the whole login when a spent refresh token returns', async () => {
    const me = await reader(one);
    const { body: next } = await refresh(two, me.refreshToken);
    expect(next.refreshToken).not.toBe(me.refreshToken);
    expect(await logged(one.bearer(next.token))).toAnswer(200);
    await outliveGrace(me);
    expect(await refresh(one, me.refreshToken)).toFailWith(401, '0304');
    expect(await logged(one.bearer(next.token))).toFailWith(401, '0304');
    expect(await refresh(two, next.refreshToken)).toFailWith(401, '0304');
    expect(await auditOf(one, me.id)).toContain('refresh.reused');
  });

  it('lets parallel tabs all refresh, and each go on', async () => {
    const me = await reader(one);
    const tabs = await times(10, (n) => refresh(n % 2 ? one : two, me.refreshToken));
    expect(tally(tabs)).toEqual({ 200: 10 });
    await outliveGrace(me);
    for (const { body } of tabs) expect(await refresh(one, body.refreshToken)).toAnswer(200);
  });

  it('never extends a login, and no token outlives it', async () => {
    const brief = await one.twin({ SESSION_TTL: '3s', REMEMBER_ME_TTL: '1h' });
    const me = await reader(brief);
    const remembered = await logIn(brief, me, { rememberMe: true });
    const { body } = await refresh(brief, me.refreshToken);
    expect(claimsOf(body.token).exp).toBe(claimsOf(me.token).exp);
    expect(claimsOf(me.token).exp - claimsOf(me.token).iat).toBeLessThanOrEqual(3);
    await sleep(3000);
    expect(await logged(brief.bearer(body.token))).toFailWith(401, '0302');
    expect(await refresh(brief, body.refreshToken)).toFailWith(401, '0302');
    expect(await refresh(brief, remembered.refreshToken)).toAnswer(200);
  });

  it('ends a login that has been idle for SESSION_IDLE_TTL', async () => {
    const strict = await one.twin({ SESSION_IDLE_TTL: '1h' });
    const me = await reader(strict);
    const idle = (time) =>
      one.sql('UPDATE sessions SET last_used_at = last_used_at - $1::interval WHERE id = $2', [
        time,
        me.sid,
      ]);
    await idle('59 min');
    const { body } = await refresh(strict, me.refreshToken);
    await idle('61 min');
    expect(await refresh(strict, body.refreshToken)).toFailWith(401, '0302');
    expect(await refresh(one, body.refreshToken)).toAnswer(200);
  });

  it('counts requests as use under JWT_RENEW_WITHIN, and neither renews nor lists an idle login', async () => {
    const sliding = await one.twin({ SESSION_IDLE_TTL: '1h', JWT_RENEW_WITHIN: '1h' });
    const active = await reader(sliding);
    const idle = await logIn(sliding, active);
    const pass = (time) =>
      one.sql('UPDATE sessions SET last_used_at = last_used_at - $1::interval WHERE user_id = $2', [
        time,
        active.id,
      ]);
    await pass('40 min');
    expect((await logged(active)).headers.authorization).toMatch(/^Bearer /);
    await pass('40 min');
    expect((await logged(idle)).headers.authorization).toBeUndefined();
    expect((await active.get('auth/sessions')).body).toMatchObject([{ id: active.sid }]);
    expect(await refresh(sliding, active.refreshToken)).toAnswer(200);
    expect(await refresh(sliding, idle.refreshToken)).toFailWith(401, '0302');
  });

  it('stops the tokens of an expired login, and does not list it', async () => {
    const me = await reader(one);
    const other = await logIn(one, me);
    await one.sql(`UPDATE sessions SET expires_at = now() - interval '1 min' WHERE id = $1`, [
      me.sid,
    ]);
    await propagation();
    expect(await logged(me)).toFailWith(401, '0302');
    expect((await other.get('auth/sessions')).body).toMatchObject([{ id: other.sid }]);
  });

  it('refuses an access token, and no token', async () => {
    expect(await refresh(one, chief.token)).toFailWith(401, '0303');
    expect(await one.post('auth/refresh')).toFailWith(400, '0100');
  });
});

describe('revocation', () => {
  it.each([
    ['logout', (me) => me.post('auth/logout')],
    [
      'logout by refresh token',
      (me) => one.bearer('stale').post('auth/logout', { refreshToken: me.refreshToken }),
    ],
    ['ending it from the list', (me, other) => other.delete(`auth/sessions/${me.sid}`)],
    ['ending all logins', (_, other) => other.delete('auth/sessions')],
    [
      'a password change',
      (me, other) =>
        other.post('auth/password/change', {
          currentPassword: me.password,
          newPassword: randomUUID(),
        }),
    ],
    ['an administrator', (me) => chief.delete(`admin/users/${me.id}/sessions`)],
    ['disabling', (me) => chief.patch(`admin/users/${me.id}`, { enabled: false })],
    ['deletion', (me) => chief.delete(`users/delete/${me.id}`)],
  ])('stops the access token on both instances after %s', async (event, revoke) => {
    const me = await reader(one);
    const there = two.bearer(me.token);
    expect(tally([await logged(me), await logged(there)])).toEqual({ 200: 2 });
    const other = await logIn(one, me);
    expect((await revoke(me, other)).status).toBeLessThan(300);
    const endsAll = ['ending all logins', 'an administrator', 'disabling', 'deletion'].includes(
      event,
    );
    expect(await logged(other)).toAnswer(endsAll ? 401 : 200);
    expect(await logged(me)).toFailWith(401, '0304');
    await propagation();
    expect(await logged(there)).toFailWith(401, '0304');
    expect(await refresh(two, me.refreshToken)).toAnswer(401);
  });

  it('stops the token of an account that is disabled in the database', async () => {
    const me = await reader(one);
    expect(await logged(me)).toAnswer(200);
    await one.sql('UPDATE users SET enabled = false WHERE id = $1', [me.id]);
    await propagation();
    expect(await logged(me)).toFailWith(401, '0304');
  });

  it('lists logins, and keeps the one that changes the password', async () => {
    const person = await register(one);
    const [phone, desk] = [
      await logIn(one.with({ 'user-agent': 'Phone' }), person),
      await logIn(one, person),
    ];
    expect((await desk.get('auth/sessions')).body).toMatchObject([
      { id: desk.sid, current: true },
      { id: phone.sid, current: false, userAgent: 'Phone', ip: '127.0.0.1' },
    ]);
    const newPassword = randomUUID();
    expect(
      await desk.post('auth/password/change', { currentPassword: 'not it', newPassword }),
    ).toFailWith(401, '0301');
    expect(
      await desk.post('auth/password/change', { currentPassword: person.password, newPassword }),
    ).toAnswer(204);
    expect((await desk.get('auth/sessions')).body).toMatchObject([{ id: desk.sid }]);
    expect(await attempt(two, person)).toFailWith(401, '0301');
    expect(await attempt(two, { ...person, password: newPassword })).toAnswer(201);
  });

  it('brings changes of roles and permissions to tokens already issued', async () => {
    const me = await reader(one);
    const audit = async () => [
      (await me.get('admin/audit')).status,
      await propagation().then(async () => (await two.bearer(me.token).get('admin/audit')).status),
    ];
    await chief.put('admin/roles/ROLE_AUDITOR', { permissions: ['audit:read'] });
    expect(await audit()).toEqual([403, 403]);
    await chief.patch(`admin/users/${me.id}`, { roles: ['ROLE_AUDITOR'] });
    expect(await audit()).toEqual([200, 200]);
    await chief.put('admin/roles/ROLE_AUDITOR', { permissions: [] });
    expect(await audit()).toEqual([403, 403]);
  });

  it.each(['cut', 'silent'])(
    'answers 503 while its line to the database is %s, and then knows what it missed',
    async (state) => {
      const line = await databaseLine(one.databaseUrl);
      const remote = await one.twin({ DATABASE_URL: line.url });
      const me = await reader(one);
      expect(await remote.bearer(me.token).get('/metrics')).toAnswer(403);
      line.set(state);
      await me.post('auth/logout');
      await propagation();
      // This route needs no query, so only the lost line can explain a 503.
      expect(await remote.bearer(me.token).get('/metrics')).toFailWith(503, '0701');
      line.set('open');
      await until(async () => (await remote.get('/health/ready')).status === 200);
      expect(await logged(remote.bearer(me.token))).toFailWith(401, '0304');
    },
  );

  it('makes no query for authentication in the steady state', async () => {
    const url = await createMigratedDatabase();
    const line = await databaseLine(url);
    const me = await admin(await startService({ DATABASE_URL: line.url }));
    const book = await createBook(me);
    // The jobs that run at a start name the same tables. Each has a row once it is done.
    const countJobs = async (database) => (await sql(database, 'SELECT FROM jobs')).length;
    await until(async () => (await countJobs(url)) === (await countJobs(one.databaseUrl)));
    await me.get(`books/findById/${book.id}`);
    expect(line.sent).toContain('lacksSecondFactor');
    line.sent = '';
    for (let n = 0; n < 50; n++) expect(await me.get(`books/findById/${book.id}`)).toAnswer(200);
    expect(line.sent).toContain(book.id);
    expect(line.sent).not.toMatch(/sessions|users|roles|signing_keys|access_rules/);
    // A prepared statement is sent without its text.
    expect(line.sent).not.toMatch(new RegExp(`${me.id}|${me.sid}`));
  });

  it('reads the last write of another instance at once', async () => {
    const book = await createBook(chief);
    for (const title of ['First', 'Second', 'Third']) {
      await chief.put(`books/update/${book.id}`, { title });
      expect((await two.bearer(chief.token).get(`books/findById/${book.id}`)).body.title).toBe(
        title,
      );
      expect((await two.bearer(chief.token).get('books')).body.page).toContainEqual({
        ...book,
        title,
      });
    }
  });
});

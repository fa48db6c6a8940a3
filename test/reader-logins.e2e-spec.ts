import { randomUUID } from 'node:crypto';
import { request } from 'node:http';
import { TOTP } from 'otpauth';
import { enrol, stock } from './support/circulation.js';
import { dump, holdLock, isAnyoneWaiting } from './support/database.js';
import { movableClock, startInProcess } from './support/in-process.js';
import {
  admin,
  attempt,
  librarian,
  logged,
  logIn,
  reader,
  registration,
  withRoles,
} from './support/people.js';
import { AUDIT_LOCK, race } from './support/races.js';
import { startService } from './support/service.js';
import { until } from './support/wait.js';

let api, desk, chief;
beforeAll(async () => {
  api = await startService({ LOCKOUT_THRESHOLD: '2' });
  [desk, chief] = [await librarian(api), await admin(api)];
});

async function newClass(names, staff = desk) {
  const group = `Class ${randomUUID()}`;
  const readers = [];
  for (const name of names) readers.push(await enrol(staff, { name, group }));
  return { group, readers };
}
const make = (body, search = '') => desk.post(`readers/logins${search}`, body);
async function pupil() {
  const [login] = (await make({ readerIds: [(await enrol(desk)).id] })).body.logins;
  return logIn(api, login);
}
const reset = ({ readerId }) => desk.post(`readers/${readerId}/login/reset`);
const countAccounts = async (service = api) => (await service.sql('SELECT FROM users')).length;

describe('logins for a class', () => {
  it('go to those with no account, who can then place a hold', async () => {
    const { group, readers } = await newClass(['Ann Lee', 'Lee, Ann', 'Zoe Hill']);
    const own = await reader(api, { username: 'Ann.Lee' });
    await desk.patch(`readers/${readers[2].id}`, { userId: own.id });
    expect((await desk.get('readers/groups')).body).toContainEqual({
      group,
      readers: 3,
      withoutAccount: 2,
    });

    const reply = await make({ group: group.toUpperCase() });
    expect(reply).toAnswer(201);
    const password = expect.stringMatching(/^[a-z-]+\d{3}$/);
    expect(reply.body).toEqual({
      logins: [
        { readerId: readers[0].id, name: 'Ann Lee', group, username: 'ann.lee2', password },
        { readerId: readers[1].id, name: 'Lee, Ann', group, username: 'ann.lee3', password },
      ],
      leftOut: [{ readerId: readers[2].id, name: 'Zoe Hill', reason: 'hasAccount' }],
    });
    const ann = await logIn(api, reply.body.logins[0]);
    expect((await logged(ann)).body).toMatchObject({
      name: 'Ann Lee',
      email: null,
      roles: ['ROLE_USER'],
    });
    const [{ bookId }] = await stock(desk);
    expect((await ann.post('holds', { bookId })).body).toMatchObject({ readerId: readers[0].id });

    expect((await make({ group })).body.logins).toEqual([]);
    expect(
      (await make({ group: (await newClass(['Ann Lee'])).group })).body.logins[0].username,
    ).toBe('ann.lee4');
    expect(JSON.stringify(await dump(api.databaseUrl)) + api.run.stdout).not.toContain(
      ann.password,
    );
    expect((await chief.get('admin/audit?action=reader.logins_made')).body.page[1]).toMatchObject({
      actorId: desk.id,
      details: { count: 2, groups: [group] },
    });
  });

  it.each([
    [{ dryRun: true }, ''],
    [{}, '?dryRun=true'],
  ])('are only named in a dry run: %j%s', async (body, search) => {
    const { group, readers } = await newClass(['Dry Run']);
    const before = await countAccounts();
    expect((await make({ group, ...body }, search)).body.logins).toEqual([
      { readerId: readers[0].id, name: 'Dry Run', group, username: 'dry.run' },
    ]);
    expect(await countAccounts()).toBe(before);
  });

  it('are refused whole, with the reason', async () => {
    const {
      group,
      readers: [{ id }],
    } = await newClass(['Ann']);
    await desk.post(
      'readers/import',
      ['Name,Class', ...Array.from({ length: 1001 }, (_, at) => `Pupil ${at},Huge`)].join('\n'),
    );
    const before = await countAccounts();
    for (const [status, body] of [
      [400, {}],
      [400, { group, readerIds: [id] }],
      [400, { readerIds: Array.from({ length: 1001 }, () => randomUUID()) }],
      [400, { group: 'Huge' }],
      [404, { group: 'No such class' }],
      [404, { readerIds: [id, randomUUID()] }],
    ])
      expect(await make(body)).toAnswer(status);
    expect(await countAccounts()).toBe(before);
  });

  it('are made once when two librarians ask together, and namesakes stay apart', async () => {
    const [one, other] = [await newClass(['Max Twin']), await newClass(['Max Twin'])];
    const replies = await race(
      api,
      AUDIT_LOCK,
      ...[one, one, other].map(
        ({ group }) =>
          () =>
            make({ group }),
      ),
    );
    expect(replies.map(({ body }) => body.logins.map(({ username }) => username))).toEqual([
      ['max.twin'],
      [],
      ['max.twin2'],
    ]);
    expect(replies[1].body.leftOut).toMatchObject([{ reason: 'hasAccount' }]);
  });

  it('are not made for a caller who has left, and so would never see the passwords', async () => {
    const slow = await startService({ BCRYPT_COST: '10' });
    const head = await admin(slow);
    const { group } = await newClass(['Ann', 'Ben', 'Cleo', 'Dan'], head);
    const release = await holdLock(slow.databaseUrl, 'LOCK TABLE readers');
    const sent = request(`${slow.origin}/api/v1/readers/logins`, {
      method: 'POST',
      headers: { authorization: `Bearer ${head.token}`, 'content-type': 'application/json' },
    });
    sent.on('error', () => undefined).end(JSON.stringify({ group }));
    await until(() => isAnyoneWaiting(slow.databaseUrl));
    sent.destroy();
    await release();
    // This one takes turns with the first, which began earlier.
    expect((await head.post('readers/logins', { group })).body.logins).toHaveLength(4);
  });

  it('have passwords that expire under PRINTED_PASSWORD_TTL', async () => {
    const clock = movableClock();
    const strict = await startInProcess({ PRINTED_PASSWORD_TTL: '10m' }, { clock });
    const head = await admin(strict);
    const [login] = (await head.post('readers/logins', { readerIds: [(await enrol(head)).id] }))
      .body.logins;
    clock.advance(601_000);
    expect(await attempt(strict, login)).toFailWith(403, '0311');
    const { body } = await head.post(`readers/${login.readerId}/login/reset`);
    expect(await attempt(strict, body)).toAnswer(201);
    clock.advance(601_000);
    expect(await attempt(strict, body)).toFailWith(403, '0311');
  });
});

describe('a new password', () => {
  it('ends the old one, its logins, its keys and a lockout', async () => {
    const ann = await pupil();
    const { key } = (
      await ann.post('auth/api-keys', { name: 'Mine', permissions: [], password: ann.password })
    ).body;
    for (const password of ['wrong', 'worse']) await attempt(api, { ...ann, password });
    const reply = await reset(ann);
    expect(reply).toAnswer(200);
    expect(reply.body).toEqual({ username: ann.username, password: expect.any(String) });
    for (const old of [ann, api.bearer(key)]) expect(await logged(old)).toAnswer(401);
    expect(await attempt(api, ann)).toAnswer(401);
    expect(await attempt(api, reply.body)).toAnswer(201);
  });

  it.each([
    ['registered by itself', () => reader(api)],
    [
      'an administrator made',
      async () => {
        const person = registration();
        await chief.post('admin/users', person);
        return logIn(api, person);
      },
    ],
    ["is an administrator's", () => withRoles(api, ['ROLE_ADMIN'])],
  ])(
    'is refused for an account that %s, though it is linked to a card that had a login',
    async (_, open) => {
      const [ann, victim] = [await pupil(), await open()];
      expect(await desk.patch(`readers/${ann.readerId}`, { userId: victim.id })).toAnswer(200);
      expect(await reset(ann)).toFailWith(403, '0400');
      expect(await desk.delete(`readers/${ann.readerId}`)).toAnswer(204);
      expect(await logged(victim)).toAnswer(200);
    },
  );

  it('is refused for a pupil who is being made a librarian', async () => {
    const ann = await pupil();
    const promote = () =>
      chief.patch(`admin/users/${ann.id}`, { roles: ['ROLE_USER', 'ROLE_LIBRARIAN'] });
    const [promoted, reply] = await race(api, AUDIT_LOCK, promote, () => reset(ann));
    expect(promoted.body.readerLogin).toBe(true);
    expect(reply).toFailWith(403, '0400');
    expect(await logged(ann)).toAnswer(200);
  });

  it('leaves a second factor, and says so', async () => {
    const ann = await pupil();
    const { secret } = (await ann.post('auth/totp/enroll', { password: ann.password })).body;
    await ann.post('auth/totp/confirm', { otp: new TOTP({ secret }).generate() });
    const { body } = await reset(ann);
    expect(body.warnings).toEqual([expect.stringContaining('second factor')]);
    expect(await attempt(api, body)).toFailWith(401, '0306');
  });

  it('is refused with no login, or a disabled one', async () => {
    const ann = await pupil();
    await chief.patch(`admin/users/${ann.id}`, { enabled: false });
    expect(await reset(ann)).toFailWith(409, '0500');
    expect(await reset({ readerId: (await enrol(desk)).id })).toFailWith(409, '0500');
    expect(await reset({ readerId: randomUUID() })).toFailWith(404, '0200');
  });
});

it('deletes a login with the reader that it was made for', async () => {
  const ann = await pupil();
  expect(await desk.delete(`readers/${ann.readerId}`)).toAnswer(204);
  expect(await chief.get(`admin/users/${ann.id}`)).toAnswer(404);
});

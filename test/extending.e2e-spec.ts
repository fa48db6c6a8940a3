import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { scratchFolder } from './support/cleanup.js';
import { createDatabase } from './support/database.js';
import { admin, auditOf, logged, reader } from './support/people.js';
import { command, ROOT, startService } from './support/service.js';
import { mailServer } from './support/stand-ins.js';
import { until } from './support/wait.js';

let api, main, smtp;

// The examples in docs/extending.md, as a project that has installed this package.
beforeAll(async () => {
  const project = scratchFolder();
  mkdirSync(`${project}/node_modules`);
  symlinkSync(ROOT, `${project}/node_modules/library-api`);
  for (const name of readdirSync(`${ROOT}/node_modules`))
    symlinkSync(`${ROOT}/node_modules/${name}`, `${project}/node_modules/${name}`);
  const page = readFileSync(`${ROOT}/docs/extending.md`, 'utf8');
  const examples = page.matchAll(/```ts\n\/\/ (\S+)\n([^]*?)```/g);
  for (const [, name, source] of examples) writeFileSync(`${project}/${name}`, source);
  writeFileSync(`${project}/package.json`, '{"type":"module"}');
  const [, flags] = /^npx tsc (.*)$/m.exec(page);
  await promisify(execFile)(
    process.execPath,
    [`${ROOT}/node_modules/typescript/bin/tsc`, ...flags.split(' ')],
    { cwd: project },
  );
  main = `${project}/main.js`;
  smtp = await mailServer();
  api = await startService({ SMTP_URL: smtp.url }, { main });
}, 120_000);

const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

describe('the example feature', () => {
  it('validates, stores, audits and reminds, and explains its constraint', async () => {
    const pupil = await reader(api);
    const soon = { room: 'attic', startsAt: inHours(0.5) };
    expect(await pupil.post('bookings', { room: 'garden', startsAt: inHours(5) })).toAnswer(201);
    expect(await pupil.post('bookings', soon)).toAnswer(201);
    expect((await smtp.take(pupil.email, /Your room/)).text).toContain('The attic is yours');
    expect(await auditOf(api, 'attic')).toEqual(['room.booked']);
    for (const [body, status, detail] of [
      [soon, 409, 'The room is taken at that time'],
      [{ ...soon, room: 'cellar' }, 404, 'No such room'],
      ...['soon', '2027-02-31T10:00:00Z', '2027-01-01T23:59:60Z'].map((startsAt) => [
        { ...soon, startsAt },
        400,
        expect.stringContaining('startsAt'),
      ]),
    ])
      expect((await pupil.post('bookings', body)).body).toMatchObject({ status, detail });
  });

  it('hands out its permission once, and runs its job', async () => {
    const own = await startService({}, { main });
    const [pupil, chief] = [await reader(own), await admin(own)];
    expect((await logged(chief)).body.permissions).toContain('rooms:book');
    expect((await own.get('/v3/api-docs')).text).toContain('rooms:book');
    for (const hours of [-2, 2])
      expect(await pupil.post('bookings', { room: 'attic', startsAt: inHours(hours) })).toAnswer(
        201,
      );
    expect(await chief.put('admin/roles/ROLE_USER', { permissions: [] })).toAnswer(200);

    const restarted = await own.twin();
    expect(await restarted.bearer(pupil.token).post('bookings', {})).toAnswer(403);
    await until(async () => (await own.sql('SELECT FROM bookings')).length < 2);
    expect(await own.sql('SELECT id FROM bookings')).toEqual([{ id: 2 }]);
  });

  it('is in the backups of its program, and is said to be missing from others', async () => {
    const pupil = await reader(api);
    const { body: first } = await pupil.post('bookings', { room: 'garden', startsAt: inHours(9) });
    const [whole, part] = ['whole', 'part'].map((name) => `${scratchFolder()}/${name}`);
    const from = { DATABASE_URL: api.databaseUrl };
    expect(await command(['backup', whole], from, { main })).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining('Warning'),
    });
    expect(await command(['backup', part], from)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/leaves out .*: bookings\./),
    });

    const to = { DATABASE_URL: await createDatabase() };
    expect((await command(['restore', whole], to)).stderr).toContain('Bookings1800000000000');
    expect(await command(['restore', whole], to, { main })).toMatchObject({ code: 0 });
    const restored = await startService(to, { main });
    const again = restored.bearer(pupil.token);
    expect(await again.post('bookings', first)).toAnswer(409);
    expect((await again.post('bookings', { ...first, room: 'attic' })).body.id).toBeGreaterThan(
      first.id,
    );
    expect(await again.delete(`users/delete/${pupil.id}`)).toAnswer(200);
    expect(await restored.sql('SELECT FROM bookings WHERE user_id = $1', [pupil.id])).toEqual([]);
  });
});

it('applies each provided claim rule to every token', async () => {
  expect((await logged(await reader(await api.twin({ ACCESS_TOKEN_TTL: '2h' })))).text).toContain(
    'too far off',
  );
  expect(await logged(await reader(api))).toAnswer(200);
  expect((await logged(await reader(api, { username: 'guest.one' }))).body).toMatchObject({
    code: '0303',
    detail: expect.stringContaining('names a guest'),
  });
});

it("applies a route's claim rule, which Basic cannot get round", async () => {
  const [desk, other] = [
    await reader(api),
    await reader(await api.twin({ JWT_ISSUER: 'another' })),
  ];
  expect((await desk.get('desk')).body).toEqual({ hello: desk.username });
  expect(await logged(other)).toAnswer(200);
  expect(await other.get('desk')).toAnswer(401);
  expect(await api.basic(other.username, other.password).get('desk')).toAnswer(401);
});

it("sends a feature's message in the language that the feature has translated it into", async () => {
  const detailIn = async (tag) =>
    (await api.with({ 'user-lang': tag }).get('rooms/attic')).body.detail;
  expect(await detailIn('es')).toBe('La sala attic está cerrada');
  expect(await detailIn('zh-TW')).toBe('The room attic is closed');
});

it("renders errors with the developer's filter", async () => {
  expect((await logged(api)).headers['www-authenticate']).toMatch(/^Bearer/);
  for (const [path, status, code] of [
    ['users/logged', 401, '0300'],
    ['/nowhere', 404, '0200'],
  ]) {
    expect(await api.get(path)).toMatchObject({
      body: { status, code },
      headers: { 'content-type': expect.stringContaining('problem+json') },
    });
  }
});

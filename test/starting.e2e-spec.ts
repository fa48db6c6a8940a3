import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { scratchFolder } from './support/cleanup.js';
import { client } from './support/client.js';
import { createDatabase, dump } from './support/database.js';
import { oneLine } from './support/operator.js';
import { admin, attempt, createBook, logged, reader, titlesOf } from './support/people.js';
import { command, NO_ADMIN, ROOT, startService, UNBUNDLED } from './support/service.js';
import { freePort } from './support/stand-ins.js';
import { propagation, times } from './support/wait.js';

describe('on the embedded database', () => {
  it('keeps data and tokens across Ctrl-C and kill -9, takes commands meanwhile, and stops whole', async () => {
    const env = { ...NO_ADMIN, DATABASE_URL: '', DATA_DIR: `${scratchFolder()}/a private folder` };
    const lockFile = `${env.DATA_DIR}/postgres/postmaster.pid`;
    let api = await startService(env, UNBUNDLED);
    const [me, gone] = await times(2, () => reader(api));
    const book = await createBook(me);
    await me.post(`users/${me.id}/books/${book.id}`);
    await gone.post('auth/logout');
    expect(readFileSync(lockFile, 'utf8').split('\n')[5]).toBe('127.0.0.1');
    expect(statSync(env.DATA_DIR).mode & 0o77).toBe(0);

    expect(await command(['admin', me.username], env, UNBUNDLED)).toMatchObject({ code: 0 });
    await propagation();
    expect(await me.get('admin/roles')).toAnswer(200);

    for (const signal of ['SIGINT', 'SIGKILL']) {
      await api.run.stop(signal);
      expect(existsSync(lockFile)).toBe(signal === 'SIGKILL');
      api = await startService(env);
      expect((await logged(api.bearer(me.token))).body.bookIds).toEqual([book.id]);
      expect(await logged(api.bearer(gone.token))).toFailWith(401, '0304');
    }
    expect(await api.run.stop()).toMatchObject({ code: 0, stderr: '' });
    expect(existsSync(lockFile)).toBe(false);
  });

  it('is shared by two instances that start at once, until the last one stops', async () => {
    const env = { DATABASE_URL: '', DATA_DIR: scratchFolder() };
    const [one, two] = await times(2, () => startService(env));
    const { token } = await reader(one);
    await one.run.stop();
    expect(await logged(two.bearer(token))).toAnswer(200);
  });

  it('is backed up while it runs, and restored into an outside server', async () => {
    const folder = scratchFolder();
    const env = { DATABASE_URL: '', DATA_DIR: `${folder}/data` };
    const me = await reader(await startService(env));
    const book = await createBook(me, { title: 'Tabs\tand\n\\.\nZeppelins é' });
    await me.post(`users/${me.id}/books/${book.id}`);
    expect(await command(['backup', `${folder}/whole`], env)).toMatchObject({ code: 0 });
    expect(await command(['backup', `${folder}/whole`], env)).toMatchObject(oneLine('exists'));

    const outside = { DATABASE_URL: await createDatabase() };
    writeFileSync(`${folder}/cut`, readFileSync(`${folder}/whole`).subarray(0, -4));
    expect(await command(['restore', `${folder}/cut`], outside)).toMatchObject(
      oneLine('Cannot restore'),
    );
    expect(await dump(outside.DATABASE_URL)).toEqual({});
    expect(await command(['restore', `${folder}/whole`], outside)).toMatchObject({ code: 0 });
    expect(await command(['restore', `${folder}/whole`], outside)).toMatchObject(
      oneLine('not empty'),
    );
    const moved = (await startService(outside)).bearer(me.token);
    expect((await logged(moved)).body).toEqual((await logged(me)).body);
    for (const path of ['books', 'books?q=zepelins'])
      expect((await moved.get(path)).body).toMatchObject({ page: [book], total_count: 1 });
  });
});

describe('a restore into a database on which the service has started', () => {
  const shared = { JWT_SECRET: randomUUID() };
  let file, me;
  beforeAll(async () => {
    const source = await startService(shared);
    me = await reader(source);
    await createBook(me, { title: 'Kept' });
    file = `${scratchFolder()}/backup`;
    await command(['backup', file], { DATABASE_URL: source.databaseUrl });
  });
  const restoreInto = ({ databaseUrl }, env = {}, path = file) =>
    command(['restore', path], { ...env, DATABASE_URL: databaseUrl });

  it('is taken up by the running service, and spares the tables of others', async () => {
    const api = await startService(shared);
    const chief = await admin(api);
    await attempt(api, me);
    // The service remembers that it does not know this login.
    expect(await logged(api.bearer(me.token))).toAnswer(401);
    await api.sql('CREATE TABLE rooms AS SELECT 1 AS id');
    expect(await logged(chief)).toAnswer(200);
    expect(await restoreInto(api)).toMatchObject({ code: 0 });
    await propagation();
    expect(titlesOf(await api.bearer(me.token).get('books'))).toEqual(['Kept']);
    expect(await logged(chief)).toAnswer(401);
    expect(await api.sql('SELECT id FROM rooms')).toEqual([{ id: 1 }]);
  });

  it("takes an earlier release's backup", async () => {
    const api = await startService(NO_ADMIN);
    await api.run.stop();
    const run = await restoreInto(api, NO_ADMIN, `${ROOT}/test/release/1.0/backup.gz`);
    expect(run).toMatchObject({ code: 0 });
    expect((await api.sql('SELECT FROM books')).length).toBeGreaterThan(0);
  });

  it.each([
    [
      'an account',
      ({ databaseUrl: DATABASE_URL }) =>
        command(['admin', 'other', '--email', 'other@example.com'], { DATABASE_URL }),
    ],
    ['a book', async (api) => createBook(await admin(api))],
    ['a role', async (api) => (await admin(api)).put('admin/roles/ROLE_X', { permissions: [] })],
  ])('is refused once there is %s, and changes nothing', async (_, store) => {
    const api = await startService();
    await store(api);
    await api.run.stop();
    const before = await dump(api.databaseUrl);
    expect(await restoreInto(api)).toMatchObject(oneLine('not empty'));
    expect(await dump(api.databaseUrl)).toEqual(before);
  });

  it('changes nothing if the file is damaged', async () => {
    const api = await startService();
    await api.run.stop();
    const before = await dump(api.databaseUrl);
    writeFileSync(`${file}.cut`, readFileSync(file).subarray(0, -4));
    expect(await restoreInto(api, {}, `${file}.cut`)).toMatchObject(oneLine('Cannot restore'));
    expect(await dump(api.databaseUrl)).toEqual(before);
  });
});

it('migrates once, with one key and one administrator, when instances start together', async () => {
  const DATABASE_URL = await createDatabase();
  const [one, two] = await times(2, () => startService({ DATABASE_URL }));
  expect(await logged(two.bearer((await admin(one)).token))).toAnswer(200);
  expect(await one.sql('SELECT FROM migrations GROUP BY name HAVING count(*) > 1')).toEqual([]);
  expect(await one.sql('SELECT FROM signing_keys, users')).toHaveLength(1);
});

it('migrates on command, and refuses the database of a newer release', async () => {
  const env = { DATABASE_URL: await createDatabase() };
  expect(await command(['backup', 'early.backup'], env)).toMatchObject(oneLine('is empty'));
  expect((await command(['migrate'], env)).stdout).toMatch(/^Applied /);
  await (
    await startService(env)
  ).sql(`INSERT INTO migrations (timestamp, name) VALUES (9999999999999, 'Future9999999999999')`);
  expect(await command([], env)).toMatchObject(oneLine('newer release'));
});

it('says in one line why it cannot start', async () => {
  const api = await startService();
  expect(await command([], { PORT: new URL(api.origin).port })).toMatchObject(
    oneLine('already in use'),
  );
  const unreachable = await command([], {
    DATABASE_URL: `postgres://u:hunter2@127.0.0.1:${await freePort()}/x`,
  });
  expect(unreachable).toMatchObject(oneLine('DATABASE_URL'));
  expect(unreachable.stderr).not.toContain('hunter2');
  const cwd = scratchFolder();
  writeFileSync(`${cwd}/.env`, 'JWT_SECRET=short\r\n');
  expect(await command([], {}, { cwd })).toMatchObject(oneLine('JWT_SECRET'));
  expect(
    await command([], { DATABASE_URL: api.databaseUrl, ADMIN_PASSWORD: 'short' }),
  ).toMatchObject(oneLine('ADMIN_PASSWORD'));
});

it('has help and a version, and refuses what it does not know', async () => {
  expect((await command(['--help'])).stdout).toContain('migrate');
  expect((await command(['--version'])).stdout.trim()).toBe(
    JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8')).version,
  );
  for (const args of [['frobnicate'], ['--frobnicate'], ['admin'], ['migrate', '--dry-run']])
    expect(await command(args)).toMatchObject(oneLine('library-api'));
});

it('serves HTTPS from TLS_CERT and TLS_KEY', async () => {
  const cwd = scratchFolder();
  const flags =
    'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', flags.split(' '), { cwd, stdio: 'ignore' });
  const { origin } = await startService({ TLS_CERT: 'cert.pem', TLS_KEY: 'key.pem' }, { cwd });
  expect(origin).toMatch(/^https:/);
  expect(
    await client(origin, {}, { ca: readFileSync(`${cwd}/cert.pem`) }).get('/health/ready'),
  ).toAnswer(200);
});

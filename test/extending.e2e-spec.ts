import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { scratchFolder } from './support/cleanup.js';
import { logged, reader } from './support/people.js';
import { ROOT, startService } from './support/service.js';

let api;

// The examples in docs/extending.md, as a project that has installed this package.
beforeAll(async () => {
  const project = scratchFolder();
  mkdirSync(`${project}/node_modules`);
  symlinkSync(ROOT, `${project}/node_modules/library-api`);
  for (const name of readdirSync(`${ROOT}/node_modules`))
    symlinkSync(`${ROOT}/node_modules/${name}`, `${project}/node_modules/${name}`);
  const examples = [
    ...readFileSync(`${ROOT}/docs/extending.md`, 'utf8').matchAll(/```ts\n\/\/ (\S+)\n([^]*?)```/g),
  ];
  for (const [, name, source] of examples) writeFileSync(`${project}/${name}`, source);
  writeFileSync(`${project}/package.json`, '{"type":"module"}');
  const flags =
    '--strict --skipLibCheck --module nodenext --experimentalDecorators --emitDecoratorMetadata main.ts';
  await promisify(execFile)(
    process.execPath,
    [`${ROOT}/node_modules/typescript/bin/tsc`, ...flags.split(' ')],
    { cwd: project },
  );
  api = await startService({}, { main: `${project}/main.js` });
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

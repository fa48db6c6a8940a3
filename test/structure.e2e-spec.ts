import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Controller, Get, Module } from '@nestjs/common';
import 'reflect-metadata';
import { RouteTable } from '../src/access/route-table.js';
import { BOOK_FIELDS } from '../src/books/book-fields.js';
import { Database } from '../src/core/database/database.js';
import { Features } from '../src/core/features/features.js';
import { COPY_FIELDS } from '../src/lending/records/copy-fields.js';
import { LOAN_FIELDS } from '../src/lending/records/loan-fields.js';
import { READER_FIELDS } from '../src/lending/records/reader-fields.js';
import { movableClock, startInProcess } from './support/in-process.js';
import { admin, logged } from './support/people.js';
import { ROOT } from './support/service.js';

const PUBLIC = [
  'POST /api/v1/setup',
  ...[
    'register',
    'login',
    'refresh',
    'password/forgot',
    'password/reset',
    'email/verify',
    'email/resend',
  ].map((name) => `POST /api/v1/auth/${name}`),
  ...[
    '/api/v1/auth/captcha',
    '/api/v1/languages',
    '/api/v1/library',
    '/health/live',
    '/health/ready',
    '/.well-known/jwks.json',
    '/v3/api-docs',
    '/v3/api-docs.yaml',
    '/',
    '/swagger-ui.html',
    '/swagger-ui',
    '/app',
    '/app*',
  ].map((path) => `GET ${path}`),
];

@Controller('undeclared')
class UndeclaredController {
  @Get()
  read() {
    return 'secret';
  }
}

@Module({ controllers: [UndeclaredController] })
class UndeclaredModule {}

const clock = movableClock();
let app, api;
beforeAll(async () => {
  api = await startInProcess({}, { imports: [UndeclaredModule], clock });
  ({ app } = api);
});

/** From the router itself, so that a route which bypasses Nest is found too. */
function servedRoutes() {
  const stems = [];
  return app
    .getHttpAdapter()
    .getInstance()
    .printRoutes({ commonPrefix: false })
    .split('\n')
    .flatMap((line) => {
      const [, indent, part, methods = ''] = /^(.*?)[├└]── (\S+)(?: \((.*)\))?/.exec(line) ?? [];
      if (!part) return [];
      stems.splice(indent.length / 4, Infinity, part);
      return methods
        .split(', ')
        .filter((method) => method && method !== 'HEAD')
        .map((method) => [method, stems.join('')]);
    });
}

it('answers without a credential on the listed public routes alone', async () => {
  const routes = servedRoutes().filter(
    ([, path]) => path !== '/undeclared' && !path.startsWith('/swagger-ui/'),
  );
  expect(routes.length).toBeGreaterThan(55);
  const open = [];
  for (const [method, path] of routes) {
    const reply = await api.send(
      method,
      path.replace(/:[\w|:]+/g, randomUUID()),
      method === 'GET' ? undefined : {},
    );
    if (reply.body?.errors?.[0].code !== '0300') open.push(`${method} ${path}`);
  }
  expect(open.sort()).toEqual([...PUBLIC].sort());
});

it('closes a route that declares no access, and has none of its own', async () => {
  expect(await (await admin(api)).get('/undeclared')).toFailWith(403, '0400');
  expect(
    app
      .get(RouteTable)
      .all()
      .filter(({ access }) => !access)
      .map(({ paths }) => paths),
  ).toEqual([[['undeclared']]]);
});

it('has entities that agree with the migrations', async () => {
  const { upQueries } = await app.get(Database).source.driver.createSchemaBuilder().log();
  expect(upQueries.map(({ query }) => query)).toEqual([]);
});

it('has an entity, and so a place in backups, for every table that is not derived', async () => {
  const database = app.get(Database);
  const rows = await database.rows(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> ALL($1) ORDER BY 1`,
    [['migrations', ...app.get(Features).all.flatMap(({ derivedTables = [] }) => derivedTables)]],
  );
  const tables = rows.map(({ tablename }) => tablename);
  expect(database.source.entityMetadatas.map(({ tableName }) => tableName).sort()).toEqual(tables);
});

it('times tokens by the clock it is given', async () => {
  const chief = await admin(api);
  expect(await logged(chief)).toAnswer(200);
  clock.advance(1800_000);
  const late = await logged(chief);
  clock.advance(-1800_000);
  expect(late).toFailWith(401, '0302');
});

const SOURCES = readdirSync(`${ROOT}/src`, { recursive: true })
  .filter((file) => /(?<!\.spec)\.ts$/.test(file))
  .map((file) => ({ file, text: readFileSync(`${ROOT}/src/${file}`, 'utf8') }));

const importsOf = ({ file, text }) =>
  [...text.matchAll(/(?:from |import\(|import )'(\.[^']*)\.js'/g)].map(([, target]) =>
    join(dirname(file), `${target}.ts`),
  );

it('imports one way, types included, in the order that the architecture page gives', () => {
  const table = readFileSync(`${ROOT}/docs/architecture.md`, 'utf8').split('## A request')[0];
  const order = [...table.matchAll(/^\| `(\w+)` /gm)].map(([, folder]) => folder);
  const folders = SOURCES.flatMap(({ file }) => /^\w+(?=\/)/.exec(file) ?? []);
  expect([...order].sort()).toEqual([...new Set(folders)].sort());
  expect(order.length).toBeLessThanOrEqual(10);
  // The files at the top put the features together, and the commands use what they make.
  const rankOf = (file) =>
    file.includes('/') ? order.indexOf(file.split('/')[0]) : order.indexOf('cli');
  const backwards = SOURCES.flatMap((source) =>
    importsOf(source)
      .filter((target) => rankOf(target) > rankOf(source.file))
      .map((target) => `${source.file} imports ${target}`),
  );
  expect(backwards).toEqual([]);
});

/** `edges` are pairs of an importer and what it imports. */
function cyclesIn(edges) {
  const done = new Set();
  const cycles = [];
  const visit = (name, path) => {
    if (path.includes(name)) cycles.push([...path.slice(path.indexOf(name)), name].join(' > '));
    else if (!done.has(name)) {
      for (const [from, to] of edges) if (from === name) visit(to, [...path, name]);
      done.add(name);
    }
  };
  for (const [name] of edges) visit(name, []);
  return [...new Set(cycles)];
}

const IMPORTS = SOURCES.flatMap((source) => importsOf(source).map((to) => [source.file, to]));

it('has no cycle of imports, types included', () => {
  expect(cyclesIn(IMPORTS)).toEqual([]);
});

it('has no cycle among the folders within a feature', () => {
  // A file at the top of a feature counts as a folder of its own.
  const folderOf = (file) => file.split('/').slice(0, 2).join('/');
  const edges = IMPORTS.map((files) => files.map(folderOf)).filter(([from, to]) => from !== to);
  expect(cyclesIn(edges)).toEqual([]);
});

it('keeps the database and NestJS out of formats, also by way of other files', () => {
  const reached = new Set(SOURCES.filter(({ file }) => file.startsWith('formats/')));
  for (const source of reached)
    for (const target of importsOf(source))
      reached.add(SOURCES.find(({ file }) => file === target));
  expect(reached.size).toBeGreaterThan(20);
  const knowing = [...reached].filter(({ text }) =>
    /from '(@nestjs|fastify|typeorm|pg)\b/.test(text),
  );
  expect(knowing.map(({ file }) => file)).toEqual([]);
});

it.each(Object.entries({ BOOK_FIELDS, COPY_FIELDS, READER_FIELDS, LOAN_FIELDS }))(
  'gives each exported field of %s a place of its own',
  (_, fields) => {
    const places = Object.values(fields).flatMap((field) => field?.exportAt ?? []);
    expect(places.toSorted((a, b) => a - b)).toEqual(places.map((_, at) => at + 1));
  },
);

const filesThatMatch = (pattern) =>
  SOURCES.filter(({ file, text }) => !file.includes('migrations') && pattern.test(text))
    .map(({ file }) => file)
    .sort();

it.each([
  [/UPDATE copies SET [^`]*\bstate =(?<!WHERE[^`]*)/, ['copy-state']],
  [/INSERT INTO loans/, ['loan-state']],
  [/UPDATE loans SET state/, ['loan-state', 'take-back']],
  [/UPDATE holds SET state/, ['hold-shelf']],
])('changes state with %s in one home', (pattern, homes) => {
  expect(filesThatMatch(pattern)).toEqual(homes.map((name) => `lending/circulation/${name}.ts`));
});

it("keeps lending out of the book importer's temporary tables", () => {
  const files = filesThatMatch(
    /\b(FROM|JOIN|UPDATE|INTO) (incoming|claims|namesakes|heirs|repeats)\b/,
  );
  expect([...new Set(files.map(dirname))]).toEqual(['books/import']);
});

it('asks only for permissions that a feature declares', () => {
  const asked = SOURCES.flatMap(({ text }) =>
    [...text.matchAll(/\b(?:can|demand|Requires|RequiresAny)\(([^)]*)\)/g)].flatMap(
      ([, list]) => list.match(/(?<=')\w+(:\w+)+(?=')/g) ?? [],
    ),
  );
  expect([...new Set(asked)].sort()).toEqual([...app.get(Features).permissions].sort());
});

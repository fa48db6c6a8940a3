import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { scratchFolder } from './support/cleanup.js';
import { ROOT } from './support/service.js';

// Each is one line of a source file, with what the check must say of it.
const CASES = [
  ['sql<{ title: string; year: string | null }>`SELECT title, year FROM books WHERE id = ${text}`'],
  ['sql`SELECT titel FROM books`', 'column "titel" does not exist'],
  [
    'prepared`SELECT FROM books WHERE pages = ${text}`',
    'text is string, where PostgreSQL takes int4',
  ],
  ['sql`SELECT FROM loans WHERE due_date = ${new Date()}`', 'is Date, where PostgreSQL takes date'],
  ['sql`SELECT FROM books WHERE id = ANY(${[1]})`', 'is number[], where PostgreSQL takes _uuid'],
  [
    'sql<{ pages: string | null }>`SELECT pages FROM books`',
    'pages can be number, but is declared as string | null',
  ],
  ['sql<{ year: string }>`SELECT year FROM books`', 'year can be null'],
  ['sql<{ year: string }>`SELECT year /* not null */ FROM books`'],
  ['sql<{ id: string }>`SELECT id, note FROM copies`', 'The row type lacks the column note'],
  ['sql<{ id: string; card: string }>`SELECT id FROM readers`', 'gives no column card'],
  [
    "sql<{ it: { at: Date } }>`SELECT json_build_object('at', at) AS it FROM fees`",
    'it.at can be string',
  ],
  ['sql`INSERT INTO copies (id) VALUES (${text})`', 'violates not-null constraint'],
  [
    'sql`SELECT FROM books WHERE ${flag ? fragment`true` : fragment`shelf = 1`}`',
    '"shelf" does not exist',
  ],
  [
    'sql`SELECT FROM books WHERE ${allOf(flag && fragment`true`, text && fragment`room = ${text}`)}`',
    '"room" does not exist',
  ],
  [
    '(function from(table: Fragment) { sql`SELECT title FROM ${table}`; from(fragment`books`); from(fragment`fees`); })',
    '"title" does not exist',
  ],
  ['sql`CREATE TEMP TABLE trial ON COMMIT DROP AS SELECT title FROM books`'],
  ['sql`ANALYZE trial (titel)`', '"titel" of relation "trial" does not exist'],
  ['sql`SELECT ${text}::text; SELECT 1`', 'must be sent alone'],
  [
    '{ const all = [fragment`true`]; all.push(fragment`nope`); sql`SELECT WHERE ${allOf(...all)}`; }',
    '"nope" does not exist',
  ],
  ['sql`SELECT WHERE ${allOf(flag ? fragment`true` : undefined)}`'],
  ['renamed`SELECT nope`', '"nope" does not exist'],
  ['sql`COPY readers (id, nope) FROM STDIN`', '"nope" does not exist'],
  ['tx.sql`SELECT 1`', 'This SQL is not checked'],
  ["tx.orderBy('nope')", 'This SQL is not checked'],
  ['sql`SELECT FROM ${raw(text)}`', 'The text of text cannot be worked out'],
  ["tx.query('SELECT 1')", 'This SQL is not checked'],
  ["/* Unchecked SQL: a reason. */ tx.query('SELECT 1')"],
];

let lines, status;
beforeAll(async () => {
  const folder = scratchFolder();
  const imports = `import { allOf, type Fragment, fragment, prepared, raw, sql, sql as renamed } from '${ROOT}/src/core/database/sql.js';`;
  const values = 'declare const text: string, flag: boolean, tx: Record<string, Function>;';
  writeFileSync(
    `${folder}/cases.ts`,
    [imports + values, ...CASES.map(([code]) => `${code};`)].join('\n'),
  );
  writeFileSync(`${folder}/rooms.controller.ts`, `${imports} sql\`SELECT 1\`;`);
  writeFileSync(
    `${folder}/tsconfig.json`,
    '{"compilerOptions": {"strict": true, "module": "preserve"}}',
  );
  const { stdout, code } = await promisify(execFile)(
    process.execPath,
    ['scripts/check-sql.js', `${folder}/tsconfig.json`],
    { cwd: ROOT },
  ).catch((error) => error);
  [lines, status] = [stdout.split('\n'), code];
}, 120_000);

it.each(CASES.map(([code, fault], at) => [code, fault, at + 2]))('judges %s', (_, fault, line) => {
  const said = lines.filter((one) => one.includes(`cases.ts:${line}: `));
  expect(said).toEqual(fault ? [expect.stringContaining(fault)] : []);
});

it('fails, counts what is unchecked, and allows no SQL in a controller', () => {
  expect(status).toBe(1);
  expect(lines).toContainEqual(expect.stringMatching(/ checked, 1 marked as unchecked$/));
  expect(lines).toContainEqual(expect.stringMatching(/rooms.controller.ts:1: SQL belongs in no/));
});

import { readdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { scratchFolder } from './support/cleanup.js';
import { createDatabase, dump } from './support/database.js';
import { oneLine } from './support/operator.js';
import { logged, reader } from './support/people.js';
import { command, NO_ADMIN, startService } from './support/service.js';
import { propagation } from './support/wait.js';

it.each(['backup file', 'keys list', 'keys rotate', 'keys delete kid', 'admin somebody'])(
  'makes no database for "%s"',
  async (line) => {
    const run = await command(line.split(' '));
    expect(run).toMatchObject(oneLine('no database in .*DATA_DIR'));
    expect(readdirSync(run.cwd)).toEqual([]);
    const DATABASE_URL = await createDatabase();
    expect(await command(line.split(' '), { DATABASE_URL })).toMatchObject(oneLine('is empty'));
    expect(await dump(DATABASE_URL)).toEqual({});
  },
);

it('begins with admin --email, and says which database it used and what it saved', async () => {
  const cwd = scratchFolder();
  const run = (line) => command(line.split(' '), NO_ADMIN, { cwd });
  const used = `the embedded database in ${cwd}/data`;
  expect(await run('admin first --email first@example.com')).toMatchObject({
    code: 0,
    stderr: `Used ${used}\n`,
  });
  expect((await run('backup file')).stderr).toMatch(/Rows saved: .*\busers 1\b/);
  expect(await run('backup file')).toMatchObject(oneLine(used));
});

it('warns of a settings file under the wrong name', async () => {
  const cwd = scratchFolder();
  for (const name of ['.env.txt', 'env', '.env.example']) writeFileSync(`${cwd}/${name}`, '');
  const { stderr } = await command(['keys', 'list'], {}, { cwd });
  expect(stderr.match(/(?<=Warning: ").*(?=" is not read)/g).sort()).toEqual(['.env.txt', 'env']);
});

it.each([
  ['gbk', 'MAIL_FROM=图书馆 <desk@example.org>', true],
  ['gbk', '# 图书馆', false],
  ['utf8', 'MAIL_FROM=图书馆 <desk@example.org>', false],
  ['utf-16', 'MAIL_FROM=图书馆 <desk@example.org>', false],
])(
  'says whether it guessed the encoding of a .env in %s with %s',
  async (encoding, line, isGuessed) => {
    const cwd = scratchFolder();
    writeFileSync(`${cwd}/.env`, iconv.encode(line, encoding));
    const { stderr } = await command(['keys', 'list'], {}, { cwd });
    expect(stderr.includes('MAIL_FROM may be misread')).toBe(isGuessed);
  },
);

const SQL_DUMP = '--\n-- PostgreSQL database dump\n--\n';

it.each([
  ['a plain dump', SQL_DUMP, 'psql'],
  ['a compressed dump', gzipSync(SQL_DUMP), 'psql'],
  ['a custom dump', 'PGDMP\x01\x0e', 'pg_restore'],
  ['CSV', '\ufefftitle,author\n', 'library-api import'],
  ['an unpacked backup', '{"format":"library-api backup 1","migrations":[]}', 'gzip'],
  ['an empty file', '', 'is empty'],
  ['a folder', undefined, 'is a folder'],
])('says what to do instead of restoring %s, and makes no database', async (_, content, advice) => {
  const folder = scratchFolder();
  if (content !== undefined) writeFileSync(`${folder}/file`, content);
  const run = await command(['restore', content === undefined ? folder : `${folder}/file`]);
  expect(run).toMatchObject(oneLine(advice));
  expect(readdirSync(run.cwd)).toEqual([]);
});

it('notices TRUNCATE of the logins, and has it announced for every cached table', async () => {
  const api = await startService();
  const me = await reader(api);
  expect(await logged(me)).toAnswer(200);
  await api.sql('TRUNCATE sessions CASCADE');
  await propagation();
  expect(await logged(me)).toAnswer(401);
  // In tgtype, 8 stands for DELETE and 32 for TRUNCATE.
  const silent = await api.sql(`
    SELECT tgrelid::regclass FROM pg_trigger WHERE tgfoid = 'announce_change'::regproc
    GROUP BY tgrelid HAVING bit_or(tgtype) & 40 = 8`);
  expect(silent).toEqual([]);
});

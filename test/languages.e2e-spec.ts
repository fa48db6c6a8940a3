import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { scratchFolder } from './support/cleanup.js';
import { createBook, librarian, logged, reader, registration } from './support/people.js';
import { ROOT, startService } from './support/service.js';
import { mailServer } from './support/stand-ins.js';

let api, smtp, desk;
beforeAll(async () => {
  smtp = await mailServer();
  api = await startService({ SMTP_URL: smtp.url, LANGUAGES: 'en,es' });
  desk = await librarian(api);
});

const speaking = (tag) => api.with({ 'user-lang': tag, authorization: `Bearer ${desk.token}` });
const messagesOf = ({ body }) => body.errors.map(({ message }) => message);
const check = (folder) =>
  spawnSync(process.execPath, ['scripts/check-languages.js', folder], {
    cwd: ROOT,
    encoding: 'utf8',
  });

it('has every text in every language, and notices a missing text or placeholder', () => {
  expect(check('languages')).toMatchObject({ stdout: '', stderr: '', status: 0 });
  const [folder, spanish] = [
    scratchFolder(),
    JSON.parse(readFileSync(`${ROOT}/languages/es.json`, 'utf8')),
  ];
  delete spanish.pages['Log in'];
  spanish.service['Hello {0},'] = 'Hola:';
  writeFileSync(`${folder}/es.json`, JSON.stringify(spanish));
  expect(check(folder).stdout).toBe(
    'es.json, service: Other placeholders: "Hello {0},"\nes.json, pages: Missing: "Log in"\n',
  );
});

it.each([
  [{}, 'en'],
  [{ 'accept-language': 'fr, en;q=0.5, es-MX;q=0.8' }, 'es'],
  [{ 'accept-language': 'es;q=0' }, 'en'],
  [{ 'accept-language': 'zh-TW' }, 'en'],
  [{ 'accept-language': 'es', 'user-lang': 'zh_TW' }, 'zh-TW'],
  [{ 'accept-language': 'es', 'user-lang': '__proto__' }, 'es'],
])('answers %j in %s', async (headers, tag) => {
  const reply = await api
    .with(headers)
    .post('auth/login', { username: 'nobody', password: 'wrong' });
  expect(reply).toFailWith(401, '0301');
  expect(reply.headers['content-language']).toBe(tag);
  expect(messagesOf(reply)[0]).toMatch({ en: /^Wrong/, es: /^Usuario/, 'zh-TW': /^使用者/ }[tag]);
});

it('translates validation, refusals and reports, but no code, field, reason, name or success', async () => {
  const invalid = await speaking('es').post('auth/register', registration({ username: 'x' }));
  expect(invalid.body.errors).toEqual([
    { code: '0100', field: 'username', message: 'username debe tener entre 3 y 64 caracteres' },
  ]);
  expect((await speaking('es').post('auth/register', registration())).body.message).toBe(
    'User registered successfully',
  );
  expect(messagesOf(await speaking('zh-TW').get('admin/roles'))).toEqual([
    '此操作需要 access:manage 權限',
  ]);
  expect(await speaking('es').get('/api/v1/%zz')).toFailWith(400, '0100');

  await desk.post('copies', { bookId: (await createBook(desk)).id, barcode: 'C1' });
  await desk.post('readers', { name: 'Not allowed', card: 'R1', expiresOn: '2020-03-04' });
  expect((await speaking('es').post('loans', { barcode: 'C1', card: 'R1' })).body.errors).toEqual([
    {
      code: '0501',
      reason: 'readerExpired',
      message: 'El carné de Not allowed caducó el 4 de marzo de 2020; amplíalo antes',
    },
  ]);
  const report = await speaking('es').post('books/import', 'Title,Author\n,Somebody');
  expect(report.body.problems[0].message).toBe('La fila no tiene título');
  const loans = await speaking('es').post(
    'loans/import',
    'Barcode,Card,Due date\nC9,R1,2030-01-01',
  );
  expect(loans.body.problems[0].message).toBe('Ningún ejemplar tiene el código «C9»');
  expect(messagesOf(await speaking('es').post('books/import', 'a or b,c\n1,2'))[0]).toMatch(
    /dice "a or b", "c". Si falta la fila/,
  );
});

it('leaves what people typed as it is, however much it looks like a message', async () => {
  const blocked = 'she owes 5, and the limit is 3';
  await desk.post('copies', { bookId: (await createBook(desk)).id, barcode: 'C3' });
  await desk.post('readers', { name: 'Ann {1}', card: 'R3', blocked });
  expect(messagesOf(await speaking('es').post('loans', { barcode: 'C3', card: 'R3' }))).toEqual([
    `Ann {1} tiene un bloqueo: ${blocked}`,
  ]);
});

it('translates a complaint about a nested field, a warning, and why an undo keeps a record', async () => {
  const spanish = speaking('es');
  expect(messagesOf(await spanish.put('lending/policy', { rules: [{ loanDays: -1 }] }))[0]).toMatch(
    /^rules\.0\.loanDays debe ser un número entero/,
  );
  const { importId } = (await desk.post('copies/import', 'Title,Barcode\nMomo,X4')).body;
  const { warnings } = (await spanish.post('readers', { name: 'Bo', card: 'X4' })).body;
  expect(warnings).toEqual([expect.stringMatching(/^"X4" es a la vez /)]);
  await desk.post('loans', { barcode: 'X4', card: 'X4' });
  const { keptRecords } = (await spanish.delete(`imports/${importId}`)).body;
  expect(keptRecords[0].why).toBe('Se ha prestado');
});

it('groups like warnings by their key and field', async () => {
  const rows = Array.from({ length: 12 }, (_, at) => `Book ${at},Somebody,many,soon`);
  const file = ['Title,Author,Pages,Year', ...rows].join('\n');
  const { problems } = (await speaking('es').post('books/import?dryRun=true', file)).body;
  expect(
    problems.filter(({ count }) => count).map(({ count, message }) => [count, message]),
  ).toEqual([
    [2, expect.stringMatching(/^2 más.*Year "soon" no /)],
    [2, expect.stringMatching(/^2 más.*Pages "many" no /)],
  ]);
});

it('writes mails in the language of the account or the reader', async () => {
  const me = await reader(api, { language: 'es-ES' });
  expect((await logged(me)).body.language).toBe('es');
  expect((await smtp.take(me.email, /Verifica/)).text).toContain('durante 24 horas');
  expect(await me.put(`users/update/${me.id}`, { language: 'tlh' })).toAnswer(200);
  expect((await me.get('users/logged')).body.language).toBe('es');

  const { id: bookId } = await createBook(desk, { title: 'Holes' });
  await desk.post('copies', { bookId, barcode: 'C2' });
  await desk.post('readers', {
    name: '小明',
    card: 'R2',
    email: 'ming@example.com',
    language: 'zh-TW',
  });
  await desk.post('holds', { bookId, card: 'R2' });
  await desk.post('returns', { barcode: 'C2' });
  expect((await smtp.take('ming@example.com', /./)).text).toMatch(/Holes（C2），請於\d{4}年/);
});

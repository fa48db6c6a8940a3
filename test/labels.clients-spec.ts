import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { scratchFolder } from './support/cleanup.js';
import { admin, createBook } from './support/people.js';
import { command, ROOT, startService } from './support/service.js';
import { times } from './support/wait.js';

const CODES = ['000123', 'C0000001', 'a b/^7', '31234001234567', 'ABCDEFGHIJKLMNOPQRST'];
const run = async (cwd, line) => (await promisify(execFile)('sh', ['-c', line], { cwd })).stdout;

let api, desk, bookId;
beforeAll(async () => {
  api = await startService();
  desk = await admin(api);
  ({ id: bookId } = await createBook(desk, { title: 'Мёртвые души (Œuvres)' }));
  for (const barcode of [...CODES, 'Ünï', 'X'.repeat(40)])
    await desk.post('copies', { bookId, barcode, callNumber: '891.73 GOG' });
});

/** Each page as a scanner and as a person would read it. */
async function printed(path, { origin } = api) {
  const reply = await fetch(`${origin}/api/v1/${path}`, {
    headers: { authorization: `Bearer ${desk.token}` },
  });
  expect(reply.headers.get('content-type')).toBe('application/pdf');
  const folder = scratchFolder();
  writeFileSync(`${folder}/sheet.pdf`, Buffer.from(await reply.arrayBuffer()));
  await run(folder, 'pdftoppm -r 300 -gray sheet.pdf page');
  const pages = readdirSync(folder)
    .filter((name) => name.startsWith('page'))
    .sort();
  const scan = async (page) =>
    (await run(folder, `zbarimg -q --nodbus --raw ${page} || true`))
      .split('\n')
      .filter(Boolean)
      .sort();
  return {
    codes: await Promise.all(pages.map(scan)),
    about: await run(folder, 'pdfinfo sheet.pdf; pdffonts sheet.pdf; pdftotext sheet.pdf -'),
  };
}

it.each([
  ['a4', 20, '(A4)'],
  ['letter', 29, '(letter)'],
])('prints %s labels that a scanner reads, from label %i on', async (sheet, start, paper) => {
  const { codes, about } = await printed(
    `copies/labels?bookId=${bookId}&sheet=${sheet}&start=${start}`,
  );
  expect(codes).toEqual([CODES.slice(0, 2).sort(), CODES.slice(2).sort()]);
  for (const text of [paper, 'Мёртвые души (Œuvres)', '891.73 GOG']) expect(about).toContain(text);
  expect(about.match(/No bars/g)).toHaveLength(2);
});

it('prints the cards of a class, or of an import, in the font of LABEL_FONT', async () => {
  await times(2, (n) => desk.post('readers', { name: `Zoë ${n}`, card: `P${n}`, group: `5${n}` }));
  expect((await printed('readers/cards?group=51')).codes).toEqual([['P1']]);
  const importId = '0192b3a4-5c6d-7e8f-9a0b-1c2d3e4f5a6b';
  await api.sql(`UPDATE readers SET import_id = $1 WHERE card = 'P0'`, [importId]);
  const serif = await api.twin({
    LABEL_FONT: `${ROOT}/node_modules/dejavu-fonts-ttf/ttf/DejaVuSerif.ttf`,
  });
  expect(await printed(`readers/cards?importId=${importId}`, serif)).toEqual({
    codes: [['P0']],
    about: expect.stringContaining('DejaVuSerif'),
  });
  expect((await command([], { LABEL_FONT: `${ROOT}/README.md` })).stderr).toContain(
    'LABEL_FONT must be',
  );
});

it.each(['a4', 'letter'])(
  "prints the library's name on %s cards, which still scan",
  async (sheet) => {
    await desk.put('library', { name: 'Hill School Library' });
    await desk.post('readers', { name: 'Ann', card: sheet, group: sheet });
    expect(await printed(`readers/cards?group=${sheet}&sheet=${sheet}`)).toEqual({
      codes: [[sheet]],
      about: expect.stringContaining('Hill School Library'),
    });
  },
);

it('says when there is nothing to print, too much, or no such label', async () => {
  expect(await desk.get('copies/labels?location=nowhere')).toFailWith(404, '0200');
  expect(await desk.get('copies/labels?start=22')).toFailWith(400, '0100');
  await api.sql(
    `INSERT INTO copies (id, book_id, barcode, barcode_key, state, location)
    SELECT gen_random_uuid(), $1, n, n, 'available', 'store' FROM generate_series(1, 1051) n`,
    [bookId],
  );
  expect((await desk.get('copies/labels?location=store')).text).toContain('part=1 to part=2');
  expect((await printed('copies/labels?location=store&part=2')).codes).toEqual([
    [expect.any(String)],
  ]);
});

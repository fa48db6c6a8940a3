import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { scratchFolder } from './support/cleanup.js';
import { admin, createBook } from './support/people.js';
import { command, ROOT, startService } from './support/service.js';
import { inTurn, times } from './support/wait.js';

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
  if (process.env.SCREENSHOTS)
    await run(
      folder,
      `pdftoppm -r 60 -png -singlefile sheet.pdf ${process.env.SCREENSHOTS}/${/layout=(\w+)/.exec(path)?.[1] ?? 'labels'}`,
    );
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

const checked = async (path, query) => (await desk.get(`${path}/check?${query}`)).body;
const sizeIn = (about) =>
  /Page size: +([\d.]+) x ([\d.]+)/
    .exec(about)
    .slice(1)
    .map((points) => Math.round((points * 25.4) / 72));

it('prints the queued labels of several books on one sheet, until they are taken out', async () => {
  const copies = await inTurn(
    5,
    async (n) =>
      (await desk.post('copies', { bookId: (await createBook(desk)).id, barcode: `Q${n}` })).body,
  );
  const copyIds = copies.map(({ id }) => id);
  expect((await desk.patch('printing/queue', { copyIds, toPrint: true })).body).toEqual({
    copies: 5,
    readers: 0,
  });
  for (const sheet of ['a4', 'a4Small', 'letterSmall'])
    expect((await printed(`copies/labels?toPrint=true&sheet=${sheet}`)).codes).toEqual([
      ['Q0', 'Q1', 'Q2', 'Q3', 'Q4'],
    ]);
  const roll = await printed('copies/labels?toPrint=true&labelWidth=54&labelHeight=25');
  expect([roll.codes, sizeIn(roll.about)]).toEqual([
    copies.map(({ barcode }) => [barcode]),
    [54, 25],
  ]);
  await desk.patch('printing/queue', { copyIds, toPrint: false });
  expect(await desk.get('copies/labels?toPrint=true')).toFailWith(404, '0200');
});

it('prints spine labels, and none for a copy with no call number', async () => {
  await desk.post('copies', {
    bookId,
    barcode: 'S1',
    location: 'spines',
    callNumber: '823.914 ROW v.2',
  });
  await desk.post('copies', { bookId, barcode: 'S2', location: 'spines' });
  const query = 'location=spines&layout=spine&sheet=a4Small';
  expect(await checked('copies/labels', query)).toMatchObject({
    labels: 1,
    pages: 1,
    problems: [{ code: 'S2', reason: 'noCallNumber' }],
  });
  expect((await printed(`copies/labels?${query}`)).about).toMatch(/823\.914\nROW\nv\.2\n/);
  expect(await desk.get('copies/labels?barcode=S2&layout=spine')).toFailWith(404, '0200');
});

it('places labels by their measures and the offset, as the test page shows', async () => {
  const measures =
    'labelWidth=50&labelHeight=20&columns=3&rows=4&marginLeft=10&marginTop=30&gapX=5&gapY=2.5&offsetX=1.5&offsetY=-2';
  const folder = scratchFolder();
  const reply = await fetch(`${api.origin}/api/v1/printing/test-page?${measures}`, {
    headers: { authorization: `Bearer ${desk.token}` },
  });
  writeFileSync(`${folder}/test.pdf`, Buffer.from(await reply.arrayBuffer()));
  const [left, top, right, bottom] = /xMin="(.+)" yMin="(.+)" xMax="(.+)" yMax="(.+)">12</
    .exec(await run(folder, 'pdftotext -bbox test.pdf -'))
    .slice(1)
    .map((points) => (points * 25.4) / 72);
  expect((left + right) / 2).toBeCloseTo(10 + 2 * 55 + 25 + 1.5, 0);
  expect((top + bottom) / 2).toBeCloseTo(30 + 3 * 22.5 + 10 - 2, 0);
  for (const wrong of ['labelWidth=80&labelHeight=20&columns=3', 'labelWidth=50', 'offsetX=wide'])
    expect(await desk.get(`printing/test-page?${wrong}`)).toFailWith(400, '0100');
});

it("prints cards that scan, and each class's barcodes on a sheet of its own", async () => {
  const cards = Array.from({ length: 36 }, (_, n) => `K${100 + n}`);
  const file = [
    'Card,Name,Class',
    ...cards.map((card) => `${card},Pupil ${card} with a Rather Long Name,7A`),
    'K200,Zoë Ångström,7B',
  ];
  const { importId } = (await desk.post('readers/import', file.join('\n'))).body;
  const list = await printed(`readers/cards?importId=${importId}&layout=list`);
  expect(list.codes).toEqual([cards, ['K200']]);
  expect(list.about).toContain('Hill School Library · 7B');
  const cut = await printed('readers/cards?group=7A&layout=card');
  expect(cut.codes[0]).toEqual(cards.slice(0, 10));
  expect(cut.about).toMatch(/Pupil K100 with a Rather Long Name[^]*Library card · 7A/);
}, 60_000);

it("prints Chinese from the system's font or a .ttc file, and reports what no font has", async () => {
  await desk.post('readers', { name: '王小明 Wang', card: 'Z1', group: 'zh' });
  await desk.post('readers', { name: 'สมชาย', card: 'Z2', group: 'zh' });
  await desk.post('readers', { name: 'Long', card: 'Z'.repeat(40), group: 'zh' });
  expect((await checked('readers/cards', 'group=zh')).problems).toEqual([
    { code: 'Z2', heading: 'สมชาย', reason: 'missingLetters', letters: 'สมชาย' },
    { code: 'Z'.repeat(40), heading: 'Long', reason: 'noBars' },
  ]);
  expect((await printed('readers/cards?q=Z1')).about).toMatch(/NotoSansCJK[^]*王小明 Wang/);
  const serif = await api.twin({
    LANGUAGES: 'zh-TW',
    LABEL_FONT: '/usr/share/fonts/opentype/noto/NotoSerifCJK-Regular.ttc',
  });
  expect((await printed('readers/cards?q=Z1', serif)).about).toMatch(/NotoSerifCJKtc[^]*王小明/);
});

it('reports a name that is written from right to left', async () => {
  await desk.post('readers', { name: 'محمد علي', card: 'A1', group: 'ar' });
  await desk.post('readers', { name: 'Ann Lee', card: 'A2', group: 'ar' });
  expect((await checked('readers/cards', 'group=ar')).problems).toEqual([
    { code: 'A1', heading: 'محمد علي', reason: 'rightToLeft' },
  ]);
});

it('answers for paper that is too narrow for any heading', async () => {
  const tiny = 'group=zh&layout=list&labelWidth=12&labelHeight=20&paperHeight=40';
  expect(await checked('readers/cards', tiny)).toMatchObject({ pages: 3 });
});

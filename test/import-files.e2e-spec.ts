import { writeFileSync } from 'node:fs';
import { CFB, utils, write } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { scratchFolder } from './support/cleanup.js';
import { reader } from './support/people.js';
import { command, ROOT, startService } from './support/service.js';

let me;
beforeAll(async () => {
  me = await reader(await startService());
});

const tryFile = (file, options = '') =>
  me.post(`books/import?dryRun=true${options}`, file, { 'content-type': 'text/csv' });
const titlesIn = ({ body }) => body.preview.map(({ title }) => title);
const listOf = (titles, encoding) => iconv.encode(['Title', ...titles].join('\n'), encoding);

function zipOf(parts) {
  const archive = CFB.utils.cfb_new();
  for (const [name, text] of Object.entries(parts))
    CFB.utils.cfb_add(archive, name, Buffer.from(text));
  return CFB.write(archive, { fileType: 'zip', type: 'buffer' });
}

function workbookOf(bookType, rows, Workbook = {}) {
  const book = { ...utils.book_new(), Workbook };
  utils.book_append_sheet(book, utils.aoa_to_sheet(rows), 'Books');
  return write(book, { bookType, type: 'buffer' });
}

function xlsxOf(xml) {
  const archive = CFB.read(workbookOf('xlsx', [['x']]), { type: 'buffer' });
  CFB.utils.cfb_add(
    archive,
    '/xl/worksheets/sheet1.xml',
    Buffer.from(`<worksheet>${xml}</worksheet>`),
  );
  return CFB.write(archive, { fileType: 'zip', type: 'buffer' });
}

const odsRow = (text, rows = 1, columns = 1) =>
  `<table:table-row table:number-rows-repeated="${rows}"><table:table-cell office:value-type="string" table:number-columns-repeated="${columns}"><text:p>${text}</text:p></table:table-cell></table:table-row>`;
const odsOf = (tables) =>
  zipOf({
    'META-INF/manifest.xml': '<manifest:manifest></manifest:manifest>',
    'content.xml': `<office:document-content><office:automatic-styles><style:style style:name="off" style:family="table"><style:table-properties table:display="false"/></style:style></office:automatic-styles><office:body><office:spreadsheet>${Object.entries(
      tables,
    )
      .map(
        ([name, rows]) =>
          `<table:table table:name="${name}" table:style-name="${name}">${rows}</table:table>`,
      )
      .join('')}</office:spreadsheet></office:body></office:document-content>`,
  });

describe('workbooks', () => {
  const number = (v, z) => [{ t: 'n', v, z }];

  it.each(['xlsx', 'xls', 'ods'])('reads text, numbers and dates from .%s', async (type) => {
    const rows = [
      ['Title'],
      ['Été & 红楼梦'],
      [1984],
      [{ t: 'n', v: 101, z: '000000', w: '000101' }],
      number(12.5, '0.00'),
      number(823.914, '0.0'),
      number(9780143127550, '0.00E+00'),
      number(45000, 'dd/mm/yyyy'),
    ];
    const reply = await tryFile(workbookOf(type, rows));
    expect(titlesIn(reply)).toEqual([
      'Été & 红楼梦',
      '1984',
      '000101',
      '12.50',
      '823.914',
      '9780143127550',
      '2023-03-15',
    ]);
    expect(reply.body.encoding).toBeUndefined();
  });

  it.each(['xlsx', 'xls'])('counts dates from 1904 where an .%s file says so', async (type) => {
    const file = workbookOf(type, [['Title'], number(43538, 'dd/mm/yyyy')], {
      WBProps: { date1904: true },
    });
    expect(titlesIn(await tryFile(file))).toEqual(['2023-03-15']);
  });

  it.each([
    ['"S"0000', 'S0042'],
    ['"LIB/"0', 'LIB/42'],
    ['"A "000', 'A 042'],
    ['0000"X"', '0042X'],
    ['\\B\\-00000', 'B-00042'],
    ['S0000', 'S0042'],
    ['"2024/"000', '2024/042'],
    ['#,##0.00', '42'],
    ['"$"0', '42'],
  ])('reads 42 in the format %s as %s', async (format, text) => {
    expect(titlesIn(await tryFile(workbookOf('xlsx', [['Title'], number(42, format)])))).toEqual([
      text,
    ]);
  });

  it('reads the first sheet that holds a list, or the one that is named', async () => {
    const book = utils.book_new();
    for (const [name, rows] of Object.entries({
      Cover: [['Title'], ['Our stock']],
      Books: [['Title', 'Author', 'Year'], ['Emma']],
      Articles: [['Title', 'Author', 'Year', 'Volume'], ['On moss']],
    }))
      utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
    const file = write(book, { bookType: 'xlsx', type: 'buffer' });
    expect((await tryFile(file)).body).toMatchObject({
      sheet: 'Books',
      sheets: ['Cover', 'Books', 'Articles'],
      preview: [{ title: 'Emma' }],
      problems: [{ message: expect.stringMatching(/"Articles", "Cover".* option sheet/) }],
    });
    for (const sheet of ['articles', 3])
      expect((await tryFile(file, `&sheet=${sheet}`)).body).toMatchObject({
        preview: [{ title: 'On moss' }],
        problems: [],
      });
    expect((await tryFile(file, '&sheet=Maps')).body.errors[0].message).toMatch(
      /no sheet "Maps".*"Cover", "Books"/,
    );
  });

  it('reads cells that have no reference, whatever range the sheet declares', async () => {
    const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
    const file = xlsxOf(
      `<dimension ref="A1:XFD1048576"/><sheetData><row>${text('Title')}<c/>${text('ISBN')}</row><row><c><v>1984.0</v></c><c/><c><v>9.78014312755E12</v></c></row></sheetData>`,
    );
    expect((await tryFile(file)).body.preview).toMatchObject([
      { line: 2, title: '1984', isbn: '9780143127550' },
    ]);
  });

  it('reads character references and written dates, and ignores a link over the whole sheet', async () => {
    const rows = [
      ['str', 'Title'],
      ['str', '&#233;&#x1F600;'],
      ['d', '2020-02-03T00:00:00'],
    ].map(([type, value]) => `<row><c t="${type}"><v>${value}</v></c></row>`);
    const link = '<hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>';
    const reply = await tryFile(xlsxOf(`<sheetData>${rows.join('')}</sheetData>${link}`));
    expect(titlesIn(reply)).toEqual(['é😀', '2020-02-03']);
    const cut = await tryFile(xlsxOf(`<sheetData>${rows.join('')}`));
    expect(cut.body.errors[0].message).toContain('no readable');
  });

  it('passes over the hidden sheets and the empty repeats of an .ods file', async () => {
    const blank =
      '<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>';
    const reply = await tryFile(
      odsOf({
        off: odsRow('Title') + odsRow('Secret'),
        on: odsRow('Title') + odsRow('Emma', 2) + blank,
      }),
    );
    expect(reply.body).toMatchObject({ rows: 2, preview: [{ title: 'Emma' }] });
  });

  it('refuses a small workbook that is huge once it is read', async () => {
    const farOff = Array.from(
      { length: 400 },
      (_, n) => `<row r="${n + 1}"><c r="XFD${n + 1}"><v>1</v></c></row>`,
    );
    for (const file of [
      odsOf({ on: odsRow('Title') + odsRow('x', 1e6, 1e9) }),
      odsOf({ on: odsRow('Title') + odsRow('x'.repeat(30_000), 10_000) }),
      xlsxOf(`<sheetData>${farOff.join('')}</sheetData>`),
    ])
      expect(await tryFile(file)).toFailWith(413, '0102');
  });

  it('refuses an .xls file that is cut short', async () => {
    expect(await tryFile(workbookOf('xls', [['Title'], ['Emma']]).subarray(0, 700))).toFailWith(
      400,
      '0101',
    );
  });
});

describe('encodings', () => {
  it.each([
    ['UTF-8', ['Été', '红楼梦']],
    ['Windows-1252', ['¿Qué pasó?', 'Þú og ég', 'L’Œuvre', 'Don´t', 'Nº 5 – £3', 'Coração']],
    ['Windows-1250', ['Bolesław Śmiały', 'Książę', 'Chłopi', 'Żółta łódź']],
    ['Windows-1250', ['Karel Čapek', 'Dvořák', 'Příliš hlučná samota']],
    ['Windows-1251', ['Война и мир', 'Преступление и наказание', 'Отцы и дети']],
    ['GBK', ['中国人的生活', '我们的时代', '世界文学大全', '一个人的历史']],
    ['Big5', ['中國人的生活', '我們的時代', '世界文學大全', '一個人的歷史']],
    ['Shift_JIS', ['吾輩は猫である', 'ノルウェイの森', '銀河鉄道の夜']],
    ['EUC-KR', ['우리들의 일그러진 영웅', '소년이 온다', '나는 고양이로소이다']],
  ])('detects and names %s', async (encoding, titles) => {
    const reply = await tryFile(listOf(titles, encoding));
    expect([reply.body.encoding, titlesIn(reply)]).toEqual([encoding, titles]);
    expect(JSON.stringify(reply.body.problems)).not.toContain('encoding');
  });

  it.each([
    ['GBK', 'gb2312', '围城'],
    ['Big5', 'cp950', '家'],
    ['Shift_JIS', 'sjis', '雪国'],
    ['EUC-KR', 'cp949', '토지'],
    ['Windows-1251', 'CP1251', 'Мы'],
    ['Windows-1250', 'win1250', 'Čapek'],
    ['KOI8-R', 'koi8-r', 'Обломов'],
  ])('shows how a little %s could read, and reads it when told', async (encoding, alias, title) => {
    const file = listOf([title], encoding);
    const reply = await tryFile(file);
    expect(reply).toFailWith(400, '0101');
    expect(reply.body.errors[0].message).toContain(`${encoding} reads "${title}"`);
    expect(reply.body.errors[0].message).toContain('?encoding=');
    expect(titlesIn(await tryFile(file, `&encoding=${alias}`))).toEqual([title]);
  });

  it('reads a stray byte beside UTF-8 without a warning', async () => {
    const reply = await tryFile(
      Buffer.from('Title,Author\nZo\xeb M\xc3\xa9rim\xc3\xa9e,Ann', 'latin1'),
    );
    expect(reply.body).toMatchObject({ problems: [], preview: [{ title: 'Zoë Mérimée' }] });
  });

  it('notices a first byte beyond ASCII at the end of a big file', async () => {
    const titles = Array.from({ length: 3000 }, (_, n) => `${n} ${'long '.repeat(30)}`);
    expect(await tryFile(listOf([...titles, '围城'], 'gbk'))).toFailWith(400, '0101');
  });

  it.each([
    ['an odd Western word', listOf(['Garcìa'], 'windows-1252'), '', 'Windows-1250 reads'],
    ['Turkish', listOf(['Kırmızı Saçlı Kadın'], 'windows-1254'), '', 'Kırmızı'],
    [
      'bytes that the named encoding lacks',
      listOf(['Été'], 'latin1'),
      '&encoding=utf-8',
      'replaced',
    ],
    ['UTF-8 under another name', listOf(['Été'], 'utf-8'), '&encoding=cp1251', 'looks like UTF-8'],
  ])('warns of %s', async (_, file, options, warning) => {
    const { body } = await tryFile(file, options);
    expect([body.created, JSON.stringify(body.problems)]).toEqual([
      1,
      expect.stringContaining(warning),
    ]);
  });

  it.each(['klingon', 'base64', 'constructor', '__proto__'])(
    'knows no encoding %s',
    async (name) => {
      expect(await tryFile('Title\nEmma', `&encoding=${name}`)).toFailWith(400, '0101');
    },
  );
});

it.each([
  ['prose', 'Title,Author,Note\nA,Ann,"One, two,\nthree, four, five."\nB,Bo,', 0],
  ['rows', 'Title,Author,Note\nA,Ann,"Best\nB,Bo,8"', 1],
  ['rows with empty ends', 'Title,Author,Note\nA,"Ann,\nB,Bo",', 1],
  ['spaced rows', 'Title, Author, Note\nA, Ann, "Best\nB, Bo, 8"', 1],
])('tells whether a quoted cell of several lines holds %s', async (_, file, warnings) => {
  const { problems } = (await tryFile(file)).body;
  expect(problems.filter(({ message }) => message.includes('runs on'))).toHaveLength(warnings);
});

describe('a small workbook that is large once it is read', () => {
  const books = (length, count) =>
    odsOf({ on: odsRow('Title') + odsRow('x'.repeat(length), count) });

  it('is refused past 64 million characters', async () => {
    expect((await tryFile(books(30_000, 2100))).body.rows).toBe(2100);
    expect(await tryFile(books(30_000, 2200))).toFailWith(413, '0102');
  });

  it('has a row of over 1 MB rejected, and the others read', async () => {
    const file = odsOf({
      on: odsRow('Title') + odsRow('x'.repeat(30_000), 1, 40) + odsRow('Emma'),
    });
    expect((await tryFile(file)).body).toMatchObject({
      created: 1,
      problems: [{}, { line: 2, message: 'The row is over 1 MB' }],
    });
  });

  it('has its header sought in the first 1,000 columns alone', async () => {
    const titleIn = (column) =>
      workbookOf(
        'xlsx',
        ['Title', 'Emma'].map((text) => [...Array(column - 1).fill('x'), text]),
      );
    expect(titlesIn(await tryFile(titleIn(1000)))).toEqual(['Emma']);
    expect(await tryFile(titleIn(1001))).toFailWith(400, '0101');
  });

  it.each([
    ['a workbook', () => odsOf({ on: odsRow('x', 40, 16_000) })],
    ['text', () => 'x,y\n'.repeat(40)],
  ])(
    'lets other work run between the rows in which the header of %s is sought',
    async (_, make) => {
      const path = `${scratchFolder()}/table`;
      writeFileSync(path, make());
      const { stdout, stderr } = await command(
        [path],
        {},
        { main: `${__dirname}/support/count-turns.js` },
      );
      expect({ mostRowsInOneTurn: stdout.trim(), stderr }).toEqual({
        mostRowsInOneTurn: '1',
        stderr: '',
      });
    },
  );
});

describe('the thread that reads a workbook', () => {
  const file = workbookOf('xlsx', [['Title'], ['Emma']]);
  async function serving(preamble) {
    const program = `${preamble}; await (await import(${JSON.stringify(`${ROOT}/dist/index.js`)})).serve()`;
    const api = await startService({}, { main: '--input-type=module', args: ['-e', program] });
    return { api, reply: await (await reader(api)).post('books/import', file) };
  }

  it('starts under node --input-type=module -e', async () => {
    expect((await serving('')).reply.body).toMatchObject({ created: 1 });
  });

  it('does not blame the file if it cannot start, and says so in the log', async () => {
    const { api, reply } = await serving(`
      import threads from 'node:worker_threads';
      import { syncBuiltinESMExports } from 'node:module';
      threads.Worker = class extends threads.Worker {
        constructor(_, options) { super('/no/such/worker.js', options); }
      };
      syncBuiltinESMExports()`);
    expect(reply).toFailWith(500, '9999');
    expect((await api.run.stop()).stdout).toContain('/no/such/worker.js');
  });
});

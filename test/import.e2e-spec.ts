import { readFileSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import { scratchFolder } from './support/cleanup.js';
import { holdLock, isAnyoneWaiting } from './support/database.js';
import { createBook, isbnOf, librarian, logged, reader, titlesOf } from './support/people.js';
import { command, ROOT, startService } from './support/service.js';
import { rawConnection } from './support/stand-ins.js';
import { sleep, times, until } from './support/wait.js';

let api, me;
beforeAll(async () => {
  api = await startService();
  me = await reader(api);
});
beforeEach(() => api.sql('TRUNCATE books CASCADE'));

const upload = (file, options = '', type = 'text/csv') =>
  me.post(`books/import${options}`, file, { 'content-type': type });
const catalogue = async () => (await me.get('books?size=1000')).body.page;
const numbered = (count) =>
  `Title\n${Array.from({ length: count }, (_, n) => `Volume ${n}\n`).join('')}`;
const workbook = (rows) =>
  writeWorkbook(rows.map((row) => row.map((value) => ({ value })))).toBuffer();
const form = (file, name = 'file') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"; filename="a.csv"\r\n\r\n${file}\r\n--b--\r\n`;
const NO_AUTHORS = { line: 1, level: 'warning', message: expect.stringContaining('NO AUTHOR') };
const MULTIPART = 'multipart/form-data; boundary=b';

const ROWS = [
  ['Title', 'Author', 'ISBN', 'Year', 'Pages'],
  ['Café; "Été", etc.', 'Zoë Œil', '0261102214', '1999', '1463'],
  ['Two\nLines', '', '', '', ''],
];
const BOOKS = [
  { title: 'Café; "Été", etc.', author: 'Zoë Œil', isbn: '0261102214', year: '1999', pages: 1463 },
  { title: 'Two\nLines', author: null, isbn: null },
];
const csv = (rows = ROWS, separator = ',') =>
  rows
    .map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(separator))
    .join('\n');

it.each([
  ['commas', () => csv()],
  ['semicolons', () => `sep=;\n${csv(ROWS, ';')}`],
  ['tabs', () => csv(ROWS, '\t')],
  ['a Markdown fence', () => ['```csv', csv(), '```'].join('\n')],
  ['a BOM', () => `\ufeff${csv()}`],
  ['UTF-16', () => iconv.encode(csv(ROWS, '\t'), 'utf-16')],
  ['UTF-16 with no BOM', () => iconv.encode(csv(), 'utf-16be')],
  ['Windows-1252', () => iconv.encode(csv(), 'windows-1252')],
  ['CRLF', () => csv().replaceAll('\n', '\r\n')],
  ['CR', () => csv().replaceAll('\n', '\r')],
  ['decomposed accents', () => csv().normalize('NFD')],
  [
    'other headings in another order',
    () =>
      csv(
        [
          [' BOOK_TITLE', 'Author(s)', 'isbn-10', 'Year Published', 'No. of pages'],
          ...ROWS.slice(1),
        ].map((row) => row.toReversed()),
      ),
  ],
  [
    'a title above, and empty and short rows',
    () => `"Our books\n\n${csv([ROWS[0], ['', ''], ROWS[1], ROWS[0], ['Two\nLines']])}\n\n`,
  ],
  [
    'a workbook',
    () =>
      workbook([['Our books'], ROWS[0], [ROWS[1][0], ROWS[1][1], 261102214, 1999, 1463], ROWS[2]]),
  ],
])('reads the same books from a file with %s', async (_, make) => {
  expect((await upload(await make())).body).toMatchObject({
    rows: 2,
    created: 2,
    duplicates: 0,
    rejected: 0,
    problems: [],
  });
  expect(await catalogue()).toMatchObject(BOOKS);
});

it.each([
  [
    'Goodreads',
    'Title,Author,Author l-f,ISBN,ISBN13,Year Published,Original Publication Year\nA,Ann Lee,"Lee, Ann","=""0261102214""","=""""",,1937',
    { author: 'Ann Lee', isbn: '0261102214', year: '1937' },
  ],
  [
    'LibraryThing',
    Buffer.from(
      'Title\tPrimary Author\tPublication\tDate\tComment\tPage Count\tISBN\nThe 12" \xc3\xa9\tLee, Ann\tNorth & Co. (2001), Paperback\t?\tna\xefve\txii; 98\t[0261102214]',
      'latin1',
    ),
    {
      title: 'The 12" é',
      author: 'Ann Lee',
      publisher: 'North & Co.',
      year: '2001',
      pages: 98,
      isbn: '0261102214',
    },
  ],
  [
    'StoryGraph',
    'Title,Authors,ISBN/UID,Tags\nA,"Ann Lee, Bo Ek",261102214,private',
    { author: 'Ann Lee, Bo Ek', isbn: '0261102214', gender: null },
  ],
  [
    'Calibre',
    'authors,cover,isbn,identifiers,pubdate,title\nUnknown,C:\\c.jpg,9.78026E+12,"x:261102214,isbn:9780261102217",0101-01-01T00:00:00+00:00,A',
    { author: null, image: null, isbn: '9780261102217', year: null },
  ],
  [
    'a home-made list',
    'Book Title / Name,Author/Editor,ISBN-13 Number,Publishing House,Page #\nA,Ann Lee,9780261102217,North,9',
    { title: 'A', author: 'Ann Lee', isbn: '9780261102217', publisher: 'North', pages: 9 },
  ],
  [
    'split names',
    "Title (Series),Title,Author's Last Name,Author's First Name\nS,A,Lee,Ann",
    { title: 'A', author: 'Ann Lee' },
  ],
  [
    'a loan list',
    'Title,Author,First Name,Last Name,Identifier\nBeowulf,,Sue,Smith,20240007',
    { author: null, isbn: null },
  ],
  ['one column', 'Title\nNight, Again', { title: 'Night, Again' }],
])('understands the layout of %s', async (_, file, book) => {
  const { created, columns, problems } = (await upload(file)).body;
  expect([created, problems]).toEqual([1, columns.author ? [] : [NO_AUTHORS]]);
  expect(await catalogue()).toMatchObject([book]);
});

it('takes the file under any content type, or in a form', async () => {
  for (const type of ['application/json', 'application/x-www-form-urlencoded', 'text/plain', 'csv'])
    expect((await upload(csv(), '?dryRun=true', type)).body.created).toBe(2);
  expect(await catalogue()).toEqual([]);
  expect((await upload(form(csv()), '', MULTIPART)).body.created).toBe(2);
  expect(await upload(form(csv(), 'other'), '', MULTIPART)).toFailWith(400, '0100');
  expect(await upload(form(csv()).slice(0, -12), '', MULTIPART)).toFailWith(400, '0101');
});

it('reports by line, guesses no ISBN, and lets the other rows in', async () => {
  const { body } = await upload(
    'Title,ISBN,Pages\r\n"One\r\nTwo",9.78026110222e+12\r\n\r\n,0261102214\r\nThree,0261102215,many\r\nFour,a,1,b',
  );
  expect(body).toEqual({
    fileColumns: expect.any(Array),
    dryRun: false,
    importId: expect.any(String),
    encoding: 'UTF-8',
    dropped: [],
    rows: 4,
    created: 2,
    duplicates: 0,
    rejected: 2,
    columns: { title: 'Title', isbn: 'ISBN', pages: 'Pages' },
    unusedColumns: [],
    problems: [
      [1, 'warning', 'NO AUTHOR'],
      [2, 'warning', '9.78026110222e+12'],
      [5, 'error', 'no title'],
      [6, 'warning', 'many'],
      [6, 'warning', '0261102215'],
      [7, 'error', '4 cells'],
    ].map(([line, level, text]) => ({ line, level, message: expect.stringContaining(text) })),
  });
  expect((await catalogue()).map(({ isbn }) => isbn)).toEqual([null, null]);
});

it('loses no row between stray quotes without a word', async () => {
  const tabs = await upload(
    'Title\tAuthor\tNote\nA\tx\t"Best ever\nB\ty\t\nC\tz\theight 8"\nTotal\t3',
  );
  expect(tabs.body).toMatchObject({
    created: 3,
    unusedColumns: ['Note'],
    problems: [{ line: 5, level: 'error' }],
  });
  const dittos = await upload(
    'Title,Author,Year\nEmma,Austen,1815\nPersuasion,",1817\nSanditon,",1817',
  );
  expect(dittos.body.problems).toMatchObject([
    { line: 3, message: expect.stringContaining('quote') },
  ]);
  expect((await upload('Title,Author')).body.problems[0].message).toContain('no rows');
});

it('reads the best sheet of a workbook that has books, and names the others', async () => {
  const sheets = Object.entries({
    Template: [['Title', 'Author', 'ISBN']],
    Fiction: [
      ['Title', 'Author'],
      ['Emma', 'Austen'],
    ],
    Wishes: [['Title'], ['Sanditon']],
  }).map(([sheet, rows]) => ({ sheet, data: rows }));
  expect((await upload(await writeWorkbook(sheets).toBuffer())).body).toMatchObject({
    created: 1,
    problems: [{ message: expect.stringMatching(/"Fiction" was read.*"Wishes"/) }],
  });
});

it('passes over the chart sheets and hidden sheets of a workbook', async () => {
  // A chart, then a hidden sheet with the better header, then the books.
  const { body } = await upload(readFileSync(`${ROOT}/test/support/chart-and-hidden-sheet.xlsx`));
  expect(body.problems).toEqual([NO_AUTHORS]);
  expect(await catalogue()).toMatchObject([{ title: 'Emma' }]);
});

it('lists 1,000 problems and counts the rest', async () => {
  const { problems } = (await upload(`Title,Author\n${',Nobody\n'.repeat(1234)}`)).body;
  expect([problems.length, problems.at(-1).message]).toEqual([
    1001,
    expect.stringContaining('234 more'),
  ]);
});

it.each([
  ['', 'empty'],
  ['Name;Phone\nAnn;1', '"Name", "Phone"'],
  ['%PDF-1.7', 'PDF'],
  ['PK\x03\x04 and no more', 'workbook'],
  ['Title,Author\nFine,Ann\n"Open,Bo\nLost,Cy', 'line 3'],
  ['Title,Author\nFine,Ann\n"Open,Bo\nLost,Cy\n"Quoted",Di', 'line 3'],
  [iconv.encode('Title,Author\nLalka,Bolesław Prus\nEden,Stanisław Lem', 'windows-1250'), 'UTF-8'],
  [iconv.encode('Title,Author\nLes Misérables,Mérimée', 'macintosh'), 'UTF-8'],
  [iconv.encode('Title,Author\nLes Misérables,Brontë', 'cp850'), 'UTF-8'],
])('refuses a file it cannot understand, and names the cause (%#)', async (file, cause) => {
  const reply = await upload(file);
  expect(reply).toFailWith(400, '0101');
  expect(reply.body.errors[0].message).toContain(cause);
  expect(await catalogue()).toEqual([]);
});

it('skips duplicates, changes no book, and collects them all', async () => {
  const existing = await createBook(await reader(api), {
    title: 'Émile',
    author: 'Rousseau',
    year: '1762',
    isbn: '0261102214',
  });
  const file = `Title,Author,Year,ISBN\nEmile: or On Education,,,978-0-261-10221-7\nEMILE,rousseau,1762,\nEmile,Rousseau,1800,\némile,Rousseau,1800,\nEmile,Rousseau,1762,${isbnOf(2)}\nEmile (Classics),,,${isbnOf(2)}`;
  expect((await upload(file, '?collection=true')).body).toMatchObject({
    rows: 6,
    created: 2,
    duplicates: 4,
  });
  expect((await upload(file)).body).toMatchObject({ created: 0, duplicates: 6 });
  const books = await catalogue();
  expect(books[0]).toEqual(existing);
  expect((await logged(me)).body.bookIds).toEqual(books.map(({ id }) => id));
});

it('creates each book once when two instances import the same file at once', async () => {
  const twin = (await api.twin()).bearer(me.token);
  const reports = await times(4, (n) => (n % 2 ? me : twin).post('books/import', numbered(3000)));
  expect(reports.map(({ body }) => body.created).sort()).toEqual([0, 0, 0, 3000]);
  expect((await me.get('books')).body.total_count).toBe(3000);
});

it('leaves nothing of a dropped upload', async () => {
  const file = numbered(5000);
  const { socket } = await rawConnection(
    api,
    `POST /api/v1/books/import HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${me.token}\r\nContent-Length: ${file.length + 1}\r\n\r\n${file}`,
  );
  await sleep(300);
  socket.destroy();
  expect((await upload(file)).body.created).toBe(5000);
});

it('answers reads and writes during an import, and leaves nothing of it when killed', async () => {
  const doomed = await api.twin();
  // The import waits for this lock after its books are in, and before it commits.
  const release = await holdLock(api.databaseUrl, 'LOCK collection_entries');
  const importing = doomed
    .bearer(me.token)
    .post('books/import?collection=true', numbered(2000))
    .catch(() => 'cut off');
  await until(() => isAnyoneWaiting(api.databaseUrl));
  await createBook(me, { title: 'Volume meanwhile' });
  await doomed.run.stop('SIGKILL');
  await release();
  expect(await importing).toBe('cut off');
  expect((await me.get('books')).body).toMatchObject({ count: 1, total_count: 1 });
});

it('holds readers to their limits, and librarians to higher ones', async () => {
  expect(await upload(numbered(20_001))).toFailWith(413, '0102');
  expect((await upload(numbered(20_000), '?dryRun=true')).body.created).toBe(20_000);
  expect(
    (await (await librarian(api)).post('books/import?dryRun=true', numbered(20_001))).body.created,
  ).toBe(20_001);
  const announced = await rawConnection(
    api,
    `POST /api/v1/books/import HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${me.token}\r\nContent-Length: 27000000\r\n\r\n`,
  );
  expect(await until(announced.received)).toMatch(/^HTTP\/1.1 413/);
  const bomb = await workbook([
    ['Title'],
    ...Array.from({ length: 900 }, (_, n) => [`${n}${'x'.repeat(30_000)}`]),
  ]);
  expect(bomb.length).toBeLessThan(1_000_000);
  expect(await upload(bomb)).toFailWith(413, '0102');
  expect(await catalogue()).toEqual([]);
});

it('imports from the command line, with a progress bar', async () => {
  const file = `${scratchFolder()}/books.csv`;
  writeFileSync(file, csv());
  const { code, stdout, stderr } = await command(['import', file], {
    DATABASE_URL: api.databaseUrl,
  });
  expect([code, stdout, stderr]).toEqual([
    0,
    expect.stringContaining('2 rows: 2 created'),
    expect.stringMatching(/\[#+\] 100%/),
  ]);
  expect(await catalogue()).toMatchObject(BOOKS);
});

describe('export', () => {
  const withoutIds = (books) => books.map((book) => ({ ...book, id: undefined }));

  it('keeps formulas as text, and comes back field for field', async () => {
    for (const title of [
      '=1+1',
      '+x',
      '-x',
      '@x',
      "'=x",
      "'Tis",
      '007',
      'a;=b',
      '="x"',
      'Title',
      'Title',
      'a\ufeffb',
      'Line\r\nbreak, "quoted"\tand \\N',
      'e\u0301',
    ])
      await createBook(me, { title });
    await createBook(me, {
      subtitle: 'N/A',
      author: 'Unknown',
      gender: 'A > B',
      publisher: '-',
      year: 'c. 1900',
      pages: 7,
      isbn: '0-261-10221-4',
      image: 'cover.jpg',
    });
    await createBook(me, { year: '-500', isbn: isbnOf(3) });
    const before = await catalogue();
    const { text, headers } = await me.get('books/export');
    expect(headers).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': expect.stringContaining('attachment'),
    });
    expect(text).toMatch(/^\ufeffid,title,/);
    expect(text).not.toMatch(/,"?[=+\-@]/);
    await api.sql('TRUNCATE books CASCADE');
    expect((await upload(text)).body.problems).toEqual([]);
    expect(withoutIds(await catalogue())).toEqual(withoutIds(before));
  });

  it("streams every book, and takes the list's filters", async () => {
    await upload(numbered(2000));
    await upload('Title\nMine', '?collection=true');
    const rows = async (filters) =>
      (await me.get(`books/export${filters}`)).text.trim().split('\r\n').length - 1;
    expect([
      await rows(''),
      await rows('?title=volume'),
      await rows('?title=me+199'),
      await rows('?collection=true'),
      await rows('?q=mine'),
      await rows('?author=x'),
    ]).toEqual([2001, 2000, 11, 1, 1, 0]);
    expect(titlesOf(await me.get(`users/${me.id}/books`))).toEqual(['Mine']);
  });
});

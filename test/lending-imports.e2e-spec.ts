import { writeFileSync } from 'node:fs';
import { scratchFolder } from './support/cleanup.js';
import { answer, MONDAY } from './support/front-desk.js';
import { importingLibrary, like } from './support/importing.js';
import { createBook, isbnOf, reader } from './support/people.js';
import { command } from './support/service.js';

const library = importingLibrary();
const { read, addCopy, addReader, lend, queue, takeBack, setPolicy } = library;
const { empty, send, load, undo, all, fieldsOf } = library;
const problems = (report, level) =>
  report.problems
    .filter((one) => one.level === level)
    .map(({ line, message }) => `${line} ${message}`);

describe('copies', () => {
  const STOCK = [
    'Barcode,Title,Author,ISBN,Dewey,Shelf,Copies,Price',
    `0007,Heidi,Johanna Spyri,${isbnOf(1)},833.8,Fiction,,£6.99`,
    `0008,Heidi,Johanna Spyri,${isbnOf(1)},833.8,Fiction,,gift`,
    ',Kidnapped,R. L. Stevenson,,823.8,Class sets,3,"4,50"',
    '0008,Emma,Jane Austen,,823.7,Fiction,,',
    ',On order,Somebody,,,,0,',
    ',Persuasion,Jane Austen,,,,many,',
  ];
  const COUNTS = { rows: 6, created: 4, duplicates: 0, rejected: 2, copies: 5, books: 3 };

  it('makes the copies of each row, and no book for a rejected one', async () => {
    const report = await load('copies', STOCK);
    expect(report).toMatchObject(COUNTS);
    expect(problems(report, 'error')).toEqual(like(/^5 .*"0008" is on line 3/, /^7 .*"many"/));
    expect(problems(report, 'warning')).toEqual(
      like(/^1 Barcodes are made up for 3 of the 5/, /^3 The price "gift"/),
    );
    expect(await fieldsOf('copies', 'barcode', 'title', 'callNumber', 'location', 'price')).toEqual(
      [
        ['0007', 'Heidi', '833.8', 'Fiction', 699],
        ['0008', 'Heidi', '833.8', 'Fiction', null],
        ...Array(3).fill([
          expect.stringMatching(/^C\d{7}$/),
          'Kidnapped',
          '823.8',
          'Class sets',
          450,
        ]),
      ],
    );
    expect((await fieldsOf('books', 'title')).flat().sort()).toEqual([
      'Heidi',
      'Kidnapped',
      'On order',
    ]);
  });

  it('reports the same in a dry run, with a preview, and saves nothing', async () => {
    const report = await load('copies', STOCK, '?dryRun=true');
    expect(report).toMatchObject(COUNTS);
    expect(report.preview[2]).toMatchObject({ line: 4, title: 'Kidnapped', copies: 3, price: 450 });
    expect([await all('copies'), await all('books')]).toEqual([[], []]);
  });

  it('adds nothing the second time, and then only what a larger quantity or another shelf asks for', async () => {
    await load('copies', STOCK);
    const again = await load('copies', STOCK);
    expect(again).toMatchObject({ created: 0, duplicates: 4, rejected: 2, copies: 0, books: 0 });
    expect(again.dropped.map(({ line, matched }) => `${line} ${matched.label}`)).toEqual([
      '2 Heidi',
      '3 Heidi',
      '4 Kidnapped',
      '6 On order',
    ]);
    const more = [
      'Title,Author,Location,Qty',
      'Kidnapped,R. L. Stevenson,class sets,5',
      'Kidnapped,R. L. Stevenson,Attic,1',
      'Kidnapped,R. L. Stevenson,Attic,1',
    ];
    expect(await load('copies', more)).toMatchObject({ created: 3, copies: 4, books: 0 });
    expect(await load('copies', more)).toMatchObject({ created: 0, copies: 0 });
  });

  it("rejects a barcode that is on another book's copy, and one that a spreadsheet has rounded", async () => {
    await load('copies', ['Barcode,Title,Author', 'a1,Heidi,Spyri', 'a2,Heidi,Spyri']);
    const report = await load('copies', [
      'Barcode,Title,Author',
      'A1,Emma,Austen',
      'A2,Heidi: a story,Johanna Spyri',
      '3.12E+13,Emma,Austen',
    ]);
    expect(report).toMatchObject({ created: 0, duplicates: 1, rejected: 2, books: 0 });
    expect(problems(report, 'error')).toEqual(like(/another book, "Heidi"/, /rounded/));
  });

  it('takes a quantity beside a barcode for further copies, unless each of them has a row', async () => {
    const report = await load('copies', [
      'Barcode,Title,Copies',
      '1,Heidi,2',
      '2,Heidi,2',
      '3,Emma,3',
    ]);
    expect(report).toMatchObject({ created: 3, copies: 5 });
  });

  it('makes no barcode that the file has further down', async () => {
    const next = Number((await addCopy()).barcode.slice(1)) + 1;
    const taken = `C${String(next).padStart(7, '0')}`;
    expect(await load('copies', ['Barcode,Title', ',Heidi', `${taken},Emma`])).toMatchObject({
      copies: 2,
    });
  });

  it("reads foreign headings, and prices in the policy's currency", async () => {
    await setPolicy({ currency: 'JPY' });
    await load('copies', [
      'Code-barres;Titre;Cote;Emplacement;Prix;Support',
      '1;Nana;R ZOL;Salle;¥1,500;dvd',
    ]);
    expect(await fieldsOf('copies', 'callNumber', 'location', 'price', 'type')).toEqual([
      ['R ZOL', 'Salle', 1500, 'dvd'],
    ]);
  });

  it("hands a reader's book to the library", async () => {
    const owner = await reader(library.api);
    const book = await createBook(owner, { title: 'Heidi', isbn: isbnOf(2) });
    await load('copies', ['Title,ISBN', `Heidi,${isbnOf(2)}`]);
    expect(await owner.patch(`books/update/${book.id}`, { title: 'Mine' })).toAnswer(403);
  });

  it('is undone but for what has been lent, held or scanned', async () => {
    const report = await load('copies', [
      'Barcode,Title',
      '1,Lent',
      '2,Lent',
      '3,Held',
      '4,Seen',
      '5,Idle',
    ]);
    const [lent, , held] = await all('copies');
    const pupil = await addReader();
    await lend(lent, pupil);
    await queue(held, pupil);
    await answer(library.desk.post('copies/seen', { barcodes: ['4'] }));
    const { removed, kept, keptRecords } = await undo(report);
    expect([removed, kept]).toEqual([
      { copies: 2, books: 1 },
      { copies: 3, books: 3 },
    ]);
    expect(keptRecords.slice(0, 3).map(({ label, why }) => `${label} ${why}`)).toEqual(
      like(/1 .*lent/, /3 .*waits/, /4 .*scanned/),
    );
  });
});

describe('readers', () => {
  it.each([
    ['First name,Surname', 'Ada,King', 'Ada King'],
    ['Name,Vorname', 'King,Ada', 'Ada King'],
    ['Name,First name', 'Ada King,Ada', 'Ada King'],
    ['Nom,Prénom', 'King,Ada', 'Ada King'],
    ['Nombre,Apellidos', 'Ada,King Noel', 'Ada King Noel'],
    ['Student name,Class', 'Ada King,5B', 'Ada King'],
    ['姓,名', '山田,花子', '山田花子'],
  ])('reads a name under %s', async (headings, row, name) => {
    await load('readers', [headings, row]);
    expect(await fieldsOf('readers', 'name')).toEqual([[name]]);
  });

  it('takes a no-break space for a space', async () => {
    await load('readers', [
      'Card\u00a0no,Name,Class',
      '\u00a0T\u00a012\u200b,Ada\u00a0King,5\u202fB\u00a0',
    ]);
    expect(await fieldsOf('readers', 'card', 'name', 'group')).toEqual([
      ['T 12', 'Ada King', '5 B'],
    ]);
  });

  it('updates a known card from the cells that are filled', async () => {
    await addReader({
      card: 'p01',
      name: 'Ada',
      group: '5B',
      email: 'ada@example.com',
      note: 'Kept',
    });
    await addReader({ card: 'p02', name: 'Ben', group: '6B' });
    const file = [
      'Card,Name,Class,Email',
      'P01,,6B,',
      'p02,Ben,6B,',
      '003,Cy,1A,at home',
      '003,Di,1A,',
      '004,,1A,',
    ];
    const counts = { created: 1, duplicates: 2, updated: 1, rejected: 2 };
    expect(await load('readers', file, '?dryRun=true')).toMatchObject({
      ...counts,
      preview: [{ card: '003' }],
    });
    expect((await read('readers?group=5b')).page).toHaveLength(1);
    expect(await load('readers', file)).toMatchObject(counts);
    expect(await fieldsOf('readers', 'card', 'name', 'group', 'email', 'note')).toEqual([
      ['p01', 'Ada', '6B', 'ada@example.com', 'Kept'],
      ['p02', 'Ben', '6B', null, null],
      ['003', 'Cy', '1A', null, null],
    ]);
    expect((await read('readers?group=6b')).page).toHaveLength(2);
  });

  it('keeps namesakes without cards apart, and doubles none of them', async () => {
    const file = ['Name,Class', 'Sam Lee,5B', 'Sam Lee,5B', 'Sam Lee,6A', 'Jo,'];
    expect(await load('readers', file)).toMatchObject({
      created: 4,
      problems: [{ question: { reason: 'codesMade' } }],
    });
    expect(await load('readers', file)).toMatchObject({ created: 0, duplicates: 4, updated: 0 });
    expect(problems(await load('readers', ['Name,Class', 'Jo,7C']), 'warning')).toEqual(
      like(/made up/, /give their card/),
    );
  });

  it('refuses expiry dates that fit both orders, until the option settles it', async () => {
    const file = ['Name,Expires', 'Ada,03/04/2028'];
    const refusal = await answer(send('readers', file), 400);
    expect(refusal.errors[0].message).toContain('dateOrder=dayFirst');
    await load('readers', file, '?dateOrder=monthFirst');
    expect(await fieldsOf('readers', 'expiresOn')).toEqual([['2028-03-04']]);
  });

  it('is undone but for readers with loans, holds or fees', async () => {
    await addReader({ card: '0', group: 'Old' });
    const report = await load('readers', [
      'Card,Name,Class',
      ...[0, 1, 2, 3, 4].map((card) => `${card},Ada,New`),
    ]);
    const [, borrower, waiter, debtor] = await all('readers');
    const copy = await addCopy();
    await lend(copy, borrower);
    await queue(copy, waiter);
    await answer(
      library.desk.post(`readers/${debtor.id}/fees`, { kind: 'charge', amount: 5 }),
      201,
    );
    expect(await undo(report)).toMatchObject({
      removed: { readers: 1 },
      restored: { readers: 1 },
      kept: { readers: 3 },
    });
    expect((await fieldsOf('readers', 'card', 'group')).join(' ')).toBe('0,Old 1,New 2,New 3,New');
  });
});

describe('loans', () => {
  const HEAD = 'Barcode,Card,Due date';
  beforeEach(async () => {
    await load('copies', [
      'Barcode,Title,Type,Status',
      '1,Heidi,,',
      '2,Heidi,,',
      '3,Film,dvd,reference',
      '4,Emma,,withdrawn',
      '5,Emma,,',
    ]);
    await load('readers', ['Card,Name,Email', 'a,Ada,ada@example.com', 'b,Ben,', 'c,Cy,']);
  });

  it("opens loans past the policy's limits, under its fine terms, in the order that the column shows", async () => {
    await setPolicy({
      rules: [
        { maxLoans: 1, finePerDay: 10 },
        { type: 'DVD', finePerDay: 100 },
      ],
    });
    const file = [HEAD, '1,A,03/04/2027', '3,a,27/02/2027'];
    expect((await load('loans', file, '?dryRun=true')).preview[0]).toMatchObject({
      title: 'Heidi',
      readerName: 'Ada',
    });
    expect(await load('loans', file)).toMatchObject({ created: 2 });
    expect(await fieldsOf('loans', 'barcode', 'dueDate', 'overdue')).toEqual([
      ['1', '2027-04-03', false],
      ['3', '2027-02-27', true],
    ]);
    expect((await all('copies'))[0].state).toBe('onLoan');
    expect(await takeBack({ barcode: '3' })).toMatchObject({
      fee: 200,
      copy: { state: 'notForLoan' },
    });
    expect(await load('loans', file)).toMatchObject({ created: 0, duplicates: 2 });
  });

  it('rejects each row that cannot be a loan, and says why', async () => {
    await lend({ barcode: '5' }, { card: 'b' });
    const rows = ['9,a', '1,z', '4,a', '5,a', '2,a', '2,b'].map((row) => `${row},${MONDAY}`);
    const report = await load('loans', [
      `${HEAD},Returned`,
      ...rows,
      '3,a,soon',
      '3,a,',
      `3,a,${MONDAY},${MONDAY}`,
      '3,a,2099-01-01',
    ]);
    expect(report).toMatchObject({ created: 1, duplicates: 0, rejected: 9 });
    expect(problems(report, 'error')).toEqual(
      like(
        /No copy/,
        /No reader/,
        /withdrawn/,
        /another reader/,
        /line 6/,
        /no date/,
        /no due date/,
        /ended/,
        /ten years/,
      ),
    );
  });

  it("fills the borrower's hold, and passes on the copy that waited for it", async () => {
    const [one, two] = await all('copies');
    for (const card of ['a', 'b']) await queue(one, { card });
    await takeBack(two);
    await load('loans', [HEAD, `1,a,${MONDAY}`]);
    expect(await fieldsOf('holds', 'state', 'barcode')).toEqual([
      ['filled', null],
      ['ready', '2'],
    ]);
    await load('loans', [HEAD, `2,c,${MONDAY}`]);
    expect(await fieldsOf('holds', 'state')).toEqual([['filled'], ['queued']]);
  });

  it('is undone but for loans that were returned or renewed, and frees the copies', async () => {
    const report = await load('loans', [
      HEAD,
      ...[1, 2, 3, 5].map((barcode) => `${barcode},a,${MONDAY}`),
    ]);
    await takeBack({ barcode: '1' });
    await answer(library.desk.post(`loans/${(await all('loans'))[1].id}/renew`));
    expect(await undo(report)).toMatchObject({ removed: { loans: 2 }, kept: { loans: 2 } });
    expect((await fieldsOf('copies', 'state')).flat()).toEqual([
      'available',
      'onLoan',
      'notForLoan',
      'withdrawn',
      'available',
    ]);
  });
});

describe('exports', () => {
  const download = async (path) => (await library.desk.get(path)).text;

  it('gives copies and readers that an empty library imports as they were', async () => {
    const { id: bookId } = await createBook(library.desk, { title: '=1+1', isbn: isbnOf(3) });
    await addCopy({
      bookId,
      barcode: '007',
      callNumber: '005.10',
      price: 1250,
      note: '@home',
      state: 'repair',
    });
    await addCopy({ location: 'Attic', type: 'dvd', price: 0 });
    await addReader({
      card: '0042',
      name: '-Ada',
      group: '5B',
      email: 'ada@example.com',
      expiresOn: '2028-03-04',
      blocked: 'Ask',
      keepHistory: true,
      language: 'es',
      note: 'Twin',
    });
    const snapshot = async () =>
      [...(await all('copies')), ...(await all('readers'))].map((one) => ({
        ...one,
        id: 0,
        bookId: 0,
      }));
    const before = await snapshot();
    const files = {
      copies: await download('copies/export'),
      readers: await download('readers/export'),
    };
    expect(files.copies).toContain("'007,'=1+1");
    expect(files.readers).toContain("'0042,'-Ada");
    for (const [kind, file] of Object.entries(files))
      expect(await load(kind, [file])).toMatchObject({
        created: 0,
        problems: [],
        unusedColumns: [],
      });
    await empty();
    for (const [kind, file] of Object.entries(files)) await load(kind, [file]);
    expect(await snapshot()).toEqual(before);
  });

  it('keeps the released columns in their places', async () => {
    const headerOf = async (kind) => (await download(`${kind}/export`)).trim();
    expect(await headerOf('copies')).toBe(
      'barcode,title,subtitle,author,gender,publisher,year,pages,isbn,volume,edition,callNumber,location,type,price,note,state',
    );
    expect(await headerOf('readers')).toBe(
      'card,name,group,category,email,expiresOn,blocked,keepHistory,note,language',
    );
    expect(await headerOf('loans')).toBe(
      'group,readerName,card,title,barcode,loanedAt,dueDate,returnedAt,renewals,state,overdue,id',
    );
  });

  it('takes the filters of the lists', async () => {
    await load('copies', ['Title,Location', 'Heidi,Attic', 'Emma,Hall']);
    await load('readers', ['Name,Class', 'Ada,5B', 'Ben,6B']);
    const rows = async (path) => (await download(path)).trim().split('\n').slice(1);
    expect(await rows('copies/export?location=hall')).toEqual(like(/Emma/));
    expect(await rows('readers/export?group=6b')).toEqual(like(/Ben/));
  });
});

it('leaves out a language that the service lacks, and says so', async () => {
  const report = await load('readers', ['Card,Name,Language', 'a,Ada,es-MX', 'b,Ben,Welsh']);
  expect(problems(report, 'warning')).toEqual(like(/^3 The language "Welsh" is none of en, es/));
  expect(await fieldsOf('readers', 'language')).toEqual([['es'], [null]]);
});

it.each(['books', 'copies', 'readers', 'loans'])(
  'lists, for the page, just the fields that an import of %s can be given',
  async (kind) => {
    const listed = (await read('imports/fields')).filter((field) => field.kind === kind);
    const { message } = (await send(kind, ['a'], '?columns=nonsense:A')).body.errors[0];
    expect(message).toMatch(
      new RegExp(` none of ${listed.map(({ name }) => name).join(', ')}, ignore$`),
    );
    expect(new Set(listed.map(({ label }) => label)).size).toBe(listed.length);
  },
);

it('imports another kind from the command line, with its options', async () => {
  const file = `${scratchFolder()}/class.csv`;
  writeFileSync(file, Buffer.from('c0edede02c30332f30342f32303238', 'hex'));
  const options =
    '--as readers --columns name:A,expiresOn:B --encoding cp1251 --date-order monthFirst';
  const { stdout } = await command(['import', file, ...options.split(' ')], {
    DATABASE_URL: library.api.databaseUrl,
  });
  expect(stdout).toContain('updated: 0\n1 rows: 1 created');
  expect(await fieldsOf('readers', 'name', 'expiresOn')).toEqual([['Анна', '2028-03-04']]);
});

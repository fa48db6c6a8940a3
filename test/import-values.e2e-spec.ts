import { utils, write } from '@e965/xlsx';
import { problemOf } from './support/front-desk.js';
import { importingLibrary, like } from './support/importing.js';
import { isbnOf } from './support/people.js';
import { command } from './support/service.js';

const library = importingLibrary();
const { send, load, undo, fieldsOf } = library;
const TITLES = ['The owl', 'The bee', 'The ant', 'The elk', 'The eel', 'The cod'];
const NAMES = ['Ada King', 'Ben Hill', 'Cy Young', 'Di Marsh', 'Ed Reed', 'Flo Low'];

/** Six rows. Each column is a list of its cells, or makes them from the row's number. */
const table = (columns) => [
  Object.keys(columns).join(),
  ...TITLES.map((_, n) =>
    Object.values(columns)
      .map((cells) => (Array.isArray(cells) ? cells[n] : cells(n)))
      .join(),
  ),
];
const BOOKS = { Title: TITLES, Author: NAMES };
const STOCK = { ...BOOKS, Barcode: (n) => `B00${n}` };
const tryOut = (kind, file, search = '') => load(kind, file, `?dryRun${search}`);
const reasonsIn = ({ problems }) => problems.flatMap(({ question }) => question?.reason ?? []);
const optionIn = ({ message }) => /columns=\S+$/.exec(message)[0];

describe('the report', () => {
  it.each([
    ['codes', (n) => `X-${40 + n * 7}`],
    ['codes', (n) => `00${n}`],
    ['repeatedCodes', (n) => `${5 + (n % 2)}B`],
    ['rowNumbers', (n) => n + 1],
    ['numbers', (n) => 2 + (n % 3)],
    ['isbns', (n) => isbnOf(n + 1)],
    ['years', (n) => 1990 + n * 3],
    ['dates', (n) => `0${n + 1}/03/2021`],
    ['prices', (n) => `£${n + 3}.50`],
    ['names', NAMES],
    ['emailAddresses', (n) => `p${n}@example.com`],
    ['streetAddresses', (n) => `${n + 1} Mill Road`],
    ['webAddresses', (n) => `https://example.com/${n}`],
    ['flags', (n) => (n % 2 ? 'yes' : 'no')],
    ['labels', (n) => (n % 2 ? 'good' : 'worn')],
    ['text', TITLES],
  ])('lists an unread column of %s, with samples', async (looksLike, cells) => {
    const file = table({ ...STOCK, Zzz: cells });
    const { fileColumns } = await tryOut('copies', file);
    expect(fileColumns.map(({ field }) => field)).toEqual(['title', 'author', 'barcode', null]);
    expect(fileColumns[3]).toMatchObject({ column: 'D', heading: 'Zzz', looksLike });
    expect(fileColumns[3].samples[0]).toBe(file[1].split(',')[3]);
  });

  it('lists a column that has no heading, and one that is first filled far down', async () => {
    const rows = Array.from({ length: 2100 }, (_, n) => `Book ${n},Ames,x,`);
    const report = await tryOut('copies', ['Title,Author,,Sticker', ...rows, 'Last,Ames,x,S7001']);
    expect(report.fileColumns.slice(2)).toMatchObject([
      { column: 'C', samples: ['x'] },
      { samples: ['S7001'] },
    ]);
    expect(optionIn(report.problems[0])).toBe('columns=barcode:D');
  });

  it.each([
    ['Password', 'hunter22', ''],
    ['Password', 'hunter22', '?columns=note:C'],
    ['PIN', '731906', ''],
    ['Pincode', '731906', ''],
    ['Heslo', 'hunter22', ''],
    ['Note', '$2b$10$abcdefghijklmnop', ''],
  ])('neither shows nor stores %s %s%s', async (heading, secret, search) => {
    const reply = await send(
      'readers',
      [`Name,Class,${heading},Desk`, `Ada,5B,${secret},left`, `Ben,Hill,5B,${secret},right`],
      search,
    );
    expect(reply.body).toMatchObject({
      created: 1,
      fileColumns: [{}, {}, { looksLike: 'secrets', samples: [] }, { samples: ['left'] }],
    });
    expect(reply.text + JSON.stringify(await library.all('readers'))).not.toContain(secret);
  });
});

it.each(['Library Pass', 'PIN'])(
  'reads the cards under %s, if the caller says so',
  async (heading) => {
    await load('readers', [`${heading},Name`, 'P100,Ann Lee'], '?columns=card:A');
    expect(await fieldsOf('readers', 'card')).toEqual([['P100']]);
  },
);

describe('a heading that the values contradict', () => {
  it.each([
    ['Year', (n) => isbnOf(n + 1), 'year'],
    ['Pages', (n) => 1990 + n * 3, 'pages'],
    ['Publisher', (n) => 1990 + n * 3, 'publisher'],
    ['ISBN', (n) => 61000 + n, 'isbn'],
    ['Price', (n) => `2021-03-0${n + 1}`, 'price'],
    ['Copies', (n) => 1990 + n * 3, 'quantity'],
    ['Status', (n) => (n % 2 ? 'good' : 'worn'), 'state'],
  ])('is not followed for %s, unless the caller insists', async (heading, cells, field) => {
    const file = table({ ...STOCK, [heading]: cells });
    const { columns, problems } = await tryOut('copies', file);
    expect(columns[field]).toBeUndefined();
    const doubt = problems.find(({ question }) => question?.reason === 'headingDoubted');
    expect((await tryOut('copies', file, `&${optionIn(doubt)}`)).columns[field]).toBe(heading);
  });

  it('gives way to the next column for its field', async () => {
    await load(
      'copies',
      table({ ...BOOKS, Barcode: (n) => (n % 2 ? 'Y' : 'N'), 'Acc no': (n) => 700 + n }),
    );
    expect((await fieldsOf('copies', 'barcode')).join()).toBe('700,701,702,703,704,705');
  });

  it('gives way to the column that it has changed places with', async () => {
    const report = await tryOut(
      'books',
      table({ Title: (n) => isbnOf(n + 1), Author: NAMES, ISBN: TITLES }),
    );
    expect(report.preview[0].title).toBe('The owl');
    expect(report.problems.map(optionOrNot)).toContain('columns=isbn:A');
  });

  it('stays for a title, without which the file would be refused', async () => {
    const report = await tryOut('books', table({ Title: (n) => 1984 + n, Author: NAMES }));
    expect([report.created, reasonsIn(report)]).toEqual([6, ['headingDoubted']]);
  });
});
const optionOrNot = ({ message }) => /columns=\S+$/.exec(message)?.[0];

describe('made-up codes', () => {
  it.each([
    [
      'copies',
      'barcode',
      { Nr: (n) => n + 1, ...BOOKS, Leaves: (n) => 100 + n * 31, Sticker: (n) => `S70${n}` },
    ],
    ['readers', 'card', { Name: NAMES, Phone: (n) => `0700100${n}`, Kennung: (n) => `S70${n}` }],
  ])(
    'of %s come first in the report, with the option that reads the real ones',
    async (kind, field, columns) => {
      const file = [...table(columns), ',,'.repeat(4) + 'x'];
      const report = await load(kind, file);
      expect(report.problems[0].message).toMatch(
        /made up for 6 of the 6 .*"(Sticker|Kennung)".* undo this import/,
      );
      const again = `?${optionIn(report.problems[0])}`;
      expect(reasonsIn(await load(kind, file, `${again}&dryRun`))).toEqual(['madeBefore']);
      await undo(report);
      expect(reasonsIn(await load(kind, file, again))).toEqual([]);
      expect((await fieldsOf(kind, field)).join()).toBe('S700,S701,S702,S703,S704,S705');
    },
  );

  it('are told of in a list that has none, which still imports', async () => {
    expect(await load('copies', table(BOOKS))).toMatchObject({
      copies: 6,
      problems: [{ question: { reason: 'codesMade', proposal: [] } }],
    });
  });

  it("keep the caller's own option in the one that is proposed, and leave out what the caller ignores", async () => {
    const file = table({
      Werk: TITLES,
      Author: NAMES,
      Code: (n) => `C70${n}`,
      Sticker: (n) => `S70${n}`,
    });
    const { problems } = await tryOut('copies', file, '&columns=title:Werk,ignore:Code');
    expect(optionIn(problems[0])).toBe('columns=title:Werk,ignore:Code,barcode:Sticker');
  });

  it('are not needed where another column stands beside an empty or half-filled one', async () => {
    const accessions = { ...BOOKS, 'Stock number': (n) => 800 + n };
    expect(
      (await tryOut('copies', table({ Barcode: () => '', ...accessions }))).preview[5].barcode,
    ).toBe('805');
    const file = table({ Barcode: (n) => (n < 2 ? `B00${n}` : ''), ...accessions });
    await load('copies', file, `?${optionIn((await tryOut('copies', file)).problems[0])}`);
    expect((await fieldsOf('copies', 'barcode')).join()).toBe('B000,B001,802,803,804,805');
  });

  it.each([
    ['row numbers', { 'Item id': (n) => n + 1, Sticker: (n) => `S70${n}` }],
    ['an inventory number', { Inventarnummer: (n) => 9100 + n, Zzz: (n) => 3900100100 + n }],
    ['a weaker heading', { 'Item id': (n) => 9100 + n, 'Barcode on the cover': (n) => `S70${n}` }],
  ])('are suspected behind %s', async (_, columns) => {
    const { problems } = await tryOut('copies', table({ ...BOOKS, ...columns }));
    expect(problems).toMatchObject([
      { question: { reason: 'otherCodes', proposal: [{ column: 'D' }] } },
    ]);
  });
});

it.each(['books', 'copies'])(
  'says when an import of %s merges books that an unread column tells apart',
  async (kind) => {
    const file = table({
      ...STOCK,
      Title: () => 'Sums',
      Author: () => 'Ames',
      Condition: ['a', 'b', 'a'],
      Stufe: (n) => `${n + 3}`,
    });
    const report = await tryOut(kind, file);
    expect(report.problems[0].message).toMatch(/one book.*"Sums".*"Stufe".*columns=volume:E$/);
    const apart = await tryOut(kind, file, `&${optionIn(report.problems[0])}`);
    expect([apart.books ?? apart.created, apart.problems]).toEqual([6, []]);
  },
);

it.each([
  ['copies', 'isbn', { ...STOCK, Zzz: (n) => isbnOf(n + 1) }],
  ['copies', 'author', { Title: TITLES, Barcode: STOCK.Barcode, Zzz: NAMES }],
  ['copies', 'state', { ...STOCK, Zzz: (n) => (n ? 'On shelf' : 'Lost') }],
  ['copies', 'quantity', { ...BOOKS, 'Copies held': (n) => 2 + (n % 3) }],
  ['readers', 'firstName', { Card: STOCK.Barcode, Surname: NAMES, Rufname: ['Al', 'Bo', 'Cy'] }],
  ['readers', 'lastName', { Card: STOCK.Barcode, Name: () => 'Al', Zzz: ['Lee', 'Poe', 'Fry'] }],
  ['readers', 'group', { Card: STOCK.Barcode, Name: NAMES, 'Class this term': () => '5B' }],
  [
    'readers',
    'expiresOn',
    { Card: STOCK.Barcode, Name: NAMES, 'Membership ends': () => '2030-01-31' },
  ],
  [
    'readers',
    'blocked',
    { Card: STOCK.Barcode, Name: NAMES, Zzz: (n) => (n ? 'Active' : 'Suspended') },
  ],
])('asks about an unread column of %s that looks like the %s', async (kind, field, columns) => {
  const { problems } = await tryOut(kind, table(columns));
  expect(
    problems.find(({ question }) => question?.reason === 'columnUnread').question.proposal,
  ).toMatchObject([{ field }]);
});

describe('a file that lacks a needed column', () => {
  const LOANS = table({
    inventory_id: (n) => `L${n}`,
    patron_id: (n) => `K${n}`,
    due_date: () => '2027-04-01',
  });

  it('is refused for that column alone, with the likely one', async () => {
    const { message } = await problemOf(send('loans', LOANS), 400);
    expect(message).toMatch(
      /^The file has no heading "Barcode"\. .* add columns=barcode:inventory_id$/,
    );
    expect(message).not.toMatch(/"Card"|"Due date"/);
  });

  it('is described instead in a dry run that asks for that', async () => {
    expect(await tryOut('loans', LOANS, '&askColumns')).toMatchObject({
      rows: 0,
      fileColumns: [{ field: null }, { field: 'card' }, { field: 'dueDate' }],
      problems: [
        {
          question: {
            reason: 'columnMissing',
            proposal: [{ field: 'barcode', column: 'inventory_id' }],
          },
        },
      ],
    });
    expect(await send('loans', LOANS, '?askColumns')).toFailWith(400, '0101');
  });
});

describe('a returned loan never opens', () => {
  beforeEach(async () => {
    await load('copies', table(STOCK));
    await load('readers', ['Card,Name', 'a,Ada']);
  });
  const LOANS = { Barcode: STOCK.Barcode, Card: () => 'a', Due: () => '2027-02-01' };

  it.each([
    ['return_date', '2027-01-20', ''],
    ['Came back on', '2027-01-20', '0000-00-00'],
    ['is_return', '1', '0'],
    ['Status', 'returned_late', 'not returned'],
    ['Zzz', 'Checked in', 'Checked out'],
  ])('under %s', async (heading, ended, open) => {
    const report = await load(
      'loans',
      table({ ...LOANS, [heading]: (n) => (n < 4 ? ended : open) }),
    );
    expect([report.rejected, (await fieldsOf('loans', 'barcode')).join()]).toEqual([
      4,
      'B004,B005',
    ]);
  });

  it.each([
    ['Handed in', 'yes', 'no'],
    ['Active', 'false', 'true'],
    ['Zzz', '✓', ''],
    ['Loan end', '2027-01-20', ''],
    ['Zzz', '1800000000', ''],
  ])('under %s (%s), once the question is answered', async (heading, ended, open) => {
    const file = table({ ...LOANS, [heading]: (n) => (n < 4 ? ended : open) });
    await load('loans', file, `?${optionIn((await tryOut('loans', file)).problems[0])}`);
    expect((await fieldsOf('loans', 'barcode')).join()).toBe('B004,B005');
  });

  it.each([
    ['stateUnknown', { Status: () => 'R' }],
    ['columnUnread', { Zzz: (n) => (n ? '2027-01-20' : '') }],
  ])('without the question %s', async (reason, columns) => {
    expect(reasonsIn(await tryOut('loans', table({ ...LOANS, ...columns })))).toEqual([reason]);
  });
});

it.each([
  ['Return date', '2027-04-01'],
  ['Returnable', 'Yes'],
  ['Return reminder sent', '2027-02-20'],
])('opens a loan that has %s %s', async (heading, value) => {
  await load('copies', table(STOCK));
  await load('readers', ['Card,Name', 'a,Ada']);
  const file = table({
    Barcode: STOCK.Barcode,
    Card: () => 'a',
    Due: () => '2027-04-01',
    [heading]: () => value,
  });
  expect((await load('loans', file)).created).toBe(6);
});

it.each([
  ['a running number', (n) => n + 1],
  ['a few words', (n) => ['Maths', 'Art'][n % 2]],
])('asks about books that %s tells apart in a longer list', async (_, cell) => {
  const rows = Array.from({ length: 12 }, (_, n) => `Naruto,Ames,${cell(n)}`);
  expect(reasonsIn(await tryOut('books', ['Title,Author,Zzz', ...rows]))).toEqual(['booksMerged']);
});

it('takes neither a count of lost copies nor a missing cover for a state', async () => {
  const { problems } = await load('copies', [
    'Title,Author,Copies,Lost,Status',
    'Owls,Ames,3,1,',
    'Bees,Ames,1,,Missing cover',
  ]);
  expect(problems.slice(1).map(({ message }) => message)).toEqual(like(/may count/, /not known/));
  expect((await fieldsOf('copies', 'state')).flat()).toEqual(Array(4).fill('available'));
});

it('blocks only who is said not to be active, and says that it lifts no block', async () => {
  await load('readers', [
    'Card,Nombre,Apellido paterno,Apellido materno,Active',
    'a,Ana,Paz,Gil,Sí',
    'b,Bo,Paz,,no',
  ]);
  expect(await fieldsOf('readers', 'name', 'blocked')).toEqual([
    ['Ana Paz Gil', null],
    ['Bo Paz', 'Active: no'],
  ]);
  expect(await load('readers', ['Card,Active', 'b,yes'])).toMatchObject({
    updated: 0,
    problems: [{ message: expect.stringMatching(/lifts no block/) }],
  });
});

describe('a file that release 1.1 read otherwise', () => {
  it.each([
    ['readers', ['Card,Name', '71,Yan Poe'], ['Card,Name', '2777001,Yan Poe']],
    [
      'copies',
      ['Barcode,Title,Author', '42,Owls,Ames'],
      ['Barcode,Title,Author', 'S0042,Owls,Ames'],
    ],
    ['books', ['Title,Author', 'Owls,Ames'], ['Title,Author,Year', 'Owls,Ames,2001']],
  ])('does not double its %s without a word', async (kind, then, now) => {
    await load(kind, then);
    await library.api.sql('UPDATE imports SET updated = NULL');
    expect(reasonsIn(await tryOut(kind, now))).toEqual(['madeBefore']);
  });

  it('repeats a book whose author it had turned round', async () => {
    await load('books', ['Title,Author', '本の話,武悟 野口']);
    expect((await load('books', ['Title,Author', '本の話,野口武悟'])).duplicates).toBe(1);
  });
});

it('makes a copy of each barcode in a list, and counts the lines of the file', async () => {
  const file = [
    'Title,Author,Barcodes,Copies',
    'Owls,Ames,"B001, B002",3',
    'Bees,Ames,<7><8>,',
    'Ants,Ames,B002; B003,',
    'Elks,Ames,"A,1",',
  ];
  expect(await load('copies', file)).toMatchObject({
    books: 4,
    problems: [
      { question: { reason: 'codesMade' } },
      { line: 4, message: 'The barcode "B002" is on line 2 already' },
    ],
  });
  expect((await fieldsOf('copies', 'barcode')).flat()).toEqual(
    like('B001', 'B002', /^C\d+/, '7', '8', 'B003', 'A,1'),
  );
});

it('warns of a copy that the file says is on loan, and reads states from columns of yes and no', async () => {
  const file = table({
    ...STOCK,
    Status: ['Checked out', 'Prestado', 'No Loan'],
    Withdrawn: ['0', '0', '0', '1'],
    Lost: ['', '', '', '', 'yes', 'no'],
  });
  const { problems } = await load('copies', file);
  expect(problems.map(({ line, message }) => `${line} ${message}`)).toEqual(
    like(/^2 .*on loan/, /^3 .*on loan/),
  );
  expect((await fieldsOf('copies', 'state')).join()).toBe(
    'available,available,notForLoan,withdrawn,missing,available',
  );
});

it('counts a bare day number from 1904 in a workbook that does', async () => {
  const book = { ...utils.book_new(), Workbook: { WBProps: { date1904: true } } };
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([
      ['Card', 'Name', 'Expires'],
      [44988, 'Ada', 44988],
    ]),
    'A',
  );
  await load('readers', write(book, { bookType: 'xlsx', type: 'buffer' }));
  expect(await fieldsOf('readers', 'card', 'expiresOn')).toEqual([['44988', '2027-03-04']]);
});

it('warns of text that was garbled before it was exported', async () => {
  expect((await tryOut('books', ['Title,Author', 'ThÃ©rÃ¨se,Zola'])).problems).toMatchObject([
    { message: expect.stringMatching(/garbled/) },
  ]);
});

it('lists the known headings and layouts, for the page and by a command', async () => {
  const { headings } = (await library.read('imports/fields')).find(
    ({ name }) => name === 'expiresOn',
  );
  const { stdout } = await command(['headings', '--as', 'readers']);
  expect(headings).toContain('valid until');
  expect(stdout).toContain(`expiresOn: ${headings.join(', ')}\n`);
  expect(stdout).toContain('Koha patrons: cardnumber');
});

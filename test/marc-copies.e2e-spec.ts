import { marc } from './support/marc.js';
import { librarian } from './support/people.js';
import { startService } from './support/service.js';
import { rawConnection } from './support/stand-ins.js';

let api, staff;
beforeAll(async () => {
  api = await startService();
  staff = await librarian(api);
});
const empty = () => api.sql('DELETE FROM copies; DELETE FROM books');
beforeEach(empty);

async function load(file, search = '') {
  const reply = await staff.post(`copies/import${search}`, file);
  expect(reply).toAnswer(200);
  return reply.body;
}
const stock = async () =>
  (
    await api.sql(
      `SELECT title, barcode, call_number, location, type, price, note, state
       FROM books LEFT JOIN copies ON book_id = books.id ORDER BY barcode`,
    )
  ).map(Object.values);

const FILE = Buffer.concat([
  marc([
    '245 00$aOwls /',
    '852   $aSCH$bMain$h598.9$iHIL$p0001$9P16.95usd',
    '852   $bMain$cAttic$kR$h598.9$p0002$zTorn',
  ]),
  marc([
    '245 00$aBees.',
    '852   $pFORMER',
    '952   $00$10$71$aMAIN$cJUNIOR$o595 LOW$p0003$yREF$g5.00$v8.00',
    '952   $01$aMAIN$p0004$yBK',
  ]),
  marc(['245 00$aAnts.', '952   $aA note by a cataloguer']),
]);
const COPIES = [
  ['Owls', '0001', '598.9 HIL', 'Main', null, 1695, null, 'available'],
  ['Owls', '0002', 'R 598.9', 'Attic', null, null, 'Torn', 'available'],
  ['Bees', '0003', '595 LOW', 'JUNIOR', 'REF', 800, null, 'notForLoan'],
  ['Bees', '0004', null, 'MAIN', 'BK', null, null, 'withdrawn'],
];

it("makes a copy for each 852 or Koha's 952, and a book alone for a record with neither", async () => {
  expect(await load(FILE)).toMatchObject({
    books: 3,
    copies: 4,
    problems: [{ question: { reason: 'noCopies' } }],
    unusedColumns: [],
  });
  expect(await stock()).toEqual([...COPIES, ['Ants', ...Array(7).fill(null)]]);
});

it('adds nothing the second time, also for copies without barcodes', async () => {
  const file = Buffer.concat([FILE, marc(['245 00$aMoths', '852   $h595', '852   $h595'])]);
  expect(await load(file)).toMatchObject({ copies: 6 });
  const { books, copies, dropped } = await load(file);
  expect([books, copies, dropped.map(({ line }) => line)]).toEqual([0, 0, [1, 1, 2, 2, 3, 4, 4]]);
});

it('reports by the numbers of records, and rejects a bad copy alone', async () => {
  const file = Buffer.concat([FILE, marc(['245 00$aMoths', '852   $p0003', '852   $p0005'])]);
  const { problems, preview } = await load(file, '?dryRun');
  expect(problems.slice(1)).toEqual([
    { line: 4, level: 'error', message: expect.stringContaining('"0003" is in record 2') },
  ]);
  expect(preview.map(({ line }) => line)).toEqual([1, 1, 2, 2, 3, 4]);
});

it.each(['marc', 'marcxml'])('exports copies as %s that imports again', async (format) => {
  await load(FILE);
  const all = await staff.get(`copies/export?format=${format}`);
  const some = await staff.get(`copies/export?format=${format}&location=attic`);
  await empty();
  expect(await load(some.text)).toMatchObject({ books: 1, copies: 1 });
  expect(await load(all.text)).toMatchObject({ books: 1, copies: 3, problems: [] });
  expect(await stock()).toEqual(COPIES);
});

it('exports many copies in small parts, each copy once and each book in as few records as it can', async () => {
  const books = Array.from({ length: 24 }, (_, n) => `Set ${n},Ames,90`);
  const huge = ['A', 'B', 'C'].map((shelf) => `Huge,Bell,700,${shelf}`);
  await load(['Title,Author,Quantity,Location', ...books, ...huge].join('\n'));
  const { text } = await staff.get('copies/export?format=marcxml');
  const barcodes = text.match(/(?<=code="p">)\w+/g);
  expect([barcodes.length, new Set(barcodes).size]).toEqual([4260, 4260]);
  expect([text.match(/>Set \d+</g).length, text.match(/<\/collection>/g).length]).toEqual([24, 1]);

  const { closed } = await rawConnection(
    api,
    `GET /api/v1/copies/export?format=marcxml HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${staff.token}\r\nConnection: close\r\n\r\n`,
  );
  const parts = (await closed).split(/\r\n[\da-f]+\r\n/);
  expect(Math.max(...parts.map((part) => part.split('tag="852"').length - 1))).toBe(1000);
});

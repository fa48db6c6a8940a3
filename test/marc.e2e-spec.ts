import { AWKWARD_BOOK, marc, marcXml } from './support/marc.js';
import { createBook, isbnOf, librarian, reader } from './support/people.js';
import { startService } from './support/service.js';
import { httpStandIn } from './support/stand-ins.js';

let api, staff;
beforeAll(async () => {
  api = await startService();
  staff = await librarian(api);
});
const empty = () => api.sql('DELETE FROM copies; DELETE FROM books');
beforeEach(empty);

async function load(file, path = 'books/import') {
  const reply = await staff.post(path, Array.isArray(file) ? Buffer.concat(file) : file);
  expect(reply).toAnswer(200);
  return reply.body;
}
const books = async () =>
  (await staff.get('books?size=100')).body.page.map((book) => ({ ...book, id: undefined }));
const titles = async () => (await books()).map(({ title }) => title);
const titled = (title, options?) => marc([`245 00$a${title}`], options);
const errors = ({ problems }) =>
  problems.filter(({ level }) => level === 'error').map(({ line }) => line);

describe('a record', () => {
  it('becomes a book, without the punctuation of cataloguing', async () => {
    const record = marc([
      `008 ${'000313s2000'.padEnd(35)}eng d`,
      '020   $z0000000000',
      `020   $a${isbnOf(1)} (pbk.) :$c12.00`,
      '100 1 $aMarsh, Ada K.,$d1950-$eauthor.',
      '245 14$aThe tide tables$h[text] :$ba novel /$cAda K. Marsh and Tom Reed ; drawings by Eve Low.',
      '250   $a2nd ed.',
      '264  4$c©1998',
      '264  1$a[Leeds :$bHarbour Press],$c[2000]',
      '300   $axii, 639 p., [8] p. of plates ;$c25 cm.',
      '490 1 $aCoastal tales ;$v3.',
      '520   $aTwo pilots wait.',
      '650  0$aTides$vFiction.',
      '655  7$aSea stories.$2gsafd',
      '700 1 $aReed, Tom,$cJr.',
      '700 1 $aLow, Eve.',
      '856 42$3Sample text$uhttps://example.com/sample',
      '856 42$3Cover image$uhttps://example.com/cover.jpg',
    ]);
    expect(await load(record)).toMatchObject({
      created: 1,
      problems: [],
      unusedColumns: [],
      encoding: 'UTF-8',
    });
    expect(await books()).toMatchObject([
      {
        title: 'The tide tables',
        subtitle: 'a novel',
        author: 'Ada K. Marsh, Tom Reed Jr.',
        publisher: 'Harbour Press',
        year: '2000',
        pages: 639,
        isbn: isbnOf(1),
        gender: 'Sea stories',
        image: 'https://example.com/cover.jpg',
        details: {
          description: 'Two pilots wait.',
          subjects: ['Tides -- Fiction'],
          series: 'Coastal tales',
          volume: '3',
          edition: '2nd ed.',
          language: 'eng',
        },
      },
    ]);
  });

  it.each([
    ['300   $a2 v. ;$c25 cm.', { pages: null }],
    ['300   $ap. 175-225 ;', { pages: null }],
    ['300   $a1 online resource (300 pages)', { pages: 300 }],
    ['260   $a[S.l. :$bs.n.],$c[19--]', { publisher: null, year: null }],
    ['110 2 $aSmith, Elder & Co.', { author: 'Smith, Elder & Co.' }],
    ['100 0 $aLeonardo,$cda Vinci,', { author: 'Leonardo' }],
    ['700 1 $aHill, Jo,$eeditor.', { author: 'Jo Hill' }],
  ])('with %s gives %j', async (line, fields) => {
    await load(marc(['245 00$aEmma.', line]));
    expect(await books()).toMatchObject([fields]);
  });

  it('is told from another part of the same work', async () => {
    await load([titled('Maths.$nBook 1,$pNumber /'), titled('Maths.$nBook 2,$pShape /')]);
    expect(await titles()).toEqual(['Maths. Book 1. Number', 'Maths. Book 2. Shape']);
  });

  it.each([
    ['MARC-8', 'Caf\xe2e', 'nam  ', 'latin1', 0],
    ['UTF-8 that is labelled MARC-8', 'Café', 'nam  ', 'utf8', 0],
    ['MARC-8 that is labelled UTF-8', 'Caf\xe2e', 'nam a', 'latin1', 1],
    ['Latin-1', 'Café', 'nam  ', 'latin1', 1],
  ])('is read in %s', async (_, title, type, encoding, warnings) => {
    expect((await load(titled(title, { type, encoding }))).problems).toHaveLength(warnings);
    expect(await titles()).toEqual(['Café']);
  });

  it('is read in the code page that the caller names', async () => {
    await load(
      titled('\xc2\xee\xf0', { encoding: 'latin1' }),
      'books/import?encoding=windows-1251',
    );
    expect(await titles()).toEqual(['Вор']);
  });

  it('warns of letters that it cannot read, and is rejected if they are its whole title', async () => {
    const [lost, options] = ['\x1b$1!UZ\x1b(B', { type: 'nam  ' }];
    const { problems } = await load([titled(`Tea ${lost}`, options), titled(lost, options)]);
    expect(problems).toMatchObject([
      { line: 1, level: 'warning', message: expect.stringContaining('UTF-8') },
      { line: 2, level: 'error' },
    ]);
  });

  it('is read though its lengths count characters for bytes', async () => {
    await load(
      marc(['100 1 $aZola, Émile', '245 10$aThérèse'], { encoding: 'latin1' }).toString('latin1'),
    );
    expect(await books()).toMatchObject([{ title: 'Thérèse', author: 'Émile Zola' }]);
  });
});

describe('one bad record is one rejected row', () => {
  it.each([
    ['has lost its end', titled('Lost for good').subarray(0, -8)],
    ['has a damaged directory', titled('Lost').fill('?', 28, 31)],
    ['is no record', Buffer.from('rubbish\x1d')],
    ['is too long', Buffer.from(`${'x'.repeat(2_500_000)}\x1d`)],
    ['has no title', marc(['100 1 $aHill, Jo'])],
    ['is deleted', titled('Gone', { type: 'dam a' })],
    ['is an authority record', titled('Name', { type: 'nz  a' })],
  ])('in ISO 2709, if it %s', async (_, bad) => {
    const report = await load([
      titled('One'),
      Buffer.from('\r\n'),
      bad,
      titled('Two'),
      Buffer.from('\n'),
    ]);
    expect([report.rows, errors(report), await titles()]).toEqual([3, [2], ['One', 'Two']]);
  });

  it.each([
    ['has a bare ampersand', marcXml('Salt & pepper')],
    ['has a stray tag', marcXml('A <i>tale')],
    ['has lost its end', marcXml('Lost').slice(0, -20)],
    ['is too long', marcXml('x'.repeat(2_500_000))],
    ['is of another schema', '<record><dc>Emma</dc></record>'],
  ])('in MARCXML, if it %s', async (_, bad) => {
    const report = await load(`<collection>${marcXml('One')}${bad}${marcXml('Two')}</collection>`);
    expect([report.rows, errors(report), await titles()]).toEqual([3, [2], ['One', 'Two']]);
  });

  it.each([
    ['has a line that is no field', 'rubbish'],
    ['is too long', `=245  10$aLong\n${'=999  10$zfiller\n'.repeat(150_000)}`],
    ['has a line that is too long', `=245  10$aLong\n=999  10$z${'x'.repeat(2_500_000)}`],
  ])('in .mrk, if it %s', async (_, bad) => {
    const report = await load(`=245  10$aOne\n\n${bad}\n\n=245  10$aTwo\n`);
    expect([report.rows, errors(report), await titles()]).toEqual([3, [2], ['One', 'Two']]);
  });

  it.each([
    [Buffer.concat([titled('One'), titled('Two').subarray(0, -4)])],
    [`<collection>${marcXml('One')}${marcXml('Two').slice(0, -30)}`],
  ])('at the end of a file that was cut short', async (file) => {
    expect(await load(file)).toMatchObject({ created: 1, rejected: 1 });
  });
});

describe('MARCXML', () => {
  const record = marcXml('Café &amp; <![CDATA[<record>]]>');
  const sru = (data) =>
    `<zs:searchRetrieveResponse><zs:records><zs:record><zs:recordData>${data}</zs:recordData></zs:record></zs:records></zs:searchRetrieveResponse>`;
  it.each([
    ['beside a comment', `<collection><!-- ${marcXml('No')} -->${record}</collection>`],
    [
      'in an OAI reply',
      `<OAI-PMH><ListRecords><record><header status="deleted"/></record><record><header/><metadata>${marcXml('Café &amp; &lt;record>', 'marc:')}</metadata></record></ListRecords></OAI-PMH>`,
    ],
    ['in an SRU reply', sru(record)],
    [
      'packed as a string',
      sru(record.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')),
    ],
    ['in UTF-16', Buffer.from(`\ufeff${record}`, 'utf16le')],
    ['in Latin-1', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${record}`, 'latin1')],
    ['in mislabelled UTF-8', `<?xml version="1.0" encoding="ISO-8859-1"?>${record}`],
  ])('is read %s', async (_, file) => {
    expect(await load(file)).toMatchObject({ rows: 1, problems: [] });
    expect(await titles()).toEqual(['Café & <record>']);
  });

  it('loses no record between the pieces in which it is read', async () => {
    const records = Array.from({ length: 3000 }, (_, at) => `<!--${at}-->${marcXml(`Été ${at}`)}`);
    expect(await load(`<collection>${records.join('')}</collection>`)).toMatchObject({
      created: 3000,
      problems: [],
    });
  });

  it('resolves no entity, and fetches no DTD', async () => {
    const asked = [];
    const origin = await httpStandIn((request, response) =>
      response.end(String(asked.push(request.url))),
    );
    const dtd = `<!DOCTYPE collection SYSTEM "${origin}/dtd" [<!ENTITY near "Near"><!ENTITY far SYSTEM "${origin}/far">]>`;
    const report = await load(
      `${dtd}<collection>${['&near;', '&far;', 'Plain'].map((title) => marcXml(title)).join('')}</collection>`,
    );
    expect([errors(report), await titles(), asked]).toEqual([[1, 2], ['Plain'], []]);
  });

  it('is refused if it holds no record', async () => {
    const reply = await staff.post(
      'books/import',
      '<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>',
    );
    expect([reply.status < 500, reply.text]).toEqual([
      true,
      expect.stringContaining('no MARC records'),
    ]);
  });
});

it("refuses more records than the caller's limit, and saves none", async () => {
  const file = Buffer.concat(Array(20_001).fill(titled('Emma')));
  expect(await (await reader(api)).post('books/import', file)).toAnswer(413);
  expect(await titles()).toEqual([]);
});

describe.each(['marc', 'marcxml'])('an export as %s', (format) => {
  it('imports again as the same books', async () => {
    await createBook(staff, {
      title: 'Wait... <what> & [why].',
      subtitle: 'Ещё /',
      author: 'Marsh, Reed, and Low',
      gender: 'Essays',
      publisher: 'Harbour Press.',
      year: '1999',
      pages: 12,
      isbn: isbnOf(2),
      image: 'https://example.com/c?a=1&b=2',
      details: {
        description: 'Long. '.repeat(800).trim(),
        subjects: ['Tides', 'Leeds, England'],
        series: 'Tales',
        volume: '2',
        edition: 'First',
        language: 'English',
      },
    });
    await createBook(staff, { title: 'Bare' });
    await createBook(staff, {
      title: 'No genre',
      details: { subjects: ['Ebb; flow'], volume: '4', language: 'fre' },
    });
    const before = await books();
    const { text, headers } = await staff.get(`books/export?format=${format}`);
    expect(headers['content-type']).toContain(`application/${format}`);
    expect(await load(text)).toMatchObject({ created: 0, duplicates: 3 });
    await empty();
    expect(await load(text)).toMatchObject({ created: 3, problems: [] });
    expect(await books()).toEqual(before);
  });

  it('holds the longest book, with spaces for its control characters', async () => {
    await createBook(staff, AWKWARD_BOOK);
    const { text } = await staff.get(`books/export?format=${format}`);
    await empty();
    await load(text);
    expect(await books()).toMatchObject([
      { ...AWKWARD_BOOK, title: expect.stringMatching(/^A +<b> & "c" +𝒜{950}$/u) },
    ]);
  });
});

import { problemOf } from './support/front-desk.js';
import { importingLibrary } from './support/importing.js';
import { marc } from './support/marc.js';

const library = importingLibrary();
const { send, load, all, fieldsOf, empty } = library;
const owls = (...lines) => marc(['245 00$aOwls.', ...lines]);
const codedAs = (year, language = 'eng') => `008 ${`000313s${year}`.padEnd(35)}${language} d`;
const messages = ({ problems }) => problems.map(({ message }) => message);
const exported = async (search = '') =>
  (await library.desk.get(`copies/export?format=marcxml${search}`)).text;

describe('copies', () => {
  it.each([
    ['876', ['876   $p3001$zGift$c8.50$jLost'], { note: 'Gift', price: 850, state: 'missing' }],
    [
      '876',
      ['852 0 $bmain$cattic$h595$8h1', '852 0 $bmain$chall$h598$8h2', '876   $0h2$p3001'],
      { location: 'hall', callNumber: '598' },
    ],
    [
      'Sierra 945',
      ['945   $a598$bHIL$i3001$lhall$p8.50$so$t3'],
      { callNumber: '598 HIL', location: 'hall', price: 850, state: 'notForLoan' },
    ],
    [
      '949',
      ['852   $h595', '949   $a598$i3001$lHALL$mMAIN$tBOOK'],
      { callNumber: '598', location: 'HALL', type: 'BOOK' },
    ],
    [
      'Symphony 999',
      ['999   $a598$i3001$kLOST-PAID$lHALL', '999 ff$i0b6a1c-33'],
      { location: 'HALL', state: 'missing' },
    ],
    [
      '995',
      ['995   $bMAIN$eSalle$f3001$kR HIL$oc$raz'],
      { callNumber: 'R HIL', location: 'Salle', state: 'notForLoan' },
    ],
    [
      'FOLIO 952',
      ['952 ff$dHall$e598$m3001$pCan circulate'],
      { callNumber: '598', location: 'Hall' },
    ],
    [
      'Evergreen 852',
      ['852 4 $bBR1$cHall$j598$gbook$p3001$sAvailable$y8.50$xnoncirculating'],
      { type: 'book', price: 850, state: 'notForLoan', note: null },
    ],
    [
      'Follett 852',
      ['852   $h598$p3001$xFSC@aRegular@c20200101$9850'],
      { type: 'Regular', price: 850, note: null },
    ],
    ['Polaris 852', ['852   $h598$p3001$rIn$wBook$9417'], { type: 'Book', price: null }],
  ])('are found in %s', async (dialect, lines, more) => {
    expect(await load('copies', owls(...lines))).toMatchObject({
      layout: expect.stringContaining(dialect),
      problems: [],
    });
    expect(await all('copies')).toMatchObject([{ barcode: '3001', ...more }]);
  });

  it.each([
    ['952   $p3001$yBK$q2027-04-01'],
    ['999   $i3001$kCHECKEDOUT'],
    ['852   $j598$p3001$sChecked out$y8.50'],
  ])('get a warning if %s says that they are on loan', async (line) => {
    expect(messages(await load('copies', owls(line)))).toEqual([
      expect.stringContaining('on loan'),
    ]);
    expect(await fieldsOf('copies', 'state')).toEqual([['available']]);
  });

  it('get no price from a bare number in 852$9, until the caller says so', async () => {
    const file = owls('852   $p3001$9417');
    const { problems, preview } = await load('copies', file, '?dryRun');
    expect([preview[0].price, problems[0].message]).toEqual([
      null,
      expect.stringMatching(/columns=price:8529$/),
    ]);
    expect(await load('copies', file, '?dryRun&columns=price:8529')).toMatchObject({
      problems: [],
      preview: [{ price: 41700 }],
    });
  });

  it.each([
    ['noCopies', []],
    ['codesMade', ['852   $h598']],
  ])('in an unknown field get the question %s, whose option reads them', async (reason, lines) => {
    const file = owls(
      ...lines,
      '035   $a7700123',
      '961   $x30001$lHall',
      '961   $x30002$x30003$lAttic',
    );
    const { problems, fileColumns } = await load('copies', file, '?dryRun');
    expect(problems).toMatchObject([
      { question: { reason }, message: expect.stringMatching(/961\$x.*columns=barcode:961x$/) },
    ]);
    expect(fileColumns).toContainEqual(
      expect.objectContaining({ heading: '961$l', field: null, samples: ['Hall', 'Attic'] }),
    );
    expect((await load('copies', file, '?columns=barcode:961x,location:961$l')).problems).toEqual(
      [],
    );
    expect((await fieldsOf('copies', 'barcode', 'location')).join(' ')).toBe(
      '30001,Hall 30002,Attic 30003,Attic',
    );
  });

  it('take any field that the caller names, and nothing else', async () => {
    const file = owls('001 3001', '090   $a598$bHIL', '246   $aNight birds.');
    await load('copies', file, '?columns=barcode:001,callNumber:090$a$b,title:246a');
    expect(await fieldsOf('copies', 'barcode', 'callNumber', 'title')).toEqual([
      ['3001', '598 HIL', 'Night birds'],
    ]);
    expect(
      (await problemOf(send('copies', file, '?columns=barcode:Sticker'), 400)).message,
    ).toContain('barcode:949i');
  });
});

describe('the encoding is that of the whole file', () => {
  const fileOf = (type, ...titles) =>
    Buffer.concat(titles.map((title) => marc([`245 00$a${title}`], { type, encoding: 'latin1' })));

  it.each([
    ['Windows-1252', 'nam  ', ['Die Mühle', 'Le héron', 'Die Kräne'], undefined, 1],
    ['Windows-1252', 'nam a', ['Die Mühle', 'Le héron', 'Die Kräne'], undefined, 1],
    [
      'MARC-8',
      'nam  ',
      ['Caf\xe2e', 'P\xe1ere \xfc', '\xe2Et\xe2e'],
      ['Café', 'Père \ufffd', 'Été'],
      1,
    ],
    [
      'ISO 5426',
      'nam  ',
      ['Caf\xc2e', 'Gar\xd0con', '\xeauvre p\xc1ere'],
      ['Café', 'Garçon', 'Œuvre père'],
      0,
    ],
  ])('in %s with the leader "%s"', async (encoding, type, written, titles, warnings) => {
    const report = await load('books', fileOf(type, ...written));
    expect([report.encoding, report.problems.length]).toEqual([encoding, warnings]);
    expect((await fieldsOf('books', 'title')).flat()).toEqual(titles ?? written);
  });
});

it('reads UNIMARC', async () => {
  await load(
    'copies',
    marc([
      '010   $a2-07-054127-4',
      '020   $aFR$b09900000',
      '101 0 $afre',
      '200 1 $a\x88Le \x89héron$eroman$fAda Marais ; préface de Jo Colline',
      '210   $aParis$cÉditions du Port$dimpr. 1999',
      '215   $a1 vol. (232 p.)$d18 cm',
      '225 2 $aRivages$v3',
      '606   $aHérons$xRomans',
      '700  1$aMarais$bAda$4070',
      '701  1$aColline$bJo$4080',
      '702  1$aRoseau$bTom$4730',
      '995   $f3001$kR MAR',
    ]),
  );
  expect(await all('books')).toMatchObject([
    {
      title: 'Le héron',
      subtitle: 'roman',
      author: 'Ada Marais',
      publisher: 'Éditions du Port',
      year: '1999',
      pages: 232,
      isbn: '2070541274',
      details: { series: 'Rivages', volume: '3', language: 'fre', subjects: ['Hérons -- Romans'] },
    },
  ]);
  expect(await fieldsOf('copies', 'barcode')).toEqual([['3001']]);
});

it("reads MarcEdit's text, and rejects a bad record alone", async () => {
  const file = [
    '\ufeff=LDR  00000nam\\\\2200000\\a\\4500',
    '=100  1\\$aZola, {acute}Emile.',
    '=245  10$aTh{eacute}r{E1}ese, for 5{dollar} {and}',
    'more.',
    '=852  \\\\$p3001',
    '=LDR  00000nam\\\\2200000\\a\\4500',
    '=245  00$aOwls',
    '=852  \\\\$p3002',
    '',
    'rubbish',
    '',
    `=245  00$a${'x'.repeat(1_100_000)}`,
  ].join('\r\n');
  expect(await load('copies', file)).toMatchObject({
    copies: 2,
    problems: [
      { line: 3, level: 'error' },
      { line: 4, level: 'error' },
    ],
  });
  expect((await all('books'))[0]).toMatchObject({
    author: 'Émile Zola',
    title: 'Thérèse, for 5$ {and} more',
  });
});

it('keeps a title and a name in their own script, finds the book by them, and exports them', async () => {
  await load(
    'copies',
    marc([
      '100 1 $6880-01$aCao, Xueqin.',
      '245 10$6880-02$aHong lou meng /',
      '880 1 $6100-01$a曹, 雪芹.',
      '880 10$6245-02$a紅樓夢 /',
      '852   $p1',
    ]),
  );
  const book = {
    title: 'Hong lou meng',
    author: 'Cao Xueqin',
    details: { scriptTitle: '紅樓夢', scriptAuthor: '曹雪芹' },
  };
  for (const q of ['紅樓夢', '曹雪芹', 'hong lou'])
    expect((await library.read(`books?q=${encodeURIComponent(q)}`)).page).toMatchObject([book]);
  const file = await exported();
  await empty();
  await load('copies', file);
  expect(await all('books')).toMatchObject([book]);
});

it.each([
  [[codedAs(1999, 'chi'), '100 1 $aLu, Xun.'], { author: 'Lu Xun' }],
  [[codedAs(1999, 'chi'), '100 1 $aAusten, Jane.'], { author: 'Jane Austen' }],
  [[codedAs(1999, 'chi'), '100 1 $aLee, Harper.'], { author: 'Harper Lee' }],
  [['100 1 $aLee, Ann,$eillustrator,$ewriter of introduction.'], { author: 'Ann Lee' }],
  [['100 1 $aLee, Ann.'], { author: 'Ann Lee' }],
  [['100 1 $a魯, 迅.'], { author: '魯迅' }],
  [
    ['100 1 $aHill, Jo.', '700 1 $aReed, Tom,$eauthor of introduction, etc.'],
    { author: 'Jo Hill' },
  ],
  [
    [
      '245 10$aOwls /$cJo Hill, with an introduction by Tom Reed.',
      '100 1 $aHill, Jo.',
      '700 1 $aReed, Tom.',
    ],
    { author: 'Jo Hill' },
  ],
  [['245 00$aOwls /$cwith a foreword by Tom Reed.', '700 1 $aReed, Tom.'], { author: null }],
  [[codedAs(1961), '260   $c2018 [1961]'], { year: '1961' }],
  [[codedAs(1976), '260   $c2519.'], { year: '1976' }],
  [[codedAs(1999), '260   $c1999 [c1995]'], { year: '1999' }],
])('reads %j as %j', async (lines, book) => {
  await load('books', marc([...lines, '245 00$aOwls.']));
  expect(await all('books')).toMatchObject([book]);
});

describe('the export', () => {
  it('files a title past its article, and keeps a staff note from the public', async () => {
    await load('copies', [
      'Title,Language,Note',
      'The owl,,Torn',
      "L'étang,fre,",
      'Die Hard,eng,',
      'Die Eule,German,',
      'Anthem,,',
    ]);
    const file = await exported();
    expect(file.match(/(?<=tag="245" ind1="0" ind2=")\d/g)).toEqual(['4', '2', '0', '4', '0']);
    expect(file).toContain('<subfield code="x">Torn<');
    expect(file).not.toContain('code="z"');
  });

  it("writes copies as Koha's 952 on request", async () => {
    await load('copies', [
      'Barcode,Title,Type,Price,State',
      '1,Owls,,8.50,',
      '2,Owls,DVD,,missing',
    ]);
    await library.lend({ barcode: '1' }, await library.addReader(), { dueDate: '2027-04-01' });
    const file = await exported('&kohaBranch=MAIN');
    const items = file
      .match(/tag="952".*/g)
      .map((field) =>
        [...field.matchAll(/code="(.)">([^<]*)/g)]
          .map(([, code, text]) => `$${code}${text}`)
          .join(''),
      );
    expect(items).toEqual(['$aMAIN$bMAIN$p1$q2027-04-01$v8.50$yBK', '$aMAIN$bMAIN$p2$yDVD$14']);
    expect(file).not.toContain('tag="852"');
  });
});

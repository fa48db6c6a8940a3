import { importingLibrary } from './support/importing.js';

const { load, all, fieldsOf } = importingLibrary();
const tabs = (...lines) => lines.map((line) => line.replaceAll(',', '\t'));

describe('stock', () => {
  const OWLS = { barcode: 'B001', title: 'Owls', callNumber: '598.9', location: 'Hall' };

  it.each([
    [
      'SLiMS items',
      [
        'item_code,call_number,coll_type_name,inventory_code,location_name,item_status_name,price,title',
        'B001,598.9,Fiction,2020/1,Hall,No Loan,0,Owls',
      ],
      { state: 'notForLoan', type: 'Fiction', price: null },
    ],
    [
      'SLiMS items',
      [
        'B001,598.9,Fiction,2020/1,,,,Hall,,Weeding,,1,,90,Rupiah,,2020-01-02 10:00:00,2020-01-02 10:00:00,Owls',
      ],
      { state: 'withdrawn', price: 9000 },
    ],
    [
      'Koha item search',
      [
        'Title,Barcode,Item number,Call number,Shelving location,Inventory number,Not for loan status,Lost status,Withdrawn status',
        'Owls,B001,77,598.9,Hall,12,,Lost and paid for,',
      ],
      { state: 'missing' },
    ],
    [
      'Koha items',
      [
        'itemnumber,barcode,title,itemcallnumber,homebranch,location,itype,price,replacementprice,notforloan,itemlost,withdrawn',
        '77,B001,Owls,598.9,MAIN,Hall,BK,5.00,8.00,-1,0,0',
      ],
      { state: 'notForLoan', price: 800, type: 'BK' },
    ],
    [
      'Evergreen item status',
      [
        'Alert Message,Barcode,Call Number,Location,Item Status,Title,Item ID',
        'Torn,B001,598.9,Hall,Discard/Weed,Owls,77',
      ],
      { state: 'withdrawn', note: 'Torn' },
    ],
    [
      'FOLIO items',
      [
        'Item HRID,"Instance (Title, Publisher, Publication date)",Item effective location,Effective call number,Barcode,Item identifier,Permanent loan type,Status',
        'it77,Owls,Hall,598.9,B001,9,Can circulate,Aged to lost;2023-02-10 04:59:20.789Z',
      ],
      { state: 'missing' },
    ],
    [
      'Enju resources',
      tabs(
        'original_title,manifestation_identifier,creator,item_identifier,call_number,shelf,use_restriction,circulation_status,dummy',
        'Heading,,,,,,,,x',
        'Owls,9,Ames||author,B001,598.9,Hall,Not For Loan,Available On Shelf,',
      ),
      { state: 'notForLoan' },
    ],
  ])('from %s is known', async (layout, file, more) => {
    const report = await load('copies', file);
    expect([report.layout, report.problems.filter(({ question }) => question)]).toEqual([
      layout,
      [],
    ]);
    expect(await all('copies')).toMatchObject([{ ...OWLS, ...more }]);
  });

  it.each(['', '?columns=title:A,author:P,genre:Q,barcode:R'])(
    'from SLiMS with no header has a copy for each listed barcode %s',
    async (search) => {
      const file = [
        'Owls,Text,,,Wren,2010,"xii, 90 hlm. ; 21 cm",,598,English,Town,598,,owls.jpg,,"<Hill, Jo><Reed, Tom>",<Birds><Night>,<700><701>',
        'Bees,Text,,,Wren,2011,,,595,English,Town,595,,,,<Ames>,,',
      ];
      expect(await load('copies', file, search)).toMatchObject({
        layout: 'SLiMS books',
        books: 2,
        problems: [{ question: { reason: 'noCopies' } }],
      });
      expect((await fieldsOf('copies', 'barcode')).flat()).toEqual(['700', '701']);
      const [owls] = await all('books');
      expect(owls).toMatchObject({ author: 'Jo Hill, Tom Reed', pages: 90, year: '2010' });
      expect(JSON.stringify(owls)).not.toMatch(/[<>]/);
    },
  );
});

describe('readers', () => {
  it.each([
    [
      'SLiMS members',
      ['S70,Ada King,0,Standard,ada@example.com,,,5B,0,,,,,2020-01-01,2020-01-01,2030-03-31,,'],
      { group: '5B', expiresOn: '2030-03-31' },
    ],
    [
      'Koha patrons',
      [
        'borrowernumber,cardnumber,surname,firstname,title,categorycode,dateexpiry,debarred,password',
        '4,S70,King,Ada,Ms,ST,2020-12-31,9999-12-31,hunter22',
      ],
      { category: 'ST', expiresOn: '2020-12-31', blocked: 'Barred' },
    ],
    [
      'Koha patrons',
      [
        'cardnumber,surname,firstname,categorycode,dateexpiry,debarred',
        'S70,King,Ada,ST,9999-12-31,2021-01-01',
      ],
      { expiresOn: null, blocked: null },
    ],
    [
      'Evergreen users',
      [
        'id,card,usrname,passwd,first_given_name,family_name,active,barred,barcode',
        '4,5,ada,hunter22,Ada,King,t,t,S70',
      ],
      { blocked: 'barred: t' },
    ],
    [
      'Evergreen patron search',
      ['ID,Card,Profile,Last Name,First Name,Home Library', '4,S70,Pupil,King,Ada,BR1'],
      { category: 'Pupil' },
    ],
    [
      'FOLIO users',
      [
        'User name,User id,Barcode,Active,Type,Patron group,Last name,First name,Expiration date',
        'ada,4,S70,false,patron,pupil,King,Ada,2030-03-31 00:00:00.000Z',
      ],
      { category: 'pupil', blocked: 'Active: false', expiresOn: '2030-03-31' },
    ],
    [
      'Enju users',
      tabs(
        'username,full_name,user_number,role,user_group,locked,expired_at',
        'ada,Ada King,S70,User,pupil,t,2030-03-31 23:59:59 +0900',
      ),
      { category: 'pupil', blocked: 'locked: t', expiresOn: '2030-03-31' },
    ],
    [
      'Follett Destiny patrons',
      [
        'Barcode,DistrictID,LastName,FirstName,PatronType,Status,GradeLevel,Homeroom,Password',
        'S70,4,King,Ada,Student,R,5,5B,hunter22',
      ],
      { group: '5B', blocked: 'Restricted' },
    ],
    [
      'Follett Destiny patrons',
      [
        '"School","Patron Maintenance","4.00",20260901,0001,01,"Y"',
        `"S70","4","King","Ada","",20300331,2033,20150101,"F","S","A","5B"${','.repeat(19)}`,
      ],
      { group: '5B', blocked: null, expiresOn: '2030-03-31' },
    ],
    [
      'OneRoster users',
      [
        'sourcedId,status,enabledUser,role,username,givenName,familyName,identifier,grades,password',
        'u4,tobedeleted,true,student,ada,Ada,King,S70,05,hunter22',
      ],
      { group: '05', category: 'student', blocked: 'tobedeleted' },
    ],
    [
      'Microsoft School Data Sync users',
      [
        'sourcedId,orgSourcedIds,givenName,familyName,username,password,role,grade',
        'S70,1,Ada,King,ada,hunter22,Student,5',
      ],
      { group: '5' },
    ],
    [
      'Microsoft School Data Sync students or teachers',
      [
        'SIS ID,School SIS ID,First Name,Last Name,Username,Password,Student Number,Grade,Status',
        '4,1,Ada,King,ada,hunter22,S70,5,Active',
      ],
      { group: '5', blocked: null },
    ],
    [
      'Apple School Manager people',
      [
        'person_id,person_number,first_name,middle_name,last_name,grade_level,password_policy',
        'a4,S70,Ada,,King,5,4',
      ],
      { group: '5' },
    ],
    [
      'Google Workspace users',
      [
        'First Name [Required],Last Name [Required],Email Address [Required],Password [Required],Org Unit Path [Required],Status [READ ONLY],Employee ID',
        'Ada,King,ada@example.com,hunter22,/Pupils/5B,Suspended,S70',
      ],
      { group: '5B', blocked: 'Suspended', email: 'ada@example.com' },
    ],
  ])('from %s are known', async (layout, file, more) => {
    const report = await load('readers', file);
    expect(report).toMatchObject({ layout, problems: [] });
    const readers = await all('readers');
    expect(readers).toMatchObject([{ card: 'S70', name: 'Ada King', ...more }]);
    expect(JSON.stringify([report, readers])).not.toContain('hunter22');
  });

  it.each([
    [
      'Microsoft 365 users',
      [
        'Display name,User principal name,Department,Block credential',
        'Ada King,ada@example.com,5B,False',
      ],
    ],
    [
      'Microsoft 365 new users',
      [
        'User Name,Display Name,Job Title,Department,Office Number',
        'ada@example.com,Ada King,,5B,',
      ],
    ],
  ])('from %s have no cards, and the report says so', async (layout, file) => {
    expect(await load('readers', file)).toMatchObject({
      layout,
      problems: [{ question: { reason: 'codesMade' } }],
    });
    expect(await fieldsOf('readers', 'name', 'email', 'group', 'blocked')).toEqual([
      ['Ada King', 'ada@example.com', '5B', null],
    ]);
  });
});

it.each([
  [
    'FOLIO loans',
    [
      'Borrower barcode,Borrower ID,Due date,Loan date,Loan policy,Item status,Barcode,Item ID',
      'S70,4,2027-04-01,2027-02-01,Two weeks,Checked out,B1,9',
      'S70,4,2027-04-01,2027-02-01,Two weeks,Claimed returned,B2,8',
    ],
  ],
  [
    'Enju checkouts',
    tabs(
      'username,user_number,item_identifier,checked_out_at,due_date,checked_in_at',
      'ada,S70,B1,2027-02-01,2027-04-01,',
      'ada,S70,B2,2027-02-01,2027-04-01,2027-02-09',
    ),
  ],
])('opens the open loans from %s', async (layout, file) => {
  await load('copies', ['Barcode,Title', 'B1,Owls', 'B2,Bees']);
  await load('readers', ['Card,Name', 'S70,Ada']);
  expect(await load('loans', file)).toMatchObject({ layout, rejected: 1 });
  expect(await fieldsOf('loans', 'barcode', 'card', 'dueDate')).toEqual([
    ['B1', 'S70', '2027-04-01'],
  ]);
});

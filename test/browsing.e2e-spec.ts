import { query } from './support/client.js';
import { answer, frontDesk } from './support/front-desk.js';
import { admin } from './support/people.js';
import { inTurn, tally, times } from './support/wait.js';

const library = frontDesk();
const titlesIn = (books) => books.map(({ title }) => title);
const browse = (filters) => library.read(`catalogue${query(filters)}`);
const titlesFor = async (filters) => titlesIn((await browse(filters)).page);

async function stocked(fields, copy = {}) {
  const { id } = await answer(library.desk.post('books/create', fields), 201);
  return library.addCopy({ bookId: id, movedIn: true, ...copy });
}

async function lendTimes(copy, times) {
  await inTurn(times, async () => {
    await library.lend(copy, await library.addReader());
    await library.takeBack(copy);
  });
}

let tenth, second, first, moles;
beforeAll(async () => {
  const ofSeries = (volume, subjects) => ({
    series: 'Tide Tales',
    volume,
    subjects,
    language: 'eng',
  });
  tenth = await stocked(
    { title: 'Anchor', author: 'Ann Lee', details: ofSeries('vol. 10', ['Sea -- Fiction']) },
    { location: 'Hall' },
  );
  second = await stocked(
    { title: 'Buoy (Tide Tales, #2)', author: 'Ann Lee, Bo Chen', gender: 'Sea' },
    { location: 'Hall' },
  );
  first = await stocked(
    { title: 'Cove', author: 'Ann Lee', details: ofSeries('1', ['sea', 'Caves']) },
    { location: 'Attic', callNumber: 'F LEE' },
  );
  moles = await stocked({
    title: 'Sea Moles',
    author: 'Leeson, Joann',
    details: { subjects: ['Caves', 'Sea birds'], language: 'fre' },
  });
  await library.lend(second, await library.addReader());
});

it.each([
  [{ subject: 'SEA' }, ['Anchor', 'Buoy (Tide Tales, #2)', 'Cove']],
  [{ subject: 'Sea -- Fiction' }, ['Anchor']],
  [{ series: 'tide tales' }, ['Cove', 'Buoy (Tide Tales, #2)', 'Anchor']],
  [{ series: 'Tide' }, []],

  [{ author: 'Ann Lee', available: true, sort: 'newest' }, ['Cove', 'Anchor']],
  [{ author: 'Bo Chen' }, ['Buoy (Tide Tales, #2)']],
  [{ location: 'hall', available: true }, ['Anchor']],
  [{ language: 'FRE' }, ['Sea Moles']],
  [{ q: 'sea', subject: 'caves' }, ['Sea Moles', 'Cove']],
  [{ q: 'sea', subject: 'caves', sort: 'title' }, ['Cove', 'Sea Moles']],
  [{ subject: "'&!:*", author: '%' }, []],
])('finds by %j', async (filters, titles) => expect(await titlesFor(filters)).toEqual(titles));

it('counts facets, each of which is a filter that finds as many', async () => {
  const { facets, capped } = await browse({});
  expect(capped).toBe(false);
  expect(facets).toMatchObject({
    available: 3,
    series: [{ value: 'Tide Tales', count: 3 }],
    location: [
      { value: 'Hall', count: 2 },
      { value: 'Attic', count: 1 },
    ],
  });
  expect(facets.author.map(({ value }) => value)).toEqual(['Ann Lee', 'Bo Chen', 'Leeson, Joann']);
  for (const name of ['subject', 'author', 'series', 'language', 'location'])
    for (const { value, count } of facets[name])
      expect([name, value, (await browse({ [name]: value })).total_count]).toEqual([
        name,
        value,
        count,
      ]);
});

it("gives a book's place, more like it, and each reader their own state alone", async () => {
  const [holder, waiter] = [await library.addPupil(), await library.addPupil()];
  const seenBy = ({ account }) => answer(account.get(`catalogue/${first.bookId}`));
  const book = await seenBy(holder);
  expect(book).toMatchObject({
    places: [{ location: 'Attic', callNumber: 'F LEE' }],
    availability: { available: 1 },
    cover: null,
  });
  expect(titlesIn(book.similar)).toEqual(['Buoy (Tide Tales, #2)', 'Anchor', 'Sea Moles']);
  const { dueDate } = await library.lend(first, holder);
  await library.queue(first, waiter);
  expect((await seenBy(holder)).own).toEqual({ dueDate, hold: null });
  expect((await seenBy(waiter)).own).toMatchObject({ dueDate: null, hold: { position: 1 } });
  await library.takeBack(first);
  expect((await seenBy(waiter)).own.hold.state).toBe('ready');
  expect(await seenBy(holder)).not.toHaveProperty('own');
  expect(await library.read(`catalogue/${first.bookId}`)).not.toHaveProperty('own');
});

it('leaves out descriptions and subjects when it is asked to be brief, and still counts the subjects', async () => {
  const full = await browse({ q: 'cove' });
  const { details, subjects, ...rest } = full.page[0];
  expect([details.subjects, subjects]).toEqual(Array(2).fill(['sea', 'Caves']));
  expect(await browse({ q: 'cove', brief: true })).toEqual({
    ...full,
    page: [{ ...rest, details: { series: 'Tide Tales', volume: '1', language: 'eng' } }],
  });
});

it.each([
  ['gzip, br', 'gzip'],
  ['br, gzip;q=0.5', 'gzip'],
  ['gzip;q=0, br', null],
  ['identity', null],
])('answers a client that accepts "%s" in %s', async (accepted, encoding) => {
  const reply = await fetch(`${library.api.origin}/api/v1/catalogue`, {
    headers: { authorization: `Bearer ${library.desk.token}`, 'accept-encoding': accepted },
  });
  expect(Object.fromEntries(reply.headers)).toMatchObject({ vary: 'accept-encoding' });
  expect(reply.headers.get('content-encoding')).toBe(encoding);
  expect(await reply.json()).toEqual(await browse({}));
});

it('calls nothing popular on fewer than five loans, on the shelf or by its order', async () => {
  const popular = async () => [
    titlesIn((await library.read('catalogue/shelves')).popular),
    (await titlesFor({ sort: 'popular' }))[0],
  ];
  await lendTimes(moles, 4);
  expect(await popular()).toEqual([[], 'Anchor']);
  await lendTimes(moles, 1);
  expect(await popular()).toEqual([['Sea Moles'], 'Sea Moles']);
  expect(await titlesFor({ sort: 'popular', size: 2, page: 1 })).toEqual([
    'Buoy (Tide Tales, #2)',
    'Cove',
  ]);
});

it('calls new neither what was moved in, nor a further copy, nor what came long ago', async () => {
  await answer(library.desk.post('copies/import', 'Title,Barcode\nMoved,M1'));
  await library.addCopy({ bookId: tenth.bookId });
  for (const title of ['Fresh', 'Fresher']) await stocked({ title }, { movedIn: false });
  expect(titlesIn((await browse({ shelves: true })).shelves.new)).toEqual(['Fresher', 'Fresh']);
  library.goTo('2027-06-15');
  expect((await library.read('catalogue/shelves')).new).toEqual([]);
});

it('shows a list once it is published, in its order, through a merge and a deletion', async () => {
  const { desk } = library;
  const [twin, gone] = await inTurn(2, () =>
    answer(desk.post('books/create', { title: 'Spare' }), 201),
  );
  const list = { name: 'Picks', published: false, bookIds: [moles.bookId, gone.id, twin.id] };
  const { id } = await answer(desk.post('catalogue/lists', list), 201);
  expect((await library.read('catalogue/shelves')).lists).toEqual([]);
  expect(await desk.get(`catalogue?list=${id}`)).toAnswer(404);
  await answer(desk.put(`catalogue/lists/${id}`, { ...list, published: true }));
  await answer(desk.delete(`books/delete/${gone.id}`));
  await answer(desk.post(`books/${tenth.bookId}/merge`, { duplicateId: twin.id }));
  expect(titlesIn((await library.read('catalogue/shelves')).lists[0].books)).toEqual([
    'Sea Moles',
    'Anchor',
  ]);
  expect(await titlesFor({ list: id })).toEqual(['Sea Moles', 'Anchor']);
  expect(await desk.put(`catalogue/lists/${id}`, list)).toAnswer(404);
  await answer(desk.delete(`catalogue/lists/${id}`), 204);
  expect(await library.read('catalogue/lists')).toEqual([]);
});

it('is as open as the older routes that it draws on, and no more', async () => {
  const [chief, { api }, { account }] = [
    await admin(library.api),
    library,
    await library.addPupil(),
  ];
  const rule = (rules) =>
    answer(
      chief.put(
        'admin/access-rules',
        Object.entries(rules).map(([path, policy]) => ({
          method: 'GET',
          pattern: `/api/v1/${path}`,
          policy,
        })),
      ),
    );
  await rule({ 'books/**': 'permitAll' });
  expect(await answer(api.get('catalogue?q=cove'))).toMatchObject({
    page: [{ availability: null, holdable: null, forReference: null, places: [] }],
    facets: { location: [], available: null },
  });
  for (const filter of ['available=true', 'location=Hall'])
    expect(await api.get(`catalogue?${filter}`)).toAnswer(401);
  await rule({ '**': 'permitAll', 'books/**': 'denyAll' });
  for (const path of ['', '/shelves', `/${first.bookId}`])
    expect(await account.get(`catalogue${path}`)).toAnswer(403);
  await rule({ 'books/findAll': 'permitAll', catalogue: 'denyAll' });
  expect(await account.get('catalogue')).toAnswer(403);
  await rule({ 'catalogue/**': 'permitAll' });
  expect([(await api.get('catalogue')).status, (await api.get('catalogue/lists')).status]).toEqual([
    200, 401,
  ]);
  await answer(chief.put('library', { publicCatalogue: false }));
  expect(await api.get('catalogue')).toAnswer(401);
  await rule({});
});

it.each([
  ['Le Guin, Ursula K.', ['Le Guin, Ursula K.']],
  ['Dahl, Roald, 1916-1990', ['Dahl, Roald']],
  ['Martin Luther King, Jr., Bo Chen', ['Martin Luther King, Jr.', 'Bo Chen']],
  ['Louis Sachar, Louis Sachar', ['Louis Sachar']],
  ['J.K. Rowling, MinaLima', ['J.K. Rowling', 'MinaLima']],
  ['Homer, Robert Fagles, Bernard Knox', ['Homer', 'Robert Fagles', 'Bernard Knox']],
])('links the authors of %s', async (author, authors) => {
  const { bookId } = await stocked({ title: author, author });
  expect((await library.read(`catalogue/${bookId}`)).authors).toEqual(authors);
  for (const name of authors) expect(await titlesFor({ author: name })).toContain(author);
});

it.each([
  [
    ['E. B. White', 'E.B. White', 'EB White', 'White, E.B.', 'White, E. B. (Elwyn Brooks)'],
    'B. E. White',
  ],
  [['Ana M. De Soto', 'De Soto, Ana M.'], 'Ana Soto'],
  [['Gabriel García Márquez', 'García Márquez, Gabriel'], 'Gabriel Márquez'],
])('finds and counts one author however a source wrote the name: %j', async (spellings, other) => {
  for (const author of [...spellings, other]) await stocked({ title: author, author });
  for (const author of spellings) {
    const { page, facets } = await browse({ author });
    expect(page.map(({ title }) => title).sort()).toEqual(spellings.toSorted());
    expect(facets.author.map(({ count }) => count)).toEqual([spellings.length]);
  }
});

it('gives a book its place in each of its series, unless a search orders them', async () => {
  const titles = ['Rites and Wrongs (Disc,#3)', 'Mort (Death, #1; Disc, #4)', 'Rites (Disc, # 5)'];
  for (const title of titles) await stocked({ title });
  expect((await browse({ series: 'disc' })).page).toMatchObject(
    titles.map((title, at) => ({ title, series: 'Disc', volume: String(3 + at) })),
  );
  expect(await titlesFor({ series: 'death' })).toEqual([titles[1]]);
  expect(await titlesFor({ series: 'disc', q: 'rites' })).toEqual([titles[2], titles[0]]);
});

it('keeps no more than thirty lists', async () => {
  const add = () =>
    library.desk.post('catalogue/lists', { name: 'Picks', published: false, bookIds: [] });
  expect(tally(await times(32, add))).toEqual({ 201: 30, 409: 2 });
});

it('caps a count, says so, and still pages to the end in order', async () => {
  const rows = Array.from({ length: 530 }, (_, n) => `Z${String(530 - n).padStart(4, '0')},Many`);
  await answer(library.desk.post('books/import', `Title,Genre\n${rows.join('\n')}`));
  const pageOf = (page) => browse({ subject: 'many', size: 20, page });
  expect(await pageOf(0)).toMatchObject({
    capped: true,
    total_count: 500,
    facets: { subject: [{ count: 500 }] },
  });
  expect((await pageOf(0)).page[0].title).toBe('Z0001');
  expect((await pageOf(24)).next_page).toBe(26);
  expect(await pageOf(26)).toMatchObject({ count: 10, total_count: 530, next_page: null });
  expect((await browse({ q: 'z0' })).total_count).toBe(530);
  expect((await browse({})).total_count).toBe((await library.read('books')).total_count);
});

it('takes the facets of a large catalogue from all over it', async () => {
  const rows = Array.from({ length: 1500 }, (_, n) => `Y${n},Later`);
  await answer(library.desk.post('books/import', `Title,Genre\n${rows.join('\n')}`));
  const { facets, capped } = await browse({});
  expect([capped, ...facets.subject.slice(0, 2).map(({ value }) => value)]).toEqual([
    true,
    'Later',
    'Many',
  ]);
});

it.each([
  ['available', true, false],
  ['notForLoan', false, true],
  ['repair', false, false],
  ['missing', false, false],
  ['withdrawn', false, false],
])(
  'offers a hold on a copy that is %s only if that would be placed',
  async (state, holdable, forReference) => {
    const { bookId } = await stocked({ title: `Only ${state}`, author: 'Cy Odd' }, { state });
    const { account } = await library.addPupil();
    expect(await answer(account.get(`catalogue/${bookId}`))).toMatchObject({
      holdable,
      forReference,
    });
    expect(await account.post('holds', { bookId })).toAnswer(holdable ? 201 : 409);
  },
);

import { randomBytes } from 'node:crypto';
import { demoLibrary, go, inspect, press, shows, submit } from './support/pages.js';
import { createBook } from './support/people.js';
import { coverOf, picture } from './support/pictures.js';
import { httpStandIn } from './support/stand-ins.js';
import { inTurn, until } from './support/wait.js';

let library;
beforeAll(async () => {
  library = await demoLibrary();
}, 120_000);

const titlesOn = (scope) => scope.locator('.book h3').allInnerTexts();
const idOf = async (q) => (await library.librarian.get(`books?q=${q}`)).body.page[0].id;

it('opens with shelves, in one call and with no other host, in light and dark', async () => {
  const elsewhere = 'https://covers.example/a.jpg';
  await library.librarian.patch(`books/update/${await idOf('holes')}`, { image: elsewhere });
  const page = await library.visit('/my-books', library.pupil);
  await shows(page, 'Card P0001');
  await page.waitForLoadState('networkidle');
  const asked = [];
  page.on('request', (request) => asked.push(request.url().replace(library.api.origin, '')));
  await go(page, 'Catalogue');
  for (const name of ['New books', 'Popular', 'Could you get home?'])
    await page.getByRole('region', { name }).locator('.book').nth(4).waitFor();
  await inspect(page, 'shelves');
  expect(asked.filter((url) => !url.startsWith('/app/'))).toEqual([
    expect.stringMatching(/^\/api\/v1\/catalogue\?/),
  ]);
  await page.emulateMedia({ colorScheme: 'dark' });
  await inspect(page, 'shelves-dark');
  await page.locator('.books .book a').last().click();
  await shows(page, 'More like this');
  await page.goBack();
  await until(() => page.evaluate('scrollY > 1000'));
});

it('leads from a book to its series, its author and a subject, and narrows to what is in', async () => {
  const page = await library.visit(`/books/${await idOf('azkaban')}`, library.pupil);
  await shows(page, 'A killer has escaped');
  await inspect(page, 'book-opened');
  await go(page, 'Harry Potter, book 3');
  await shows(page, /^3 books/);
  expect((await titlesOn(page)).map((title) => title.split(' ').pop())).toEqual([
    'Stone',
    'Secrets',
    'Azkaban',
  ]);
  await page.goto('/app/books/nope');
  await shows(page, 'That book is not in the catalogue.');
  await go(page, 'My books', 'Matilda');
  await shows(page, 'Ready for you');
  expect(await page.getByRole('button', { name: 'Place a hold' }).count()).toBe(0);
  await page.emulateMedia({ colorScheme: 'dark' });
  await inspect(page, 'book-dark');
  await go(page, 'Roald Dahl');
  await shows(page, /^3 books/);
  await page.getByLabel('Only what is in now').check();
  await shows(page, /^2 books/);
  await page.getByRole('link', { name: /^Farms/ }).click();
  await shows(page, /^1 book/);
  await inspect(page, 'narrowed');
  await page.goBack();
  await shows(page, /^2 books/);
});

it('publishes a list, and sets a cover that readers then see', async () => {
  const page = await library.visit('/office/shelves', library.librarian);
  await press(page, 'Make a list');
  await page.keyboard.type('heidi');
  await page.getByRole('button', { name: /^Heidi/ }).click();
  await page.getByLabel('Add a book: type').fill('B0151');
  await page.getByRole('button', { name: /^Move Momo/ }).click();
  await inspect(page, 'list-form');
  await submit(page, { 'Name of the list': 'From afar' });
  await page.getByRole('cell', { name: '2 books' }).waitFor();
  await press(page, 'Fetch what is missing');
  await shows(page, 'Look-ups are off');
  await inspect(page, 'lists');

  const id = await idOf('momo');
  await page.goto('/app/office/books/nope');
  await shows(page, 'There is nothing at this address');
  await page.goto(`/app/office/books/${id}`);
  const buffer = await picture(4000, 7000).jpeg().toBuffer();
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'photo.jpg', mimeType: 'image/jpeg', buffer });
  await shows(page, 'Remove the cover');
  await inspect(page, 'cover-editor');
  expect(await coverOf(library.api, library.pupil, id)).toMatchObject({ height: 600 });

  const pupil = await library.visit('/', library.pupil);
  const shelf = pupil.getByRole('region', { name: 'From afar' });
  await shelf.scrollIntoViewIfNeeded();
  expect(
    await shelf.locator('img').evaluate((image) => image.decode().then(() => image.naturalHeight)),
  ).toBe(600);
  expect(await titlesOn(shelf)).toEqual(['Momo', 'Heidi']);
});

it('lets an administrator order the sources, where the settings leave that open', async () => {
  // Nothing is looked up here, so no source is asked.
  const free = await library.api.twin({
    OPEN_LIBRARY_URL: await httpStandIn((_, response) => response.end('{}')),
  });
  const page = await library.visit('/admin/settings', library.admin, free);
  await press(page, '+ K10plus');
  await press(page, 'Move K10plus up');
  await inspect(page, 'sources');
  await submit(page, { "The library's name": 'Hill School' });
  await shows(page, 'Saved.');
  expect((await library.admin.get('library')).body.isbnSources).toEqual(['k10plus', 'openlibrary']);
});

it('sends a reader to the shelf for a book that is not lent, and offers no hold', async () => {
  const { id: bookId } = await createBook(library.librarian, { title: 'Big Atlas' });
  await library.librarian.post('copies', {
    bookId,
    state: 'notForLoan',
    location: 'Hall',
    movedIn: true,
  });
  const page = await library.visit('/?q=big+atlas', library.pupil);
  await shows(page, 'Read it in the library');
  await go(page, 'Big Atlas');
  await shows(page, 'Where it stands: Hall');
  await inspect(page, 'book-for-reference');
  expect(await page.getByRole('button', { name: 'Place a hold' }).count()).toBe(0);
});

it('links each series that a book is in', async () => {
  const { id } = await createBook(library.librarian, { title: 'Mort (Death, #1; Discworld, #4)' });
  const page = await library.visit(`/books/${id}`, library.pupil);
  await page.getByRole('link', { name: 'Death, book 1' }).waitFor();
  await inspect(page, 'book-two-series');
  await go(page, 'Discworld, book 4');
  await shows(page, /^1 book/);
});

it('loads its first screen in under 100 kB, with thirty lists of books that have long details', async () => {
  const desk = library.librarian;
  const words = (count) =>
    Array.from({ length: count }, () => randomBytes(5).toString('hex').replace(/^\d/, 'w'));
  const rows = words(336).map(
    (title) => `Long ${title},${words(2).join(' ')},${words(200).join(' ')},${words(30).join(';')}`,
  );
  await desk.post('books/import', `Title,Author,Description,Subjects\n${rows.join('\n')}`);
  const books = (await desk.get('books?title=long+&size=1000')).body.page.filter(
    ({ details }) => details?.subjects.length === 30,
  );
  expect(books).toHaveLength(336);
  await inTurn(30 - (await desk.get('catalogue/lists')).body.length, (at) =>
    desk.post('catalogue/lists', {
      name: `List ${at}`,
      published: true,
      bookIds: books.slice(12 * at, 12 * at + 12).map(({ id }) => id),
    }),
  );
  await library.admin.put('library', { publicCatalogue: true });
  const page = await library.visit('/');
  await page.locator('.shelf').nth(31).waitFor();
  const bytes = await page.evaluate(`performance.getEntries()
    .filter(({ name }) => !name.includes('/cover?'))
    .reduce((sum, { transferSize = 0 }) => sum + transferSize, 0)`);
  expect(bytes).toBeGreaterThan(10_000);
  expect(bytes).toBeLessThan(100_000);
});

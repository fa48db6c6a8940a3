import { readFileSync } from 'node:fs';
import { demoLibrary, downloaded, inspect, press, scan, shows } from './support/pages.js';
import { createBook, isbnOf } from './support/people.js';
import { inTurn } from './support/wait.js';

let library, desk;
beforeAll(async () => {
  library = await demoLibrary();
  desk = library.librarian;
}, 120_000);

const open = (path) => library.visit(path, desk);
const latest = (page) => page.locator('[role=log] > :first-child');
const newReader = async (name) => (await desk.post('readers', { name })).body;
const stateOf = async (kind, { id }) => (await desk.get(`${kind}/${id}`)).body.state;
const lend = async ({ barcode }, { card }) => (await desk.post('loans', { barcode, card })).body;

let books = 0;
async function newCopies(count, fields = {}) {
  const isbn = isbnOf(++books);
  const { id: bookId } = await createBook(desk, { isbn, title: `Chore ${books}` });
  const add = async () => (await desk.post('copies', { bookId, ...fields })).body;
  return { isbn, bookId, copies: await inTurn(count, add) };
}

it('ends no loan by an ISBN that may be on another copy, in a library without labels', async () => {
  const { isbn, bookId, copies } = await newCopies(3, { price: 1200 });
  const [elif, hugo, dev] = await inTurn(3, (n) => newReader(['Elif', 'Hugo', 'Dev'][n]));
  const loans = [await lend(copies[0], elif), await lend(copies[1], hugo)];
  await desk.post(`loans/${loans[1].id}/lost`);
  await desk.post('holds', { bookId, card: dev.card });
  const page = await open('/desk');
  await page.getByLabel('Our books have no labels').check();
  await scan(page, isbn);
  await shows(latest(page), 'Choose who had it');
  await inspect(page, 'desk-who-had-it');
  await press(page, 'It was not on loan');
  await shows(latest(page), 'Put aside for Dev');
  expect(await stateOf('loans', loans[0])).toBe('open');

  await scan(page, isbn);
  await press(page, `${copies[0].barcode} · Elif`);
  await shows(latest(page), 'from Elif');
  await scan(page, isbn);
  await shows(latest(page), 'Hugo · Lost');
  expect(await stateOf('loans', loans[1])).toBe('lost');
});

it('ends no later loan by a button that is out of date', async () => {
  const { isbn, copies } = await newCopies(2);
  await lend(copies[0], await newReader('Elif'));
  const page = await open('/desk');
  await page.getByLabel('Our books have no labels').check();
  await scan(page, isbn, isbn);
  await page.getByRole('button', { name: /Elif/ }).nth(1).waitFor();
  await desk.post('returns', { barcode: copies[0].barcode });
  const nia = await newReader('Nia');
  const later = await inTurn(2, (n) => lend(copies[n], nia));
  await page.getByRole('button', { name: /Elif/ }).first().click();
  await shows(latest(page), 'That loan has ended already');
  await press(page, 'It was not on loan');
  await shows(latest(page), `${copies[1].barcode} · Nia`);
  for (const loan of later) expect(await stateOf('loans', loan)).toBe('open');
});

it('asks who had it when the other copy was lost and then withdrawn', async () => {
  const { isbn, copies } = await newCopies(2);
  await desk.post(`loans/${(await lend(copies[0], await newReader('Xan'))).id}/lost`);
  await desk.patch(`copies/${copies[0].id}`, { state: 'withdrawn' });
  const loan = await lend(copies[1], await newReader('Yui'));
  const page = await open('/desk');
  await scan(page, isbn);
  await shows(latest(page), 'Xan · Lost');
  expect(await stateOf('loans', loan)).toBe('open');
});

it('keeps the question of who had it through a whole box of returns', async () => {
  const { isbn, copies } = await newCopies(2);
  await lend(copies[0], await newReader('Elif'));
  const page = await open('/desk');
  await page.getByLabel('Our books have no labels').check();
  await scan(page, isbn, ...Array(31).fill(copies[1].barcode), 'NOTHING1');
  await shows(latest(page), 'NOTHING1');
  expect(await page.locator('[role=log] > *').count()).toBe(31);
  await press(page, `${copies[0].barcode} · Elif`);
  await shows(latest(page), 'from Elif');
});

it('says what is owed back for a lost copy that was called missing or withdrawn since', async () => {
  const { bookId, copies } = await newCopies(2, { price: 900 });
  const [loser, next] = [await newReader('Lee'), await newReader('Nia')];
  for (const [at, state] of ['missing', 'withdrawn'].entries()) {
    await desk.post(`loans/${(await lend(copies[at], loser)).id}/lost`);
    await desk.post(`readers/${loser.id}/fees`, { kind: 'payment', amount: 900 });
    await desk.patch(`copies/${copies[at].id}`, { state });
  }
  const page = await open('/desk');
  await scan(page, next.card, copies[0].barcode);
  await press(page, 'It has turned up');
  await shows(page, `${copies[0].title}, to Nia`);
  await shows(page, /9.00 is owed back to Lee/);

  await page.goto(`/app/office/books/${bookId}`);
  await press(page, `Edit ${copies[1].barcode}`);
  const dialog = page.getByRole('dialog');
  expect(await dialog.locator('option').allInnerTexts()).toEqual(['Withdrawn']);
  await press(dialog, 'Cancel');
  await press(page, 'It has turned up');
  await shows(page, /18.00 is owed back to Lee/);
});

it('asks for reference copies in a stocktake, and counts by ISBN where there are no labels', async () => {
  const location = 'Annex';
  const [reference] = (await newCopies(1, { location, state: 'notForLoan' })).copies;
  const { isbn, copies } = await newCopies(3, { location });
  await lend(copies[0], await newReader('Ola'));
  await desk.patch(`copies/${copies[1].id}`, { state: 'missing' });
  const page = await open(`/office/stocktake?location=${location}`);
  await scan(page, isbn);
  await press(page, 'Our books have no labels');
  await shows(latest(page), 'Counted 1 of 2');
  expect(await stateOf('copies', copies[1])).toBe('missing');
  await scan(page, isbn);
  await shows(latest(page), `${copies[1].barcode} was missing`);
  await scan(page, isbn);
  await shows(latest(page), 'one more than should be on the shelf');
  await page.getByRole('button', { name: 'Select all 1' }).waitFor();
  await shows(page.getByRole('table'), reference.barcode);
  await inspect(page, 'stocktake-by-isbn');
});

it('counts by ISBN the copy of the location in hand, and goes on after a reload', async () => {
  const { isbn, bookId, copies } = await newCopies(1, { location: 'Loft' });
  copies.push((await desk.post('copies', { bookId, location: 'Cellar' })).body);
  const seen = () =>
    inTurn(2, async (n) => (await desk.get(`copies/${copies[n].id}`)).body.lastSeenAt !== null);
  const page = await open('/office/stocktake?location=cellar');
  await scan(page, isbn);
  await press(page, 'Our books have no labels');
  await shows(latest(page), 'Counted 1 of 2');
  expect(await seen()).toEqual([false, true]);
  await page.reload();
  await scan(page, isbn);
  await shows(latest(page), 'Counted 2 of 2');
  expect(await seen()).toEqual([true, true]);
});

it('turns back from a page that is past the end, and says on paper that a list goes on', async () => {
  const page = await open('/office/stock');
  await page.goto('/app/office/stock?page=40');
  const last = (await desk.get('copies?size=25')).body.total_pages;
  await page.waitForURL(`**/stock?page=${last}`);
  await page.emulateMedia({ media: 'print' });
  await shows(page, `This is part ${last} of ${last} of the list.`);
});

it('names those who wait for a book before it is deleted', async () => {
  const { bookId, copies } = await newCopies(1);
  await desk.post('holds', { bookId, card: (await newReader('Una Waits')).card });
  await desk.delete(`copies/${copies[0].id}`);
  const page = await open(`/office/books/${bookId}`);
  const [question] = await Promise.all([page.waitForEvent('dialog'), press(page, 'Delete')]);
  expect(question.message()).toMatch(/lose their holds: Una Waits$/);
});

it("downloads a blocked reader's name as it is, so that an import of the list changes nobody", async () => {
  const { id } = (await desk.post('readers', { name: 'Bea Barred', blocked: 'Ask' })).body;
  const page = await open('/office/readers?q=barred');
  const file = readFileSync(await downloaded(page, () => press(page, 'Download CSV')), 'utf8');
  expect(file).toMatch(/^"Bea Barred",.*"Blocked"/m);
  expect(await desk.post('readers/import', file)).toAnswer(200);
  expect((await desk.get(`readers/${id}`)).body).toMatchObject({
    name: 'Bea Barred',
    blocked: 'Ask',
  });
});

it.each([
  ['stock?state=constructor', 'Select all'],
  ['reports?report=constructor', 'The year in figures'],
])('takes %s for the usual list', async (path, text) => {
  await shows(await open(`/office/${path}`), text);
});

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Scheduler } from '../src/core/jobs/scheduler.js';
import { openBrowser } from './support/browser.js';
import { movableClock, startInProcess } from './support/in-process.js';
import { downloaded, go, inspect, newPage, press, scan, shows, submit } from './support/pages.js';
import { isbnOf, librarian } from './support/people.js';
import { httpStandIn } from './support/stand-ins.js';
import { until } from './support/wait.js';

// One story, in order. Once the librarian has an account, nothing but the pages calls the service.
const ISBNS = { holes: isbnOf(1), wonder: isbnOf(2), fetched: isbnOf(3), typed: isbnOf(4) };
const STOCK = [
  'Title,Author,Barcode,ISBN,Call number,Location,Price',
  'Matlida,Roald Dahl,B101,,F DAH,Hall,7.00',
  'MATILDA (Puffin),R. Dahl,B102,,F DAH,Hall,7.00',
  `Holes,Louis Sachar,B103,${ISBNS.holes},F SAC,Hall,8.00`,
  `Wonder,R.J. Palacio,B104,${ISBNS.wonder},F PAL,Hall,9.00`,
  `Wonder,R.J. Palacio,B105,${ISBNS.wonder},F PAL,Hall,9.00`,
  '=Old Atlas,Anon,B106,,912,Attic,20.00',
  'Sums for 1970,Anon,B107,,510,Attic,',
];
const READERS = [
  'Card,Name,Class',
  "P101,Aoife O'Brien,5A",
  'P102,王小明,5A',
  'P103,สมชาย,4A',
  'P104,Dan Roe,6A',
  'P105,Eve Fox,6A',
  'P106,Finn Gale,6A',
];

const clock = movableClock();
let api, page;
beforeAll(async () => {
  clock.set('2027-09-06T09:00Z');
  const record = {
    [`ISBN:${ISBNS.fetched}`]: { title: 'Emma', authors: [{ name: 'Jane Austen' }] },
  };
  const source = await httpStandIn((_, reply) => reply.end(JSON.stringify(record)));
  api = await startInProcess(
    { ACCESS_TOKEN_TTL: '3650d', SESSION_TTL: '3650d', OPEN_LIBRARY_URL: source },
    { clock },
  );
  const { username, password } = await librarian(api);
  page = await newPage(await openBrowser(), api.origin);
  await page.clock.setFixedTime(clock.now());
  await page.goto('/app/login');
  await submit(page, { 'Username or e-mail address': username, Password: password });
}, 120_000);

// No field name, option or date in the service's own format is ever on the screen.
afterEach(async () =>
  expect(await page.locator('main').innerText()).not.toMatch(
    /\b[a-z]+[A-Z][a-z]+\b|\w=\w|\d{4}-\d\d-\d\d/,
  ),
);

async function itIs(day) {
  for (const time of ['08:58', '09:00']) {
    clock.set(`${day}T${time}Z`);
    await api.app.get(Scheduler).runDue();
  }
  await page.clock.setFixedTime(clock.now());
}

const office = (name) => go(page, 'Back office', name);
const row = (text) => page.getByRole('row').filter({ hasText: text }).first();
const dialog = () => page.getByRole('dialog');
const latest = () => page.locator('[role=log] > :first-child');
const rowsOf = (name) => page.getByRole('table', { name, exact: true }).locator('tbody tr');
const hasRows = (name, count) => until(async () => (await rowsOf(name).count()) === count);
const pdfText = async (start) =>
  execFileSync('pdftotext', [await downloaded(page, start), '-']).toString();
const fileText = async (scope, button = 'Download CSV') =>
  readFileSync(await downloaded(page, () => press(scope, button)), 'utf8');

async function importFile(kind, lines) {
  await office('Import');
  await page.getByLabel('The file holds').selectOption(kind);
  await page.locator('#file').setInputFiles({
    name: 'list.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(lines.join('\n')),
  });
  await shows(page, 'Nothing is saved yet');
}
async function finishImport() {
  await press(page, 'Import');
  await page.getByText('Imported', { exact: true }).waitFor();
}
async function atDesk(...codes) {
  await go(page, 'Desk');
  await page.keyboard.press('Escape');
  await scan(page, ...codes);
}
async function openBook(title) {
  await office('Stock');
  await page.getByLabel('Title, barcode or ISBN').fill(title);
  await go(page, title);
  await page.getByRole('heading', { name: title, exact: true }).waitFor();
}
async function placeHold(name, title) {
  await office('Readers');
  await go(page, name);
  await page.getByLabel('Place a hold on').fill(title);
  await page
    .getByRole('button', { name: new RegExp(`^${title}`) })
    .first()
    .click();
  await shows(page.getByRole('table', { name: 'Holds' }), title);
}

it('starts the year with its rules, its stock and its classes', async () => {
  await office('Policy');
  await page.getByLabel('Currency').selectOption('GBP');
  await page.getByLabel('Sunday').check();
  await page.getByLabel('Fine for a day').fill('0.10');
  await page.getByLabel('All due by').fill('2028-07-07');
  await press(page, 'Add a closure');
  await submit(page, { 'First closed day': '2027-12-24', 'Last closed day': '2027-12-01' });
  await shows(page, 'Closure 1, Last closed day: must not be before the first day');
  await submit(page, { Name: 'Winter', 'Last closed day': '2028-01-02' });
  await shows(page, 'Saved.');
  for (const [kind, lines] of [
    ['copies', STOCK],
    ['readers', READERS],
  ]) {
    await importFile(kind, lines);
    if (kind === 'copies')
      await page.getByRole('cell', { name: 'Available', exact: true }).first().waitFor();
    await finishImport();
  }
});

it("prints cards and a class's barcodes, and is told of a name that no font has", async () => {
  await office('Readers');
  await page.getByText('Print cards').click();
  await press(page, 'Download PDF');
  await shows(page, 'สมชาย (P103): no font has');
  await inspect(page, 'print-cards');
  expect(await pdfText(() => press(page, 'Download all the same'))).toMatch(
    /Library card[^]*王小明/,
  );
  await go(page, 'Printing');
  await page.getByLabel('Class', { exact: true }).selectOption('6A');
  expect((await pdfText(() => press(page, 'Download PDF'))).match(/P\d+/g).sort()).toEqual([
    'P104',
    'P105',
    'P106',
  ]);
});

it('adds five books whose labels share a sheet, and prints spines on a roll', async () => {
  await go(page, 'Add a book');
  for (const number of [1, 2, 3, 4, 5]) {
    await press(page, 'It has no ISBN');
    await submit(page, { Title: `New book ${number}` });
    await shows(latest(), `New book ${number}`);
    await submit(page, { 'Shelf mark': `F NEW${number}` });
    await press(page, 'Add the copy');
    await shows(latest(), 'Its label waits under Printing.');
    await shows(latest(), `New book ${number}`);
  }
  await inspect(page, 'add-book');
  await go(page, 'Printing');
  const queue = page.getByRole('region', { name: 'Labels in the queue' });
  const labels = await pdfText(() => press(queue, 'Download PDF'));
  expect([labels.match(/New book/g).length, labels.match(/\f/g).length]).toEqual([5, 1]);
  await queue.getByLabel('What to print').selectOption('Spine labels');
  await queue.getByLabel('Sheet').selectOption('A roll, by its measures');
  await queue.getByLabel('Label width').fill('2');
  await queue.getByLabel('Label height').fill('38');
  await press(queue, 'Test page');
  await shows(queue, 'Label width: must be');
  await queue.getByLabel('Label width').fill('25');
  await queue.getByLabel('Shift right').fill('-0.5');
  expect(await pdfText(() => press(queue, 'Test page'))).toMatch(/^1\s+$/);
  expect((await pdfText(() => press(queue, 'Download PDF'))).match(/F\nNEW\d/g)).toHaveLength(5);
  await inspect(page, 'printing');
  expect((await fileText(queue)).match(/New book/g)).toHaveLength(5);
  await press(queue, 'They are printed: empty the queue');
  await shows(queue, 'New copies wait here');
});

it('lends to a child with no card, and undoes a wrong scan either way', async () => {
  await go(page, 'Desk');
  await page.getByLabel('Find a name or a title').fill('obrien');
  await press(page, "Aoife O'Brien · 5A · P101");
  await page.getByLabel('Find a name or a title').fill('holes');
  await press(page, 'Lend');
  await shows(latest(), 'Lent, due Mon, 27 Sept 2027');
  await scan(page, 'B106');
  await shows(latest(), 'Old Atlas');
  await press(page, 'Undo');
  await shows(latest(), "is not lent to Aoife O'Brien");
  await hasRows('Loans', 1);

  await page.getByLabel('Or open a class').selectOption('6A');
  await press(page, 'Dan Roe');
  await scan(page, 'B101', 'B102');
  await hasRows('Loans', 2);
  await inspect(page, 'desk-class');
  await atDesk('B101');
  await shows(latest(), 'Returned');
  await press(page, 'Undo');
  await shows(latest(), 'Matlida is still on loan to Dan Roe');
});

it('lends by ISBN, and catalogues an unknown one on the way', async () => {
  await atDesk('P105', ISBNS.wonder);
  await shows(latest(), 'Which copy of Wonder?');
  await inspect(page, 'desk-isbn');
  await press(page, 'Our books have no labels');
  await shows(latest(), 'Wonder, to Eve Fox');
  await scan(page, ISBNS.wonder);
  await shows(latest(), 'Already on this card');
  await scan(page, ISBNS.fetched);
  await press(page, 'Add it and lend it');
  await shows(latest(), 'Emma, to Eve Fox');
  await scan(page, ISBNS.typed);
  await press(page, 'Add it and lend it');
  await dialog().waitFor();
  await inspect(page, 'desk-new-book');
  await submit(dialog(), { Title: 'Typed at the desk' });
  await shows(latest(), 'Typed at the desk, to Eve Fox');
  await atDesk(ISBNS.wonder);
  await press(page, 'B104 · Eve Fox');
  await shows(latest(), 'Wonder, from Eve Fox');
  await page.getByLabel('Our books have no labels').uncheck();
});

it("returns a book, takes one back damaged and changes a date, from the loan's row", async () => {
  await scan(page, 'P105');
  await press(row('Emma'), 'Damaged');
  await shows(latest(), 'It is marked for repair');
  await press(row('Typed at the desk'), 'Date');
  await page.keyboard.press('Escape');
  await press(row('Typed at the desk'), 'Date');
  await submit(dialog(), { 'Due date': '2027-09-12' });
  await shows(latest(), 'The library is closed on that day.');
  await press(row('Typed at the desk'), 'Date');
  await submit(dialog(), { 'Due date': '2027-09-08' });
  await shows(row('Typed at the desk'), 'Wed, 8 Sept 2027');
  await itIs('2027-09-10');
  await press(row('Typed at the desk'), 'Return');
  await shows(latest(), 'Fine of £0.20 for Eve Fox');
  await press(page, 'Take payment');
  await shows(page, 'Owes nothing');
});

it('corrects a title, merges its duplicate, and reorders the queue', async () => {
  await placeHold('王小明', 'Matlida');
  await placeHold('Finn Gale', 'MATILDA');
  await openBook('Matlida');
  await shows(row('B101'), 'Dan Roe');
  await submit(page, { Title: 'Matilda', Year: '1988' });
  await page.getByRole('heading', { name: 'Matilda', exact: true }).waitFor();
  await press(page, 'Merge a duplicate');
  await dialog().getByLabel('Find the duplicate').fill('B102');
  await press(dialog(), 'MATILDA (Puffin) · R. Dahl');
  await shows(dialog(), 'not kept: Author, Title.');
  await inspect(page, 'book-merge');
  await press(dialog(), 'Merge');
  await hasRows('Copies', 2);
  await press(page, 'Up: Finn Gale');
  await shows(rowsOf('Queue').first(), 'Finn Gale');
  await inspect(page, 'book');
  expect(await fileText(page)).toMatch(/Finn Gale[^]*王小明/);
  await press(row('B102'), 'Return');
  await shows(latest(), 'Put aside for Finn Gale');
});

it('edits and deletes a copy, and then its book', async () => {
  await openBook('New book 5');
  await press(page, 'Delete');
  await shows(page, 'A book that has copies cannot be deleted');
  await page.getByRole('button', { name: /^Edit C/ }).click();
  await submit(dialog(), { Barcode: 'B101' });
  await shows(dialog(), 'Another copy has that barcode');
  await inspect(page, 'book-copy');
  await submit(dialog(), { Barcode: 'B555', Price: '12345678' });
  await shows(
    dialog(),
    /12345678 cannot be used: an amount must be from \D+0\.00 to \D+10,000,000\.00/,
  );
  await submit(dialog(), { Price: '8', Note: 'Loose cover' });
  await shows(row('B555'), 'Loose cover');
  await press(page, 'Edit B555');
  await press(dialog(), 'Delete the copy');
  await shows(page, 'This book has no copies yet.');
  await press(page, 'Delete');
  await page.getByRole('heading', { name: 'Stock' }).waitFor();
});

it('asks before it drops an edit, and keeps a list as it was through Back and a reload', async () => {
  await page.getByLabel('Location').fill('hall');
  await page.getByLabel('State').selectOption('On loan');
  await hasRows('Copies', 2);
  await inspect(page, 'stock');
  await go(page, 'Holes');
  await page.getByLabel('Author').fill('Somebody else');
  page.removeAllListeners('dialog');
  const question = page
    .waitForEvent('dialog')
    .then((asked) => asked.dismiss().then(() => asked.message()));
  await go(page, 'Desk');
  expect([await question, await page.getByLabel('Author').inputValue()]).toEqual([
    expect.stringContaining('not saved'),
    'Somebody else',
  ]);
  page.on('dialog', (asked) => asked.accept());
  await page.goBack();
  await hasRows('Copies', 2);
  await page.reload();
  await hasRows('Copies', 2);
  expect(await page.getByLabel('State').inputValue()).toBe('onLoan');
});

it("moves due dates for a closure, as the policy offers, and for a class's trip", async () => {
  await office('Policy');
  await press(page, 'Add a closure');
  await submit(page.getByRole('group', { name: 'Closure 2' }), {
    Name: 'Flood',
    'First closed day': '2027-09-20',
    'Last closed day': '2027-10-02',
  });
  await shows(page, 'Due while you are closed (Flood): 2 loans.');
  await inspect(page, 'policy-offer');
  await press(page, 'Move them to Mon, 4 Oct 2027');
  await shows(page, 'Now due on Mon, 4 Oct 2027: 2 loans');
  await go(page, 'Overdues');
  await press(page, 'Move due dates');
  await submit(dialog(), {
    'Loans due from': '2027-10-01',
    'Up to this day': '2027-10-08',
    'Only this class': '6A',
    'New due date': '2027-10-10',
  });
  await shows(dialog(), 'The library is closed on that day.');
  await submit(dialog(), { 'New due date': '2027-10-11' });
  await shows(dialog(), 'This would move 1 loan.');
  await inspect(page, 'move-due-dates');
  await press(dialog(), 'Move them');
  await shows(page, 'Now due on Mon, 11 Oct 2027: 1 loan');
});

it('sends each late child a slip, charges for a lost book, and refunds it when it turns up', async () => {
  await itIs('2027-10-13');
  await page.reload();
  await page.getByLabel('Show').selectOption('A slip for each child');
  await shows(page, 'B103, was due Mon, 4 Oct 2027');
  await inspect(page, 'overdue-slips');
  expect(await fileText(page)).toContain(`"5A","Aoife O'Brien","Holes","B103","Mon, 4 Oct 2027"`);
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('main').innerText()).toMatch(
    /^Library[^]*Aoife O'Brien · 5A[^]*Holes[^]*Dan Roe · 6A[^]*Matilda/,
  );
  await page.emulateMedia({ media: 'screen' });

  await atDesk('P101');
  await press(row('Holes'), 'Lost');
  await shows(page, 'Owes £8.00');
  await press(page, 'Take payment');
  await shows(page, 'Owes nothing');
  await itIs('2027-10-20');
  await atDesk('B103');
  await shows(latest(), "£7.20 is owed back to Aoife O'Brien");
  await inspect(page, 'desk-found');
  await press(page, 'Refund £7.20');
  await shows(latest(), 'Refunded £7.20');
});

it('changes several readers at once, and downloads a list that is safe in a spreadsheet', async () => {
  await office('Readers');
  await page.getByLabel('Class', { exact: true }).fill('5A');
  await hasRows('Readers', 2);
  await press(page, 'Select all 2');
  await press(page, 'Change');
  await dialog().getByLabel('What to change').selectOption('Category');
  await inspect(page, 'readers-change');
  await submit(dialog(), { 'New value': 'junior' });
  await shows(page, '2 changed');
  expect(await fileText(page)).toMatch(
    /"On loan","Owes","Standing"\r\n"Aoife O'Brien","P101","5A","0",/,
  );
  const details = await fileText(page, 'Download all details');
  expect(details).toContain("Card,Name,Class,Category,E-mail address,Card's last day,");
  expect(details.match(/junior/g)).toHaveLength(2);
  await go(page, "Aoife O'Brien");
  await shows(row('Refund'), '£7.20');
  expect(await fileText(page)).toMatch(/"Lost[^]*"£8.00"[^]*"Refund","£7.20"/);
  await placeHold('Eve Fox', '=Old Atlas');
  await go(page, 'Pull list');
  expect(await fileText(page)).toContain(`"'=Old Atlas","B106","Eve Fox"`);
});

it('takes stock in summer, weeds what nobody borrowed, and prints the year on one page', async () => {
  await itIs('2028-07-10');
  await go(page, 'Stocktake');
  await page.getByLabel('Location').fill('Attic');
  await page.locator('#scan').focus();
  await scan(page, 'B107');
  await hasRows('Copies not seen', 1);
  await press(page, 'Select all 1');
  await inspect(page, 'stocktake-select');
  await press(page, 'Mark as missing');
  await shows(page, 'Every copy that should be on the shelf has been seen.');

  await go(page, 'Reports');
  await page.getByLabel('Report').selectOption('Missing and lost');
  await shows(row('B106'), '£20.00');
  await inspect(page, 'report-missing');
  await page.getByLabel('Report').selectOption('Not borrowed for years');
  await page.getByLabel('Not lent since').fill('2027-09-07');
  await shows(row('B107'), 'Never');
  expect(await fileText(page)).toMatch(/"Last lent"[^]*"B107","Attic · 510","Never"/);
  await page.getByLabel('Select B107').check();
  await inspect(page, 'report-unused');
  await press(page, 'Withdraw');
  await shows(page, '1 changed');

  await page.getByLabel('Report').selectOption('The year in figures');
  await shows(page, 'Busiest classes');
  expect(await page.locator('main').innerText()).toMatch(
    /Loans\s+6[^]*Charged\s+£1\.00\s+Paid\s+£8\.20\s+Waived\s+£0\.00\s+Refunded\s+£7\.20[^]*Withdrawn\s+1/,
  );
  await inspect(page, 'report-year');
  await page.emulateMedia({ media: 'print' });
  expect(
    execFileSync('pdfinfo', ['-'], { input: await page.pdf({ format: 'A4' }) }).toString(),
  ).toMatch(/Pages: +1\n/);
  await page.emulateMedia({ media: 'screen' });
});

it('ends the year after a preview, undoes that, and ends it again', async () => {
  const endYear = async () => {
    await press(page, 'Preview');
    await shows(page, 'Moving up: 3. Leaving: 3.');
    await shows(page.getByRole('table', { name: /^Leavers/ }), 'Dan Roe');
    await inspect(page, 'year-end-preview');
    await press(page, 'End the year');
    await shows(latest(), 'Moved up: 3. Left: 3.');
  };
  await go(page, "Year's end");
  expect(await page.getByLabel('5A becomes').inputValue()).toBe('6A');
  await endYear();
  await press(page, 'Undo');
  await shows(latest(), 'Moved back: 3. Leavers taken back: 3.');
  await endYear();
  await shows(page, 'Classes were moved up on Mon, 10 Jul 2028.');
  await inspect(page, 'year-end');

  await atDesk('P105', 'B104');
  await shows(latest(), 'Eve Fox has left');
  await office('Readers');
  await page.getByLabel('Show').selectOption('Leavers');
  await go(page, 'Finn Gale');
  await inspect(page, 'reader-leaver');
  await press(page, 'Take back into 6A');
  await page.getByText('Left on').waitFor({ state: 'detached' });
});

it('starts the next year without the leavers, but for one who still has a book', async () => {
  await itIs('2028-09-04');
  await office('Readers');
  await page.getByLabel('Show').selectOption('Leavers');
  await hasRows('Readers', 1);
  await shows(row('Dan Roe'), 'Was in 6A');
  await go(page, 'Overdues');
  await shows(page.locator('section').filter({ hasText: 'Was in 6A: 1 overdue' }), 'Dan Roe');
  expect(await fileText(page)).toContain('"Was in 6A","Dan Roe"');
  await inspect(page, 'overdues-leaver');

  await importFile('readers', ['Card,Name,Class', 'P103,สมชาย,5A', 'P107,New Child,4A']);
  await page.getByLabel('This list is complete').check();
  await shows(page.getByRole('table', { name: 'Not in the file, and so leaving' }), 'Finn Gale');
  await inspect(page, 'import-complete');
  await finishImport();
  await go(page, 'Readers');
  await hasRows('Readers', 4);
  await page.getByLabel("Select Aoife O'Brien").check();
  await press(page, 'Withdraw');
  await hasRows('Readers', 3);
});

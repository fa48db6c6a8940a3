import { utils, write } from '@e965/xlsx';
import { demoLibrary, inspect, press, scan, shows, submit } from './support/pages.js';
import { register } from './support/people.js';
import { httpStandIn } from './support/stand-ins.js';
import { until } from './support/wait.js';

let library, desk;
beforeAll(async () => {
  const record = { 'ISBN:9780141439587': { title: 'Emma', authors: [{ name: 'Jane Austen' }] } };
  library = await demoLibrary({
    OPEN_LIBRARY_URL: await httpStandIn((_, reply) => reply.end(JSON.stringify(record))),
  });
  desk = library.librarian;
}, 120_000);

const open = (name) => library.visit(`/office/${name}`, desk);

async function downloadLabels(page, summary) {
  await page.getByText(summary).click();
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download PDF')]);
  expect(
    Buffer.concat(await (await file.createReadStream()).toArray()).toString('latin1', 0, 4),
  ).toBe('%PDF');
}

it('finds, edits and adds readers', async () => {
  const page = await open('readers');
  await inspect(page, 'readers');
  await page.getByLabel('Name or card').fill('garcia chloe');
  await page.getByRole('link', { name: 'Chloé García' }).click();
  await submit(page, { 'Blocked because': 'Ask Ms Byrne' });
  await shows(page, 'Blocked: Ask Ms Byrne');
  await inspect(page, 'reader');
  await page.goto('/app/office/readers/new');
  await submit(page, { Name: 'Ivy Stone', Class: '6A' });
  await page.getByRole('heading', { name: 'Ivy Stone' }).waitFor();
  await downloadLabels(page, 'Print cards');
});

it('names the linked account, and takes its address away with it', async () => {
  const { id } = (await desk.post('readers', { name: 'Wrongly Linked' })).body;
  const { username, email } = await register(library.api);
  const page = await open(`readers/${id}`);
  await submit(page, { Username: username });
  await page.getByLabel(`Unlink the account ${username}`).check();
  expect(await page.getByLabel('E-mail address').inputValue()).toBe(email);
  await press(page, 'Save');
  await page.getByLabel('Username').waitFor();
  await submit(page, { Class: '4C' });
  await until(async () => (await desk.get(`readers/${id}`)).body.group === '4C');
  expect((await desk.get(`readers/${id}`)).body).toMatchObject({ userId: null, email: null });
});

it('adds a book by its ISBN or by hand, and then its copies and labels', async () => {
  const page = await open('add-book');
  await scan(page, '9780261102217');
  await submit(page, { Title: 'Typed in' });
  await shows(page, 'no copies yet');
  await page.locator('#scan').focus();
  await scan(page, '9780141439587');
  await shows(page, 'Jane Austen');
  await submit(page, { 'Shelf mark': 'F AUS', Price: '7.99', Barcode: '000777' });
  await shows(page, '000777');
  await downloadLabels(page, 'Print labels');
  await inspect(page, 'add-book');
  expect((await desk.get('scan?code=000777')).body.copy).toMatchObject({
    title: 'Emma',
    price: 799,
  });
});

it('shows the pull list, the overdues by class and the statistics', async () => {
  const page = await open('pull-list');
  await shows(page, 'Anne of Green Gables');
  await inspect(page, 'pull-list');
  for (const [name, text] of [
    ['Overdues', /^5A: \d+ overdue/],
    ['Statistics', 'Loans by month'],
  ]) {
    await page.getByRole('link', { name }).click();
    await shows(page, text);
    await inspect(page, name.toLowerCase());
  }
});

it('takes stock', async () => {
  const page = await open('stocktake');
  await scan(page, 'B0061', 'B0022', 'nonsense');
  await shows(page, "nonsense is no copy's barcode");
  await shows(page, 'B0022 is recorded as out');
  await shows(page, '2 copies');
  await inspect(page, 'stocktake');
});

it('changes the policy, and loses none of the rest', async () => {
  const { body: before } = await desk.get('lending/policy');
  const page = await open('policy');
  await press(page, 'Add a closure');
  await submit(page, {
    'First closed day': '2030-12-24',
    'Last closed day': '2031-01-02',
    'Fine for a day': '0.25',
  });
  await shows(page, 'Saved.');
  await inspect(page, 'policy');
  expect((await desk.get('lending/policy')).body).toEqual({
    ...before,
    closedDates: [{ from: '2030-12-24', to: '2031-01-02' }],
    rules: [{ ...before.rules[0], finePerDay: 25 }],
  });
});

it("reads and shows amounts by the policy's digits, and not by the browser's", async () => {
  const { body: before } = await desk.get('lending/policy');
  const page = await open('policy');
  await page.getByLabel('Most that may be owed').fill('30');
  await page.getByLabel('Currency').selectOption('JPY');
  expect(await page.getByLabel('Fine for a day').inputValue()).toBe(
    `${before.rules[0].finePerDay}`,
  );
  await page.getByLabel('Decimal places').selectOption('3');
  await submit(page, { 'Fine for a day': '1.5' });
  await shows(page, 'Saved.');
  expect((await desk.get('lending/policy')).body).toMatchObject({
    currencyDigits: 3,
    maxOwed: 30_000,
    rules: [{ finePerDay: 1500 }],
  });
  const { id } = (await desk.post('readers', { name: 'In Debt' })).body;
  await desk.post(`readers/${id}/fees`, { kind: 'charge', amount: 4500 });
  await page.goto(`/app/office/readers/${id}`);
  await shows(page, /Owes .*4\.500$/);
  await desk.put('lending/policy', before);
});

it('previews a dropped file, takes corrected columns, imports it and undoes that', async () => {
  const page = await open('import');
  const dataTransfer = await page.evaluateHandle(`{
    const transfer = new DataTransfer();
    transfer.items.add(new File(['Barcode,Title,Who\\nK1,Kim,Rudyard Kipling\\nK2,,Nobody'], 'stock.csv'));
    transfer }`);
  await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
  await shows(page, 'No column was read as the author');
  await press(page, 'Read "Who" as "Author"');
  await shows(page.getByRole('table', { name: 'First rows' }), 'Rudyard Kipling');
  await inspect(page, 'import');
  expect((await desk.get('scan?code=K1')).body.copy).toBeNull();

  await press(page, 'Import');
  await downloadLabels(page, 'Print labels');
  expect((await desk.get('scan?code=K1')).body.book.author).toBe('Rudyard Kipling');
  await press(page, 'Undo');
  await shows(page, /^Removed .*1 copies/);
  await inspect(page, 'import-undone');
  expect((await desk.get('scan?code=K1')).body.copy).toBeNull();
});

it('lets every field of a class list be given a column', async () => {
  const page = await open('import');
  await page.getByLabel('The file holds').selectOption('readers');
  const buffer = Buffer.from('Card,Name,Why not,Speaks\nZ1,Zoe Hill,Ask first,es');
  await page.locator('#file').setInputFiles({ name: 'class.csv', mimeType: 'text/csv', buffer });
  await page.getByLabel('Read "Why not" as').selectOption('Blocked because');
  await shows(page.getByRole('table', { name: 'First rows' }), 'Ask first');
  await page.getByLabel('Read "Speaks" as').selectOption('Language of mails');
  await shows(page.getByRole('table', { name: 'First rows' }), 'Language of mails');
  await press(page, 'Import');
  await shows(page, 'Imported');
  expect((await desk.get('scan?code=Z1')).body.reader).toMatchObject({
    blocked: 'Ask first',
    language: 'es',
  });
});

const choose = (page, text) =>
  page
    .locator('#file')
    .setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
const importButton = (page) => page.getByRole('button', { name: 'Import', exact: true });

it('asks about a file that it does not know before it saves, and remembers the answers', async () => {
  const page = await open('import');
  const stock = (from) =>
    [
      'Werk,Author,Sticker,Price',
      ...[0, 1, 2].map((n) => `The tale of ${from + n},Ames,W${from + n},8.5`),
      'The last,Ames,,',
    ].join('\n');
  await choose(page, stock(7100));
  await press(page, 'Read "Werk" as "Title"');
  await shows(page, 'Barcodes are made up for 4 of the 4');
  await shows(page.getByRole('table', { name: 'Columns' }), 'W7100 · W7101 · W7102');
  await shows(page.getByRole('table', { name: 'First rows' }), /^\D+8\.50$/);
  expect(await importButton(page).isDisabled()).toBe(true);
  await inspect(page, 'import-question');
  await press(page, 'Read "Sticker" as "Barcode"');
  await shows(page, 'Barcodes are made up for 1 of the 4');
  expect(await importButton(page).isDisabled()).toBe(true);
  await press(page, 'Leave it so');
  await press(page, 'Import');
  await shows(page, 'Imported');

  await page.reload();
  await choose(page, stock(7200));
  await shows(page, 'Your answers for an earlier file');
  await press(page, 'Import');
  await shows(page, 'Imported');
  expect((await desk.get('scan?code=W7201')).body.book.title).toBe('The tale of 7201');

  await choose(page, stock(7300).replace(/W\d+/g, ''));
  await shows(page, 'Barcodes are made up for 3 of the 3');
  expect(await importButton(page).isDisabled()).toBe(true);
});

it('shows a changed reader as old and new, shows no password, and takes the change back', async () => {
  await desk.post('readers', { card: 'Y1', name: 'Yan Hill', group: '5B' });
  const page = await open('import');
  await page.getByLabel('The file holds').selectOption('readers');
  await choose(page, 'Card,Class,Password\nY1,6B,hunter22');
  const changes = page.getByRole('table', { name: 'Changes to known readers' });
  expect(await changes.locator('td').first().innerText()).toBe('Yan Hill (Y1)');
  expect((await changes.locator('td').allInnerTexts()).slice(1)).toEqual(['Class', '5B', '6B']);
  expect(await page.content()).not.toContain('hunter22');
  await inspect(page, 'import-changes');
  await press(page, 'Import');
  await shows(page, '0 of 1 rows of readers');
  await press(page, 'Undo');
  await shows(page, 'Old details were given back to 1 reader.');
  expect((await desk.get('scan?code=Y1')).body.reader.group).toBe('5B');
});

it('reads the sheet and the order of dates that are chosen', async () => {
  const book = utils.book_new();
  for (const name of ['First', 'Second'])
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([
        ['Card', 'Name', 'Expires'],
        [`S-${name}`, `${name} Pupil`, '03/04/2030'],
      ]),
      name,
    );
  const page = await open('import');
  await page.getByLabel('The file holds').selectOption('readers');
  await choose(page, write(book, { type: 'buffer', bookType: 'xlsx' }));
  await page.getByLabel('03/04 means').selectOption('monthFirst');
  await page.getByLabel('Sheet of the workbook').selectOption('Second');
  await shows(page.getByRole('table', { name: 'First rows' }), 'Second Pupil');
  await shows(page.getByRole('table', { name: 'First rows' }), '4 Mar 2030');
  expect(await page.getByLabel('Sheet of the workbook').inputValue()).toBe('Second');
});

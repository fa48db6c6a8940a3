import { demoLibrary, inspect, press, scan, shows, submit } from './support/pages.js';
import { createBook } from './support/people.js';
import { sleep, times, until } from './support/wait.js';

let library, desk;
beforeAll(async () => {
  library = await demoLibrary();
  desk = library.librarian;
}, 120_000);

const openDesk = () => library.visit('/desk', desk);
const outcomes = (page) => page.locator('[role=log] strong').allTextContents();
const loansOf = async ({ id }) =>
  (await desk.get(`loans?readerId=${id}&state=open&size=50`)).body.page.map(
    ({ barcode }) => barcode,
  );
const newReader = async (name) => (await desk.post('readers', { name })).body;

async function newCopies(count, title = 'Class set') {
  const { id: bookId } = await createBook(desk, { title });
  return (await times(count, () => desk.post('copies', { bookId }))).map(
    ({ body }) => body.barcode,
  );
}

it('returns with no reader open, and lends, refuses, renews and takes payment with one', async () => {
  const page = await openDesk();
  await inspect(page, 'desk-empty');
  await scan(page, 'B0021', 'B0101');
  await shows(page, /Put aside for/);
  await shows(page, /Fine of .* for Ben/);
  await scan(page, 'P0010', 'B0051', 'B0022');
  await shows(page, /on loan to another reader/);
  await shows(page.getByRole('table', { name: 'Loans' }), "Charlotte's Web");
  await inspect(page, 'desk');

  await press(page, 'Override');
  await until(async () => /^Lent, due/.test((await outcomes(page))[0]));
  await press(page, 'Take payment');
  await shows(page, 'Owes nothing');
  await press(page, 'Renew all');
  await shows(page, /Renewed until/);
  await shows(page, /Another reader is waiting/);
  expect(await page.evaluate('document.activeElement.id')).toBe('scan');

  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('main').innerText()).toMatch(
    /^Desk\s+Receipt for Ben[^]*Charlotte's Web: due/,
  );
});

it('handles twenty scans at scanner speed in their order, though replies are slow', async () => {
  const readers = await times(4, (n) => newReader(`Quick ${n}`));
  const barcodes = await newCopies(16);
  const page = await openDesk();
  await page.route('**/api/v1/scan?*', (route) =>
    sleep(Math.random() * 150).then(() => route.continue()),
  );
  await scan(
    page,
    ...readers.flatMap(({ card }, n) => [card, ...barcodes.slice(n * 4, n * 4 + 4)]),
  );
  await until(async () => (await outcomes(page)).length === 20);
  expect((await Promise.all(readers.map(loansOf))).flat()).toEqual(barcodes);
});

it('closes the reader after a pause, so that the next books are not lent to them', async () => {
  const [reader, [barcode]] = [await newReader('Slow'), await newCopies(1)];
  const page = await openDesk();
  await page.clock.install();
  await scan(page, reader.card);
  await shows(page, 'Owes nothing');
  await page.clock.fastForward(46_000);
  await shows(page, 'No reader is open');
  await scan(page, barcode);
  await shows(page, 'Was not on loan');
  expect(await loansOf(reader)).toEqual([]);
});

it('says which scans were not saved, and sends them again in order', async () => {
  const [first, second, barcodes] = [
    await newReader('First'),
    await newReader('Second'),
    await newCopies(2),
  ];
  const page = await openDesk();
  await scan(page, first.card);
  await shows(page, 'Owes nothing');
  await page.context().setOffline(true);
  await scan(page, barcodes[0], second.card, barcodes[1]);
  await shows(page, `${barcodes[0]}, ${second.card}, ${barcodes[1]}`);
  await inspect(page, 'desk-offline');
  await page.context().setOffline(false);
  await press(page, 'Send again');
  await until(async () => (await outcomes(page)).length === 4);
  expect([await loansOf(first), await loansOf(second)]).toEqual([[barcodes[0]], [barcodes[1]]]);
});

it('shows titles and names as text, and takes a scan wherever the focus has strayed', async () => {
  const markup = '<img src=x onerror=alert(1)>';
  const [reader, [barcode]] = [await newReader(`<b>${markup}`), await newCopies(1, markup)];
  const page = await openDesk();
  await page.locator('#scan').press('Shift+Tab');
  await scan(page, reader.card, barcode);
  await shows(page, `${markup}, to <b>${markup}`);
  expect(await page.locator('main img, main b').count()).toBe(0);
});

it('closes the reader at an unknown card, and at an Escape that overtakes the reply', async () => {
  const [reader, barcodes] = [await newReader('Earlier'), await newCopies(2)];
  const page = await openDesk();
  await page.route('**/api/v1/scan?*', (route) => sleep(200).then(() => route.continue()));
  await scan(page, reader.card);
  await page.keyboard.press('Escape');
  await scan(page, barcodes[0], reader.card, 'P9999', barcodes[1]);
  await until(async () => (await outcomes(page)).length === 5);
  expect(await loansOf(reader)).toEqual([]);
});

it('offers no second payment after a first, and says when a scan went into the amount', async () => {
  const reader = await newReader('Owing');
  await desk.post(`readers/${reader.id}/fees`, { kind: 'charge', amount: 500 });
  const page = await openDesk();
  await scan(page, reader.card);
  await page.getByLabel('Amount').fill('1');
  // As slowly as a person types, so that only the field can tell.
  await page.keyboard.type('0051\n', { delay: 150 });
  await shows(page, 'scan it again');
  await page.getByLabel('Amount').fill('1');
  await press(page, 'Take payment');
  await shows(page, /Owes .*4\.00/);
  expect(await page.getByRole('button', { name: 'Take payment' }).isDisabled()).toBe(true);
});

it('still lists the scans that a login did not outlast, after the next login', async () => {
  const [barcode] = await newCopies(1);
  const page = await openDesk();
  await page.locator('#scan').waitFor();
  await desk.delete(`auth/sessions/${(await desk.get('auth/sessions')).body[0].id}`);
  await scan(page, barcode);
  await submit(page, { 'Username or e-mail address': desk.username, Password: desk.password });
  await press(page, 'Send again');
  await shows(page, 'Was not on loan');
});

it('asks whether a code is the card or the book, and keeps later scans until it knows', async () => {
  const [first, [barcode]] = [await newReader('First Child'), await newCopies(1)];
  const { id: bookId } = await createBook(desk, { title: 'Twin Code' });
  await desk.post('copies', { bookId, barcode: '1030' });
  const twin = (await desk.post('readers', { name: 'Twin Child', card: '1030' })).body;
  const page = await openDesk();
  await scan(page, first.card, '1030', barcode);
  await shows(page, `These scans wait for your answer: ${barcode}`);
  await inspect(page, 'desk-question');
  await press(page, 'Card of Twin Child');
  await until(async () => (await loansOf(twin)).includes(barcode));

  await scan(page, '1030');
  await press(page, 'The book Twin Code');
  await until(async () => (await loansOf(twin)).includes('1030'));
  await page.keyboard.press('Escape');
  await scan(page, '1030');
  await press(page, 'The book Twin Code');
  await shows(page, 'Twin Code, from Twin Child');
  expect(await loansOf(first)).toEqual([]);

  await page.goto(`/app/office/readers/${twin.id}`);
  await shows(page, "is both a reader's card and a copy's barcode");
});

it('has the focus in the scan field as soon as that is there, so that no first letter is lost', async () => {
  const page = await library.visit('/office/readers', desk);
  await page.evaluate(`window.focusAtFirst = new Promise((resolve) =>
    new MutationObserver(() => document.getElementById('scan') && resolve(document.activeElement.id))
      .observe(document.body, { childList: true, subtree: true })); 0`);
  await page.getByRole('link', { name: 'Desk', exact: true }).click();
  expect(await page.evaluate('window.focusAtFirst')).toBe('scan');
});

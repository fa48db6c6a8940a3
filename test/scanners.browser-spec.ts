import { beep, demoLibrary, inspect, press, scan, shows, submit } from './support/pages.js';
import { createBook, isbnOf } from './support/people.js';
import { inTurn, until } from './support/wait.js';

let library, desk;
beforeAll(async () => {
  library = await demoLibrary();
  desk = library.librarian;
  await desk.put('lending/policy', { rules: [{ maxLoans: 20 }] });
}, 120_000);

const open = (path) => library.visit(path, desk);
const newReader = async (fields) =>
  (await desk.post('readers', { name: 'Scanned', ...fields })).body;
const newCopy = async (barcode, book = {}) =>
  (await desk.post('copies', { barcode, bookId: (await createBook(desk, book)).id })).body;
const loansOf = async ({ id }) =>
  (await desk.get(`loans?readerId=${id}&state=open&size=50`)).body.page.map(
    ({ barcode }) => barcode,
  );
const barcodesOf = async (isbn) => {
  const { book } = (await desk.get(`scan?code=${isbn}`)).body;
  return (await desk.get(`copies?bookId=${book.id}`)).body.page.map(({ barcode }) => barcode);
};

it('lends with any scanner, through any keyboard', async () => {
  const scans = [
    ['7001', '7001', { end: ['Tab'] }],
    ['7002', '7002', { end: ['Enter', 'Enter'] }],
    ['7003', 'A7003B'],
    ['T 7004', 'T0007004'],
    ['Q7005', 'Q7005', { typed: 'Aèàà(' }],
    ['B7006', 'B7006', { typed: 'И7006' }],
    ['C7007', 'C7007', { typed: '嘿安', isComposed: true }],
    // Greek, which only the keys can tell.
    ['W7008', 'W7008', { typed: 'Σ7008' }],
    ['7009', '7009', { gapMs: 300 }],
  ];
  const reader = await newReader({ card: '6001' });
  for (const [barcode] of scans) await newCopy(barcode);
  await newCopy('7010', { isbn: '9780141439587' });
  const page = await open('/desk');
  await page.locator('#scan').waitFor();
  await beep(page, '6001');
  for (const [, keys, how] of scans) await beep(page, keys, how);
  await beep(page, '978014143958751299');
  await until(async () => (await page.locator('[role=log] strong').count()) === scans.length + 2);
  expect(await loansOf(reader)).toEqual([...scans.map(([barcode]) => barcode), '7010']);
  expect(await page.locator('#scan').inputValue()).toBe('');
});

it("takes a scan out of the desk's other fields, and lends the book", async () => {
  const reader = await newReader();
  await desk.post(`readers/${reader.id}/fees`, { kind: 'charge', amount: 500 });
  const page = await open('/desk');
  await scan(page, reader.card);
  await until(() => page.getByLabel('Amount').inputValue());
  for (const [at, label] of ['Amount', 'Find a name or a title', 'Or open a class'].entries()) {
    const { barcode } = await newCopy(`510${at}`);
    const field = page.getByLabel(label);
    const before = await field.inputValue();
    await field.focus();
    await beep(page, barcode);
    await until(async () => (await loansOf(reader)).includes(barcode));
    expect(await field.inputValue()).toBe(before);
  }
});

it("makes no barcode of the next book's ISBN, whether it is scanned or typed", async () => {
  const isbns = [isbnOf(9001), isbnOf(9002), isbnOf(9003)];
  for (const isbn of isbns) await createBook(desk, { isbn, title: `Title ${isbn}` });
  const page = await open('/office/add-book');
  await scan(page, isbns[0]);
  await page.getByLabel('Location').fill('Hall');
  await page.getByLabel('Barcode', { exact: true }).focus();
  for (const code of ['N8001', isbns[1]]) await beep(page, code);
  await beep(page, 'N8002', { typed: 'N_ààé' });
  await shows(page, 'Added the copy N8002');
  await submit(page, { Barcode: isbns[2] });
  await page.getByRole('heading', { name: `Title ${isbns[2]}` }).waitFor();
  expect(await Promise.all(isbns.map(barcodesOf))).toEqual([['N8001'], ['N8002'], []]);
  expect((await desk.get('scan?code=N8002')).body.copy.location).toBe('Hall');
});

it('counts a scan that was aimed at Location, and does not call an unknown location complete', async () => {
  await newCopy('8101');
  const page = await open('/office/stocktake');
  await page.getByLabel('Location').focus();
  await beep(page, '8101');
  await shows(page, '1 copy');
  expect(await page.getByLabel('Location').inputValue()).toBe('');
  await page.getByLabel('Location').fill('8101');
  await shows(page, 'No copy has the location "8101".');
});

it('lists every odd scan of a long stocktake', async () => {
  const page = await open('/office/stocktake');
  await scan(page, ...Array.from({ length: 35 }, (_, n) => `ODD${10 + n}`));
  await shows(page, "ODD44 is no copy's barcode.");
  expect(await page.locator('[role=log] strong').count()).toBe(35);
});

it("adds no copy for a shop's barcode, keeps what was typed for an unknown ISBN, and undoes a sticker", async () => {
  const isbn = isbnOf(9004);
  await createBook(desk, { isbn, title: 'Covered' });
  const page = await open('/office/add-book');
  await scan(page, isbnOf(9005));
  await page.getByLabel('Title').fill('Half typed');
  // On a busy machine these keys are too slow to pass for a scanner's in another field.
  await page.locator('#scan').focus();
  await scan(
    page,
    isbnOf(9005),
    isbnOf(9006),
    ...['978026110221951299', '07678300450951299', '5012345678900'].flatMap((code) => [isbn, code]),
    'N8003',
  );
  await shows(page, 'N8003 was not added, since no book is open');
  await press(page, 'It is our sticker for Covered');
  await shows(page, 'Added the copy 5012345678900');
  await press(page, 'Undo');
  await shows(page, 'This book has no copies yet.');
  expect(await page.getByLabel('Title').last().inputValue()).toBe('Half typed');
});

it('refuses a bad price at the sticker, also while the book waits for its title', async () => {
  const page = await open('/office/add-book');
  await scan(page, isbnOf(9007));
  await page.getByLabel('Title').waitFor();
  for (const [price, words] of [
    ['-5', '-5 cannot be used'],
    ['5', 'N8004 is noted'],
  ]) {
    await page.getByLabel('Price').fill(price);
    await page.locator('#scan').focus();
    await scan(page, 'N8004');
    await shows(page.locator('[role=log] > :first-child'), words);
  }
});

it('can undo a loan after a double beep', async () => {
  const [reader, { barcode }] = [await newReader(), await newCopy('8050')];
  const page = await open('/desk');
  await scan(page, reader.card, barcode, barcode);
  await shows(page, 'Already on this card');
  await press(page, 'Undo');
  await shows(page, 'Undone');
  expect(await loansOf(reader)).toEqual([]);
});

it('offers the refund for a lost book that another child brings to borrow', async () => {
  const [loser, next, copy] = [
    await newReader({ name: 'Lee Loser' }),
    await newReader(),
    await newCopy('8060'),
  ];
  await desk.patch(`copies/${copy.id}`, { price: 700 });
  const loan = (await desk.post('loans', { barcode: copy.barcode, card: loser.card })).body;
  await desk.post(`loans/${loan.id}/lost`);
  await desk.post(`readers/${loser.id}/fees`, { kind: 'payment', amount: 700 });
  const page = await open('/desk');
  const late = await newReader();
  await scan(page, late.card, copy.barcode, next.card, copy.barcode);
  const offers = page.getByRole('button', { name: 'It has turned up' });
  await offers.nth(1).waitFor();
  await offers.first().click();
  await shows(page, /^Lent, due/);
  await page.getByRole('button', { name: /^Refund .*7.00/ }).click();
  await shows(page, 'Refunded');
  expect((await desk.get(`readers/${loser.id}`)).body.balance).toBe(0);
  // The older offer must not end the loan that was made since.
  await offers.click();
  await page.getByRole('button', { name: 'Override' }).waitFor();
  expect(await loansOf(next)).toEqual([copy.barcode]);
});

it('drops the selection of unseen copies when another is scanned', async () => {
  await newCopy('8100');
  const page = await open('/office/stocktake');
  await page.getByRole('button', { name: /^Select all/ }).click();
  await shows(page, 'selected');
  await scan(page, '8100');
  await page.getByRole('button', { name: 'Mark as missing' }).waitFor({ state: 'detached' });
});

it('brings back the edits that the login did not outlast', async () => {
  const { id } = await newReader();
  const page = await open(`/office/readers/${id}`);
  await page.getByLabel('Note').fill('Collects on Fridays');
  await desk.delete(`auth/sessions/${(await desk.get('auth/sessions')).body[0].id}`);
  await press(page, 'Save');
  await submit(page, { 'Username or e-mail address': desk.username, Password: desk.password });
  await shows(page, 'The login ended before these changes were saved');
  await press(page, 'Save');
  await until(async () => (await desk.get(`readers/${id}`)).body.note === 'Collects on Fridays');
});

it('keeps a scan out of a form on any other screen, and says that it did nothing', async () => {
  const [reader, copy] = [
    await newReader({ note: 'Quiet' }),
    await newCopy('8201', { title: 'Astray' }),
  ];
  const page = await open(`/office/readers/${reader.id}`);
  await page.getByLabel('Name', { exact: true }).fill('Not saved');
  for (const [label, value] of [
    ['Note', 'Quiet'],
    ["Card's last day", ''],
    ['Language of mails', ''],
  ]) {
    await page.getByLabel(label).focus();
    for (const [code, gapMs] of [
      ['LIB-A-0042', 5],
      ['A1B2C3', 5],
      ['Lib00123', 5],
      ['lib.0042', 5],
      ['12', 5],
      ['9780306406157 51299', 50],
      [copy.barcode + 0, 70],
    ])
      await beep(page, code, { gapMs });
    expect(await page.getByLabel(label).inputValue()).toBe(value);
  }
  await page.getByRole('button', { name: 'Delete' }).focus();
  await beep(page, copy.barcode);
  await shows(page, '8201 was scanned, and nothing was done with it.');
  await page.getByRole('link', { name: 'Astray' }).waitFor();
  await inspect(page, 'stray-scan');

  await page.getByLabel('Card', { exact: true }).focus();
  await beep(page, 'P8202', { typed: 'P_éàé' });
  await until(
    async () => (await page.getByLabel('Card', { exact: true }).inputValue()) === 'P8202',
  );
  expect((await desk.get(`readers/${reader.id}`)).body).toEqual(reader);
});

it('presses nothing with the space in a code', async () => {
  const [reader, { barcode }] = [await newReader(), await newCopy('8210')];
  await desk.post('loans', { barcode, card: reader.card });
  const page = await open(`/office/readers/${reader.id}`);
  await page.getByRole('button', { name: 'Return', exact: true }).focus();
  await beep(page, 'T 12345');
  await shows(page, 'T 12345 was scanned');
  await page.goto('/app/office/year-end');
  const leaves = page.getByRole('checkbox').first();
  await leaves.focus();
  await beep(page, 'P 77');
  await shows(page, 'P 77 was scanned');
  expect([await leaves.isChecked(), await loansOf(reader)]).toEqual([false, [barcode]]);
  await page.keyboard.press('Space');
  expect(await leaves.isChecked()).toBe(true);
});

it("keeps a list's page through a stray scan, and lets a password manager type", async () => {
  const page = await open('/office/stock?page=2');
  await page.getByLabel('Location').focus();
  await beep(page, '8220');
  await shows(page, '8220 was scanned');
  expect(new URL(page.url()).search).toBe('?page=2');
  await page.goto('/app/account');
  const password = page.locator('[name=newPassword]');
  await password.focus();
  await beep(page, 'Winter2031', { end: ['Tab'] });
  expect(await password.inputValue()).toBe('Winter2031');
});

it('keeps the scans that come after the login has ended, out of the login form, and for that account alone', async () => {
  const [reader, copies] = [await newReader(), await inTurn(3, (n) => newCopy(`830${n}`))];
  const page = await open('/desk');
  await scan(page, reader.card);
  await shows(page, 'Owes nothing');
  await desk.delete(`auth/sessions/${(await desk.get('auth/sessions')).body[0].id}`);
  await beep(page, '8300');
  await shows(page, 'The login has ended');
  await beep(page, '8301', { end: ['Tab'] });
  await page.getByLabel('Password').focus();
  await beep(page, '8302');
  await shows(page, '8300, 8301, 8302');
  expect(
    await page.locator('main input').evaluateAll((fields) => fields.map(({ value }) => value)),
  ).toEqual(['', '']);
  await inspect(page, 'login-ended');

  const logInAs = ({ username, password }) =>
    submit(page, { 'Username or e-mail address': username, Password: password });
  await page.clock.install();
  await beep(page, reader.card);
  await logInAs(library.admin);
  await shows(page, 'No reader is open');
  // The pause that closes a reader would send them too.
  await page.clock.fastForward(46_000);
  await press(page, 'Log out');
  expect(await loansOf(reader)).toEqual([]);
  await logInAs(desk);
  await press(page, 'Send again');
  await until(async () => (await loansOf(reader)).length === copies.length);
});

it('keeps scans out of the login form after a reload too, until someone logs out', async () => {
  const page = await open('/desk');
  await page.locator('#scan').waitFor();
  await desk.delete(`auth/sessions/${(await desk.get('auth/sessions')).body[0].id}`);
  const username = page.getByLabel('Username or e-mail address');
  for (const code of ['8401', '8402']) {
    await page.reload({ waitUntil: 'networkidle' });
    await username.focus();
    await beep(page, code);
    await shows(page, `${code} was scanned, and nothing was done`);
    expect(await username.inputValue()).toBe('');
  }
  await submit(page, { 'Username or e-mail address': desk.username, Password: desk.password });
  await press(page, 'Log out');
  await page.goto('/app/login', { waitUntil: 'networkidle' });
  await beep(page, 'ann12', { end: ['Tab'] });
  expect(await username.inputValue()).toBe('ann12');
});

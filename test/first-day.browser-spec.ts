import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { openBrowser } from './support/browser.js';
import { scratchFolder } from './support/cleanup.js';
import { downloaded, go, inspect, newPage, press, shows, submit } from './support/pages.js';
import { NO_ADMIN, startService } from './support/service.js';

// One story, in order, from an empty folder. Nothing but the pages calls the service.
const HEAD = { username: 'head', password: randomUUID() };
const COLLEAGUE = { username: 'mr.okafor', password: randomUUID() };
const STOCK = 'Title,Author,Barcode\nHoles,Louis Sachar,B001\nMatilda,Roald Dahl,B002\n';
const NAMES = ['Ann Lee', 'Ben Hill', 'Cleo Park', 'Dan Roe', 'Eve Fox', 'Finn Gale', '王小明'];
const CLASS_LIST = ['Card,Name,Class', ...NAMES.map((name, at) => `P00${at},${name},5B`)].join(
  '\n',
);

let service, head, desk, pupil, slip;
beforeAll(async () => {
  service = await startService({ ...NO_ADMIN, DATABASE_URL: '', DATA_DIR: scratchFolder() });
  const browser = await openBrowser();
  // An American browser, in a school in Madrid.
  const open = () =>
    newPage(browser, service.origin, { locale: 'en-US', timezoneId: 'Europe/Madrid' });
  [head, desk, pupil] = [await open(), await open(), await open()];
}, 120_000);

const logInAs = async (page, { username, password }) => {
  await page.goto('/app/login');
  await submit(page, { 'Username or e-mail address': username, Password: password });
};

const doneSteps = async () => {
  await go(head, 'Administration');
  await head.locator('.steps').waitFor();
  return head.locator('.steps .good').count();
};
const importFile = async (text, answer?) => {
  await head
    .getByLabel('Drop a file here')
    .setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  if (answer) await press(head, answer);
  await head.locator('button.primary:enabled').click();
  await head.getByText(/^Print (labels|cards)$/).waitFor();
};
const slipsOn = (page) =>
  page.locator('.slips li').evaluateAll((slips) =>
    slips.map((one) => {
      const [username, password] = [...one.querySelectorAll('dd')].map((part) => part.textContent);
      return { username, password };
    }),
  );

it('sets the library up from the printed link', async () => {
  await head.goto('/app/');
  await shows(head, 'This library is not set up yet');
  await inspect(head, 'not-set-up');
  const [link] = /http\S+\/app\/setup\S+/.exec(service.run.stdout);
  await head.goto(link);
  expect([
    await head.getByLabel('Time zone').inputValue(),
    await head.getByLabel('Currency').inputValue(),
  ]).toEqual(['Europe/Madrid', 'EUR']);
  await inspect(head, 'setup');
  await head.getByLabel('Currency').selectOption('GBP');
  await submit(head, {
    "The library's name": 'Hill School Library',
    'Full name': 'Head Librarian',
    Username: 'the head',
    Password: HEAD.password,
  });
  await shows(head, 'Username: must hold only letters');
  await submit(head, { Username: HEAD.username });
  await head.waitForURL('**/app/admin/first-steps');
  expect(await doneSteps()).toBe(0);
  expect(await head.title()).toBe('First steps · Hill School Library');
  await inspect(head, 'first-steps');

  await pupil.goto(link);
  await shows(pupil, 'This library is set up already');
});

it('ticks off the calendar, the stock, the readers, the labels and a colleague', async () => {
  await go(head, 'Set the calendar and the rules');
  expect(await head.getByLabel('Currency').inputValue()).toBe('GBP');
  await head.getByLabel('Sunday').check();
  await press(head, 'Save the policy');
  await shows(head, /saved\./i);
  expect(await doneSteps()).toBe(1);

  await go(head, 'Bring in the books');
  await importFile(STOCK);
  expect(await doneSteps()).toBe(2);
  await go(head, 'Bring in the readers');
  await importFile(CLASS_LIST);
  expect(await doneSteps()).toBe(3);
  await go(head, 'Print labels and cards');
  await head.getByLabel('What to print').selectOption('Cards to cut out');
  const cards = await downloaded(head, () => press(head, 'Download PDF'));
  expect(
    execFileSync('pdftotext', [cards, '-'])
      .toString()
      .match(/Hill School Library/g),
  ).toHaveLength(NAMES.length);
  expect(await doneSteps()).toBe(4);

  await go(head, 'Add a colleague');
  await inspect(head, 'new-account');
  await submit(head, {
    'Full name': 'Mr Okafor',
    Username: COLLEAGUE.username,
    Password: COLLEAGUE.password,
  });
  await shows(head, 'mr.okafor · Librarian');
  expect(await doneSteps()).toBe(5);
  await inspect(head, 'first-steps-done');
});

it('gives a class its logins, and a pupil places a first hold', async () => {
  await logInAs(desk, COLLEAGUE);
  await go(desk, 'Back office', "Pupils' logins");
  await press(desk, 'Make logins for 5B');
  await shows(desk, '5B: 7 of 7 done');
  await desk.getByRole('button', { name: 'Print 7 slips' }).waitFor();
  await inspect(desk, 'logins');
  const slips = await slipsOn(desk);
  expect(slips.map(({ username }) => username)).toEqual([
    'ann.lee',
    'ben.hill',
    'cleo.park',
    'dan.roe',
    'eve.fox',
    'finn.gale',
    'p006',
  ]);
  [slip] = slips;

  // Leaving would lose the passwords, by a link or by Back.
  await desk.evaluate('window.asked = 0; window.confirm = () => !++window.asked; 0');
  await go(desk, 'Readers');
  await desk.goBack();
  await desk.waitForFunction(() => window.asked === 2 && location.pathname.endsWith('/logins'));
  const paper = `${scratchFolder()}/slips.pdf`;
  await desk.pdf({ path: paper });
  const printed = execFileSync('pdftotext', [paper, '-']).toString();
  expect(slips.filter(({ password }) => !printed.includes(password))).toEqual([]);
  expect(printed).not.toMatch(/backup|Make logins|With a login/);
  await press(desk, 'I have them on paper');
  await desk.locator('.slips').waitFor({ state: 'detached' });
  await go(desk, 'Readers');
  await desk.waitForURL('**/readers');

  await logInAs(pupil, slip);
  await pupil.getByRole('link', { name: 'Holes' }).click();
  await press(pupil, 'Place a hold');
  await shows(pupil, 'You are number 1 in the queue');
  expect(await pupil.getByText(/backup|Back office|Administration/).count()).toBe(0);
});

it('promises no mail to a pupil who forgot the password, and gives a new one at the desk', async () => {
  await press(pupil, 'Log out');
  await pupil.getByRole('link', { name: 'Forgot your password?' }).waitFor();
  expect(await pupil.getByText('Create an account').count()).toBe(0);
  await go(pupil, 'Forgot your password?');
  await shows(pupil, 'This library sends no mail. Ask at the desk');
  expect(await pupil.getByRole('button', { name: 'Send the mail' }).count()).toBe(0);
  await inspect(pupil, 'no-mail');

  await desk.reload();
  await go(desk, 'Ann Lee');
  await press(desk, 'New password');
  await desk.locator('.slips li').waitFor();
  await inspect(desk, 'new-slip');
  await logInAs(pupil, (await slipsOn(desk))[0]);
  await go(pupil, 'My books');
  await shows(pupil, 'Holes');
});

it('makes a backup, and downloads it whole', async () => {
  await go(head, 'Administration', 'Backups');
  await press(head, 'Back up now');
  await shows(head, 'Making and proving');
  await head.getByText('Making and proving').waitFor({ state: 'detached' });
  await shows(head, /^Proved$/);
  await shows(head, 'Last backup:');
  await press(head, 'Download');
  await submit(head, { 'Your password': 'a wrong guess' });
  await shows(head, 'Wrong password');
  await inspect(head, 'backups');
  const file = await downloaded(head, () => submit(head, { 'Your password': HEAD.password }));
  expect(gunzipSync(readFileSync(file)).toString()).toMatch(/"holds".*\n.*queued/);
});

it('moves the class up, by way of the downloaded list', async () => {
  await go(head, 'Back office');
  const list = readFileSync(
    await downloaded(head, () => press(head, 'Download all details')),
    'utf8',
  );
  await go(head, 'Administration', 'Bring in the readers');
  await importFile(`${list.replaceAll(',5B,', ',6B,')},New Pupil,5B\r\n`, 'Leave it so');
  await go(head, "Pupils' logins");
  await head.locator('tbody tr').first().waitFor();
  expect(await head.locator('tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/^5B\s+1\s+1/),
    expect.stringMatching(/^6B\s+7\s+0/),
  ]);
  await go(head, 'Administration');
});

it('tells in words who did what', async () => {
  await go(head, 'Audit trail');
  await shows(head.locator('table'), 'Downloaded a backup');
  await inspect(head, 'audit');
  await press(head, COLLEAGUE.username);
  await head.getByLabel('Event').selectOption({ label: 'Gave a reader a new password' });
  await head.waitForFunction(() => document.querySelectorAll('tbody tr').length === 1);
  expect(await head.locator('tbody tr').innerText()).toMatch(
    /mr\.okafor\s+Gave a reader a new password\s+Ann Lee/,
  );
});

import { TOTP } from 'otpauth';
import { demoLibrary, inspect, press, shows, submit } from './support/pages.js';
import { logged, reader, registration } from './support/people.js';
import { mailServer } from './support/stand-ins.js';
import { sleep, until } from './support/wait.js';

let library, api, smtp;
beforeAll(async () => {
  smtp = await mailServer();
  library = await demoLibrary({ SMTP_URL: smtp.url, PUBLIC_URL: 'https://library.test' });
  ({ api } = library);
}, 120_000);

const SEARCH = 'Search by title, author, subject or ISBN';
const linkIn = ({ text }) => /https:\/\/library\.test(\/app\/\S+)/.exec(text)[1];

it('searches as one types, places a hold, and renews', async () => {
  const page = await library.visit('/', library.pupil);
  await shows(page, '60 books');
  await inspect(page, 'catalogue');
  await page.getByLabel(SEARCH).pressSequentially('wizzard of earthsea');
  await shows(page, 'Showing results for wizard of earthsea');
  await page.getByLabel(SEARCH).fill('coraline');
  await shows(page, /^1 book/);
  await inspect(page, 'search');
  await page.getByRole('link', { name: 'Coraline' }).click();
  await shows(page, 'Main room · F GAI');
  await press(page, 'Place a hold');
  await shows(page, 'You are number 1 in the queue');

  await library.librarian.post('loans', { card: 'P0001', barcode: 'B0081' });
  await page.getByRole('link', { name: 'My books' }).click();
  await press(page.getByRole('row', { name: /Pippi/ }), 'Renew');
  await shows(page, /Pippi Longstocking is now due/);
  await inspect(page, 'my-books');
  await page.goto('/app/desk');
  await shows(page, 'may not use this page');
});

it('opens the catalogue without a login where the rules do', async () => {
  await shows(await library.visit('/'), 'to search the catalogue');
  const patterns = ['books/**', 'copies', 'availability'];
  await library.admin.put(
    'admin/access-rules',
    patterns.map((path) => ({ method: 'GET', pattern: `/api/v1/${path}`, policy: 'permitAll' })),
  );
  const page = await library.visit('/');
  await shows(page, '60 books');
  await page.getByRole('link', { name: 'Coraline' }).first().click();
  await shows(page, 'Log in to place a hold');
});

it('registers, and verifies and resets by the links in mails', async () => {
  const { username, email, password } = registration();
  const page = await library.visit('/register');
  await inspect(page, 'register');
  await submit(page, {
    'Full name': 'Ivy',
    Username: username,
    'E-mail address': email,
    'Date of birth': '2010-01-02',
    Password: password,
  });
  await shows(page, 'Your account is ready');
  await page.goto(linkIn(await smtp.take(email, /Verify/)));
  await page.waitForURL('**/app/verify-email');
  await inspect(page, 'verify-email');
  await press(page, 'Verify');
  await shows(page, 'Your address is verified');

  await page.goto('/app/reset-password');
  await inspect(page, 'reset-password');
  await submit(page, { 'E-mail address': email });
  await page.goto(linkIn(await smtp.take(email, /Reset/)));
  await submit(page, { 'New password': 'seven-shelves-of-maps' });
  await shows(page, 'Your password is set');
  expect(await logged(api.basic(username, 'seven-shelves-of-maps'))).toAnswer(200);
});

it('ends a login, changes the password, and enrols and then asks for a second factor', async () => {
  const me = await reader(api);
  const page = await library.visit('/account', me);
  await press(page, 'End');
  await page.getByRole('button', { name: 'End', exact: true }).waitFor({ state: 'detached' });
  expect(await logged(me)).toAnswer(401);
  const password = 'nine-rooms-of-atlases';
  await submit(page, { 'Present password': me.password, 'New password': password });
  await shows(page, 'Your password is changed');

  await submit(page, { 'Your password': password });
  const secret = await page.locator('code').innerText();
  expect(
    await page
      .getByAltText(/QR code/)
      .evaluate((image) => image.decode().then(() => image.naturalWidth)),
  ).toBeGreaterThan(100);
  await inspect(page, 'account');
  await submit(page, { 'One-time code': new TOTP({ secret }).generate() });
  const recoveryCode = await page.locator('.codes li').first().innerText();

  await press(page, 'Log out');
  await submit(page, { 'Username or e-mail address': me.username, Password: password });
  await page.getByLabel('One-time code').waitFor();
  await inspect(page, 'login');
  await submit(page, { 'One-time code': recoveryCode });
  await page.getByRole('link', { name: 'A Reader' }).waitFor();
});

it('refreshes unnoticed in two tabs, and keeps no token after logout', async () => {
  const brief = await api.twin({ ACCESS_TOKEN_TTL: '2s', REFRESH_GRACE: '0' });
  const one = await library.visit('/my-books', library.pupil, brief);
  const two = await one.context().newPage();
  await two.goto('/app/my-books');
  await shows(two, 'Card P0001');
  for (const [name, text] of [
    ['Catalogue', '60 books'],
    ['My books', 'Card P0001'],
  ]) {
    await sleep(2100);
    await Promise.all(
      [one, two].map((tab) =>
        tab
          .getByRole('link', { name })
          .click()
          .then(() => shows(tab, text)),
      ),
    );
  }

  await press(one, 'Log out');
  await two.getByRole('heading', { name: 'Log in' }).waitFor();
  for (const tab of [one, two])
    expect(
      await tab.evaluate('sessionStorage.length + localStorage.length + document.cookie.length'),
    ).toBe(0);
  await two.reload();
  await two.getByRole('heading', { name: 'Log in' }).waitFor();
});

it('keeps a login over a reload, but not in a tab that is brought back later', async () => {
  const page = await library.visit('/my-books', library.pupil);
  await page.reload();
  await shows(page, 'Card P0001');
  await page.goto('/health/live');
  await page.clock.setSystemTime(Date.now() + 60_000);
  await page.goto('/app/my-books');
  await page.getByRole('heading', { name: 'Log in' }).waitFor();
});

it('keeps a login through a reload that comes while the page asks the other tabs', async () => {
  const page = await library.visit('/my-books', library.pupil);
  await page.addInitScript(`new BroadcastChannel('library-login').onmessage = ({ data }) => {
    if (data !== 'ask' || window.name) return;
    window.name = 'reloaded';
    location.reload();
  }`);
  await page.evaluate('location.reload()');
  await until(() => page.evaluate('window.name').catch(() => false));
  await shows(page, 'Card P0001');
});

it('solves a captcha by itself, over plain HTTP too', async () => {
  const strict = await api.twin({ CAPTCHA_AFTER: '0' });
  const page = await library.visit('/my-books', library.pupil, {
    origin: strict.origin.replace('127.0.0.1', 'library.test'),
  });
  await shows(page, 'Card P0001');
});

it('changes its language, with that of errors and of the account', async () => {
  const me = await reader(api);
  const page = await library.visit('/my-books', me);
  await press(page, 'Español');
  await shows(page, 'Tu cuenta aún no tiene carné');
  await page.getByRole('link', { name: 'Catálogo' }).click();
  await shows(page, '60 libros');
  await inspect(page, 'spanish');
  await press(page, '繁體中文');
  await shows(page, '60 本書');
  expect((await logged(me)).body.language).toBe('zh-TW');
});

it('leads an account that must have a second factor to enrol, and shows its recovery codes', async () => {
  const [me, strict] = await Promise.all([reader(api), api.twin({ TOTP_REQUIRED_ROLES: '*' })]);
  const page = await library.visit('/login', undefined, strict);
  await submit(page, { 'Username or e-mail address': me.username, Password: me.password });
  await shows(page, 'Set up a second factor to go on');
  await submit(page, { 'Your password': me.password });
  await submit(page, {
    'One-time code': new TOTP({ secret: await page.locator('code').innerText() }).generate(),
  });
  await shows(page, 'Where you are logged in');
  expect(await page.locator('.codes li').count()).toBe(10);
});

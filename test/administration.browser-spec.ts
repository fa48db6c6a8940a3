import { TOTP } from 'otpauth';
import { scratchFolder } from './support/cleanup.js';
import { loadDocument } from './support/openapi.js';
import { demoLibrary, inspect, press, shows, submit } from './support/pages.js';
import { attempt, logged, reader } from './support/people.js';
import { sleep } from './support/wait.js';

let library, api;
beforeAll(async () => {
  library = await demoLibrary({
    PUBLIC_URL: 'https://library.test',
    LOCKOUT_THRESHOLD: '2',
    DATA_DIR: scratchFolder(),
  });
  ({ api } = library);
}, 120_000);

async function openAccount({ username }) {
  const page = await library.visit('/admin/accounts', library.admin);
  await page.getByLabel('Name, username or address').fill(username);
  await page.waitForFunction(() => document.querySelectorAll('tbody tr').length === 1);
  await inspect(page, 'accounts');
  await page.locator('tbody a').click();
  return page;
}

it('makes someone a librarian, keeps their other roles, and disables and enables them', async () => {
  const person = await reader(api);
  await library.admin.put('admin/roles/ROLE_OWN', { permissions: [] });
  await library.admin.patch(`admin/users/${person.id}`, { roles: ['ROLE_USER', 'ROLE_OWN'] });
  const page = await openAccount(person);
  await page.getByLabel('Role').selectOption({ label: 'Librarian' });
  await press(page, 'Save');
  await shows(page, 'Librarian, ROLE_OWN');
  expect((await logged(person)).body.roles).toEqual(['ROLE_USER', 'ROLE_LIBRARIAN', 'ROLE_OWN']);
  await press(page, 'Disable');
  await shows(page, 'The account is disabled');
  expect(await attempt(api, person)).toFailWith(403, '0305');
  await press(page, 'Enable');
  await shows(page, 'The account is enabled');
  expect(await attempt(api, person)).toAnswer(201);
});

it('unlocks, removes a second factor, and hands over a reset', async () => {
  const person = await reader(api);
  const { secret } = (await person.post('auth/totp/enroll', { password: person.password })).body;
  await person.post('auth/totp/confirm', { otp: new TOTP({ secret }).generate() });
  for (const password of ['wrong', 'worse']) await attempt(api, { ...person, password });
  const page = await openAccount(person);
  await press(page, 'Make a reset link');
  const link = await page.getByLabel('Give this link').inputValue();
  await inspect(page, 'admin-account');
  await press(page, 'Unlock');
  await shows(page, 'The account is unlocked');
  expect(await attempt(api, person)).toFailWith(401, '0306');
  await press(page, 'Remove the second factor');
  await shows(page, 'The second factor is removed');

  const theirs = await library.visit(link.split('https://library.test/app')[1]);
  await submit(theirs, { 'New password': 'seven-shelves-of-maps' });
  await shows(theirs, 'Your password is set');
  expect(await attempt(api, { ...person, password: 'seven-shelves-of-maps' })).toAnswer(201);
});

it("lets a colleague type a new password at the administrator's screen", async () => {
  const person = await reader(api);
  const page = await openAccount(person);
  await press(page, 'Make a reset link');
  await submit(page, { 'Or let them type the new password here': 'nine-rooms-of-atlases' });
  await shows(page, 'A Reader can now log in with the new password');
  expect(await attempt(api, { ...person, password: 'nine-rooms-of-atlases' })).toAnswer(201);
});

it('names the pupils whose slips were lost on the way, and gives them new passwords', async () => {
  await library.librarian.post(
    'readers/import',
    ['Name,Class', ...[...'ABCDEFG'].map((letter) => `Pupil ${letter},9Z`)].join('\n'),
  );
  const page = await library.visit('/office/logins', library.librarian);
  await page.route('**/readers/logins', (route) => route.fetch().then(() => route.abort()), {
    times: 1,
  });
  await press(page, 'Make logins for 9Z');
  await shows(page, 'The server cannot be reached');
  await press(page, 'Make logins for 9Z');
  await shows(page, 'get no slip: Pupil A; Pupil B; Pupil C; Pupil D; Pupil E');
  await shows(page, '9Z: 2 of 2 done');

  await press(page, 'New passwords for 9Z');
  await page.getByLabel('The whole class').check();
  await page.getByLabel('Pupil G').uncheck();
  await inspect(page, 'new-passwords');
  await press(page, 'Give them new passwords');
  await shows(page, 'Print 7 slips');
  await shows(page, 'Log in at https://library.test/app');
  for (const slip of await page.locator('.slips li').all()) {
    const [username, password] = await slip.locator('dd').allInnerTexts();
    expect(await attempt(api, { username, password })).toAnswer(201);
  }
});

it('makes and deletes an API key', async () => {
  const page = await library.visit('/account', library.librarian);
  await press(page, 'New key');
  await inspect(page, 'new-key');
  await submit(page, {
    'What it is for': 'Website',
    'Your password, to confirm': library.librarian.password,
  });
  const program = api.bearer(await page.getByLabel('Copy the key now').inputValue());
  expect((await logged(program)).body.permissions).toEqual(['books:read']);
  await page.getByRole('cell', { name: 'Website' }).waitFor();
  await inspect(page, 'keys');
  await press(page, 'Delete');
  await page.getByRole('cell', { name: 'Website' }).waitFor({ state: 'detached' });
  expect(await logged(program)).toAnswer(401);
});

it('has words for every action of the audit trail', async () => {
  const { operations } = await loadDocument(api);
  const { parameters } = operations.find(({ name }) => name === 'GET /api/v1/admin/audit');
  const page = await library.visit('/admin/audit', library.admin);
  const offered = await page
    .locator('option')
    .evaluateAll((options) => options.flatMap(({ value }) => value || []));
  expect(offered.sort()).toEqual(
    parameters
      .find(({ name }) => name === 'action')
      .schema.description.split(', ')
      .sort(),
  );
});

it('warns a librarian at the desk when the last backup is old, though the token has expired meanwhile', async () => {
  await library.admin.post('admin/backups');
  const page = await library.visit(
    '/office/readers',
    library.librarian,
    await api.twin({ ACCESS_TOKEN_TTL: '2s' }),
  );
  await shows(page, /Last backup: .* Nightly backups are off/);
  await page.getByRole('link', { name: 'Desk', exact: true }).click();
  await page.locator('#scan').waitFor();
  await sleep(2000);
  await api.sql(`UPDATE backups SET at = at - interval '49 hours'`);
  await page.evaluate("dispatchEvent(new Event('focus'))");
  await shows(page, 'The library has no recent backup');
  await shows(page, 'Please tell an administrator');
  await inspect(page, 'backup-warning');
});

it("changes the library's settings", async () => {
  const page = await library.visit('/admin/settings', library.admin);
  await page.getByLabel('Who may search').selectOption({ label: 'Anyone' });
  await page.getByLabel('Who may create').selectOption({ label: 'Only staff, for others' });
  await submit(page, { "The library's name": 'Village Library' });
  await shows(page, 'Saved');
  await inspect(page, 'settings');
  const stranger = await library.visit('/');
  await shows(stranger, '60 books');
  await shows(stranger.locator('header'), 'Village Library');
  await stranger.goto('/app/register');
  await shows(stranger, 'Ask for one at the desk');
});

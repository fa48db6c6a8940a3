import { openPage } from './support/browser.js';
import { logIn, register } from './support/people.js';
import { startService } from './support/service.js';
import { httpStandIn } from './support/stand-ins.js';

// Browsers take localhost for secure, so Secure cookies work there without TLS.
const onLocalhost = (origin) => origin.replace('127.0.0.1', 'localhost');
const blankSite = () => httpStandIn((_, response) => response.end('<!doctype html>'));

let api, page, friend;
beforeEach(async () => {
  friend = onLocalhost(await blankSite());
  api = await startService({ AUTH_COOKIES: 'true', CORS_ORIGINS: friend });
  page = await openPage();
});

const urlOf = (path) => `${onLocalhost(api.origin)}/api/v1/${path}`;
const call = (method, path, body?) =>
  page.evaluate(
    async ([url, init]) => (await fetch(url, init)).status,
    [
      urlOf(path),
      {
        method,
        credentials: 'include',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      },
    ],
  );

it('logs in, writes, refreshes and logs out with cookies that no script can read', async () => {
  await page.goto(`${onLocalhost(api.origin)}/swagger-ui/index.html`);
  expect(await call('POST', 'auth/login', await register(api))).toBe(201);
  expect(await page.context().cookies()).toMatchObject(
    Array(2).fill({ httpOnly: true, secure: true, sameSite: 'Strict' }),
  );
  expect(await page.evaluate('document.cookie')).toBe('');
  expect(await call('POST', 'books/create', { title: 'By cookie' })).toBe(201);
  expect(await call('POST', 'auth/refresh')).toBe(200);
  expect(await call('POST', 'auth/logout')).toBe(204);
  expect(await page.context().cookies()).toEqual([]);
  expect(await call('GET', 'users/logged')).toBe(401);
});

it('takes writes from a listed origin, and refuses the forms of any other', async () => {
  const person = await register(api);
  await page.goto(friend);
  expect(await call('POST', 'auth/login', person)).toBe(201);

  const other = await blankSite();
  // The first is the same site on another port, to which the browser does send the cookies.
  for (const origin of [onLocalhost(other), other.replace('127.0.0.1', 'elsewhere.test')]) {
    await page.goto(origin);
    await page.setContent(`<form method="post" action="${urlOf('auth/logout')}"><button></form>`);
    const [reply] = await Promise.all([
      page.waitForResponse(urlOf('auth/logout')),
      page.click('button'),
    ]);
    expect(reply.status()).toBe(403);
    await page.waitForURL(urlOf('auth/logout'));
  }
  expect((await (await logIn(api, person)).get('auth/sessions')).body).toHaveLength(2);
  await page.goto(friend);
  expect(await call('POST', 'books/create', { title: 'From a friend' })).toBe(201);
});

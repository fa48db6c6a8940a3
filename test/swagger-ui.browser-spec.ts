import { openPage } from './support/browser.js';
import { ROOT, startService } from './support/service.js';

it('lets a newcomer do the whole flow, over plain HTTP under another host name', async () => {
  const api = await startService();
  const page = await openPage();
  const complaints = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('console', (line) => line.type() === 'error' && complaints.push(line.text()));
  page.on('requestfailed', (request) => complaints.push(request.url()));

  async function execute(method, path, fill?) {
    const block = page.locator(`.opblock-${method}:has([data-path="/api/v1/${path}"])`);
    await block.locator('.opblock-summary-control').click();
    await block.getByRole('button', { name: 'Try it out' }).click();
    await fill?.(block);
    await block.getByRole('button', { name: 'Execute' }).click();
    const reply = block.locator('.live-responses-table .response');
    const shown = {
      status: await reply.locator('.response-col_status').innerText(),
      body: JSON.parse(await reply.locator('.highlight-code pre').innerText()),
    };
    await block.locator('.opblock-summary-control').click();
    return shown;
  }

  const loaded = await page.goto(api.origin.replace('127.0.0.1', 'library.test'));
  expect(loaded.headers()['content-security-policy']).toContain("default-src 'self'");
  expect((await execute('post', 'auth/register')).status).toBe('201');
  const { token } = (await execute('post', 'auth/login')).body;

  await page.locator('button.authorize').first().click();
  const dialog = page.locator('.auth-container:has(#auth-bearer-value)');
  await dialog.locator('input').fill(token);
  await dialog.locator('button.authorize').click();
  await page.locator('.close-modal').click();

  const { body: book } = await execute('post', 'books/create');
  expect((await execute('get', 'books/findAll')).body.page).toEqual([book]);
  const { body: me } = await execute('get', 'users/logged');
  const collected = await execute('post', 'users/{userId}/books/{bookId}', async (block) => {
    await block.getByPlaceholder('userId').fill(me.id);
    await block.getByPlaceholder('bookId').fill(book.id);
  });
  expect(collected.body.bookIds).toEqual([book.id]);
  const imported = await execute('post', 'books/import', (block) =>
    block.locator('input[type=file]').setInputFiles(`${ROOT}/samples/books.csv`),
  );
  expect(imported.body).toMatchObject({ rows: 24, rejected: 0 });

  await page.evaluate('scrollTo(0, 0)');
  await page.screenshot({ path: `${ROOT}/test-output/swagger-ui.png` });
  expect(complaints).toEqual([]);
}, 120_000);

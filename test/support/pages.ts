import { mkdirSync, readFileSync } from 'node:fs';
import { openBrowser } from './browser.js';
import { atEnd } from './cleanup.js';
import { createDatabase } from './database.js';
import { logIn } from './people.js';
import { command, NO_ADMIN, ROOT, startService } from './service.js';
import { sleep } from './wait.js';

// Playwright's clock would date each key when it is handled, and the pages tell a scan by its keys' times.
const KEEP_KEY_TIMES = `Object.defineProperty(KeyboardEvent.prototype, 'timeStamp',
  Object.getOwnPropertyDescriptor(Event.prototype, 'timeStamp'))`;

/** In a context of its own. A script error or a breach of the content policy fails the test. */
export async function newPage(browser, origin, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    locale: 'en-GB',
    baseURL: origin,
    ...options,
  });
  context.setDefaultTimeout(15_000);
  await context.addInitScript(KEEP_KEY_TIMES);
  const faults = [];
  context.on('weberror', (fault) => faults.push(fault.error().message));
  context.on(
    'console',
    (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()),
  );
  atEnd(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  page.on('dialog', (dialog) => dialog.accept());
  return page;
}

/** The demo library, with a browser. Its `librarian`, `pupil` and `admin` are clients of the API too. */
export async function demoLibrary(settings = {}) {
  const env = { ...NO_ADMIN, DATABASE_URL: await createDatabase(), ...settings };
  const { stdout } = await command(['demo'], env);
  const [api, browser] = await Promise.all([startService(env), openBrowser()]);
  const [librarian, pupil, admin] = await Promise.all(
    [...stdout.matchAll(/^ +(demo\.\w+) +(\S+)$/gm)].map(([, username, password]) =>
      logIn(api, { username, password }),
    ),
  );

  /** A browser of its own, at that screen. */
  async function visit(path, person?, { origin } = api) {
    const page = await newPage(browser, origin);
    await page.goto(person ? `/app/login?next=${encodeURIComponent(path)}` : `/app${path}`);
    if (person) {
      await submit(page, {
        'Username or e-mail address': person.username,
        Password: person.password,
      });
      await page.waitForURL((url) => url.pathname + url.search === `/app${path}`);
    }
    await page.locator('h1').waitFor();
    return page;
  }
  return { api, librarian, pupil, admin, visit };
}

/** Fills fields by their labels, and presses Enter in the last. */
export async function submit(scope, fields) {
  let field;
  for (const [label, value] of Object.entries(fields))
    await (field = scope.getByLabel(label, { exact: true })).fill(value);
  await field.press('Enter');
}

export const shows = (scope, text) => scope.getByText(text).first().waitFor();
export const press = (scope, name) =>
  scope.getByRole('button', { name, exact: true }).first().click();

export async function scan(page, ...codes) {
  await page.locator('#scan').waitFor();
  for (const code of codes) await page.keyboard.type(`${code}\n`);
  // An Enter that came sooner would be taken for the scanner's second end key.
  await sleep(100);
}

const AXE = readFileSync(`${ROOT}/node_modules/axe-core/axe.min.js`, 'utf8');

/** On a monitor and at 360 px: no violation and no sideways scrolling. With SCREENSHOTS set, it keeps pictures there. */
export async function inspect(page, name) {
  await page.locator('h1').waitFor();
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  await page.evaluate(`window.axe ?? (function () { ${AXE} }).call(window); 0`);
  for (const width of [360, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    if (process.env.SCREENSHOTS) {
      mkdirSync(process.env.SCREENSHOTS, { recursive: true });
      await page.screenshot({
        path: `${process.env.SCREENSHOTS}/${name}-${width}.png`,
        fullPage: true,
      });
    }
    const found = await page.evaluate(`axe.run().then(({ violations }) => ({
      violations: violations.map(({ id, nodes }) => id + ' ' + nodes[0].html),
      isTooWide: document.documentElement.scrollWidth > innerWidth }))`);
    expect({ name, width, ...found }).toEqual({ name, width, violations: [], isTooWide: false });
  }
}

export async function go(page, ...links) {
  for (const name of links) await page.getByRole('link', { name, exact: true }).first().click();
}

/** The path of the file that `start` downloads. */
export async function downloaded(page, start) {
  const [file] = await Promise.all([page.waitForEvent('download'), start()]);
  return file.path();
}

const codeOf = (key) =>
  /\d/.test(key)
    ? `Digit${key}`
    : /[a-z]/i.test(key)
      ? `Key${key.toUpperCase()}`
      : { '-': 'Minus', '.': 'Period', ' ': 'Space' }[key];

/**
 * Presses the keys of a US keyboard as a scanner does, wherever the focus is. `typed` is what the layout makes of them.
 * The keys carry their own times, so a busy machine does not make a person of the scanner.
 */
export async function beep(
  page,
  keys,
  { typed = keys, end = ['Enter'], isComposed = false, gapMs = 5 } = {},
) {
  const devtools = await page.context().newCDPSession(page);
  // Apart from the keys before it.
  await sleep(150);
  let timestamp = Date.now() / 1000;
  const press = async (event) => {
    timestamp += gapMs / 1000;
    for (const type of ['keyDown', 'keyUp'])
      await devtools.send('Input.dispatchKeyEvent', { ...event, type, timestamp });
  };
  for (const [at, key] of Array.from(keys).entries()) {
    const made = isComposed
      ? { key: 'Process', windowsVirtualKeyCode: 229 }
      : { key: typed[at], text: typed[at], ...(key === ' ' && { windowsVirtualKeyCode: 32 }) };
    await press({ ...made, code: codeOf(key), modifiers: /[A-Z]/.test(key) ? 8 : 0 });
    if (isComposed)
      await devtools.send('Input.imeSetComposition', {
        text: typed,
        selectionStart: typed.length,
        selectionEnd: typed.length,
      });
  }
  for (const name of end) {
    const made =
      name === 'Tab' ? { windowsVirtualKeyCode: 9 } : { windowsVirtualKeyCode: 13, text: '\r' };
    await press(
      isComposed
        ? { key: 'Process', code: name, windowsVirtualKeyCode: 229 }
        : { ...made, key: name, code: name },
    );
  }
  await devtools.detach();
  await sleep(timestamp * 1000 - Date.now() + 150);
}

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import bwip from 'bwip-js';
import sharp from 'sharp';
import { openBrowser } from './support/browser.js';
import { atEnd } from './support/cleanup.js';
import { demoLibrary, inspect, newPage, press, scan, shows, submit } from './support/pages.js';
import { createBook, isbnOf } from './support/people.js';
import { picture } from './support/pictures.js';
import { record, sruReply, sruStandIn } from './support/sru.js';
import { sleep, until } from './support/wait.js';

let library, source;
beforeAll(async () => {
  source = await sruStandIn({ timeoutMs: 30_000 });
  library = await demoLibrary({ ISBN_SOURCES: JSON.stringify([source.source]) });
}, 120_000);

const replyFor = (isbn, title, author) =>
  sruReply(record(`020 $a${isbn}`, `100 $a${author}`, `245 $a${title}`));
const copyWith = async (code) => (await library.librarian.get(`scan?code=${code}`)).body.copy;

it('takes a shelf with no click, while a look-up hangs, and loses no sticker to a reload', async () => {
  const [quick, slow, unknown, old] = [1, 2, 3, 4].map(isbnOf);
  const held = [];
  Object.assign(source.replies, {
    [quick]: replyFor(quick, 'Quick', 'Émond, Ann'),
    [slow]: (response) => held.push(response),
    [old]: replyFor(old, 'Holes', 'Sachar, Louis'),
  });
  const page = await library.visit('/office/add-book', library.librarian);
  await page.getByLabel('Location').fill('Hall');
  await page.locator('#scan').focus();
  await scan(page, quick);
  await until(async () => (await page.getByLabel('Shelf mark').inputValue()) === 'EMO');
  await page.getByLabel('Shelf mark').fill('JF EMO');
  await page.locator('#scan').focus();
  await scan(page, 'S1', slow, 'S2', 'S3', unknown, 'S4', 'S4', old, 'S5', quick, 'S6');
  await shows(page, 'Added the copy S6');
  await shows(page, 'S4 is noted already');
  await shows(page, 'Added the copy S5');
  expect(await copyWith('S2')).toBeNull();
  await inspect(page, 'cataloguing');

  await page.reload();
  await until(() => held.length);
  expect(await page.getByLabel('Location').inputValue()).toBe('Hall');
  source.replies[slow] = replyFor(slow, 'Slow', 'Reed, Bo');
  for (const response of held) response.end(source.replies[slow]);
  await shows(page, 'Added the copy S3');
  const waiting = page.getByRole('region', { name: unknown });
  await shows(waiting, 'Stickers that wait for it: S4');
  await submit(waiting, { Title: 'momo' });
  await shows(waiting, 'The catalogue has this title already');
  await inspect(page, 'cataloguing-twin');
  await waiting.getByRole('button', { name: /^It is Momo/ }).click();
  await shows(page, 'Added the copy S4');

  const copies = await Promise.all(['S1', 'S2', 'S3', 'S4', 'S5', 'S6'].map(copyWith));
  expect(copies.map((copy) => `${copy?.title}, ${copy?.callNumber}, ${copy?.location}`)).toEqual([
    'Quick, JF EMO, Hall',
    'Slow, JF REE, Hall',
    'Slow, JF REE, Hall',
    'Momo, F END, Hall',
    'Holes, F SAC, Hall',
    'Quick, JF EMO, Hall',
  ]);
  expect((await library.librarian.get('books')).body.total_count).toBe(62);
});

it('keeps apart books with no ISBN, a mistyped ISBN, and the lists of two tabs', async () => {
  const page = await library.visit('/office/add-book', library.librarian);
  await submit(page, { 'Shelf mark': 'FIC' });
  for (const sticker of ['T1', 'T2']) {
    await press(page, 'It has no ISBN');
    await scan(page, sticker);
    await shows(page, `Stickers that wait for it: ${sticker}`);
  }
  await scan(page, '0-14-032872-2', 'T9');
  await shows(page, 'T9 was not added');
  const other = await page.context().newPage();
  await other.goto('/app/office/add-book');
  await scan(other, isbnOf(6), 'T3');
  await shows(other, `${isbnOf(6)} was not found`);
  expect(await other.getByText(/wait for it: T[12]/).count()).toBe(0);
  await page.reload();
  await submit(page.getByRole('region').filter({ hasText: 'for it: T1' }), { Title: 'Scrapbook' });
  await shows(page, 'Added the copy T1');
  await shows(page, 'Stickers that wait for it: T2');
  expect((await copyWith('T1')).callNumber).toBe('FIC SCR');
});

it('does not call a book unknown when its source is down, and keeps a typed shelf mark through a reload', async () => {
  const isbn = isbnOf(8);
  source.replies[isbn] = (response) => response.writeHead(500).end();
  const page = await library.visit('/office/add-book', library.librarian);
  await scan(page, isbn);
  await shows(page, `${isbn} could not be looked up`);
  expect(await page.getByText('was not found').count()).toBe(0);
  await page.getByLabel('Shelf mark').fill('598 LEE');
  source.replies[isbn] = replyFor(isbn, 'Owls', 'Le Guin, Ann');
  await page.reload();
  await scan(page, isbn, 'U1');
  await shows(page, 'Added the copy U1');
  expect((await copyWith('U1')).callNumber).toBe('598 LEG');
});

it('does not call a book unknown at the desk either, and lends it once its title is typed', async () => {
  const isbn = isbnOf(10);
  source.replies[isbn] = (response) => response.writeHead(500).end();
  const page = await library.visit('/desk', library.librarian);
  await scan(page, 'P0004', isbn);
  await press(page, 'Add it and lend it');
  const dialog = page.getByRole('dialog');
  await shows(dialog, `${isbn} could not be looked up`);
  expect(await dialog.getByText('No details were found').count()).toBe(0);
  await submit(dialog, { Title: 'Unlooked' });
  await shows(page, 'Unlooked, to');
});

it('keeps the next scan out of the copy that is being added, while the focus is in one of its fields', async () => {
  const { librarian } = library;
  const books = [];
  for (const [at, author] of ['Ann Ash', 'Bo Birch'].entries())
    books.push(await createBook(librarian, { isbn: isbnOf(20 + at), author }));
  const page = await library.visit('/office/add-book', librarian);
  await page.getByLabel('Location').fill('Hall');
  // Each answer then comes in the middle of the next scan.
  await page.route('**/api/v1/scan?*', (route) => sleep(100).then(() => route.continue()));
  for (const [at, field] of ['Shelf mark', 'Location'].entries()) {
    await page.getByLabel(field).focus();
    const codes = [books[at].isbn, `K00000000${at}1`, `K00000000${at}2`];
    await page.keyboard.type(`${codes.join('\n')}\n`, { delay: 15 });
    await shows(page, `Added the copy ${codes[2]}`);
    for (const code of codes.slice(1))
      expect(await copyWith(code)).toMatchObject({
        callNumber: ['ASH', 'BIR'][at],
        location: 'Hall',
      });
  }
});

it("refuses a sticker that is another book's, and puts the next one on neither", async () => {
  const { id, isbn } = await createBook(library.librarian, { isbn: isbnOf(22) });
  const page = await library.visit('/office/add-book', library.librarian);
  await scan(page, isbn, 'B0151', 'L1');
  await shows(page.locator('.notice.bad'), 'B0151 is on Momo already');
  await shows(page, 'L1 was not added');
  await scan(page, isbn, 'L1', 'B0151', 'L2');
  await shows(page, 'L2 was not added');
  await scan(page, 'B0151', 'L2');
  await shows(page, 'Added the copy L2');
  expect([(await copyWith('L1')).bookId, (await copyWith('L2')).title]).toEqual([id, 'Momo']);
});

it('undoes a sticker that waits for its book', async () => {
  const page = await library.visit('/office/add-book', library.librarian);
  await press(page, 'It has no ISBN');
  await scan(page, 'M1', 'M2');
  await shows(page, 'Stickers that wait for it: M1, M2');
  await press(page, 'Undo');
  await shows(page, /^Stickers that wait for it: M1$/);
});

it('undoes the last scan, though an earlier book is found after it', async () => {
  const [slow, held] = [isbnOf(24), []];
  source.replies[slow] = (response) => held.push(response);
  const page = await library.visit('/office/add-book', library.librarian);
  const { isbn } = await createBook(library.librarian, { isbn: isbnOf(25) });
  await scan(page, slow, 'N1', isbn, 'N2');
  await shows(page, 'Added the copy N2');
  await until(() => held.length);
  held[0].end(replyFor(slow, 'Tardy', 'Reed, Bo'));
  await shows(page, 'Added the copy N1');
  await press(page, 'Undo');
  await shows(page, 'Undone');
  expect([(await copyWith('N1'))?.title, await copyWith('N2')]).toEqual(['Tardy', null]);
});

it('shows a cover that arrives after its book', async () => {
  const [isbn, held] = [isbnOf(23), []];
  source.replies['/late.png'] = (response) => held.push(response);
  source.replies[isbn] = sruReply(
    record(`020 $a${isbn}`, '245 $aLate', `856 $3Cover $u${source.url}/late.png`),
  );
  const page = await library.visit('/office/add-book', library.librarian);
  await scan(page, isbn);
  await shows(page, 'Photograph or upload a cover');
  held[0].end(await picture(200, 300).png().toBuffer());
  await shows(page, 'Remove the cover');
});

const [WIDTH, HEIGHT] = [640, 480];

/** Each code is its kind and its text. */
async function frameOf(...codes) {
  const bars = await Promise.all(
    codes.map(async ([bcid, text], at) => ({
      input: await bwip.toBuffer({ bcid, text, scale: 3, height: 15, backgroundcolor: 'ffffff' }),
      left: 100,
      top: 40 + 220 * at,
    })),
  );
  return sharp({ create: { width: WIDTH, height: HEIGHT, channels: 3, background: 'white' } })
    .composite(bars)
    .png()
    .toBuffer();
}

/** Its camera shows these frames over and over, ten in a second. */
async function browserFilming(frames) {
  const folder = mkdtempSync(join(tmpdir(), 'film-'));
  atEnd(() => rmSync(folder, { recursive: true }));
  const film = [`YUV4MPEG2 W${WIDTH} H${HEIGHT} F10:1 Ip A1:1 C420jpeg\n`];
  for (const frame of frames)
    film.push(
      'FRAME\n',
      await sharp(frame).extractChannel(0).raw().toBuffer(),
      Buffer.alloc((WIDTH * HEIGHT) / 2, 128),
    );
  writeFileSync(join(folder, 'film.y4m'), Buffer.concat(film.map((part) => Buffer.from(part))));
  return openBrowser(
    '--use-fake-ui-for-media-stream',
    '--use-fake-device-for-media-stream',
    `--use-file-for-fake-video-capture=${join(folder, 'film.y4m')}`,
  );
}

async function deskIn(browser, origin, path) {
  const page = await newPage(browser, origin);
  await page.goto(`/app/login?next=${path}`);
  await submit(page, {
    'Username or e-mail address': library.librarian.username,
    Password: library.librarian.password,
  });
  await page.locator('#scan').waitFor();
  return page;
}

it('lends by the camera, once for as long as the barcode stays in view, and loads it only when asked', async () => {
  const browser = await browserFilming([await frameOf(['code128', 'B0601'])]);
  const page = await deskIn(browser, library.api.origin, '/desk');
  const scans = [];
  page.on(
    'request',
    (request) => request.url().includes('scan?code=B') && scans.push(request.url()),
  );
  await scan(page, 'P0002');
  await shows(page, 'Lending to');
  expect(
    await page.evaluate(`performance.getEntries().some(({ name }) => /wasm|camera/.test(name))`),
  ).toBe(false);
  await press(page, 'Use the camera');
  await shows(page, /^Lent, due/);
  await inspect(page, 'camera');
  await sleep(4000);
  expect(scans).toHaveLength(1);
  const track = await page.evaluateHandle(
    `document.querySelector('video').srcObject.getTracks()[0]`,
  );
  await press(page, 'Close the camera');
  await until(async () => (await track.evaluate(({ readyState }) => readyState)) === 'ended');
});

it('puts a sticker on the book whose ISBN comes into view just after it', async () => {
  const isbn = isbnOf(7);
  source.replies[isbn] = replyFor(isbn, 'Filmed', 'Lee, Ann');
  const sticker = ['code128', 'V100'];
  const scenes = [
    [20, await frameOf()],
    [3, await frameOf(sticker)],
    [40, await frameOf(sticker, ['ean13', isbn])],
  ];
  const browser = await browserFilming(
    scenes.flatMap(([count, frame]) => Array(count).fill(frame)),
  );
  const page = await deskIn(browser, library.api.origin, '/office/add-book');
  await scan(page, 'B0151');
  await press(page, 'Use the camera');
  await shows(page, 'Added the copy V100');
  expect((await copyWith('V100')).title).toBe('Filmed');
});

it('takes a book once at the desk, when a photo has its ISBN and its label', async () => {
  const { librarian } = library;
  const { id: bookId, isbn } = await createBook(librarian, { isbn: isbnOf(9) });
  for (const barcode of ['W100', 'W200']) await librarian.post('copies', { bookId, barcode });
  const page = await library.visit('/desk', librarian);
  await page.getByLabel('Our books have no labels').check();
  await scan(page, 'P0003');
  await press(page, 'Use the camera');
  const buffer = await frameOf(['code128', 'W200'], ['ean13', isbn]);
  await page
    .locator('input[capture]')
    .setInputFiles({ name: 'photo.png', mimeType: 'image/png', buffer });
  await until(async () => (await copyWith('W200')).state === 'onLoan');
  expect((await copyWith('W100')).state).toBe('available');
});

it('reads an ISBN from a photo over plain HTTP', async () => {
  const isbn = isbnOf(5);
  source.replies[isbn] = replyFor(isbn, 'Photographed', 'Lee, Ann');
  const page = await deskIn(
    await openBrowser(),
    library.api.origin.replace('127.0.0.1', 'library.test'),
    '/office/add-book',
  );
  await press(page, 'Use the camera');
  const send = (buffer) =>
    page
      .locator('input[capture]')
      .setInputFiles({ name: 'photo.png', mimeType: 'image/png', buffer });
  await send(Buffer.from('no picture'));
  await shows(page, 'No barcode was found');
  await send(await frameOf(['ean13', isbn]));
  await page.getByRole('heading', { name: /^Photographed/ }).waitFor();
  expect(await page.locator('video').count()).toBe(0);
});

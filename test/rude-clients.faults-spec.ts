import { atEnd } from './support/cleanup.js';
import { logged, reader } from './support/people.js';
import { startService } from './support/service.js';
import { rawConnection } from './support/stand-ins.js';
import { sleep, times } from './support/wait.js';

let api, me;
beforeAll(async () => {
  api = await startService();
  me = await reader(api);
});

const post = (path, framing) =>
  `POST /api/v1/${path} HTTP/1.1\r\nHost: library.test\r\nAuthorization: Bearer ${me.token}\r\nContent-Type: application/json\r\n${framing}\r\n\r\n`;

/** Sends `text`, then `drip` over and over. Resolves to the status line once the server hangs up. */
async function keepSending(text, drip, everyMs) {
  const { socket, closed } = await rawConnection(api, text);
  const timer = setInterval(() => socket.writableNeedDrain || socket.write(drip), everyMs);
  atEnd(() => clearInterval(timer));
  return (await closed).slice(0, 12);
}

async function whileOthersAreServed(rudeness) {
  let isOver = false;
  const outcome = rudeness.finally(() => (isOver = true));
  while (!isOver) {
    expect(await logged(me)).toAnswer(200);
    await sleep(100);
  }
  return outcome;
}

it('cuts off clients that send nothing, or trickle headers, a body or an upload', async () => {
  const trickles = [
    ['', ''],
    ['GET /health/live HTTP/1.1\r\nX-Slow: ', 'a'],
    [post('books/create', 'Content-Length: 100000'), ' '],
    [`${post('books/import', 'Content-Length: 100000')}Title\n`, 'a\n'],
  ];
  const crowd = times(32, (n) => keepSending(...trickles[n % trickles.length], 700));
  expect(new Set(await whileOthersAreServed(crowd))).toEqual(new Set(['HTTP/1.1 408']));
  expect((await me.get('books')).body.total_count).toBe(0);
  expect(await me.post('books/import?dryRun=true', 'Title\nA')).toAnswer(200);
});

it('refuses and then cuts off bodies that never end', async () => {
  const chunk = `40000\r\n${'a'.repeat(0x40000)}\r\n`;
  const floods = ['books/create', 'books/import'].flatMap((path) => [
    keepSending(post(path, 'Transfer-Encoding: chunked'), chunk, 10),
    keepSending(post(path, 'Content-Length: 99000000000'), chunk, 50),
  ]);
  expect(await whileOthersAreServed(Promise.all(floods))).toEqual(Array(4).fill('HTTP/1.1 413'));
});

it('refuses oversized headers and URLs', async () => {
  const big = 'a'.repeat(17_000);
  expect(await logged(me.with({ cookie: big }))).toFailWith(431, '0102');
  expect(await me.get(`books?q=${big}`)).toFailWith(431, '0102');
  expect(await logged(me)).toAnswer(200);
});

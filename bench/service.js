// The service against the textbook and the floor; see docs/performance.md.
import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import bcrypt from 'bcrypt';
import { writeBooks } from './support/books.js';
import { call, importFile, logIn } from './support/calls.js';
import { median, pick, printFigure, printMachine, printRatio, seconds } from './support/figures.js';
import { get, load, post } from './support/load.js';

const option = (fallback) => ({ type: 'string', default: String(fallback) });
const { values } = parseArgs({
  options: { rounds: option(5), seconds: option(5), minutes: option(10) },
});
const [ROUNDS, SECONDS, MINUTES] = [values.rounds, values.seconds, values.minutes].map(Number);
const [BOOKS, READERS, WARM_UP_SECONDS] = [100_000, 1000, 2];
const { ADMIN, createDatabase, emptyLog, folder, run, start } = await import('./support/rig.js');

async function enrol(server, username) {
  const person = { username, password: randomUUID() };
  const details = { email: `${username}@example.com`, name: 'A Reader', birthDate: '1990-05-15' };
  await call(server, 'auth/register', undefined, { ...person, ...details });
  return person;
}

/** Fills the database through the service, and returns what makes each kind of request. */
async function prepare(database) {
  const cheap = await start('service', database, {
    NODE_ENV: '',
    BCRYPT_COST: 4,
    ACCESS_TOKEN_TTL: '12h',
  });
  await importFile(cheap, await logIn(cheap, ADMIN), await writeBooks(folder, BOOKS));
  const ids = (await database.query('SELECT id FROM books')).rows.map(({ id }) => id);
  const readers = [];
  while (readers.length < READERS) {
    const person = await enrol(cheap, `reader${readers.length}`);
    readers.push({ ...person, token: await logIn(cheap, person) });
  }
  await cheap.stop();
  await database.query(
    `INSERT INTO collection_entries SELECT users.id, books.id FROM users, (SELECT id FROM books LIMIT 5) books`,
  );
  const service = await start('service', database);
  const people = await Promise.all(
    Array.from({ length: 32 }, (_, n) => enrol(service, `person${n}`)),
  );
  await service.stop();
  await database.query('VACUUM ANALYZE');
  await database.query('CHECKPOINT');

  return {
    findById: (id = pick(ids)) => get(`books/findById/${id}`, pick(readers).token, `"id":"${id}"`),
    logged: ({ token, username } = pick(readers)) =>
      get('users/logged', token, `"userName":"${username}"`),
    findAll: () => get('books/findAll', pick(readers).token, `"total_count":${BOOKS}`),
    login: () => post('auth/login', pick(people), '"token":"ey'),
  };
}

/** Checks a second, on as many threads as the service uses. */
async function bareBcrypt() {
  const hash = await bcrypt.hash('password', 12);
  const [threads, each] = [Math.min(availableParallelism(), 3), SECONDS * 5];
  const check = async () => {
    for (let done = 0; done < each; done++) await bcrypt.compare('password', hash);
  };
  return (
    (threads * each) / (await seconds(() => Promise.all(Array.from({ length: threads }, check))))
  );
}

async function measureRounds(database, requests) {
  const samples = {};
  let failed = 0;
  const note = (name, value) => (samples[name] ??= []).push(value);
  const measure = async (name, ...args) => {
    const outcome = await load(...args);
    failed += outcome.failed;
    note(name, outcome.rate);
  };

  const order = ['service', 'textbook', 'floor'];
  for (let round = 1; round <= ROUNDS; round++) {
    console.error(`Round ${round} of ${ROUNDS}`);
    for (const name of order) {
      const { port, startMs, stop } = await start(name, database);
      note(`${name} start`, startMs);
      for (const work of name === 'floor' ? ['findById'] : ['logged', 'findAll', 'findById']) {
        await load(port, requests[work], WARM_UP_SECONDS);
        await measure(`${name} ${work}`, port, requests[work], SECONDS);
      }
      if (name === 'service') {
        const reads = measure('flooded reads', port, requests.findById, SECONDS);
        await Promise.all([reads, measure('flooding logins', port, requests.login, reads)]);
        await measure('login', port, requests.login, SECONDS, 8);
        note('bcrypt', await bareBcrypt());
      }
      await stop();
    }
    order.push(order.shift());
  }
  return { of: (name) => median(samples[name]), failed };
}

async function measureMemory(database, { findById, logged, findAll, login }) {
  const { port, memory, stop } = await start('service', database);
  const mixed = () => (Math.random() < 0.0002 ? login : pick([findById, logged, findAll]))();
  const byMinute = [];
  let failed = 0;
  while (byMinute.length < MINUTES) {
    failed += (await load(port, mixed, 60)).failed;
    byMinute.push(Math.round(memory('VmRSS')));
    emptyLog();
  }
  printFigure('Most memory resident under mixed load, MB', memory('VmHWM'), { most: 200 });
  printRatio('Memory in the last minute / the first, MB', byMinute.at(-1), byMinute[0], {
    most: 1.1,
  });
  printFigure('Wrong or failed replies meanwhile', failed, { most: 0 });
  console.log(`MB at each minute: ${byMinute.join(' ')}`);
  await stop();
}

await run(async () => {
  const database = await createDatabase('library');
  await printMachine(database);
  const requests = await prepare(database);
  const { of, failed } = await measureRounds(database, requests);
  for (const [what, ours, theirs, target] of [
    [
      'findById a second, service / textbook',
      'service findById',
      'textbook findById',
      { least: 5 },
    ],
    ['findById a second, service / floor', 'service findById', 'floor findById', { least: 0.5 }],
    ['logged a second, service / textbook', 'service logged', 'textbook logged', { least: 5 }],
    ['findAll a second, service / textbook', 'service findAll', 'textbook findAll', { least: 10 }],
    ['Logins a second / bare bcrypt', 'login', 'bcrypt', { least: 0.9 }],
    [
      'findById a second, in a flood of logins / quiet',
      'flooded reads',
      'service findById',
      { least: 0.4 },
    ],
    ['Logins a second, beside those reads / alone', 'flooding logins', 'login'],
    ['Start to ready in ms, service / textbook', 'service start', 'textbook start', { most: 1.5 }],
  ])
    printRatio(what, of(ours), of(theirs), target);
  printFigure('Wrong or failed replies in all rounds', failed, { most: 0 });
  if (MINUTES > 0) await measureMemory(database, requests);
});

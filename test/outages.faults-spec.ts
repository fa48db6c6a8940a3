import { readdirSync, readFileSync } from 'node:fs';
import { atEnd, scratchFolder } from './support/cleanup.js';
import { holdLock, isAnyoneWaiting } from './support/database.js';
import { attempt, createBook, logged, reader } from './support/people.js';
import { startService } from './support/service.js';
import { sleep, times, until } from './support/wait.js';

// Each test has an embedded server of its own, and signals no other.
let env, api, me;
beforeEach(async () => {
  env = { DATABASE_URL: '', DATA_DIR: scratchFolder() };
  api = await startService(env);
  me = await reader(api);
});

const inCluster = (name) => readFileSync(`${env.DATA_DIR}/postgres/${name}`, 'utf8');
const postmaster = () => Number(inCluster('postmaster.pid').split('\n')[0]);
const databaseUrl = () =>
  `postgres://library:${inCluster('library-api.password')}@127.0.0.1:${inCluster('postmaster.pid').split('\n')[3]}/postgres`;

function statusOf(pid) {
  try {
    const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return { isRunning: state !== 'Z', parent: Number(parent) };
  } catch {
    return { isRunning: false };
  }
}

function postgresProcesses() {
  const parent = postmaster();
  const pids = readdirSync('/proc').map(Number).filter(Boolean);
  return [parent, ...pids.filter((pid) => statusOf(pid).parent === parent)];
}

function signal(pids, name) {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

const isReady = async () => (await api.get('/health/ready')).status === 200;

function streamOfWrites() {
  const stream = { acknowledged: [], statuses: new Set(), isOn: true, stop: undefined };
  const writers = times(8, async () => {
    while (stream.isOn) {
      const reply = await me.post('books/create', { title: 'Kept' }).catch(() => undefined);
      if (reply) stream.statuses.add(reply.status);
      if (reply?.status === 201) stream.acknowledged.push(reply.body.id);
      else await sleep(20);
    }
  });
  stream.stop = () => {
    stream.isOn = false;
    return writers;
  };
  atEnd(stream.stop);
  return stream;
}

it.each([
  ['the service', true, false],
  ['PostgreSQL', false, true],
  ['both', true, true],
])('keeps every acknowledged write after kill -9 of %s', async (_, service, database) => {
  const writes = streamOfWrites();
  await until(() => writes.acknowledged.length >= 200);
  const victims = database ? postgresProcesses() : [];
  signal([...(service ? [api.run.child.pid] : []), ...victims], 'SIGKILL');
  const beforeKill = writes.acknowledged.length;
  if (service) api = await startService(env);
  else await until(() => writes.acknowledged.length > beforeKill + 100, 40_000);
  await writes.stop();

  const after = api.bearer(me.token);
  const stored = (await after.get('books/export')).text.match(/^[\da-f-]{36}/gm);
  expect(writes.acknowledged.filter((id) => !stored.includes(id))).toEqual([]);
  expect((await after.get('books')).body.total_count).toBe(stored.length);
  expect([...writes.statuses].sort()).toEqual(service ? [201] : [201, 503]);
});

it('recovers by itself from a restart of PostgreSQL', async () => {
  const book = await createBook(me);
  const before = postmaster();
  const writes = streamOfWrites();
  signal([before], 'SIGINT');
  await until(async () => !(await isReady()));
  expect(await api.get('/health/live')).toAnswer(200);
  await until(isReady);
  await writes.stop();
  expect(postmaster()).not.toBe(before);
  expect([...writes.statuses].filter((status) => status !== 201)).toEqual([503]);
  expect((await me.get(`books/findById/${book.id}`)).body).toEqual(book);
});

it('answers 503 while PostgreSQL is frozen, and recovers when it thaws', async () => {
  const book = await createBook(me);
  const frozen = postgresProcesses();
  atEnd(() => signal(frozen, 'SIGCONT'));
  signal(frozen, 'SIGSTOP');
  // The first round is already waiting on the database when the freeze is noticed.
  for (let round = 0; round < 2; round++) {
    const answers = Promise.all([
      me.get(`books/findById/${book.id}`),
      me.post('books/create', { title: 'Frozen' }),
      attempt(api, me),
      api.get('/health/ready'),
    ]);
    const replies = await Promise.race([answers, sleep(12_000, 'no answer', { ref: false })]);
    expect(replies).not.toBe('no answer');
    for (const reply of replies) {
      expect(reply).toFailWith(503, '0701');
      expect(reply.headers['retry-after']).toMatch(/^\d+$/);
    }
    expect(await api.get('/health/live')).toAnswer(200);
  }
  signal(frozen, 'SIGCONT');
  await until(isReady);
  expect(await logged(me)).toAnswer(200);
});

it('finishes the requests in flight on SIGTERM, exits 0 and leaves no process', async () => {
  const release = await holdLock(databaseUrl(), 'LOCK books');
  const inFlight = me.post('books/create', { title: 'Last orders' });
  await until(() => isAnyoneWaiting(databaseUrl()));
  const processes = postgresProcesses();
  const stopping = api.run.stop('SIGTERM');
  await until(() =>
    api.get('/health/live').then(
      () => false,
      ({ code }) => code === 'ECONNREFUSED',
    ),
  );
  await release();
  expect(await inFlight).toAnswer(201);
  expect(await stopping).toMatchObject({ code: 0, stderr: '' });
  expect(processes.filter((pid) => statusOf(pid).isRunning)).toEqual([]);
});

import { randomUUID } from 'node:crypto';
import {
  bodyOf,
  enrol,
  giveBack,
  halfDone,
  lend,
  placeHold,
  startPair,
  stock,
} from './support/circulation.js';
import { holdLock } from './support/database.js';
import { admin, librarian, reader } from './support/people.js';
import { countWaiting, race } from './support/races.js';
import { propagation, tally, times, until } from './support/wait.js';

const DAY_MS = 86_400_000;
// Reads pass this lock, so an action stops at it with its decision made.
const WRITES = 'LOCK TABLE loans, holds, fees IN SHARE MODE';

let api, instances, clock, runJobs, chief, desks, here, there;

beforeAll(async () => {
  ({ instances, clock, runJobs } = await startPair('2031-03-03T10:00Z'));
  [api] = instances;
  chief = await admin(api);
  await bodyOf(
    chief.put('lending/policy', {
      historyDays: 1,
      pickupDays: 1,
      rules: [
        { loanDays: 2, finePerDay: 10, maxRenewals: 5 },
        { category: 'infant', maxLoans: 1, maxHolds: 1 },
      ],
    }),
  );
  // An account has three requests under way on an instance, at most.
  const staff = await times(4, () => librarian(api));
  desks = staff.flatMap(({ token }) => instances.map((instance) => instance.bearer(token)));
  [here, there] = desks;
  await propagation();
});

const deskNo = (number) => desks[number % desks.length];
const reasonsOf = (replies) => replies.flatMap(({ body }) => body.errors?.[0].reason ?? []);
const holdNow = ({ id }) => bodyOf(here.get(`holds/${id}`));

async function crowd(count, send) {
  const release = await holdLock(api.databaseUrl, WRITES);
  const replies = times(count, (number) => send(deskNo(number), number));
  await until(async () => (await countWaiting(api)) >= Math.min(count, 12));
  await release();
  return replies;
}

async function lentWithQueue(copyCount, holdCount) {
  const copies = await stock(here, copyCount);
  for (const copy of copies) await bodyOf(lend(here, copy, await enrol(here)), 201);
  const holds = [];
  while (holds.length < holdCount)
    holds.push(await bodyOf(placeHold(here, copies[0], await enrol(here)), 201));
  return { copies, holds };
}

describe('on two instances', () => {
  it('one of twenty desks lends a copy, and the others are told that it is out', async () => {
    const [[copy], readers] = [await stock(here), await times(20, () => enrol(here))];
    const replies = await crowd(20, (desk, number) => lend(desk, copy, readers[number]));
    expect(tally(replies)).toEqual({ 201: 1, 409: 19 });
    expect(reasonsOf(replies)).toEqual(Array(19).fill('onLoan'));
  });

  it.each([
    ['tooManyLoans', lend],
    ['tooManyHolds', placeHold],
  ])("a reader's limit holds across different books: %s", async (reason, ask) => {
    const infant = await enrol(here, { category: 'infant' });
    const copies = (await times(6, () => stock(here))).flat();
    const replies = await crowd(6, (desk, number) => ask(desk, copies[number], infant));
    expect(tally(replies)).toEqual({ 201: 1, 409: 5 });
    expect(reasonsOf(replies)).toEqual(Array(5).fill(reason));
  });

  it('two returns for one hold set one copy aside', async () => {
    const { copies, holds } = await lentWithQueue(2, 1);
    const replies = await crowd(2, (desk, number) => giveBack(desk, copies[number]));
    const states = replies.map(({ body }) => body.copy.state);
    expect(states.toSorted()).toEqual(['available', 'onHoldShelf']);
    expect((await holdNow(holds[0])).barcode).toBe(copies[states.indexOf('onHoldShelf')].barcode);
    expect(await halfDone(api)).toEqual([]);
  });

  it.each(['return', 'cancellation'])(
    'a return against a cancellation serves the next hold, with the %s first',
    async (first) => {
      const { copies, holds } = await lentWithQueue(1, 2);
      const both = [() => giveBack(here, copies[0]), () => there.delete(`holds/${holds[0].id}`)];
      const replies = await race(api, WRITES, ...(first === 'return' ? both : both.reverse()));
      expect(tally(replies)).toEqual({ 200: 1, 204: 1 });
      expect((await holdNow(holds[0])).state).toBe('cancelled');
      expect(await holdNow(holds[1])).toMatchObject({ state: 'ready', barcode: copies[0].barcode });
      expect(await halfDone(api)).toEqual([]);
    },
  );

  it('parallel repeats of an Idempotency-Key renew once and pay once', async () => {
    const [[copy], pupil] = [await stock(here), await enrol(here)];
    const loan = await bodyOf(lend(here, copy, pupil), 201);
    const fees = `readers/${pupil.id}/fees`;
    await bodyOf(here.post(fees, { kind: 'charge', amount: 100 }), 201);
    for (const [path, body, status] of [
      [`loans/${loan.id}/renew`, {}, 200],
      [fees, { kind: 'payment', amount: 10 }, 201],
    ]) {
      const key = { 'idempotency-key': randomUUID() };
      const replies = await crowd(4, (_, number) => desks[number % 2].post(path, body, key));
      expect(tally(replies)).toEqual({ [status]: 4 });
      expect(new Set(replies.map(({ text }) => text)).size).toBe(1);
    }
    expect((await bodyOf(here.get(`loans/${loan.id}`))).renewals).toBe(1);
    expect((await bodyOf(here.get(`readers/${pupil.id}`))).balance).toBe(90);
  });

  it('a debt is paid once, however many desks take it', async () => {
    const fees = `readers/${(await enrol(here)).id}/fees`;
    await bodyOf(here.post(fees, { kind: 'charge', amount: 100 }), 201);
    const replies = await crowd(4, (desk) => desk.post(fees, { kind: 'payment', amount: 100 }));
    expect(tally(replies)).toEqual({ 201: 1, 409: 3 });
  });

  it('a payment waits for no past loan, which the deletion of a book or copy may have locked', async () => {
    const [[copy], pupil] = [await stock(here, 1, { price: 500 }), await enrol(here)];
    const { id } = await bodyOf(lend(here, copy, pupil), 201);
    const readerAfter = async (ms) => {
      clock.advance(ms);
      await runJobs();
      return (await bodyOf(here.get(`loans/${id}`))).readerId;
    };
    await bodyOf(here.post(`loans/${id}/lost`));
    expect(await readerAfter(2 * DAY_MS)).toBe(pupil.id);

    const release = await holdLock(
      api.databaseUrl,
      `SELECT FROM loans WHERE id = '${id}' FOR UPDATE`,
    );
    await bodyOf(there.post(`readers/${pupil.id}/fees`, { kind: 'payment', amount: 500 }), 201);
    expect(await readerAfter(60_000)).toBe(pupil.id);
    await release();
    expect(await readerAfter(60_000)).toBeNull();
  });
});

describe('the locks of a loan and a return', () => {
  const rowLock = (table, id) => `SELECT FROM ${table} WHERE id = '${id}' FOR NO KEY UPDATE`;
  const waitingFor = (count) => until(async () => (await countWaiting(api)) === count);

  it('are taken on the book before any reader', async () => {
    const [[copy], pupil] = [await stock(here), await enrol(here)];
    const release = await holdLock(api.databaseUrl, rowLock('books', copy.bookId));
    const loan = lend(here, copy, pupil);
    await waitingFor(1);
    expect(await api.sql(`${rowLock('readers', pupil.id)} NOWAIT`)).toHaveLength(1);
    await release();
    expect(await loan).toAnswer(201);
  });

  it('cover a borrower who got the copy while the return waited for its book', async () => {
    const [[copy], pupil] = [await stock(here), await enrol(here)];
    const releaseLoans = await holdLock(api.databaseUrl, WRITES);
    const loan = lend(here, copy, pupil);
    await waitingFor(1);
    const back = giveBack(there, copy);
    await waitingFor(2);
    // First in the queue for the reader, so it has the lock once the loan is made.
    const readerLock = holdLock(api.databaseUrl, rowLock('readers', pupil.id));
    await waitingFor(3);
    await releaseLoans();
    const releaseReader = await readerLock;
    expect(await loan).toAnswer(201);
    await until(
      async () =>
        (
          await api.sql(`SELECT FROM pg_stat_activity WHERE datname = current_database()
      AND pg_blocking_pids(pid) && ARRAY(SELECT pid FROM pg_stat_activity WHERE query LIKE '%${pupil.id}%' AND state = 'idle in transaction')`)
        ).length > 0,
    );
    await releaseReader();
    expect((await bodyOf(back)).loan).toMatchObject({ readerId: pupil.id, state: 'returned' });
  });
});

it('the database itself refuses a double loan, a double hold, and two holds on a copy', async () => {
  const { copies, holds } = await lentWithQueue(2, 2);
  await bodyOf(giveBack(here, copies[0]));
  const again = (table, condition) =>
    api.sql(`INSERT INTO ${table} SELECT (jsonb_populate_record(old, jsonb_build_object('id', gen_random_uuid()))).*
      FROM ${table} old WHERE ${condition}`);
  await expect(again('loans', `copy_id = '${copies[1].id}'`)).rejects.toThrow(
    'loans_one_out_per_copy',
  );
  await expect(again('holds', `id = '${holds[1].id}'`)).rejects.toThrow(
    'holds_one_live_per_reader',
  );
  await expect(
    api.sql(`UPDATE holds SET state = 'ready', copy_id = $1 WHERE id = $2`, [
      copies[0].id,
      holds[1].id,
    ]),
  ).rejects.toThrow('holds_one_per_copy');
});

// Last, because it stops the instances: a connection reports its deadlocks when it ends.
it('a storm of every action, deletion and job meets no deadlock and leaves nothing half done', async () => {
  let seed = 1;
  const below = (count) => (seed = (seed * 48_271) % 2_147_483_647) % count;
  const any = (list) => list[below(list.length)];
  const recent = (list) => any(list.slice(-8));
  const keptIn = (list) => (reply) => (reply.status === 201 && list.push(reply.body), reply);

  const copies = (await times(3, () => stock(here, 3, { price: 50 }))).flat();
  const bookIds = copies.map(({ bookId }) => bookId);
  const accounts = await times(4, () => reader(api));
  const readers = await times(8, (number) => enrol(here, { userId: accounts[number]?.id }));
  const loans = [await bodyOf(lend(here, copies[0], readers[0]), 201)];
  const holds = [await bodyOf(placeHold(here, copies[0], readers[1]), 201)];
  const override = ['onLoan', 'heldForOther', 'notLendable'];
  const replaced = async (desk, list, path, fields) => {
    const at = below(list.length);
    const reply = await desk.delete(`${path}/${list[at].id}`);
    if (reply.status === 204) list[at] = await bodyOf(desk.post(path, fields), 201);
    return reply;
  };
  const everyday = [
    (desk) => lend(desk, any(copies), any(readers), { override }).then(keptIn(loans)),
    (desk) => giveBack(desk, any(copies)),
    (desk) => placeHold(desk, any(copies), any(readers)).then(keptIn(holds)),
  ];
  const actions = [
    ...everyday,
    ...everyday,
    (desk) => desk.post(`loans/${recent(loans).id}/renew`, {}, { 'idempotency-key': randomUUID() }),
    (desk) => desk.post(`loans/${recent(loans).id}/lost`),
    (desk) => desk.delete(`holds/${recent(holds).id}`),
    (desk) => desk.post(`readers/${any(readers).id}/fees`, { kind: 'payment', amount: 10 }),
    (desk) => desk.patch(`readers/${any(readers).id}`, { keepHistory: below(2) === 0 }),
    (desk) => desk.patch(`readers/${any(readers).id}`, { userId: any(accounts).id }),
    (desk) => desk.patch(`copies/${any(copies).id}`, { state: any(['available', 'missing']) }),
    (desk) => desk.post('copies/seen', { barcodes: copies.map(() => any(copies).barcode) }),
    (desk) => replaced(desk, readers, 'readers', { name: 'A Newcomer' }),
    (desk) => replaced(desk, copies, 'copies', { bookId: any(bookIds), price: 50 }),
    async (desk) => {
      const [copy] = await stock(desk);
      await placeHold(desk, copy, any(readers));
      await lend(desk, copy, any(readers));
      await giveBack(desk, copy);
      await bodyOf(desk.delete(`copies/${copy.id}`), 204);
      return desk.delete(`books/delete/${copy.bookId}`);
    },
  ];

  const replies = [];
  await times(16, async (number) => {
    for (let step = 1; step <= 32; step++) {
      replies.push(await any(actions)(deskNo(number)));
      if (number === 0 && step % 8 === 0)
        replies.push(await chief.delete(`users/delete/${accounts[step / 8 - 1].id}`));
      if (number === 1 && step % 2 === 0 && clock.advance(DAY_MS)) await runJobs();
    }
  });

  expect(Object.keys(tally(replies))).toEqual(['200', '201', '204', '404', '409']);
  expect(await halfDone(api)).toEqual([]);
  await Promise.all(instances.map(({ close }) => close()));
  const ofDatabase = (view) => `FROM ${view} WHERE datname = current_database()`;
  await until(async () => (await api.sql(`SELECT ${ofDatabase('pg_stat_activity')}`)).length === 1);
  expect(await api.sql(`SELECT deadlocks::int ${ofDatabase('pg_stat_database')}`)).toEqual([
    { deadlocks: 0 },
  ]);
});

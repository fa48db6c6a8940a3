import { Database } from '../src/core/database/database.js';
import { Scheduler } from '../src/core/jobs/scheduler.js';
import { LendingJobs } from '../src/lending/scheduled/lending-jobs.js';
import { deskActions, REASONS } from './lending-model/actions.js';
import { School } from './lending-model/school.js';
import { startInProcess } from './support/in-process.js';
import { admin, createBook } from './support/people.js';

const seeds = (process.env.MODEL_SEED ?? '4,5,6').split(',').map(Number);
const count = Number(process.env.MODEL_ACTIONS ?? 700);
const HOLD_STATES = ['queued', 'ready', 'filled', 'cancelled', 'expired'];
const HISTORIES = ['kept', 'forgotten', 'found after historyDays', 'late, lost and found'];
const REVERSALS = ['price reversed', 'fine reversed'];
const CHORES = [
  'date changed',
  'extended',
  'lapsed',
  'loan undone',
  'return undone',
  'hold reopened',
  'hold moved',
  'merged',
  'year undone',
  'leaver kept',
  'leaver deleted',
];
const reached = new Set();

const byId = (list, view) => Object.fromEntries(list.map((item) => [item.id, view(item)]));

/** Holds that were closed before this action are left out: they are many, and never change. */
function stateOfModel(library, holds) {
  return {
    copies: byId(library.copies, (copy) => [
      copy.bookId,
      copy.state,
      library.loanOf(copy)?.dueDate ?? null,
    ]),
    readers: byId(library.readers, (reader) => [
      reader.account.balance,
      library.openLoans(reader).length,
      reader.group,
      Boolean(reader.left),
    ]),
    holds: byId(holds, (hold) => {
      if (hold.state === 'ready') return ['ready', hold.copy.barcode, hold.pickupBy];
      if (hold.state === 'queued') return ['queued', library.queue(hold.bookId).indexOf(hold) + 1];
      return [hold.state];
    }),
  };
}

async function stateOfService(desk, closedHolds) {
  const [copies, readers, ...holds] = await Promise.all(
    [
      ...['copies?', 'readers?', 'holds?state=queued&', 'holds?state=ready&'].map(
        (list) => `${list}size=100`,
      ),
      ...closedHolds.map(({ id }) => `holds/${id}`),
    ].map(async (path) => {
      const reply = await desk.get(path);
      expect(reply).toAnswer(200);
      return reply.body.page ?? reply.body;
    }),
  );
  return {
    copies: byId(copies, ({ bookId, state, dueDate }) => [bookId, state, dueDate]),
    readers: byId(readers, ({ balance, openLoans, group, leftAt }) => [
      balance,
      openLoans,
      group,
      Boolean(leftAt),
    ]),
    holds: byId(holds.flat(), ({ state, barcode, pickupBy, position }) => [
      state,
      ...({ ready: [barcode, pickupBy], queued: [position] }[state] ?? []),
    ]),
  };
}

const sumOf = (entries) => entries.reduce((sum, { amount }) => sum + amount, 0);

/** What must hold of the stored loans and fees, whatever has happened. */
async function expectHonestMoney(database, library) {
  const [{ loans, fees }] = await database.rows(`SELECT
    (SELECT coalesce(json_object_agg(id, reader_id), '{}') FROM loans) AS loans,
    (SELECT coalesce(json_agg(fees), '[]') FROM fees) AS fees`);
  // A loan is forgotten after historyDays, but never while something is owed for it.
  expect(loans).toEqual(byId(library.loans, ({ reader }) => reader?.id ?? null));

  // A reader never gets back more than they paid, as cash or as credit.
  const overpaid = library.readers.filter(({ id }) => {
    const own = fees.filter(({ reader_id }) => reader_id === id);
    const paid = -sumOf(own.filter(({ kind }) => ['payment', 'refund'].includes(kind)));
    return paid < 0 || -sumOf(own) > paid;
  });
  expect(overpaid.map(({ card }) => card)).toEqual([]);

  // A book that has come back costs only its fine.
  const overcharged = library.loans.filter((loan) => {
    if (loan.state !== 'returned' || !loan.reader) return false;
    const debts = loan.reader.account.debts.filter((debt) => debt.loan === loan);
    const waived = sumOf(debts.flatMap((debt) => debt.waived));
    return sumOf(fees.filter(({ loan_id }) => loan_id === loan.id)) - waived > loan.cost;
  });
  expect(overcharged.map(({ id }) => id)).toEqual([]);
}

it.each(seeds)(
  'agrees with a model of the rules after each of many random desk actions, on seed %i',
  async (seed) => {
    const library = new School();
    library.now = Date.parse('2031-03-03T10:00Z');
    const lives = { ACCESS_TOKEN_TTL: '3650d', SESSION_TTL: '3650d' };
    const api = await startInProcess(lives, { clock: { now: () => library.now } });
    const desk = await admin(api);
    const books = await Promise.all(['A', 'B', 'C'].map((title) => createBook(desk, { title })));
    const nextAction = deskActions(
      library,
      books.map(({ id }) => id),
      seed,
    );
    const log = [];
    let watched = [];

    async function ask(method, path, body, expected) {
      const reply = await desk.send(method, path, body);
      expect(reply).toAnswer(expected.status);
      if (expected.body) expect(reply.body).toMatchObject(expected.body);
      if (expected.made) expected.made.id = reply.body.id;
      if (!expected.reasons) return;
      expect(reply.body.errors.map(({ reason }) => reason).sort()).toEqual(expected.reasons);
      for (const reason of expected.reasons) reached.add(reason);
    }

    async function step() {
      library.now++;
      const [method, path, body, expected] = nextAction();
      log.push(`${library.today} ${method} ${path} ${JSON.stringify(body) ?? ''}`);
      if (method !== 'WAIT') await ask(method, path, body, expected);
      // A new time zone can change the day too, and the scheduler is not to act at a time of its own.
      if (method === 'WAIT' || method === 'PUT') {
        library.now += 60_000;
        library.expireHolds();
        library.forgetHistory();
        library.deleteLeavers();
        await api.app.get(Scheduler).runDue();
        // It skips the books that another job has locked, until its next run.
        const run = { now: new Date(library.now), signal: new AbortController().signal };
        await api.app.get(LendingJobs).forget(run);
      }
      const live = library.readers.flatMap(library.liveHolds);
      const closed = watched.filter((hold) => !live.includes(hold));
      const holds = [...live, ...closed];
      expect(await stateOfService(desk, closed)).toEqual(stateOfModel(library, holds));
      await expectHonestMoney(api.app.get(Database), library);
      for (const { state } of holds) reached.add(state);
      watched = live;
    }

    try {
      while (log.length < count) await step();
    } catch (error) {
      const replay = `MODEL_SEED=${seed} MODEL_ACTIONS=${log.length}`;
      throw new Error([replay, ...log.slice(-15), error.message].join('\n'), { cause: error });
    }
    for (const name of library.seen) reached.add(name);
  },
  60_000 + count * 100,
);

it('has met every refusal, state and correction in those runs', () => {
  const wanted = [...REASONS, ...HOLD_STATES, ...HISTORIES, ...REVERSALS, ...CHORES];
  expect(wanted.filter((name) => !reached.has(name))).toEqual([]);
});

// The desk and the scheduled work in a library of a million copies; see docs/performance.md.
import { parseArgs } from 'node:util';
import pg from 'pg';
import { v7 as uuid } from 'uuid';
import { createApp, Settings } from '../dist/index.js';
import { LendingJobs } from '../dist/lending/scheduled/lending-jobs.js';
import { LeaversJob } from '../dist/lending/year-end/leavers-job.js';
import { compareBrowsing } from './support/browsing.js';
import { call } from './support/calls.js';
import {
  median,
  pick,
  printFigure,
  printMachine,
  printRatio,
  timeInTurns,
} from './support/figures.js';
import { fillLibrary } from './support/library.js';
import { load, post } from './support/load.js';

const DESKS = 16;
const option = (fallback) => ({ type: 'string', default: String(fallback) });
const { values } = parseArgs({
  options: { scale: option(1), rounds: option(5), 'warm-up': option(10), seconds: option(5) },
});
const numbers = ['scale', 'rounds', 'warm-up', 'seconds'].map((name) => Number(values[name]));
const [SCALE, ROUNDS, WARM_UP, SECONDS] = numbers;
if (!numbers.every((value) => value > 0) || SCALE < 0.2) {
  console.error('The options take positive numbers, and --scale at least 0.2');
  process.exit(1);
}
const { createDatabase, folder, run, start } = await import('./support/rig.js');
const { openDesks } = await import('./support/desks.js');
const { compareNameSearches, compareYearEnds } = await import('./support/school.js');

/** The service's own jobs, in this process, where they can be timed. */
async function scheduledWork(database) {
  const env = {
    DATABASE_URL: database.url,
    DATA_DIR: folder,
    LOG_LEVEL: 'error',
    OPEN_LIBRARY_URL: 'off',
  };
  const app = await createApp({ settings: new Settings(env) });
  const [jobs, leavers] = [app.get(LendingJobs), app.get(LeaversJob)];
  const { signal } = new AbortController();
  const work = async () => {
    for (const job of ['expireHolds', 'notify', 'forget'])
      await jobs[job]({ now: new Date(), signal });
    await leavers.deleteLeavers({ now: new Date(), signal });
  };
  return { work, close: () => app.close() };
}

async function filledLibrary(scale) {
  const database = await createDatabase(`lending_${Math.round(scale * 1e6)}`, { mayExist: true });
  // Starting the service makes the tables.
  await (await start('service', database)).stop();
  if ((await database.query('SELECT FROM copies LIMIT 1')).rowCount === 0)
    await fillLibrary(database, scale);
  const jobs = await scheduledWork(database);
  await jobs.work();
  return { database, jobs };
}

/** Lends a copy and takes it back, again and again. */
async function workAtDesk({ server, readers }, { token, copies }, seconds) {
  let barcode;
  const next = () => {
    if (barcode) {
      const request = post('returns', { barcode }, '"state":"returned"', token);
      barcode = undefined;
      return request;
    }
    ({ barcode } = pick(copies));
    return post('loans', { barcode, card: pick(readers).card }, '"state":"open"', token);
  };
  const tally = await load(server.port, next, seconds, 1);
  if (barcode) await call(server, 'returns', token, { barcode });
  return tally;
}

const BARE = {
  lend: `INSERT INTO loans (id, copy_id, book_id, reader_id, state, loaned_at, loaned_on, due_date, notice_on, fine_per_day, grace_days)
    VALUES ($1, $2, $3, $4, 'open', now(), current_date, current_date + 21, current_date + 21, 0, 0)`,
  return: `UPDATE loans SET state = 'returned', returned_at = now(), closed_at = now() WHERE id = $1`,
  copy: 'UPDATE copies SET state = $2, last_seen_at = now() WHERE id = $1',
};

/** The same two writes with no HTTP, login, lock or rule. */
async function writeBare({ readers }, { client, copies }, seconds) {
  async function store(name, loan, copy) {
    await client.query('BEGIN');
    await client.query({ name, text: BARE[name], values: loan });
    await client.query({ name: 'copy', text: BARE.copy, values: copy });
    await client.query('COMMIT');
  }
  const begun = performance.now();
  let done = 0;
  for (; performance.now() - begun < seconds * 1000; done += 2) {
    const [id, copy] = [uuid(), pick(copies)];
    await store('lend', [id, copy.id, copy.book_id, pick(readers).id], [copy.id, 'onLoan']);
    await store('return', [id], [copy.id, 'available']);
  }
  return { rate: (done * 1000) / (performance.now() - begun), failed: 0 };
}

async function compareRates(library) {
  for (const desk of library.desks) {
    desk.client = new pg.Client(library.database.url).on('error', () => undefined);
    await desk.client.connect();
  }
  let failed = 0;
  async function rateOf(work, seconds) {
    const tallies = await Promise.all(library.desks.map((desk) => work(library, desk, seconds)));
    for (const tally of tallies) failed += tally.failed;
    return tallies.reduce((sum, { rate }) => sum + rate, 0);
  }
  await rateOf(writeBare, WARM_UP / 5);
  await rateOf(workAtDesk, WARM_UP);
  const [ours, bare] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await rateOf(workAtDesk, SECONDS));
    bare.push(await rateOf(writeBare, SECONDS));
  }
  for (const { client } of library.desks) await client.end();
  printRatio(
    `Loans and returns a second, ${DESKS} desks / bare writes`,
    median(ours),
    median(bare),
    { least: 0.333 },
  );
  printFigure('Failed ones', failed, { most: 0 });
}

function stepsAtOneDesk({ server, readers, desks: [{ token, copies }] }) {
  const shelf = [...copies];
  const out = [];
  return {
    Lending() {
      const { barcode } = shelf.pop();
      out.push(barcode);
      return call(server, 'loans', token, {
        barcode,
        card: readers[out.length % readers.length].card,
      });
    },
    "A reader's loans": () => call(server, `loans?readerId=${pick(readers).id}`, token),
    Returning: () => call(server, 'returns', token, { barcode: out.pop() }),
  };
}

async function compareSizes(...libraries) {
  const [large, small] = libraries.map(stepsAtOneDesk);
  // The first pass warms both servers up.
  for (const isShown of [false, true]) {
    for (const step of Object.keys(large)) {
      const times = await timeInTurns(101, large[step], small[step]);
      if (isShown) printRatio(`${step} in ms, large / small library`, ...times, { most: 1.5 });
    }
  }
}

await run(async () => {
  const filled = [await filledLibrary(SCALE), await filledLibrary(SCALE / 100)];
  await printMachine(filled[0].database);
  const idle = await timeInTurns(101, ...filled.map(({ jobs }) => jobs.work));
  printRatio('Scheduled work with nothing due in ms, large / small library', ...idle, {
    most: 1.5,
  });
  for (const { jobs } of filled) await jobs.close();

  const [large, small] = await Promise.all([
    openDesks(filled[0].database, DESKS),
    openDesks(filled[1].database, 1),
  ]);
  await compareSizes(large, small);
  await compareNameSearches(large, small);
  await compareBrowsing(large, small);
  await small.server.stop();
  await compareRates(large);
  printFigure('Most memory resident, MB', large.server.memory('VmHWM'), { most: 250 });
  await large.server.stop();
  await compareYearEnds();
});

// How much a backup, and a school's logins, slow the desk; see docs/performance.md.
import { setTimeout as sleep } from 'node:timers/promises';
import { call, logIn } from './support/calls.js';
import { openDesks } from './support/desks.js';
import { pick, printFigure, printMachine, printRatio, seconds } from './support/figures.js';
import { fillLibrary } from './support/library.js';
import { ADMIN, createDatabase, run, start } from './support/rig.js';

const IDLE_MS = 10_000;

/** The milliseconds of each loan and return at one desk, for as long as the work lasts. */
async function deskDuring({ server, readers, desks: [{ token, copies }] }, work) {
  const times = [];
  const timed = async (path, body) =>
    times.push(1000 * (await seconds(() => call(server, path, token, body))));
  let isOver = false;
  const desk = async () => {
    while (!isOver) {
      const { barcode } = pick(copies);
      await timed('loans', { barcode, card: pick(readers).card });
      await timed('returns', { barcode });
    }
  };
  await Promise.all([desk(), work().finally(() => (isOver = true))]);
  return times;
}

const mean = (times) => times.reduce((sum, time) => sum + time) / times.length;
const slowest = (times, share) => times.toSorted((a, b) => b - a)[Math.floor(times.length * share)];

async function compare(library, name, work) {
  const before = await deskDuring(library, () => sleep(IDLE_MS));
  let taken;
  const during = await deskDuring(library, async () => (taken = await seconds(work)));
  const idle = [...before, ...(await deskDuring(library, () => sleep(IDLE_MS)))];
  printFigure(`${name} in s`, taken);
  printRatio('  A loan or return in ms, mean, meanwhile / idle', mean(during), mean(idle), {
    most: 3,
  });
  printRatio('  The 99th percentile', slowest(during, 0.01), slowest(idle, 0.01));
  printRatio('  The slowest', slowest(during, 0), slowest(idle, 0));
}

await run(async () => {
  const database = await createDatabase('background');
  // Starting the service makes the tables.
  await (await start('service', database)).stop();
  await fillLibrary(database, 0.1);
  await printMachine(database);
  const library = await openDesks(database, 1, { BCRYPT_COST: 12 });
  const {
    server,
    desks: [{ token }],
  } = library;
  const admin = await logIn(server, ADMIN);
  await deskDuring(library, () => sleep(IDLE_MS));

  await compare(library, 'Backing up and proving 100,000 copies', async () => {
    const backup = await call(server, 'admin/backups', admin, {});
    if (!backup.verified) throw new Error(backup.reason);
  });
  const readerIds = library.readers.slice(0, 1000).map(({ id }) => id);
  await compare(library, "1,000 logins, from the desk's own account", async () => {
    const { logins } = await call(server, 'readers/logins', token, { readerIds });
    if (logins.length !== readerIds.length) throw new Error(`Only ${logins.length} were made`);
  });
  printFigure('Most memory resident, MB', server.memory('VmHWM'), { most: 250 });
});

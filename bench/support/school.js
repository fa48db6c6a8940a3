import { call } from './calls.js';
import { openDesks } from './desks.js';
import { pick, printRatio, seconds, median, timeInTurns } from './figures.js';
import { fillLibrary } from './library.js';
import { createDatabase, start } from './rig.js';

/** As a desk looks for a reader: the first eight, by name. */
export async function compareNameSearches(...libraries) {
  const kinds = {
    'A full name': (name) => name,
    'A surname alone': (name) => name.split(' ')[1],
    'A given name alone': (name) => name.split(' ')[0],
  };
  for (const [kind, partOf] of Object.entries(kinds)) {
    const searches = libraries.map(({ server, readers, desks: [{ token }] }) => async () => {
      const q = partOf(pick(readers).name).replace("'", '').toLowerCase();
      const { count } = await call(
        server,
        `readers?byName=true&size=8&q=${encodeURIComponent(q)}`,
        token,
      );
      if (count === 0) throw new Error(`Nobody was found for ${q}`);
    });
    await timeInTurns(101, ...searches);
    printRatio(`${kind} in ms, large / small library`, ...(await timeInTurns(301, ...searches)), {
      most: 2,
    });
  }
}

/** A school of that size, in which every pupil has a login, and one class in six leaves. */
async function openSchool(readers) {
  const database = await createDatabase(`school_${readers}_${Date.now()}`);
  await (await start('service', database)).stop();
  await fillLibrary(database, readers / 100_000);
  const school = await openDesks(database, 1);
  await database.query(`
    INSERT INTO users (id, username, username_key, name, is_reader_login) SELECT id, card, card_key, name, true FROM readers;
    INSERT INTO user_roles SELECT id, 'ROLE_USER' FROM readers;
    UPDATE readers SET user_id = id; ANALYZE`);
  const classes = Array.from({ length: Math.ceil(readers / 30) }, (_, number) => number);
  const request = {
    moves: Object.fromEntries(
      classes.filter((number) => number % 6 < 5).map((number) => [`G${number}`, `G${number + 1}`]),
    ),
    leaving: classes.filter((number) => number % 6 === 5).map((number) => `G${number}`),
  };
  const [{ server }, { token }] = [school, school.desks[0]];
  async function endAndUndo() {
    let result;
    const taken = await seconds(
      async () => (result = await call(server, 'readers/year-end', token, request)),
    );
    if (result.moved + result.left !== readers)
      throw new Error(`Not all ${readers} readers moved or left`);
    return [
      taken,
      await seconds(() =>
        call(server, `readers/year-end/${result.id}`, token, undefined, 'DELETE'),
      ),
    ];
  }
  return { server, endAndUndo };
}

export async function compareYearEnds() {
  const schools = [await openSchool(5000), await openSchool(500)];
  const samples = [[], []];
  for (let turn = 0; turn < 11; turn++)
    for (const [at, { endAndUndo }] of schools.entries()) samples[at].push(await endAndUndo());
  const msOf = (step) => samples.map((turns) => median(turns.map((times) => times[step] * 1000)));
  printRatio("The year's end in ms, 5,000 / 500 readers", ...msOf(0), { most: 12 });
  printRatio('Undoing it in ms, 5,000 / 500 readers', ...msOf(1));
  for (const { server } of schools) await server.stop();
}

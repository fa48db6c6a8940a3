import { enrol, logIn } from './calls.js';
import { start } from './rig.js';

async function librarian(server, database, username) {
  const person = await enrol(server, username);
  await database.query(
    `INSERT INTO user_roles SELECT id, 'ROLE_LIBRARIAN' FROM users WHERE username = $1`,
    [username],
  );
  return logIn(server, person);
}

/** Each desk has an account of its own, and its own share of the copies on the shelves. */
export async function openDesks(database, count, settings = {}) {
  await database.query(`DELETE FROM users;
    INSERT INTO lending_policy VALUES (1, '{"timeZone": "Europe/London", "closedWeekdays": ["sunday"]}') ON CONFLICT DO NOTHING`);
  const server = await start('service', database, {
    BCRYPT_COST: 10,
    ACCESS_TOKEN_TTL: '12h',
    ...settings,
  });
  const { rows: readers } = await database.query(
    'SELECT id, card, name FROM readers ORDER BY random() LIMIT 50000',
  );
  const { rows: copies } = await database.query(`
    SELECT id, book_id, barcode FROM copies WHERE state = 'available'
      AND book_id NOT IN (SELECT book_id FROM holds WHERE closed_at IS NULL) ORDER BY random() LIMIT 50000`);
  const desks = await Promise.all(
    Array.from({ length: count }, async (_, number) => ({
      token: await librarian(server, database, `desk${number}`),
      copies: copies.filter((_, at) => at % count === number),
    })),
  );
  return { database, server, readers, desks };
}

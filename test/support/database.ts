import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { atEnd } from './cleanup.js';

const pools = new Map();

/** A connection is kept for a moment, since opening one costs more than most queries. */
export async function sql(url, text, values?) {
  if (!pools.has(url)) {
    const server = typeof url === 'string' ? { connectionString: url } : url;
    const options = { ...server, idleTimeoutMillis: 500, allowExitOnIdle: true };
    // A test may end an idle connection, with its database or its server.
    pools.set(
      url,
      new pg.Pool(options).on('error', () => undefined),
    );
  }
  return (await pools.get(url).query(text, values)).rows;
}

/** In the C locale, where PostgreSQL knows no letter but ASCII, so that nothing can lean on it. */
async function copyOf(template) {
  const server = process.env.TEST_DATABASE_URL;
  const name = `test_${randomBytes(8).toString('hex')}`;
  await sql(server, `CREATE DATABASE ${name} TEMPLATE ${template} ENCODING 'UTF8' LOCALE 'C'`);
  atEnd(() => sql(server, `DROP DATABASE ${name} WITH (FORCE)`));
  return Object.assign(new URL(server), { pathname: name }).href;
}

export const createDatabase = () => copyOf('template0');
export const createMigratedDatabase = () => copyOf(process.env.TEST_TEMPLATE);

/** Every row of every table, as text. */
export async function dump(url) {
  const tables = await sql(
    url,
    `SELECT query_to_xml(format('SELECT t::text FROM %I t ORDER BY 1', tablename), false, false, '')::text AS xml, tablename
     FROM pg_tables WHERE schemaname = 'public' ORDER BY tablename`,
  );
  return Object.fromEntries(tables.map(({ tablename, xml }) => [tablename, xml]));
}

/** Holds a lock in an open transaction until the returned function is called. */
export async function holdLock(url, statement) {
  const connection = new pg.Client(url).on('error', () => undefined);
  await connection.connect();
  await connection.query(`BEGIN; ${statement}`);
  atEnd(() => connection.end());
  return () => connection.end();
}

export async function isAnyoneWaiting(url) {
  return (
    (
      await sql(
        url,
        `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
      )
    ).length > 0
  );
}
